//! The count by largest generator, from counts by Frobenius number.
//!
//! Take the minimal generators of a submonoid of N, with n the largest and not the only one. Leave
//! n out and add every integer above it: that gives each semigroup with Frobenius number n once, but
//! for the ordinary one, and keeps the multiplicity. The generators have some gcd k, and are then k
//! times those of a numerical semigroup whose largest generator is n/k. So the count for n is that
//! by Frobenius number, less the counts for the proper divisors of n.

use super::classes::{Class, by_size, least_genus};
use super::{kernel::ClassKernel, plain_count::self_test, tasks::ClassTree};
use crate::engine::{AnyCountedTree, Tally, Task};
use crate::job::question::{ClassOf, Collector, Question};
use crate::job::{Comparison, Findings, JobKind};
use crate::model::invariant::{Invariant, Reads};
use crate::{Error, engine::simd::Simd};
use std::sync::{Arc, OnceLock};

pub(super) struct ByLargest {
    question: Arc<Question>,
    /// The counts for the proper divisors. They take about the square root of the job's time, and
    /// are no part of its tasks, so that a partial count never falls.
    divisors: OnceLock<Result<Tally, Error>>,
}

/// Whether the question is by largest generator, and reads only that and the multiplicity.
pub(super) fn suits(question: &Question) -> bool {
    let known = Reads::of(&[Invariant::LargestGenerator, Invariant::Multiplicity]);
    question.largest_generators.is_some()
        && question.takes_classes()
        && question.reads().is_subset(known)
}

/// Each largest generator that is asked for, with each multiplicity.
fn cells(question: &Question) -> impl Iterator<Item = (u32, u32)> {
    let largest = question.largest_generators.clone().into_iter().flatten();
    let cells = largest.flat_map(|largest| (1..=largest).map(move |m| (largest, m)));
    cells.filter(|(_, m)| question.multiplicities.contains(m))
}

/// The cells that this one is a proper multiple of.
fn quotients((largest, m): (u32, u32)) -> impl Iterator<Item = (u32, u32)> {
    (2..=m).filter(move |k| largest % k == 0 && m % k == 0).map(move |k| (largest / k, m / k))
}

fn class((frobenius, multiplicity): (u32, u32)) -> Option<Class> {
    let budget = frobenius - least_genus(frobenius);
    (frobenius % multiplicity != 0).then_some(Class { multiplicity, frobenius, budget })
}

fn count(cell: (u32, u32), raw: &Tally, divisors: &Tally) -> Result<u128, Error> {
    let mut left = match class(cell) {
        Some(class) => {
            let sizes = by_size(class, raw)?;
            sizes.into_iter().try_fold(0, u128::checked_add).ok_or_else(Error::overflow)?
        }
        // A single generator is its own largest.
        None => (cell.0 == cell.1).into(),
    };
    for quotient in quotients(cell) {
        left = left.saturating_sub(count(quotient, divisors, divisors)?);
    }
    Ok(left)
}

impl<K> ClassTree<K, ByLargest> {
    pub fn of_largest(question: Question) -> Self {
        let question = Arc::new(question);
        let purpose = ByLargest { question: question.clone(), divisors: OnceLock::new() };
        Self::new(cells(&question).filter_map(class), purpose)
    }
}

impl<K: ClassKernel> JobKind for ClassTree<K, ByLargest> {
    fn admits(&self, tally: &Tally) -> bool {
        self.has_keys_of(tally)
    }

    fn findings(&self, raw: &Tally) -> Result<Findings, Error> {
        let question = &self.purpose.question;
        let divisors = self.purpose.divisors.get_or_init(|| {
            let classes = cells(question).flat_map(quotients).filter_map(class);
            let job = Arc::new(ClassTree::<K, ()>::new(classes, ()));
            job.runner(Simd::best()).run_to_end(&Task::whole())
        });
        let divisors = divisors.as_ref().map_err(Error::clone)?;
        let mut collector = Collector::new(question.clone());
        for cell in cells(question) {
            let (largest_generator, multiplicity) = (cell.0.into(), cell.1.into());
            let class = ClassOf { largest_generator, multiplicity, ..ClassOf::default() };
            match count(cell, raw, divisors)? {
                0 => {}
                count => collector.add_class(class, count),
            }
        }
        Ok(question.findings(&collector.drain()?))
    }

    fn compare_published(&self, findings: &Findings) -> Result<Comparison, Error> {
        self.purpose.question.compare_published(findings)
    }

    fn self_test(&self, simd: Simd) -> Result<(), Error> {
        self_test::<K>(simd)
    }

    fn explain(&self) -> String {
        format!(
            "the counts by largest generator follow from those by Frobenius number, so it counts \
             by {}",
            K::METHOD
        )
    }

    fn has_classes(&self) -> bool {
        true
    }

    fn class_served(&self, walked: (u32, u32)) -> (u32, u32) {
        self.first_served(walked)
    }

    fn class_meaning(&self) -> &'static str {
        "the semigroups with one multiplicity m and one largest generator F"
    }
}
