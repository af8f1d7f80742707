//! The same invariants of a [`Packed`](crate::model::invariant::Packed) semigroup, by word
//! operations.
//!
//! Each form is compiled for 64 and for 128 bits, and takes the narrowest word that holds its sets.
//! If neither does, it calls the definition. None is inlined, so that the vector kernels stay small.

mod presentation;
mod primality;
mod symmetric;
mod tangent_cone;
mod trace;
mod word;

pub(crate) use presentation::*;
pub(crate) use primality::*;
pub(crate) use symmetric::*;
pub(crate) use tangent_cone::*;
pub(crate) use trace::*;
