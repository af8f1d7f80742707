//! Compares results with published values. No result is ever taken from them.

use super::{Algorithm, Job, Spec};
use crate::report::{Answer, Counts, Field, Fields};
use crate::{Error, engine::Tally, simd::Simd};

const BY_GENUS: &str = include_str!("../../published/by_genus.csv");
const BY_MULTIPLICITY: &str = include_str!("../../published/by_multiplicity.csv");
const BY_FROBENIUS: &str = include_str!("../../published/by_frobenius.csv");
const IRREDUCIBLE: &str = include_str!("../../published/irreducible.csv");
const GENERALIZED: &str = include_str!("../../published/generalized.csv");
/// The genus of each Eliahou semigroup to genus 66, a list that Bras-Amorós proves complete in
/// "On the seeds and the great-grandchildren of a numerical semigroup".
const ELIAHOU_GENERA: [u32; 7] = [43, 51, 55, 55, 59, 63, 63];
const ELIAHOU_COMPLETE_TO: u32 = 66;
/// The dimension and genus of a published count that `docs/generalized.md` shows to be wrong.
const DISPUTED: (u32, u32) = (2, 21);

/// How a finished job's result stands against the published values that it covers.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Comparison {
    pub matched: usize,
    /// One sentence for each value that differs.
    pub mismatches: Vec<String>,
    /// The same for published values that are known to be wrong, and so count for nothing.
    pub disputed: Vec<String>,
}

impl Comparison {
    fn check(&mut self, what: impl std::fmt::Display, ours: u128, published: u128) {
        if ours == published {
            self.matched += 1;
        } else {
            self.mismatches.push(format!("{what}: counted {ours}, published {published}"));
        }
    }
}

/// The rows of a table: `N` small numbers and a count.
fn rows<const N: usize>(table: &'static str) -> impl Iterator<Item = ([u32; N], u128)> {
    table.lines().skip(1).map(|line| {
        let mut numbers = line.split(',').filter_map(|text| text.trim().parse::<u128>().ok());
        let mut next = || numbers.next().expect("the built-in tables are complete");
        (std::array::from_fn(|_| next() as u32), next())
    })
}

impl Job {
    pub fn compare_published(&self, raw: &Tally) -> Result<Comparison, Error> {
        let mut comparison = Comparison::default();
        match self.answer(raw)? {
            Answer::Counts(counts) => compare_counts(&self.spec, &counts, &mut comparison)?,
            Answer::Finds { sheet, .. } if self.spec.below == 0 => {
                let last = self.spec.genus.unwrap_or(0).min(ELIAHOU_COMPLETE_TO);
                let is_early = |row: &&Vec<_>| matches!(row[0], crate::report::Value::Number(genus) if genus <= last.into());
                let ours = sheet.rows.iter().filter(is_early).count();
                let published = ELIAHOU_GENERA.iter().filter(|&&genus| genus <= last).count();
                let what = format!("Eliahou semigroups to genus {last}");
                comparison.check(what, ours as u128, published as u128);
            }
            Answer::Finds { .. } => {}
        }
        Ok(comparison)
    }

    /// Runs this job's kernel on small cases with known answers. It takes a fraction of a second.
    pub fn self_test(&self, simd: Simd) -> Result<(), Error> {
        let small = |genus, multiplicity| Spec {
            genus: Some(genus),
            frobenius: None,
            multiplicity,
            irreducible: false,
            dimension: self.spec.dimension.map(|dimension| dimension.clamp(2, 3)),
            below: 0,
            ..self.spec.clone()
        };
        let count = |spec: Spec| {
            let job = Job::from_spec(spec)?;
            let tally = job.runner(simd).run(&crate::engine::Task::whole(), || false).tally;
            Ok::<_, Error>((job, tally))
        };
        let fail = |cause: &str| {
            Err(Error::failure(format!("the {simd} kernel failed its self-test: {cause}")))
        };
        let numerical = self.spec.search.is_none() && self.spec.dimension.is_none();
        let genus = match self.spec.algorithm {
            _ if self.spec.search.is_some() => 43,
            _ if !numerical => 6,
            Algorithm::Halves => 40,
            _ => 22,
        };
        let (job, tally) = count(small(genus, None))?;
        let comparison = job.compare_published(&tally)?;
        if !comparison.mismatches.is_empty() || comparison.matched == 0 {
            return fail(&comparison.mismatches.join("; "));
        }
        if numerical {
            // No cheap published value needs the widest words, so these face the plain version.
            let wide = small(72, Some(6));
            let extra_fields = Fields::default();
            let plain = Spec { algorithm: Algorithm::PlainHalves, extra_fields, ..wide.clone() };
            let ((job, tally), (plain, plain_tally)) = (count(wide)?, count(plain)?);
            if job.total(&tally)? != plain.total(&plain_tally)? {
                return fail("genus 72 with multiplicity 6 differs from the plain version");
            }
        }
        Ok(())
    }
}

fn compare_counts(spec: &Spec, counts: &Counts, comparison: &mut Comparison) -> Result<(), Error> {
    let has_genus =
        |genus: u32| spec.genus.is_some_and(|g| (counts.first_genus..=g).contains(&genus));
    if let Some(dimension) = spec.dimension.filter(|&dimension| dimension > 1) {
        for ([_, genus], count) in
            rows(GENERALIZED).filter(|([d, g], _)| *d == dimension && has_genus(*g))
        {
            let ours = counts.total(Some(genus))?;
            if (dimension, genus) == DISPUTED {
                comparison.disputed.push(format!(
                    "genus {genus}: counted {ours}, published {count}, which is known to be wrong \
                     (see docs/generalized.md)"
                ));
            } else {
                comparison.check(format!("genus {genus}"), ours, count);
            }
        }
        return Ok(());
    }
    let every_frobenius = spec.frobenius.is_none() && !spec.irreducible;
    if every_frobenius && spec.multiplicity.is_none() {
        for ([genus], count) in rows(BY_GENUS).filter(|([genus], _)| has_genus(*genus)) {
            comparison.check(format!("genus {genus}"), counts.total(Some(genus))?, count);
        }
    }
    let resolved = spec.resolved_fields();
    if every_frobenius && resolved.contains(Field::Multiplicity) {
        let ours = counts.sums(Fields::of(&[Field::Genus, Field::Multiplicity]), None)?;
        for ([genus, multiplicity], count) in rows(BY_MULTIPLICITY) {
            if has_genus(genus) && spec.multiplicity.is_none_or(|only| only == multiplicity) {
                let ours = ours.get(&vec![genus.into(), multiplicity.into()]).copied().unwrap_or(0);
                comparison.check(
                    format!("genus {genus}, multiplicity {multiplicity}"),
                    ours,
                    count,
                );
            }
        }
    }
    if spec.multiplicity.is_some() || spec.dimension.is_some() || counts.first_genus > 0 {
        return Ok(());
    }
    let ours = counts.sums(Fields::of(&[Field::Frobenius]), None)?;
    for ([frobenius], count) in rows(if spec.irreducible { IRREDUCIBLE } else { BY_FROBENIUS }) {
        let largest_genus = if spec.irreducible { frobenius / 2 + 1 } else { frobenius };
        let ours = match spec.frobenius {
            _ if spec.genus.is_some_and(|genus| genus < largest_genus) => continue,
            Some(only) if only == frobenius => counts.total(None)?,
            None if resolved.contains(Field::Frobenius) => {
                ours.get(&vec![frobenius.into()]).copied().unwrap_or(0)
            }
            _ => continue,
        };
        comparison.check(format!("Frobenius number {frobenius}"), ours, count);
    }
    Ok(())
}
