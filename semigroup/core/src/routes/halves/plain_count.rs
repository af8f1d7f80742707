//! The plain count.

use super::{classes, kernel::ClassKernel, plain::PlainKernel, tasks::ClassTree};
use crate::engine::{AnyCountedTree, Tally, Task};
use crate::job::{Comparison, Findings, JobKind, PlainSelection, check_small_job};
use crate::{Error, engine::simd::Simd};
use std::sync::Arc;

impl<K> ClassTree<K, PlainSelection> {
    pub fn of_selection(selection: PlainSelection) -> Self {
        Self::new(classes::wanted(selection), selection)
    }
}

impl<K: ClassKernel> JobKind for ClassTree<K, PlainSelection> {
    fn admits(&self, tally: &Tally) -> bool {
        self.has_keys_of(tally)
    }

    fn findings(&self, raw: &Tally) -> Result<Findings, Error> {
        classes::derive(self.purpose, raw).map(Findings::Counts)
    }

    fn compare_published(&self, findings: &Findings) -> Result<Comparison, Error> {
        Comparison::of_plain_count(self.purpose, findings)
    }

    fn self_test(&self, simd: Simd) -> Result<(), Error> {
        self_test::<K>(simd)
    }

    fn explain(&self) -> String {
        format!("a plain count needs no single semigroup, so it counts by {}", K::METHOD)
    }

    fn has_classes(&self) -> bool {
        true
    }

    fn class_served(&self, walked: (u32, u32)) -> (u32, u32) {
        self.first_served(walked)
    }
}

/// Genus, multiplicity and Frobenius number. No cheap published value needs the widest words, a
/// second gap or the joint search, so these face the plain version.
pub(super) const SELF_TESTS: [(u32, u32, Option<u32>); 3] =
    [(72, 6, None), (55, 27, Some(107)), (90, 7, Some(179))];

pub(super) fn self_test<K: ClassKernel>(simd: Simd) -> Result<(), Error> {
    let small = |genus, multiplicity| PlainSelection {
        genus: Some(genus),
        multiplicity,
        ..PlainSelection::default()
    };
    check_small_job(ClassTree::<K, _>::of_selection(small(K::SELF_TEST_GENUS, None)), simd)?;
    let count = |engine: Arc<dyn AnyCountedTree>| engine.runner(simd).run_to_end(&Task::whole());
    for (genus, multiplicity, frobenius) in SELF_TESTS {
        let selection = PlainSelection { frobenius, ..small(genus, Some(multiplicity)) };
        if count(Arc::new(ClassTree::<K, _>::of_selection(selection)))?
            != count(Arc::new(ClassTree::<PlainKernel, _>::of_selection(selection)))?
        {
            return Err(Error::failure(format!(
                "the count of multiplicity {multiplicity} to genus {genus} differs from the plain version"
            )));
        }
    }
    if !K::passes_own_test(simd) {
        return Err(Error::failure("two methods differ on a sparse lower half"));
    }
    Ok(())
}
