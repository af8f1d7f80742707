//! The invariants of a numerical semigroup, each defined once.
//!
//! `definition` and `gluing` hold the definitions, in terms of the few primitives of
//! [`Semigroup`]. Questions, `info` and the library all call them. `packed` has faster forms for
//! semigroups that fit in 128 bits, which are tested against the definitions.

pub(crate) mod definition;
pub(crate) mod gluing;
mod name;
mod packed;
mod reads;
mod semigroup;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use definition::TooLarge;
pub use name::Invariant;
pub use name::Kind;
pub(crate) use packed::{Packed, below, ones};
pub(crate) use reads::Reads;
pub(crate) use semigroup::Semigroup;
