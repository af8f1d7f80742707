//! The counting walks of the literature: seeds, unleaved and RGD. `docs/tree-walks.md` has the
//! methods and the proofs.
//!
//! `tasks` is their shared tree of tasks, `scope` their tally keys, and `kernel` their inner loops.

mod kernel;
mod scope;
mod tasks;

use crate::engine::{Engine, Tally, Task};
use crate::job::{
    Choice, Comparison, Draft, Findings, JobKind, PlainSelection, Refusal, Request, Route,
};
use crate::output::report::Fields;
use crate::{Error, engine::simd::Simd, job::check_small_job, routes::walk::tree::Walk};
use kernel::{Method, Rgd, Seeds, Unleaved};
use scope::{ALWAYS_RESOLVED, MAX_GENUS};
use std::sync::Arc;
use tasks::TreeWalk;

const MAX_FROBENIUS: u32 = 2 * MAX_GENUS - 1;

pub(crate) const ROUTES: &[Route] = &[
    route::<Seeds>("seeds", "Walk the tree with bit streams of seeds"),
    route::<Unleaved>("unleaved", "Walk only the branches that reach the genus"),
    route::<Rgd>("rgd", "Walk the tree with right-generators descendants"),
];

const fn route<M: Method>(name: &'static str, summary: &'static str) -> Route {
    Route { name, version: 1, summary, choice: Choice::Named, plan: plan::<M> }
}

fn plan<M: Method>(request: &Request) -> Result<Draft, Refusal> {
    let selection = request.plain_selection().ok_or(Refusal::unfit(
        "makes plain counts of numerical semigroups, with no range, filter, mean or list",
    ))?;
    let Some(fields) = request.by.fields() else {
        return Err(Refusal::unfit(
            "counts by genus, multiplicity, frobenius, embedding_dimension and type only",
        ));
    };
    let unfit = match selection {
        PlainSelection { irreducible: true, .. } => "cannot count with --irreducible".into(),
        PlainSelection { genus: None, .. } if M::LAST_GENUS_ONLY => "needs --genus".into(),
        // The genus is never above the Frobenius number.
        PlainSelection { genus: None, frobenius, .. } if frobenius > Some(MAX_GENUS) => {
            format!("takes --frobenius alone up to {MAX_GENUS}")
        }
        _ => {
            selection.check_limits(MAX_GENUS, MAX_FROBENIUS)?;
            let request = Request { by: request.by.without(ALWAYS_RESOLVED), ..request.plain() };
            return Ok(Draft::new(
                request,
                TreeWalk::<M>::new(selection, fields.without(ALWAYS_RESOLVED)),
            ));
        }
    };
    Err(Refusal::Unfit(unfit))
}

impl<M: Method> JobKind for TreeWalk<M> {
    fn admits(&self, tally: &Tally) -> bool {
        tally.has_only_small_keys(|key| self.scope.cell(key).is_some())
    }

    fn findings<'a>(&self, raw: &'a Tally) -> Result<Findings<'a>, Error> {
        self.scope.table(raw).map(Findings::Counts)
    }

    fn compare_published(&self, findings: &Findings) -> Result<Comparison, Error> {
        Comparison::of_census(self.scope.selection, findings)
    }

    fn self_test(&self, simd: Simd) -> Result<(), Error> {
        let small = |genus, multiplicity, by: Fields| {
            Self::new(
                PlainSelection { genus: Some(genus), multiplicity, ..PlainSelection::default() },
                by,
            )
        };
        check_small_job(small(22, None, self.scope.extra_fields), simd)?;
        // No cheap published value needs the widest words, so these face the library's walk.
        let wide = Arc::new(small(72, Some(6), self.scope.extra_fields));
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
