//! Every operation of every instruction set, against plain arithmetic.

use super::*;

struct CheckAll;

impl Vectorized for CheckAll {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        check_every_mask::<I::U64>();
        check_every_mask::<I::U32>();
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..300 {
            let mut word = || random.u64(..) >> random.u32(0..64) << random.u32(0..3);
            let words: [[u64; 16]; 2] = std::array::from_fn(|_| std::array::from_fn(|_| word()));
            check::<I::U64>(words);
            let low = I::low_halves([0, I::U64::COUNT].map(|at| I::U64::load(&words[0][at..])));
            assert_eq!(lanes(low), words[0].map(|word| word & 0xffff_ffff)[..I::U32::COUNT]);
            check::<I::U32>(words.map(|row| row.map(|word| word as u32)));
        }
    }
}

fn lanes<V: Lanes>(vector: V) -> Vec<u64> {
    let mut words = vec![V::Word::default(); V::COUNT];
    vector.store(&mut words);
    words.into_iter().map(Into::into).collect()
}

fn check<V: Lanes>([left, right]: [[V::Word; 16]; 2]) {
    let (a, b) = (V::load(&left), V::load(&right));
    let (all, bits) = (u64::MAX >> (64 - V::BITS), u64::from(V::BITS));
    let expect = |got: V, plain: &dyn Fn(u64, u64) -> u64| {
        let wanted = lanes(a).into_iter().zip(lanes(b)).map(|(a, b)| plain(a, b) & all);
        assert_eq!(lanes(got), wanted.collect::<Vec<_>>());
    };
    let (one, counts) = (V::small(1), b & V::small(127));
    expect(a & b, &|a, b| a & b);
    expect(a | !b, &|a, b| a | !b);
    expect(a ^ b, &|a, b| a ^ b);
    expect(a + b, &|a, b| a.wrapping_add(b));
    expect(a - b, &|a, b| a.wrapping_sub(b));
    expect(a.mul_low(b), &|a, b| (a & 0xffff_ffff) * (b & 0xffff_ffff));
    expect(a.shl(counts), &|a, b| a.unbounded_shl(b as u32 & 127));
    expect(a.shr(counts), &|a, b| a.unbounded_shr(b as u32 & 127));
    expect(a.shl(b), &|a, b| if b < bits { a << b } else { 0 });
    expect(a.shr(b), &|a, b| if b < bits { a >> b } else { 0 });
    // NEON reads only the lowest byte of a count, and reads it as a signed number.
    for count in [0, 5, 31, 32, 63, 64, 128, 255, 256, 261, u32::MAX] {
        expect(a.shl_all(count), &|a, _| a.unbounded_shl(count));
        expect(a.shr_all(count), &|a, _| a.unbounded_shr(count));
        expect(a.shl(V::small(count)), &|a, _| a.unbounded_shl(count));
        expect(a.shr(V::small(count)), &|a, _| a.unbounded_shr(count));
    }
    for count in [0, 1, 31, 32, 63, 64, 100] {
        expect(a.shifted(count), &|a, _| a.unbounded_shl(count.cast_unsigned()));
        expect(a.shifted(-count), &|a, _| a.unbounded_shr(count.cast_unsigned()));
    }
    expect(a.reversed(), &|a, _| a.reverse_bits() >> (64 - bits));
    expect(a.count_ones(), &|a, _| a.count_ones().into());
    expect((!a).count_ones(), &|a, _| (!a & all).count_ones().into());
    expect(a.trailing_zeros(), &|a, _| bits.min(a.trailing_zeros().into()));
    expect(a.keep((b & one).is_nonzero()), &|a, b| a * (b & 1));
    let less = a.shr(one).less(b.shr(one));
    expect(V::select(less, a, b), &|a, b| if a / 2 < b / 2 { a } else { b });

    let odd = (a & one).equals(one);
    let kept: Vec<u64> = lanes(a).into_iter().filter(|word| word % 2 == 1).collect();
    assert_eq!(lanes(a.compress(odd))[..odd.count()], kept);
    let mut words = left;
    a.store_compressed(odd, &mut words);
    assert_eq!(lanes(V::load(&words))[..odd.count()], kept);
    assert_eq!((odd | !odd).count(), V::COUNT);
    assert_eq!(odd.any(), !kept.is_empty());
    assert_eq!(a.sum(), lanes(a).into_iter().fold(0, u64::wrapping_add));
    for count in 0..40 {
        assert_eq!(V::first(count).bits(), (1 << count.min(V::COUNT)) - 1);
    }
}

/// Compression may go through a table with a row for each mask. Sixteen lanes have no table, and
/// get a sample.
#[inline(always)]
fn check_every_mask<V: Lanes>() {
    let numbers = V::load(&std::array::from_fn::<_, 16, _>(|lane| (lane as u32).into()));
    let words = !numbers.mul_low(V::small(0x0102_0305));
    for bits in (0..1 << V::COUNT).step_by(if V::COUNT > 8 { 257 } else { 1 }) {
        let mask = (V::small(bits).shr(numbers) & V::small(1)).is_nonzero();
        assert_eq!((mask.bits(), mask.count()), (bits, bits.count_ones() as usize));
        let chosen = lanes(words).into_iter().enumerate().filter(|(lane, _)| bits >> lane & 1 == 1);
        let kept: Vec<u64> = chosen.map(|(_, word)| word).collect();
        assert_eq!(lanes(words.compress(mask))[..kept.len()], kept);
    }
}

/// It stands alone so that an emulator can run just the set that it is there for.
#[test]
fn every_operation_of_the_best_set_matches_plain_arithmetic() {
    Simd::best().dispatch(CheckAll);
}

#[test]
fn every_operation_of_the_other_sets_matches_plain_arithmetic() {
    Simd::available().into_iter().skip(1).for_each(|simd| simd.dispatch(CheckAll));
}

#[test]
fn a_name_gives_back_its_set() {
    for simd in Simd::available() {
        assert_eq!(simd.to_string().parse::<Simd>().unwrap(), simd);
    }
    assert_eq!("auto".parse::<Simd>().unwrap(), Simd::best());
}

#[test]
fn avx512_means_the_best_kind_that_the_cpu_has() {
    let ice_lake = ["avx512", "avx512bw", "avx2", "portable"];
    let (skylake, haswell) = (&ice_lake[1..], &ice_lake[2..]);
    let chosen = |text, names: &[&'static str]| match choose(text, names) {
        Ok(place) => names[place].to_owned(),
        Err(error) => error.to_string(),
    };
    assert_eq!(chosen("avx512", &ice_lake), "avx512");
    assert_eq!(chosen("avx512bw", &ice_lake), "avx512bw");
    assert_eq!(chosen("avx512", skylake), "avx512bw");
    for text in ["avx512", "avx512bw", "neon"] {
        let refusal = format!("this CPU lacks {text}; choose from auto, avx2, portable");
        assert_eq!(chosen(text, haswell), refusal);
    }
}
