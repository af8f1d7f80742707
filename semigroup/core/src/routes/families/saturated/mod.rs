//! Saturated semigroups, as chains of divisors.
//!
//! Call a member below the Frobenius number a link if it lowers the gcd of the members up to it.
//! From one link to the next, and from the last to the Frobenius number, a saturated semigroup has
//! exactly the multiples of that gcd. Any links will do whose last gcd does not divide the
//! Frobenius number.

mod chains;
mod counts;

pub(super) use chains::SaturatedChain;
pub(super) use counts::SaturatedCounts;
