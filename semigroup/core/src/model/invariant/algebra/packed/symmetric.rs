//! The two tests that only a symmetric semigroup needs: Huneke-Wiegand, and being cyclotomic.
//!
//! The sets P and Q of a gap are those of `algebra::huneke_wiegand`.

use super::word::{Set, defined};
use crate::engine::bits::positions;
use crate::model::invariant::algebra::definitions;
use crate::model::invariant::{definition::Class, packed::Packed};

#[inline(never)]
pub(crate) fn is_huneke_wiegand(s: &Packed) -> bool {
    let gaps = WideGaps([s.gaps, 0]);
    let passes = |gap| gaps.has_progression_through(s.generators, gap) || gaps.has_low_witness(gap);
    !Class::of(s).is_symmetric()
        || positions(s.gaps).all(passes)
        || defined(definitions::is_huneke_wiegand(s))
}

#[inline(never)]
pub(crate) fn is_cyclotomic(s: &Packed) -> bool {
    Class::of(s).is_symmetric() && defined(definitions::is_cyclotomic(s))
}

/// Gaps below 256, with the lower word first.
#[derive(Clone, Copy)]
pub(crate) struct WideGaps(pub [u128; 2]);

impl WideGaps {
    /// Whether some x, x + `step` and x + 2 `step` are members, and one is among `generators`.
    #[inline(always)]
    pub fn has_progression_through(self, generators: u128, step: u32) -> bool {
        let members_before = |distance: u32| (!self.0[0]).unbounded_shl(distance);
        let (next, previous) = (self.members_after(step), members_before(step));
        let through =
            next & (previous | self.members_after(2 * step)) | previous & members_before(2 * step);
        generators & through != 0
    }

    /// Whether some x below 128 lies in Q and not in P + P.
    pub fn has_low_witness(self, step: u32) -> bool {
        let pairs = !self.0[0] & self.members_after(step);
        let reversed = pairs.reverse_bits();
        positions(pairs & self.members_after(2 * step)).any(|x| pairs & reversed.taken_from(x) == 0)
    }

    /// The x below 128 for which x + `distance` is a member.
    #[inline(always)]
    fn members_after(self, distance: u32) -> u128 {
        let [low, high] = self.0;
        match distance.checked_sub(128) {
            None => !(low >> distance | high << 1 << (127 - distance)),
            Some(more) => !high.unbounded_shr(more),
        }
    }
}
