//! Compares results with published values. No result is ever taken from them.

use super::{Comparison, Findings, JobKind, PlainSelection, Tabulation};
use crate::{Error, engine::Task, engine::simd::Simd, model::invariant::Invariant};
use std::{ops::RangeInclusive, sync::Arc};

const BY_GENUS: &str = include_str!("../../published/by_genus.csv");
const BY_MULTIPLICITY: &str = include_str!("../../published/by_multiplicity.csv");
const BY_FROBENIUS: &str = include_str!("../../published/by_frobenius.csv");
const BY_LARGEST_GENERATOR: &str = include_str!("../../published/by_largest_generator.csv");
const IRREDUCIBLE: &str = include_str!("../../published/irreducible.csv");

/// The rows of a built-in table: `N` small numbers and a count.
pub(crate) fn published_rows<const N: usize>(
    table: &'static str,
) -> impl Iterator<Item = ([u32; N], u128)> {
    table.lines().skip(1).map(|line| {
        let mut numbers = line.split(',').filter_map(|text| text.trim().parse::<u128>().ok());
        let mut next = || numbers.next().expect("the built-in tables are complete");
        (std::array::from_fn(|_| next() as u32), next())
    })
}

/// Counts a small job on this thread, and fails unless published values confirm it.
pub(crate) fn check_small_job(kind: impl JobKind + 'static, simd: Simd) -> Result<(), Error> {
    let kind = Arc::new(kind);
    let tally = kind.clone().runner(simd).run_to_end(&Task::whole())?;
    let comparison = kind.compare_published(&kind.findings(&tally)?)?;
    if comparison.mismatches.is_empty() && comparison.matched > 0 {
        return Ok(());
    }
    Err(Error::failure(comparison.mismatches.join("; ")))
}

/// The published counts by one invariant, of all semigroups or of the irreducible ones.
fn published_counts(goal: Invariant, irreducible: bool) -> impl Iterator<Item = ([u32; 1], u128)> {
    published_rows(match (goal, irreducible) {
        (Invariant::Genus, false) => BY_GENUS,
        (Invariant::Frobenius, false) => BY_FROBENIUS,
        (Invariant::Frobenius, true) => IRREDUCIBLE,
        (Invariant::LargestGenerator, false) => BY_LARGEST_GENERATOR,
        _ => "",
    })
}

impl Comparison {
    /// For a count that no filter and no option but its goal narrows.
    pub(crate) fn of_totals(counts: &Tabulation, irreducible: bool) -> Result<Self, Error> {
        let mut comparison = Self::default();
        let [(goal, ref values)] = counts.layout.asked[..] else { return Ok(comparison) };
        let ours = counts.counts_by([goal])?;
        for ([value], count) in published_counts(goal, irreducible) {
            if values.contains(&value) {
                comparison.check(format!("{} {value}", goal.name()), ours([value]), count);
            }
        }
        Ok(comparison)
    }

    /// For a plain count of numerical semigroups.
    pub(crate) fn of_plain_count(
        selection: PlainSelection,
        findings: &Findings,
    ) -> Result<Self, Error> {
        let mut comparison = Self::default();
        let Findings::Counts(counts) = findings else { return Ok(comparison) };
        let genera = counts.layout.asked_values(Invariant::Genus);
        if let (Some(genera), None, false) = (genera, selection.frobenius, selection.irreducible) {
            if selection.multiplicity.is_none() {
                comparison = Self::of_totals(counts, false)?;
            }
            comparison.check_multiplicities(genera, selection.multiplicity, counts)?;
        }
        if selection.multiplicity.is_none() && genera.is_none_or(|genera| genera.contains(&0)) {
            comparison.check_frobenius_numbers(selection, counts)?;
        }
        Ok(comparison)
    }

    fn check_multiplicities(
        &mut self,
        genera: &RangeInclusive<u32>,
        only: Option<u32>,
        counts: &Tabulation,
    ) -> Result<(), Error> {
        let ours = counts.counts_by([Invariant::Genus, Invariant::Multiplicity])?;
        for (row @ [genus, multiplicity], count) in published_rows(BY_MULTIPLICITY) {
            if genera.contains(&genus) && only.is_none_or(|only| only == multiplicity) {
                self.check(format!("genus {genus}, multiplicity {multiplicity}"), ours(row), count);
            }
        }
        Ok(())
    }

    fn check_frobenius_numbers(
        &mut self,
        selection: PlainSelection,
        counts: &Tabulation,
    ) -> Result<(), Error> {
        let is_column = counts.layout.columns.place_of(Invariant::Frobenius).is_some();
        let ours = counts.counts_by([Invariant::Frobenius])?;
        for ([frobenius], count) in published_counts(Invariant::Frobenius, selection.irreducible) {
            let largest_genus = if selection.irreducible { frobenius / 2 + 1 } else { frobenius };
            let is_whole = selection.genus.is_none_or(|genus| genus >= largest_genus);
            if is_whole && selection.frobenius.map_or(is_column, |only| only == frobenius) {
                self.check(format!("Frobenius number {frobenius}"), ours([frobenius]), count);
            }
        }
        Ok(())
    }
}
