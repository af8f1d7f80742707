//! Families that are read off a lower half A and its chosen positions Y, as in
//! `docs/methods/lower-halves.md`.
//!
//! - The irreducible semigroups are those with nothing chosen.
//! - A semigroup is almost symmetric exactly when its canonical ideal, with F added, is closed
//!   under addition. Below F/2 that set is A and Y together, and above it all but F - A.
//! - A semigroup of multiplicity m has maximal embedding dimension exactly when it is 0 with m + T,
//!   for a semigroup T that holds m. The halves are then those of T.

mod cases;
mod counted;
mod huneke_wiegand;
mod listed;
mod partial;
mod visit;

pub(super) use counted::CountedBranch;
pub(super) use listed::ListedBranch;
pub(super) use partial::{HalvesFamily, MAX_FROBENIUS};
