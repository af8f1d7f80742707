//! The complete search for semigroups with a small Eliahou number. `docs/methods/eliahou.md` proves
//! its cuts, in the notation used here.

mod bound;
mod credits;
mod finds;
mod monoid;
mod prices;
mod tasks;
#[cfg(test)]
mod tests;

use crate::job::{
    Choice, Comparison, Draft, Findings, JobKind, Reach, Refusal, Request, Route, Span, Subject,
};
use crate::{Error, engine::Tally, engine::simd::Simd, error::refuse_if, job::check_small_job};
use tasks::EliahouSearch;

const MAX_GENUS: u32 = 400;
const MAX_CONDUCTOR: u32 = 500;
/// Many semigroups lie below a positive threshold, and all finds are held in memory. These limits
/// keep them to about a million: a small genus, or a moderate genus and genus times threshold.
/// They serve for a conductor too, as the genus is below it.
const SMALL_GENUS: u32 = 24;
const MODERATE_GENUS: u32 = 120;
const MAX_GENUS_TIMES_THRESHOLD: i64 = 300;
/// The genus and conductor of each Eliahou semigroup to genus 66, a list that Bras-Amorós proves
/// complete in "On the seeds and the great-grandchildren of a numerical semigroup".
const PUBLISHED: [(i32, i32); 7] =
    [(43, 56), (51, 64), (55, 68), (55, 68), (59, 72), (63, 76), (63, 76)];
const PUBLISHED_TO: i32 = 66;
/// Bacher reports this many up to this conductor, in arXiv 2604.25051.
const REPORTED: (u128, u32) = (17_064, 320);

/// `--search` selects it, so it has no line among the algorithms.
pub(crate) const ROUTES: &[Route] =
    &[Route { name: "eliahou", version: 1, summary: "", choice: Choice::Automatic, plan }];

fn plan(request: &Request) -> Result<Draft, Refusal> {
    let Subject::Eliahou { reach, below } = request.subject else {
        return Err(Refusal::unfit("goes with --search"));
    };
    refuse_if(!request.by.is_empty(), "a search lists its finds, so leave --by out")?;
    let (option, most) = reach.term();
    let (letter, limit) = match reach {
        Reach::Genus(_) => ('G', MAX_GENUS),
        Reach::Conductor(_) => ('C', MAX_CONDUCTOR),
    };
    Span::from(most).check(option, 0..=limit)?;
    let moderate =
        most <= MODERATE_GENUS && i64::from(most) * i64::from(below) <= MAX_GENUS_TIMES_THRESHOLD;
    refuse_if(
        below > 0 && most > SMALL_GENUS && !moderate,
        format!(
            "--below {below} would find too many semigroups; a positive T needs \
             {letter} <= {SMALL_GENUS}, or else {letter} <= {MODERATE_GENUS} and \
             {letter} * T <= {MAX_GENUS_TIMES_THRESHOLD}"
        ),
    )?;
    Ok(Draft::new(request.plain(), EliahouSearch { reach, below }))
}

impl JobKind for EliahouSearch {
    fn admits(&self, tally: &Tally) -> bool {
        tally.has_only_small_keys(|key| finds::rebuild(*self, key).is_some())
    }

    fn findings(&self, raw: &Tally) -> Result<Findings, Error> {
        finds::gather(*self, raw).map(Findings::Search)
    }

    fn compare_published(&self, findings: &Findings) -> Result<Comparison, Error> {
        let mut comparison = Comparison::default();
        if let (Findings::Search(finds), 0) = (findings, self.below) {
            let last = self.genus().min(PUBLISHED_TO);
            let ours = finds.semigroups.iter().filter(|find| find.genus() <= last as u64).count();
            let is_within =
                |&&(genus, conductor): &&_| genus <= last && conductor <= self.conductor();
            let published = PUBLISHED.iter().filter(is_within).count();
            let what = format!("Eliahou semigroups to genus {last}");
            comparison.check(what, ours as u128, published as u128);
            let (reported, last) = REPORTED;
            if matches!(self.reach, Reach::Conductor(most) if most >= last) {
                let ours = finds.semigroups.partition_point(|find| find.conductor() <= last.into());
                comparison.check(
                    format!("Eliahou semigroups to conductor {last}"),
                    ours as u128,
                    reported,
                );
            }
        }
        Ok(comparison)
    }

    fn self_test(&self, simd: Simd) -> Result<(), Error> {
        check_small_job(Self { reach: Reach::Genus(43), below: 0 }, simd)
    }

    fn explain(&self) -> String {
        "a search tries left generators, and cuts what a bound rules out".into()
    }

    fn has_classes(&self) -> bool {
        true
    }
}
