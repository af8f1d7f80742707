//! The Hilbert function and what follows from it.
//!
//! The set kM - km grows with k until k is the reduction number. If it gains x integers from k to
//! k + 1, the Hilbert function at k is m - x. It lacks nothing above F - m.

use super::word::{Set, defined};
use crate::engine::bits::below;
use crate::model::invariant::algebra::definitions;
use crate::model::invariant::{definition::Class, packed::Packed, semigroup::Semigroup};

#[inline(never)]
pub(crate) fn reduction_number(s: &Packed) -> u64 {
    let mut number = 1;
    each_gain(s, |_, _| number += 1);
    number
}

pub(crate) fn put_hilbert_function(s: &Packed, items: &mut Vec<i32>) {
    let m = s.multiplicity() as i32;
    items.push(1);
    each_gain(s, |gained, _| items.push(m - gained.count_ones() as i32));
    items.push(m);
}

/// The order rises by one with each m just when each gain lies m below one of the step before.
#[inline(never)]
pub(crate) fn has_cohen_macaulay_cone(s: &Packed) -> bool {
    let (m, mut before, mut strays) = (s.multiplicity() as u32, s.gaps, 0);
    each_gain(s, |gained, lacking| {
        strays |= gained & !(before >> m);
        before = lacking;
    });
    strays == 0
}

#[inline(never)]
pub(crate) fn has_gorenstein_cone(s: &Packed) -> bool {
    Class::of(s).is_symmetric()
        && has_cohen_macaulay_cone(s)
        && defined(definitions::has_gorenstein_cone(s))
}

/// For k from 1 to r - 1, shows `visit` what kM - km gains, and what it lacked.
#[inline(always)]
fn each_gain(s: &Packed, visit: impl FnMut(u128, u128)) {
    let m = s.multiplicity() as u32;
    let (lacking, steps) = (s.gaps >> m, (s.generators & below(s.conductor() as u32)) >> m & !1);
    match u64::try_from(lacking) {
        Ok(lacking) => grow(lacking, steps as u64, visit),
        Err(_) => grow(lacking, steps, visit),
    }
}

#[inline(always)]
fn grow<W: Set>(mut lacking: W, steps: W, mut visit: impl FnMut(u128, u128)) {
    loop {
        let gained = (!lacking).plus(steps) & lacking;
        if gained.is_empty() {
            return;
        }
        visit(gained.into(), lacking.into());
        lacking &= !gained;
    }
}
