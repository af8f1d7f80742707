//! Results that several invariants share, kept from the first time that one is read.

use std::cell::OnceCell;

#[derive(Default)]
pub struct Kept {
    pub(super) presentation: OnceCell<Presentation>,
    pub(super) tangent_cone: OnceCell<TangentCone>,
    pub(super) omega_primality: OnceCell<u64>,
    pub(super) residue: OnceCell<u64>,
}

/// What all the minimal presentations of a semigroup have in common.
#[derive(Clone)]
pub(crate) struct Presentation {
    /// Ascending.
    pub betti_elements: Vec<u64>,
    pub size: u64,
}

#[derive(Clone)]
pub(crate) struct TangentCone {
    /// From 0 to the reduction number.
    pub hilbert_function: Vec<u64>,
    pub is_cohen_macaulay: bool,
    pub is_gorenstein: bool,
}
