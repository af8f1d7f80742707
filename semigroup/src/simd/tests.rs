//! Every operation of every instruction set, against plain arithmetic.

use super::*;

struct CheckAll;

impl Vectorized for CheckAll {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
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
    expect(a.shr(b), &|a, b| if b < bits { a >> b } else { 0 });
    for count in [0, 5, 31, 32, 63, 64, u32::MAX] {
        expect(a.shl_all(count), &|a, _| a.unbounded_shl(count));
        expect(a.shr_all(count), &|a, _| a.unbounded_shr(count));
    }
    expect(a.count_ones(), &|a, _| a.count_ones().into());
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

#[test]
fn every_operation_matches_plain_arithmetic() {
    Simd::available().into_iter().for_each(|simd| simd.dispatch(CheckAll));
}
