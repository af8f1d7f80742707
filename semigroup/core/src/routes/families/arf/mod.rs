//! Arf semigroups, as multiplicity sequences.
//!
//! The sequence of a semigroup is the distances between its members, from 0 up, for as long as they
//! exceed 1. The semigroup is Arf exactly when each term is a sum of the terms that follow it,
//! taken in a row and continued by 1s. Its conductor is the sum of the terms, and its genus is that
//! sum less their number.

mod heads;
mod tails;

pub(super) use heads::ArfHead;
pub(super) use tails::ArfTail;
