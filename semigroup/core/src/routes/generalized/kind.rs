//! The counts as a kind of job: their limits, and what their tallies mean.

use super::{ByRank, RankCounter, embeddings, greatest_genus, ordinarization, staircase, tree};
use crate::job::{Choice, Comparison, Draft, Findings, Job, JobKind, Refusal, Request, Route};
use crate::job::{Layout, Subject, Tabulation, check_small_job, published_rows};
use crate::model::{generalized::Order, invariant::Invariant};
use crate::{Error, engine::Tally, engine::simd::Simd, error::refuse_if};

const PUBLISHED: &str = include_str!("../../../published/generalized.csv");
/// The dimension and genus of a published count that `docs/methods/evidence.md` shows to be wrong.
const DISPUTED: (u32, u32) = (2, 21);
const COLUMNS: [Invariant; 1] = [Invariant::Genus];

pub(crate) const ROUTES: &[Route] = &[
    Route {
        name: "bitset",
        version: 1,
        summary: "With --dimension: the tuned count",
        choice: Choice::Automatic,
        plan: plan::<staircase::Staircases>,
    },
    Route {
        name: "tree",
        version: 1,
        summary: "With --dimension: walk the tree by genus",
        choice: Choice::Named,
        plan: plan::<tree::GenusTree>,
    },
    Route {
        name: "ordinarization",
        version: 1,
        summary: "With --dimension: walk the ordinarization tree",
        choice: Choice::Named,
        plan: plan::<ordinarization::Ordinarization>,
    },
];

/// The job by the fastest of them.
pub(crate) fn default_job(dimension: u32, genus: u32, order: Order) -> Result<Job, Error> {
    let request = Request::of(Subject::Generalized { dimension, genus, order });
    request.check()?;
    Job::by_route(&ROUTES[0], &request).map_err(|refusal| match refusal {
        Refusal::Final(error) => error,
        Refusal::Unfit(reason) => Error::usage(reason),
    })
}

fn plan<M: RankCounter>(request: &Request) -> Result<Draft, Refusal> {
    let Subject::Generalized { dimension, genus, order } = request.subject else {
        return Err(Refusal::unfit("needs --dimension"));
    };
    refuse_if(
        !request.by.without(&COLUMNS).is_empty(),
        "with --dimension the only field is genus",
    )?;
    let limit = greatest_genus(dimension);
    refuse_if(
        genus as usize > limit,
        format!("--genus {genus} is out of range in dimension {dimension}: give 0 to {limit}"),
    )?;
    Ok(Draft::new(request.plain(), ByRank::<M>::new(dimension, genus as usize, order)))
}

impl<M: RankCounter> JobKind for ByRank<M> {
    fn admits(&self, tally: &Tally) -> bool {
        tally.has_only_small_keys(|key| {
            let &[rank, genus] = key else { return false };
            let in_range =
                usize::from(rank) <= self.methods.len() && usize::from(genus) <= self.genus;
            in_range && rank <= genus && (rank > 0 || genus == 0)
        })
    }

    fn findings(&self, raw: &Tally) -> Result<Findings, Error> {
        let layout = Layout::of_plain_count(COLUMNS, Some(0..=self.genus as u32), None);
        let mut counts = Tabulation::new(layout);
        for (key, count) in raw.iter() {
            let count = embeddings(self.dimension, key[0] as u32, count);
            counts.add([key[1]], count.ok_or_else(Error::overflow)?);
        }
        Ok(Findings::Counts(counts))
    }

    fn compare_published(&self, findings: &Findings) -> Result<Comparison, Error> {
        let mut comparison = Comparison::default();
        let Findings::Counts(counts) = findings else { return Ok(comparison) };
        if self.dimension == 1 {
            return Comparison::of_totals(counts, false);
        }
        let by_genus = counts.counts_by(COLUMNS)?;
        for ([dimension, genus], count) in published_rows(PUBLISHED) {
            if dimension != self.dimension || genus as usize > self.genus {
                continue;
            }
            let ours = by_genus([genus]);
            if (dimension, genus) == DISPUTED {
                comparison.disputed.push(format!(
                    "genus {genus}: counted {ours}, published {count}, which is known to be wrong \
                     (see docs/methods/evidence.md)"
                ));
            } else {
                comparison.check(format!("genus {genus}"), ours, count);
            }
        }
        Ok(comparison)
    }

    fn self_test(&self, simd: Simd) -> Result<(), Error> {
        check_small_job(Self::new(self.dimension.clamp(2, 3), 6, self.order), simd)
    }

    fn explain(&self) -> String {
        "with a dimension, it counts the semigroups by the number of axes that their gaps use"
            .into()
    }
}
