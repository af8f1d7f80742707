//! The counts as a kind of job: their limits, and what their tallies mean.

use super::{ByRank, RankCounter, embeddings, greatest_genus, ordinarization, staircase, tree};
use super::{published, questions};
use crate::job::{Choice, Comparison, Draft, Findings, JobKind, Refusal, Request, Route};
use crate::job::{Layout, Subject, Tabulation, check_small_job};
use crate::model::invariant::Invariant;
use crate::{Error, engine::Tally, engine::simd::Simd, error::refuse_if};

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
    Route {
        name: "visit",
        version: 1,
        summary: "With --dimension: ask a question of every semigroup",
        choice: Choice::When(|request| {
            request.is_question() || !request.by.without(&COLUMNS).is_empty()
        }),
        plan: questions::plan,
    },
];

fn plan<M: RankCounter>(request: &Request) -> Result<Draft, Refusal> {
    let Subject::Generalized { dimension, genus, order } = request.subject else {
        return Err(Refusal::unfit("needs --dimension"));
    };
    let is_plain = !request.is_question() && request.by.without(&COLUMNS).is_empty();
    let genus = genus.single().filter(|_| is_plain).ok_or_else(|| match is_plain {
        true => Error::usage(
            "a plain count with --dimension takes one --genus G, and gives every lower genus too",
        )
        .into(),
        false => Refusal::unfit("counts by genus alone, and takes no question"),
    })?;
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
        let Findings::Counts(counts) = findings else { return Ok(Comparison::default()) };
        published::compare(self.dimension, 0..=self.genus as u32, counts)
    }

    fn self_test(&self, simd: Simd) -> Result<(), Error> {
        check_small_job(Self::new(self.dimension.clamp(2, 3), 6, self.order), simd)
    }

    fn explain(&self) -> String {
        "with a dimension, it counts the semigroups by the number of axes that their gaps use"
            .into()
    }
}
