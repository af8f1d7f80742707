//! Questions that read only the genus, the multiplicity and the Frobenius number.
//!
//! The expressions are evaluated once for each *cell* of those three. A class is counted only as
//! far as its last cell that matches, and not at all if none does.

use super::classes::{Class, by_size, least_genus, possible_genera};
use super::{kernel::ClassKernel, plain_count::self_test, tasks::ClassTree};
use crate::job::question::{ClassOf, Collector, Question};
use crate::job::{Comparison, Findings, JobKind};
use crate::model::numerical::NumericalSemigroup;
use crate::routes::walk::tree::{Iter, goal::Goal};
use crate::{Error, engine::Tally, engine::simd::Simd};
use std::sync::Arc;

pub(super) struct ByCells {
    question: Arc<Question>,
    /// Those that match, by Frobenius number, multiplicity and genus. Some may be empty.
    cells: Vec<ClassCell>,
}

#[derive(Clone, Copy)]
struct ClassCell {
    conductor: u16,
    multiplicity: u16,
    genus: u16,
}

impl ClassCell {
    fn values(self) -> ClassOf {
        let (genus, multiplicity) = (self.genus.into(), self.multiplicity.into());
        ClassOf {
            genus,
            multiplicity,
            frobenius: i64::from(self.conductor) - 1,
            ..ClassOf::default()
        }
    }

    /// Its class, counted as far as this cell. `None` for N and the ordinary semigroups, each of
    /// which is alone in its cell.
    fn class(self) -> Option<Class> {
        let frobenius = u32::from(self.conductor).checked_sub(1)?;
        let (multiplicity, budget) =
            (self.multiplicity.into(), u32::from(self.genus) - least_genus(frobenius));
        (multiplicity < frobenius).then_some(Class { multiplicity, frobenius, budget })
    }

    /// In the order of a list, with no dead end.
    fn semigroups(self) -> Iter {
        let (frobenius, m) = (usize::from(self.conductor).checked_sub(1), self.multiplicity.into());
        let goal = Goal { genus: Some(self.genus.into()), frobenius, multiplicities: (m, m) };
        Iter::new(goal, goal.roots())
    }
}

/// Every cell that the question is asked of, and that simple bounds do not show to be empty.
fn cells(question: &Question) -> impl Iterator<Item = ClassCell> {
    let genera = question.genera.clone().unwrap_or(0..=u32::MAX);
    let (first, last) = (*genera.start(), *genera.end());
    let numbers = question.frobenius.clone().unwrap_or_else(|| 1..=(2 * last).saturating_sub(1));
    let cell = |conductor: u32, multiplicity: u32, genus: u32| ClassCell {
        conductor: conductor as u16,
        multiplicity: multiplicity as u16,
        genus: genus as u16,
    };
    let has_naturals =
        first == 0 && question.frobenius.is_none() && question.multiplicities.contains(&1);
    let others = numbers.flat_map(move |frobenius| {
        let is_asked = move |m: &u32| question.multiplicities.contains(m) && frobenius % m != 0;
        (2..=frobenius + 1).filter(is_asked).flat_map(move |m| {
            let (least, most) = possible_genera(m, frobenius + 1).into_inner();
            let most = if question.is_of_irreducibles() { least_genus(frobenius) } else { most };
            (least.max(first)..=most.min(last)).map(move |genus| cell(frobenius + 1, m, genus))
        })
    });
    has_naturals.then(|| cell(0, 1, 0)).into_iter().chain(others)
}

impl ByCells {
    /// The cells of each class.
    fn by_class(&self) -> impl Iterator<Item = &[ClassCell]> {
        self.cells.chunk_by(|a, b| (a.conductor, a.multiplicity) == (b.conductor, b.multiplicity))
    }
}

impl<K> ClassTree<K, ByCells> {
    /// An expression that fails on some semigroup does so here, before any counting.
    pub fn of_question(question: Question) -> Result<Self, Error> {
        let is_sure = question.filter.is_empty() && !question.may_fail(question.expressions());
        let (mut matching, mut row) = (Vec::new(), Vec::new());
        for cell in cells(&question) {
            match if is_sure { Ok(true) } else { question.row_of_class(cell.values(), &mut row) } {
                Ok(holds) => matching.extend(holds.then_some(cell)),
                Err(_) => {
                    let error =
                        cell.semigroups().next().and_then(|first| question.error_on(&first));
                    error.map_or(Ok(()), Err)?;
                }
            }
        }
        let purpose = ByCells { question: question.into(), cells: matching };
        let wanted: Vec<Class> =
            purpose.by_class().filter_map(|cells| cells.last()?.class()).collect();
        Ok(Self::new(wanted.into_iter(), purpose))
    }
}

impl<K: ClassKernel> JobKind for ClassTree<K, ByCells> {
    fn admits(&self, tally: &Tally) -> bool {
        self.has_keys_of(tally)
    }

    fn findings(&self, raw: &Tally) -> Result<Findings, Error> {
        let question = &self.purpose.question;
        let mut collector = Collector::new(question.clone());
        for cells in self.purpose.by_class() {
            let counts =
                cells[cells.len() - 1].class().map(|class| by_size(class, raw)).transpose()?;
            for cell in cells {
                let count = counts
                    .as_ref()
                    .zip(cell.class())
                    .map_or(1, |(counts, own)| counts[own.budget as usize]);
                if count > 0 {
                    collector.add_class(cell.values(), count);
                }
            }
        }
        let rows = collector.drain()?;
        question.check_size(&rows)?;
        Ok(question.findings(&rows))
    }

    /// No task sees a single semigroup, but the first few of each cell are quickly listed.
    fn matches(&self, _: &Tally, most: usize) -> Vec<NumericalSemigroup> {
        let (question, mut first) = (&self.purpose.question, Tally::default());
        let mut cells = self.purpose.cells.clone();
        // In about the list's order, most cells are turned down at their first semigroup.
        cells.sort_by_key(|cell| (question.genera.as_ref().map(|_| cell.genus), cell.multiplicity));
        for cell in cells {
            cell.semigroups().all(|semigroup| first.offer(&question.find(&semigroup), most));
        }
        question.semigroups(first.finds())
    }

    fn compare_published(&self, findings: &Findings) -> Result<Comparison, Error> {
        self.purpose.question.compare_published(findings)
    }

    fn self_test(&self, simd: Simd) -> Result<(), Error> {
        self_test::<K>(simd)
    }

    fn explain(&self) -> String {
        format!(
            "the question reads only the genus, the multiplicity and the Frobenius number, so it \
             counts by {}, in the {} classes (m, F) that can match",
            K::METHOD,
            self.purpose.by_class().count()
        )
    }

    fn has_classes(&self) -> bool {
        true
    }

    fn class_served(&self, walked: (u32, u32)) -> (u32, u32) {
        self.first_served(walked)
    }
}
