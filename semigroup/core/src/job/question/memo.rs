//! Where a question reads only numbers, millions of semigroups share each tuple of them. So its
//! expressions are evaluated once for a tuple, and their arithmetic costs nothing.

use crate::language::Ranges;
use crate::model::invariant::{Invariant, Packed, Reads};

const SLOT_BITS: u32 = 14;
/// No tuple fills all 64 bits.
const UNUSED: u64 = u64::MAX;

pub(super) struct Memo {
    /// The invariants of a tuple, each with its width in bits.
    invariants: Vec<(Invariant, u32)>,
    /// Tuples and what they were found to give, placed by hash.
    slots: Box<[(u64, u32); 1 << SLOT_BITS]>,
}

impl Memo {
    /// `None` if something is read that has no packed form, or too much for one word.
    pub fn new(reads: Reads) -> Option<Self> {
        // The elasticity is the ratio of two integers that have packed forms.
        let parts = |invariant| match invariant {
            Invariant::Elasticity => [Invariant::LargestGenerator, Invariant::Multiplicity],
            other => [other; 2],
        };
        let reads: Reads = reads.iter().flat_map(parts).collect();
        reads.iter().all(Invariant::has_packed_form).then_some(())?;
        // The gaps of a packed semigroup are below 128.
        let packed = Ranges::of_class(1..=127, 2..=128, 1..=127);
        // How often tuples share a slot depends on their layout. Whole bytes, with the widest
        // number last, miss a fifth as often as the tightest fit does for e, t and the weight.
        let width = |invariant| match packed.bits_needed(invariant) {
            bits @ ..=1 => bits,
            bits => bits.next_multiple_of(8),
        };
        let mut invariants: Vec<_> =
            reads.iter().map(|invariant| (invariant, width(invariant))).collect();
        invariants.sort_by_key(|&(_, bits)| bits);
        let fits = invariants.iter().map(|(_, bits)| bits).sum::<u32>() < 64;
        let slots = || vec![(UNUSED, 0); 1 << SLOT_BITS].try_into().expect("the size is right");
        fits.then(|| Self { invariants, slots: slots() })
    }

    /// The tuple of each semigroup, one invariant at a time.
    #[inline(always)]
    pub fn tuples(&self, batch: &[Packed], tuples: &mut Vec<u64>) {
        tuples.clear();
        tuples.resize(batch.len(), 0);
        for &(invariant, bits) in &self.invariants {
            // The usual ones get a loop of their own, with no choice left in it.
            macro_rules! loops {
                ($($name:ident)*) => {
                    match invariant {
                        $(Invariant::$name => append(Invariant::$name, bits, batch, tuples),)*
                        other => append(other, bits, batch, tuples),
                    }
                };
            }
            loops!(Genus Multiplicity Frobenius Conductor Rank EmbeddingDimension Type);
        }
    }

    /// The slot of a tuple, which holds either it or another.
    #[inline(always)]
    pub fn slot(&mut self, tuple: u64) -> &mut (u64, u32) {
        &mut self.slots[(tuple.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SLOT_BITS)) as usize]
    }

    /// Counts the tuples before the first that it does not hold, and says how many those are. Inlined
    /// in a kernel, this loop would lose its registers to the code around it.
    #[inline(never)]
    pub fn count_known(&mut self, tuples: &[u64], counters: &mut [u64]) -> usize {
        for (place, &tuple) in tuples.iter().enumerate() {
            let &mut (held, index) = self.slot(tuple);
            if held != tuple {
                return place;
            }
            counters[index as usize] += 1;
        }
        tuples.len()
    }

    pub fn forget(&mut self) {
        self.slots.fill((UNUSED, 0));
    }
}

#[inline(always)]
fn append(invariant: Invariant, bits: u32, batch: &[Packed], tuples: &mut [u64]) {
    for (tuple, semigroup) in tuples.iter_mut().zip(batch) {
        let value = invariant.of_packed(semigroup).expect("a packed form gives a value");
        *tuple = *tuple << bits | value as u64 & ((1 << bits) - 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::numerical::NumericalSemigroup;
    use std::collections::HashMap;

    #[test]
    fn different_values_give_different_tuples() {
        let mut rng = fastrand::Rng::with_seed(7);
        let random = (0..3000).filter_map(|_| {
            let generators: Vec<u64> = (0..rng.u8(1..9)).map(|_| rng.u64(2..70)).collect();
            let tail = rng.u64(2..129);
            Packed::of(&NumericalSemigroup::from_generators_and_tail(&generators, tail).unwrap())
        });
        let (batch, mut tuples): (Vec<_>, _) = (random.collect(), Vec::new());
        assert!(batch.len() > 1000);
        for invariant in Invariant::ALL.into_iter().filter(|name| name.is_scalar()) {
            let Some(memo) = Memo::new(Reads::of(&[invariant])) else { continue };
            memo.tuples(&batch, &mut tuples);
            let mut seen = HashMap::new();
            for (semigroup, tuple) in batch.iter().zip(&tuples) {
                let value = invariant.of(semigroup).unwrap();
                assert_eq!(*seen.entry(tuple).or_insert(value), value, "{invariant:?}");
            }
        }
    }

    #[test]
    fn the_usual_numbers_fit_together_and_lists_do_not() {
        use Invariant::*;
        let numbers = [Genus, EmbeddingDimension, Type, Weight, WilfNumber, Arf];
        assert!(Memo::new(Reads::of(&numbers)).is_some());
        assert!(Memo::new(Reads::of(&[Genus, Gaps])).is_none());
    }
}
