//! Builds a semigroup in one set of 128 bits. A list builds millions, and nearly all of them fit.

use super::NumericalSemigroup;
use crate::engine::bits::positions;

impl NumericalSemigroup {
    /// `None` unless the generators are minimal and ascending, and the Apéry set lies below 128.
    pub(super) fn from_small_generators(generators: &[u64]) -> Option<Self> {
        let multiplicity = *generators.first().filter(|_| generators.is_sorted())? as u32;
        let mut members = 1u128;
        for &generator in generators {
            if generator >= 128 || members >> generator & 1 == 1 {
                return None;
            }
            // Steps of g, 2g, 4g and so on add every multiple of g.
            let mut step = generator;
            while step < 128 {
                members |= members << step;
                step *= 2;
            }
        }
        // A run of m members shows that no gap follows.
        let run = members.leading_ones();
        if run < multiplicity {
            return None;
        }
        let mut apery = vec![0; multiplicity as usize];
        for element in positions(members & !(members << multiplicity)) {
            apery[(element % multiplicity) as usize] = element.into();
        }
        let (conductor, genus) = ((128 - run).into(), members.count_zeros().into());
        Some(Self { apery, generators: generators.to_vec(), conductor, genus })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_builds_what_the_plain_way_does_whenever_the_apery_set_fits() {
        let (mut random, mut fitting) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..20_000 {
            let least = random.u64(1..135);
            let some: Vec<u64> = (0..random.u8(1..12)).map(|_| least + random.u64(..40)).collect();
            let tail = least + random.u64(..140);
            let plain = NumericalSemigroup::from_generators_and_tail(&some, tail).unwrap();
            let fits = plain.apery_set().iter().all(|&element| element < 128);
            fitting += usize::from(fits);
            let small = NumericalSemigroup::from_small_generators(plain.minimal_generators());
            assert_eq!(small.as_ref(), fits.then_some(&plain));
            let more = [plain.minimal_generators(), &[2 * plain.largest_generator()]].concat();
            assert_eq!(NumericalSemigroup::from_small_generators(&more), None);
        }
        assert!((2000..18_000).contains(&fitting));
    }
}
