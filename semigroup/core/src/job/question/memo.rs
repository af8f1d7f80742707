//! Where a question reads only numbers, millions of semigroups share each tuple of them. So its
//! expressions are evaluated once for a tuple, and their arithmetic costs nothing.

use crate::model::invariant::{Invariant, Kind, Packed, Reads};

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
    /// `None` if a list is read, or too many numbers for one word.
    pub fn new(reads: Reads) -> Option<Self> {
        // In a packed semigroup every generator is below 128.
        let width = |invariant: Invariant| match invariant {
            Invariant::Weight | Invariant::WilfNumber | Invariant::EliahouNumber => 16,
            _ if invariant.kind() == Kind::Truth => 1,
            _ => 8,
        };
        let invariants: Vec<_> =
            reads.iter().map(|invariant| (invariant, width(invariant))).collect();
        let fits = reads.is_scalar() && invariants.iter().map(|(_, bits)| bits).sum::<u32>() < 64;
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

    pub fn forget(&mut self) {
        self.slots.fill((UNUSED, 0));
    }
}

#[inline(always)]
fn append(invariant: Invariant, bits: u32, batch: &[Packed], tuples: &mut [u64]) {
    for (tuple, semigroup) in tuples.iter_mut().zip(batch) {
        *tuple = *tuple << bits | invariant.of_packed(semigroup) as u64 & ((1 << bits) - 1);
    }
}
