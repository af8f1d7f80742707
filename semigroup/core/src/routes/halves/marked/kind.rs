//! What the tallies of a marked job mean, and its self-test.

use super::reading::Group;
use super::tree::MarkedTree;
use crate::engine::{AnyCountedTree, Tally, Task};
use crate::job::{
    Comparison, Findings, JobKind, Request, Selection, Statistic, Subject, check_small_job,
};
use crate::{Error, engine::simd::Simd};
use crate::{language::Expression, output::report::Measure};
use std::sync::Arc;

impl MarkedTree {
    /// A job that marks what this one does.
    fn small(&self, selection: Selection, is_tuned: bool) -> Result<Self, Error> {
        let (by, mean) = match self.reading.group {
            Group::Generators { .. } if self.reading.goes_by_parent() => ("e, children", None),
            Group::Generators { .. } => ("e", None),
            Group::Type | Group::MeanType { .. } => ("t", None),
            Group::Colour(_) => ("even_gaps", None),
            Group::Sums(_) => ("F", Some(Expression::parse("weight")?)),
        };
        let statistics = mean.map(|expression| Statistic { measure: Measure::Mean, expression });
        let statistics = statistics.into_iter().collect();
        let request =
            Request { by: by.parse()?, statistics, ..Request::of(Subject::Numerical(selection)) };
        Self::new(&request, is_tuned).map_err(|_| Error::failure("the route refuses a small job"))
    }
}

impl JobKind for MarkedTree {
    fn admits(&self, tally: &Tally) -> bool {
        self.question.admits_signed(tally)
    }

    fn findings(&self, raw: &Tally) -> Result<Findings, Error> {
        self.question.signed_findings(raw)
    }

    fn signed_total(&self, raw: &Tally) -> Option<u128> {
        Some(self.question.signed_total_so_far(raw))
    }

    fn compare_published(&self, findings: &Findings) -> Result<Comparison, Error> {
        self.question.compare_published(findings)
    }

    /// Published values check only totals, so the marks face the plain version: on all classes of a
    /// small genus, and on some that need the widest words.
    fn self_test(&self, simd: Simd) -> Result<(), Error> {
        let selection = |genus: u32, multiplicity: Option<u32>| Selection {
            genus: Some(genus.into()),
            multiplicity: multiplicity.map(Into::into),
            ..Selection::default()
        };
        check_small_job(self.small(selection(20, None), self.is_tuned)?, simd)?;
        for (genus, multiplicity) in [(20, None), (70, Some(5))] {
            let count = |is_tuned| {
                let job = Arc::new(self.small(selection(genus, multiplicity), is_tuned)?);
                job.runner(simd).run_to_end(&Task::whole())
            };
            if count(true)? != count(false)? {
                return Err(Error::failure(format!(
                    "genus {genus} differs from the plain version"
                )));
            }
        }
        Ok(())
    }

    fn explain(&self) -> String {
        format!(
            "lower halves can mark {}, so it visits no semigroup, and counts the {} classes (m, F) \
             that can match",
            self.reading.marks(),
            self.classes.wanted_count()
        )
    }

    fn has_classes(&self) -> bool {
        true
    }
}
