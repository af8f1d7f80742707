//! Lets the expressions of one question share their work on a semigroup.

use super::{kept::Kept, semigroup::Semigroup};
use std::borrow::Cow;

/// Any semigroup, with a place for what its invariants share.
pub(crate) struct Sharing<'a> {
    semigroup: &'a dyn Semigroup,
    kept: Kept,
}

impl<'a> Sharing<'a> {
    pub fn new(semigroup: &'a dyn Semigroup) -> Self {
        Self { semigroup, kept: Kept::default() }
    }
}

impl Semigroup for Sharing<'_> {
    fn multiplicity(&self) -> u64 {
        self.semigroup.multiplicity()
    }

    fn conductor(&self) -> u64 {
        self.semigroup.conductor()
    }

    fn genus(&self) -> u64 {
        self.semigroup.genus()
    }

    fn contains(&self, x: u64) -> bool {
        self.semigroup.contains(x)
    }

    fn generators(&self) -> Cow<'_, [u64]> {
        self.semigroup.generators()
    }

    fn embedding_dimension(&self) -> u64 {
        self.semigroup.embedding_dimension()
    }

    fn apery(&self) -> Cow<'_, [u64]> {
        self.semigroup.apery()
    }

    fn pseudo_frobenius(&self) -> Vec<i64> {
        self.semigroup.pseudo_frobenius()
    }

    fn type_(&self) -> u64 {
        self.semigroup.type_()
    }

    fn kept(&self) -> Option<&Kept> {
        Some(&self.kept)
    }
}
