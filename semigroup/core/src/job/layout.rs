//! The columns that a job counts by.

use super::{Breakdown, Column, Sampling, Statistics};
use crate::model::invariant::Invariant;
use std::ops::RangeInclusive;

/// The columns that a job counts by, and which of them its tables show.
#[derive(Debug, Clone, Default)]
pub(crate) struct Layout {
    pub columns: Breakdown,
    /// The values that options ask for, with the goals first. Some of these are no columns.
    pub asked: Vec<(Invariant, RangeInclusive<u32>)>,
    /// The columns of the options that are ranges, which join every breakdown.
    pub ranges: Breakdown,
    /// The breakdown of a table for which none is named.
    pub by: Breakdown,
    /// If that is empty too: the columns in which each asked value has a row, even with a count of 0.
    pub lines: Breakdown,
    pub statistics: Statistics,
    pub sample: Option<Sampling>,
    /// Whether a draw of the sample can fail to match.
    pub is_filtered: bool,
}

impl Layout {
    /// That of a plain count, which needs `genera` or `frobenius`. The columns must be in the order
    /// in which they are printed, and begin with the genus.
    pub fn of_plain_count(
        columns: impl IntoIterator<Item = Invariant>,
        genera: Option<RangeInclusive<u32>>,
        frobenius: Option<u32>,
    ) -> Self {
        let lines = Breakdown::of(genera.is_some().then_some(Invariant::Genus));
        let genera = genera.map(|genera| (Invariant::Genus, genera));
        let frobenius = frobenius.map(|only| (Invariant::Frobenius, only..=only));
        let asked = genera.into_iter().chain(frobenius).collect();
        Self { columns: Breakdown::of(columns), asked, lines, ..Self::default() }
    }

    pub fn asked_values(&self, invariant: Invariant) -> Option<&RangeInclusive<u32>> {
        self.asked.iter().find(|(given, _)| *given == invariant).map(|(_, values)| values)
    }

    pub fn asked_values_in(&self, column: &Column) -> Option<&RangeInclusive<u32>> {
        self.asked_values(column.expression.as_invariant()?)
    }
}
