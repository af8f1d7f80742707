//! One semigroup whose attributes are being read, with the work that they share.

use super::{NumericalSemigroup, SeedTable, SemigroupError};
use crate::model::invariant::{Kept, Semigroup};
use std::{borrow::Cow, cell::OnceCell};

/// It keeps what several attributes need, from the first time that one asks.
pub struct Examined<'a> {
    pub semigroup: &'a NumericalSemigroup,
    pseudo_frobenius: OnceCell<Vec<i64>>,
    seeds: OnceCell<Result<SeedTable, SemigroupError>>,
    kept: Kept,
}

/// The value of an attribute.
pub enum AttributeValue<'a> {
    Number(i128),
    /// The numerator and the denominator, in lowest terms.
    Fraction(u64, u64),
    Truth(bool),
    /// They are made as they are read, since there may be a hundred million.
    Numbers(Box<dyn Iterator<Item = i64> + 'a>),
    Pairs(Box<dyn Iterator<Item = [u64; 2]> + 'a>),
    Text(String),
    Texts(Vec<String>),
    /// Another semigroup, if there is one.
    Relative(Option<NumericalSemigroup>),
    Seeds(&'a SeedTable),
}

impl<'a> Examined<'a> {
    pub fn new(semigroup: &'a NumericalSemigroup) -> Self {
        let (pseudo_frobenius, seeds) = (OnceCell::new(), OnceCell::new());
        Self { semigroup, pseudo_frobenius, seeds, kept: Kept::default() }
    }

    pub(super) fn seeds(&self) -> Result<&SeedTable, SemigroupError> {
        self.seeds.get_or_init(|| self.semigroup.seed_table()).as_ref().map_err(Clone::clone)
    }

    fn kept_pseudo_frobenius(&self) -> &[i64] {
        self.pseudo_frobenius.get_or_init(|| self.semigroup.pseudo_frobenius())
    }
}

impl Semigroup for Examined<'_> {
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
        self.semigroup.minimal_generators().into()
    }

    fn apery(&self) -> Cow<'_, [u64]> {
        self.semigroup.apery_set().into()
    }

    fn pseudo_frobenius(&self) -> Vec<i64> {
        self.kept_pseudo_frobenius().to_vec()
    }

    fn type_(&self) -> u64 {
        self.kept_pseudo_frobenius().len() as u64
    }

    fn kept(&self) -> Option<&Kept> {
        Some(&self.kept)
    }
}
