//! What stands in for a semigroup when many are counted at once.

use super::value::{Items, Value};
use crate::model::invariant::Invariant::{self, *};
use crate::model::invariant::Reads;
use num_rational::Ratio;
use std::rc::Rc;

/// What a cell's genus, values and gaps fix, and what else they fix with m or with F.
const BY_GENUS: Reads = Reads::of(&[
    Genus,
    EmbeddingDimension,
    Children,
    Type,
    EvenGaps,
    OrdinarizationNumber,
    Weight,
    LargestGenerator,
    Gaps,
]);
const WITH_MULTIPLICITY: Reads = Reads::of(&[Multiplicity, MaxEmbeddingDimension, Elasticity]);
const WITH_FROBENIUS: Reads = Reads::of(&[
    Frobenius,
    Conductor,
    Rank,
    Symmetric,
    PseudoSymmetric,
    Irreducible,
    AlmostSymmetric,
    WilfNumber,
]);

/// Some semigroups, by what they share. An expression may read only that of them.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub genus: i64,
    pub multiplicity: i64,
    pub frobenius: i64,
    /// The invariants that do not follow from those three.
    pub values: &'a [(Invariant, i64)],
    /// It stands for `gaps`, and any other natural number is in `S`.
    pub gaps: &'a [u32],
}

impl Cell<'_> {
    pub const OF_GENERATORS: Reads = Reads::of(&[
        EmbeddingDimension,
        Children,
        WilfNumber,
        EliahouNumber,
        MaxEmbeddingDimension,
    ]);
    pub const OF_LARGEST_GENERATOR: Reads = Reads::of(&[LargestGenerator, Elasticity]);
    pub const OF_TYPE: Reads = Reads::of(&[Type, AlmostSymmetric]);

    /// If not, a cell that is asked for these may hold any multiplicity.
    pub fn needs_multiplicity(reads: Reads) -> bool {
        !reads.is_subset(BY_GENUS | WITH_FROBENIUS)
    }

    /// The same for the Frobenius number.
    pub fn needs_frobenius(reads: Reads) -> bool {
        !reads.is_subset(BY_GENUS | WITH_MULTIPLICITY)
    }

    pub fn of_class(genus: i64, multiplicity: i64, frobenius: i64) -> Self {
        Self { genus, multiplicity, frobenius, values: &[], gaps: &[] }
    }

    /// The values that the numbers of generators below and above F fix.
    pub fn values_of_generators(&self, left: i64, right: i64) -> [(Invariant, i64); 5] {
        let (conductor, e) = (self.frobenius + 1, left + right);
        let rank = conductor - self.genus;
        let depth = num_integer::div_ceil(conductor, self.multiplicity.max(1));
        [
            (EmbeddingDimension, e),
            (Children, right),
            (WilfNumber, e * rank - conductor),
            (EliahouNumber, left * rank + right * depth - conductor),
            (MaxEmbeddingDimension, (e == self.multiplicity).into()),
        ]
    }

    /// The values that the type fixes.
    pub fn values_of_type(&self, t: i64) -> [(Invariant, i64); 2] {
        [(Type, t), (AlmostSymmetric, (2 * self.genus == self.frobenius + t).into())]
    }

    pub(super) fn value(&self, invariant: Invariant) -> Value {
        let number = |value: i64| Value::Number(i128::from(value).into());
        if invariant == Gaps {
            let values = self.gaps.iter().map(|&gap| number(gap.into())).collect();
            return Value::Many(Rc::new(Items { values, size: self.gaps.len() as u64 }));
        }
        if invariant == Elasticity {
            let [largest, least] = [LargestGenerator, Multiplicity].map(|own| self.integer(own));
            let (largest, least) = Ratio::new(largest, least).into();
            return Value::Number(Ratio::new_raw(largest.into(), least.into()));
        }
        number(self.integer(invariant))
    }

    fn integer(&self, invariant: Invariant) -> i64 {
        let given = || Some(self.values.iter().find(|(own, _)| *own == invariant)?.1);
        let value = invariant.of_class(self.genus, self.multiplicity, self.frobenius);
        value.or_else(given).expect("a cell is asked only what it holds")
    }
}
