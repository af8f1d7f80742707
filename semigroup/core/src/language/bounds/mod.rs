//! What an expression can do on a whole set of semigroups, by interval arithmetic.
//!
//! Every answer errs on the safe side: what is said not to happen happens on no semigroup within
//! the ranges.

mod algebra;
mod calls;
mod interval;
mod narrowing;
mod ranges;
mod survey;
mod value_bounds;

pub(crate) use ranges::Ranges;

use super::syntax::Node;
use super::{fraction::Fraction, limits::MAX_STEPS};
use survey::Survey;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outlook {
    /// Whether some value may be other than 0.
    pub may_hold: bool,
    /// Whether some semigroup may give a fault.
    pub may_fail: bool,
}

pub(super) fn outlook(root: &Node, ranges: &Ranges) -> Outlook {
    let Some(ranges) = ranges.settled() else {
        return Outlook { may_hold: false, may_fail: false };
    };
    let look = |heeds_guards| {
        let mut survey = Survey::new(&ranges, heeds_guards);
        let may_hold = survey.whole(root).may_be(true);
        Outlook { may_hold, may_fail: survey.may_fail || survey.steps > MAX_STEPS }
    };
    // Heeding guards takes longer, and few expressions need it.
    Some(look(false)).filter(|outlook| !outlook.may_fail).unwrap_or_else(|| look(true))
}

/// A bound on the bits of the numerator and the denominator, if nothing can fail.
pub(super) fn most_bits(root: &Node, ranges: &Ranges) -> Option<u32> {
    let Some(ranges) = ranges.settled() else { return Some(0) };
    let mut survey = Survey::new(&ranges, true);
    let values = survey.whole(root);
    let largest = values.magnitude()?.checked_mul(values.denominator)?;
    (!survey.may_fail && survey.steps <= MAX_STEPS).then(|| largest.ilog2() + 1)
}

/// The ends of an interval that holds every value, if one is known.
pub(super) fn value_bounds(root: &Node, ranges: &Ranges) -> Option<[Fraction; 2]> {
    let ranges = ranges.settled()?;
    let values = Survey::new(&ranges, true).whole(root);
    // An invariant with no bound is taken to fill its 64 bits.
    (values.magnitude()? < 1 << 48).then_some([values.low, values.high])
}

/// A bound on the steps of the plain evaluator.
pub(super) fn most_steps(root: &Node, ranges: &Ranges) -> u64 {
    ranges.settled().map_or(0, |ranges| {
        let mut survey = Survey::new(&ranges, false);
        survey.whole(root);
        survey.steps
    })
}

/// Whether the plain evaluator keeps the limits on steps and items throughout.
pub(super) fn is_within_limits(root: &Node, ranges: &Ranges) -> bool {
    ranges.settled().is_some_and(|ranges| {
        let mut survey = Survey::new(&ranges, true);
        survey.whole(root);
        survey.steps <= MAX_STEPS && !survey.may_be_too_long
    })
}
