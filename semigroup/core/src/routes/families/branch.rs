//! What a family supplies: a set of semigroups that can be split, and gone through.

use super::reporter::Reporter;
use crate::engine::Step;

/// The step of a child that comes after all that are named by a number.
pub(super) const LAST: Step = Step::MAX - 1;

/// A node of a family's tree. The first three methods are those of [`crate::engine::Tree`].
pub(super) trait FamilyBranch: Sized + 'static {
    fn children(&self, child: &mut impl FnMut(Step, Self));
    fn cost(&self) -> f64;
    fn is_light(&self) -> bool;
    /// Visits each semigroup of the branch in the order of a list, or else counts them all.
    fn report(&self, report: &mut Reporter);
}

/// A guess of the nanoseconds that a question spends on one visit.
pub(super) const VISIT_COST: f64 = 300.0;

/// By squaring and multiplying, which unlike `powi` is the same on every machine.
pub(super) fn power(base: f64, exponent: u32) -> f64 {
    match exponent {
        0 => 1.0,
        _ => power(base * base, exponent / 2) * if exponent % 2 == 1 { base } else { 1.0 },
    }
}
