//! The invariants of presentations, factorizations, the tangent cone and ideals.
//! `docs/methods/algebra.md` has the methods and their proofs.
//!
//! Each is defined here for a semigroup of any size, on its Apéry set. `packed` has the forms that
//! a walk uses, on bit sets.

mod apery_table;
mod catenary;
mod cyclotomic;
mod definitions;
mod delta;
mod huneke_wiegand;
pub(crate) mod packed;
mod presentation;
mod primality;
mod shortest;
mod tangent_cone;
#[cfg(test)]
mod tests;
mod trace;

pub(crate) use definitions::*;
