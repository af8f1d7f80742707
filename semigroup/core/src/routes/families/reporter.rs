//! Hands a branch's semigroups, or their counts, to the question.

use crate::job::question::{Collector, Question};
use crate::model::invariant::{Invariant::*, Reads, Semigroup};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// With this many classes waiting, they are handed over.
const MANY_CLASSES: usize = 10_000;

/// What else follows from the class of a semigroup in some family.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum ImpliedInvariants {
    Nothing,
    /// It is almost symmetric, so t = 2g - F.
    Type,
    /// e = m and t = m - 1.
    Dimension,
}

/// What a question needs to be told.
#[derive(Debug, Clone, Copy)]
pub(super) struct QuestionNeeds {
    /// Whether counts by class will do in place of single semigroups.
    pub only_counts: bool,
    /// Whether single semigroups must come in the order of a list.
    pub order: bool,
    /// Which parts of a class are read.
    pub genus: bool,
    pub multiplicity: bool,
    pub frobenius: bool,
    /// Whether a semigroup that passes that test may be left out.
    pub fails_huneke_wiegand: bool,
    implied: ImpliedInvariants,
}

impl QuestionNeeds {
    pub fn of(question: &Question, implied: ImpliedInvariants) -> Self {
        let in_effect = |invariant| match (implied, invariant) {
            (ImpliedInvariants::Type, Type) => Rank,
            (ImpliedInvariants::Dimension, Type | EmbeddingDimension) => Multiplicity,
            _ => invariant,
        };
        // The rank stands for anything that reads the genus and the Frobenius number.
        let reads: Reads = question.reads().iter().map(in_effect).collect();
        let reads_beyond = |others| !reads.is_subset(Reads::of(others));
        Self {
            only_counts: reads.follows_from_class()
                && question.takes_counts()
                && question.largest_generators.is_none(),
            order: question.lists,
            genus: reads_beyond(&[Multiplicity, Frobenius, Conductor, Depth]),
            multiplicity: reads_beyond(&[Genus, Frobenius, Conductor, Rank]),
            frobenius: reads_beyond(&[Genus, Multiplicity]),
            fails_huneke_wiegand: question.demands_huneke_wiegand_failure(),
            implied,
        }
    }
}

/// Stands for a class, for a question that needs only counts.
struct ClassRepresentative {
    genus: u64,
    multiplicity: u64,
    frobenius: u64,
    implied: ImpliedInvariants,
}

impl Semigroup for ClassRepresentative {
    fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    fn conductor(&self) -> u64 {
        self.frobenius + 1
    }

    fn genus(&self) -> u64 {
        self.genus
    }

    fn contains(&self, _: u64) -> bool {
        unreachable!("a question that needs only counts reads no member")
    }

    fn generators(&self) -> Cow<'_, [u64]> {
        unreachable!("a question that needs only counts reads no generator")
    }

    fn embedding_dimension(&self) -> u64 {
        self.multiplicity
    }

    fn type_(&self) -> u64 {
        match self.implied {
            ImpliedInvariants::Dimension => self.multiplicity - 1,
            _ => 2 * self.genus - self.frobenius,
        }
    }
}

/// Sums by class. Counts come in far more pieces than there are classes, and each class that the
/// question sees costs an evaluation.
#[derive(Default)]
pub(super) struct ClassCounts(FxHashMap<u64, u128>);

impl ClassCounts {
    pub fn is_full(&self) -> bool {
        self.0.len() > MANY_CLASSES
    }

    pub fn hand_over(&mut self, needs: QuestionNeeds, collector: &mut Collector) {
        for (key, count) in self.0.drain() {
            let [genus, multiplicity, frobenius] = [32, 16, 0].map(|at| key >> at & 0xffff);
            collector.add_alike(
                &ClassRepresentative { genus, multiplicity, frobenius, implied: needs.implied },
                count,
            );
        }
    }
}

pub(super) struct Reporter<'a> {
    pub needs: QuestionNeeds,
    pub classes: &'a mut ClassCounts,
    pub collector: &'a mut Collector,
}

impl Reporter<'_> {
    #[inline]
    pub fn visit(&mut self, semigroup: &impl Semigroup) {
        match semigroup.conductor().checked_sub(1).filter(|_| self.needs.only_counts) {
            Some(frobenius) => {
                self.add(
                    semigroup.genus() as u32,
                    semigroup.multiplicity() as u32,
                    frobenius as u32,
                    1,
                );
            }
            None => self.collector.visit(semigroup),
        }
    }

    /// If counts will do. A value that is not read may be anything, and the others are below 2^16.
    #[inline]
    pub fn add(&mut self, genus: u32, multiplicity: u32, frobenius: u32, count: u128) {
        let part = |value: u32, is_read: bool| if is_read { u64::from(value) } else { 0 };
        let key = part(genus, self.needs.genus) << 32
            | part(multiplicity, self.needs.multiplicity) << 16
            | part(frobenius, self.needs.frobenius);
        if count > 0 {
            *self.classes.0.entry(key).or_default() += count;
        }
    }
}
