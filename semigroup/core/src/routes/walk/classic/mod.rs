//! The routes that count by the tree walks of the literature: seeds, unleaved and RGD. They run
//! only when named. `docs/methods/tree-walks.md` has the methods and the proofs.
//!
//! `tasks` is their shared tree of tasks, `bounds` says what they count and under which tally keys,
//! and `kernel` has their inner loops.

mod bounds;
mod kernel;
mod tasks;

use crate::engine::{AnyCountedTree, Tally, Task};
use crate::job::{
    Choice, Comparison, Draft, Findings, JobKind, PlainSelection, Refusal, Request, Route,
};
use crate::{Error, engine::simd::Simd, job::check_small_job, routes::walk::tree::Walk};
use crate::{job::LEADING_COLUMNS, model::invariant::Reads};
use bounds::{FIXED_COLUMNS, MAX_GENUS};
use kernel::{ClassicAlgorithm, Rgd, Seeds, Unleaved};
use std::sync::Arc;
use tasks::ClassicTree;

const MAX_FROBENIUS: u32 = 2 * MAX_GENUS - 1;

pub(crate) const ROUTES: &[Route] = &[
    route::<Seeds>("seeds", "Walk the tree with bit streams of seeds"),
    route::<Unleaved>("unleaved", "Walk only the branches that reach the genus"),
    route::<Rgd>("rgd", "Walk the tree with right-generators descendants"),
];

const fn route<M: ClassicAlgorithm>(name: &'static str, summary: &'static str) -> Route {
    Route { name, version: 1, summary, choice: Choice::Named, plan: plan::<M> }
}

fn plan<M: ClassicAlgorithm>(request: &Request) -> Result<Draft, Refusal> {
    let selection = request.plain_selection().ok_or(Refusal::unfit(
        "makes plain counts of numerical semigroups, with no range, filter, mean or list",
    ))?;
    if !request.by.without(&LEADING_COLUMNS).is_empty() {
        return Err(Refusal::unfit(
            "counts by genus, multiplicity, frobenius, embedding_dimension and type only",
        ));
    }
    let unfit = match selection {
        PlainSelection { irreducible: true, .. } => "cannot count with --irreducible".into(),
        PlainSelection { genus: None, .. } if M::LAST_GENUS_ONLY => "needs --genus".into(),
        // The genus is never above the Frobenius number.
        PlainSelection { genus: None, frobenius, .. } if frobenius > Some(MAX_GENUS) => {
            format!("takes --frobenius alone up to {MAX_GENUS}")
        }
        _ => {
            selection.check_limits(MAX_GENUS, MAX_FROBENIUS)?;
            let by = request.by.without(&FIXED_COLUMNS);
            let walk = ClassicTree::<M>::new(selection, by.invariants());
            return Ok(Draft::new(Request { by, ..request.plain() }, walk));
        }
    };
    Err(Refusal::Unfit(unfit))
}

impl<M: ClassicAlgorithm> JobKind for ClassicTree<M> {
    fn admits(&self, tally: &Tally) -> bool {
        tally.has_only_small_keys(|key| self.bounds.values(key).is_some())
    }

    fn findings(&self, raw: &Tally) -> Result<Findings, Error> {
        self.bounds.tabulate(raw).map(Findings::Counts)
    }

    fn compare_published(&self, findings: &Findings) -> Result<Comparison, Error> {
        Comparison::of_plain_count(self.bounds.selection, findings)
    }

    fn self_test(&self, simd: Simd) -> Result<(), Error> {
        let small = |genus, multiplicity, by: Reads| {
            Self::new(
                PlainSelection { genus: Some(genus), multiplicity, ..PlainSelection::default() },
                by,
            )
        };
        check_small_job(small(22, None, self.bounds.extra_columns), simd)?;
        // No cheap published value needs the widest words, so these face the library's walk.
        let wide = Arc::new(small(72, Some(6), self.bounds.extra_columns));
        let tally = wide.clone().runner(simd).run_to_end(&Task::whole())?;
        let expected = Walk::of_genus(72)?.with_multiplicity(6).iter().count() as u128;
        if wide.findings(&tally)?.total()? != expected {
            return Err(Error::failure("genus 72 with multiplicity 6 differs from the plain walk"));
        }
        Ok(())
    }

    fn explain(&self) -> String {
        "it was asked for by name; it walks the semigroup tree".into()
    }

    fn has_classes(&self) -> bool {
        true
    }

    fn class_meaning(&self) -> &'static str {
        "the subtrees whose roots have one multiplicity m and one Frobenius number F"
    }

    fn advice(&self) -> Option<&'static str> {
        Some(
            "--algorithm halves gives the counts by genus, multiplicity and Frobenius number far sooner",
        )
    }
}
