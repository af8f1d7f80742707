//! Compares results with published values. No result is ever taken from them.

use super::{Comparison, Findings, JobKind, PlainSelection};
use crate::output::report::{Counts, Field, Fields};
use crate::{Error, engine::Task, engine::simd::Simd, model::invariant::Invariant};
use std::sync::Arc;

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

impl Comparison {
    /// The published counts by the genus or by the Frobenius number.
    pub(crate) fn published(
        goal: Invariant,
        irreducible: bool,
    ) -> impl Iterator<Item = (u32, u128)> {
        let table = match (goal, irreducible) {
            (Invariant::Genus, false) => BY_GENUS,
            (Invariant::Frobenius, false) => BY_FROBENIUS,
            (Invariant::Frobenius, true) => IRREDUCIBLE,
            (Invariant::LargestGenerator, false) => BY_LARGEST_GENERATOR,
            _ => "",
        };
        published_rows(table).map(|([value], count)| (value, count))
    }

    /// For a plain count of numerical semigroups.
    pub(crate) fn of_census(selection: PlainSelection, findings: &Findings) -> Result<Self, Error> {
        let Findings::Counts(counts) = findings else { return findings.compare_rows() };
        let mut comparison = Self::default();
        if selection.frobenius.is_none() && !selection.irreducible {
            comparison.check_genera(selection.multiplicity, counts)?;
        }
        if selection.multiplicity.is_none() && counts.first_genus == 0 {
            comparison.check_frobenius_numbers(selection, counts)?;
        }
        Ok(comparison)
    }

    pub(crate) fn check_genera(&mut self, only: Option<u32>, counts: &Counts) -> Result<(), Error> {
        for ([genus], count) in published_rows(BY_GENUS) {
            if only.is_none() && counts.has_genus(genus) {
                self.check(format!("genus {genus}"), counts.total(Some(genus))?, count);
            }
        }
        if !counts.resolved.contains(Field::Multiplicity) {
            return Ok(());
        }
        let ours = counts.sums(Fields::of(&[Field::Genus, Field::Multiplicity]), None)?;
        for ([genus, multiplicity], count) in published_rows(BY_MULTIPLICITY) {
            if counts.has_genus(genus) && only.is_none_or(|only| only == multiplicity) {
                let ours = ours.get(&vec![genus.into(), multiplicity.into()]).copied().unwrap_or(0);
                self.check(format!("genus {genus}, multiplicity {multiplicity}"), ours, count);
            }
        }
        Ok(())
    }

    fn check_frobenius_numbers(
        &mut self,
        selection: PlainSelection,
        counts: &Counts,
    ) -> Result<(), Error> {
        let ours = counts.sums(Fields::of(&[Field::Frobenius]), None)?;
        let table = if selection.irreducible { IRREDUCIBLE } else { BY_FROBENIUS };
        for ([frobenius], count) in published_rows(table) {
            let largest_genus = if selection.irreducible { frobenius / 2 + 1 } else { frobenius };
            let ours = match selection.frobenius {
                _ if selection.genus.is_some_and(|genus| genus < largest_genus) => continue,
                Some(only) if only == frobenius => counts.total(None)?,
                None if counts.resolved.contains(Field::Frobenius) => {
                    ours.get(&vec![frobenius.into()]).copied().unwrap_or(0)
                }
                _ => continue,
            };
            self.check(format!("Frobenius number {frobenius}"), ours, count);
        }
        Ok(())
    }
}
