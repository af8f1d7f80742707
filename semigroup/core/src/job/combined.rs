//! One job made of several trees, which count the same rows and share out the statistics.
//!
//! A path, and a tally key, begins with the number of its tree.

use super::{Comparison, Findings, JobKind, Layout, Tabulation};
use crate::engine::{CountedTree, Failure, Step, Tally, Tree};
use crate::{Error, engine::simd::Simd};

pub(crate) struct Combined<T> {
    /// That of the whole question.
    pub layout: Layout,
    pub parts: Vec<T>,
}

impl<T: Tree> Tree for Combined<T> {
    /// `None` is the root.
    type Node = Option<(usize, T::Node)>;
    const POINT_COST: usize = T::POINT_COST;

    fn root(&self) -> Self::Node {
        None
    }

    fn children(&self, node: &Self::Node, children: &mut Vec<(Step, Self::Node)>) {
        let Some((part, node)) = node else {
            let roots = self.parts.iter().map(T::root).enumerate();
            return children.extend((0..).zip(roots.map(Some)));
        };
        let mut own = Vec::new();
        self.parts[*part].children(node, &mut own);
        children.extend(own.into_iter().map(|(step, child)| (step, Some((*part, child)))));
    }

    fn cost(&self, node: &Self::Node) -> f64 {
        node.as_ref().map_or(1.0, |(part, node)| self.parts[*part].cost(node))
    }

    fn is_light(&self, node: &Self::Node) -> bool {
        node.as_ref().is_some_and(|(part, node)| self.parts[*part].is_light(node))
    }
}

impl<T: CountedTree> CountedTree for Combined<T> {
    type Kernel = Vec<T::Kernel>;

    fn kernel(&self, simd: Simd) -> Self::Kernel {
        self.parts.iter().map(|part| part.kernel(simd)).collect()
    }

    fn count(&self, kernels: &mut Self::Kernel, node: &Self::Node) {
        if let Some((part, node)) = node {
            self.parts[*part].count(&mut kernels[*part], node);
        }
    }

    fn needs_draining(&self, kernels: &Self::Kernel) -> bool {
        self.parts.iter().zip(kernels).any(|(part, kernel)| part.needs_draining(kernel))
    }

    fn drain(&self, kernels: &mut Self::Kernel) -> Result<Tally, Failure> {
        let mut all = Tally::default();
        for ((number, part), kernel) in (0..).zip(&self.parts).zip(kernels) {
            all.merge(&part.drain(kernel)?.under(number)).expect("the parts share no key");
        }
        Ok(all)
    }

    fn check_size(&self, sum: &Tally) -> Result<(), Error> {
        (0..).zip(&self.parts).try_for_each(|(number, part)| part.check_size(&sum.part(number)))
    }
}

impl<T: CountedTree + JobKind> JobKind for Combined<T> {
    fn admits(&self, tally: &Tally) -> bool {
        let admitted = |(number, part): (i64, &T)| {
            Some(tally.part(number)).filter(|own| part.admits(own)).map(|own| own.len())
        };
        (0..).zip(&self.parts).map(admitted).sum::<Option<usize>>() == Some(tally.len())
    }

    fn findings(&self, raw: &Tally) -> Result<Findings, Error> {
        let mut parts = Vec::new();
        for (number, part) in (0..).zip(&self.parts) {
            if let Findings::Counts(counts) = part.findings(&raw.part(number))? {
                parts.push(counts);
            }
        }
        Tabulation::joined(self.layout.clone(), parts).map(Findings::Counts).ok_or_else(|| {
            Error::failure(
                "two parts of the job give different counts, so the result is withheld; suspect the \
                 hardware, and count again with --simd portable",
            )
        })
    }

    fn signed_total(&self, raw: &Tally) -> Option<u128> {
        self.parts[0].signed_total(&raw.part(0))
    }

    fn compare_published(&self, findings: &Findings) -> Result<Comparison, Error> {
        self.parts[0].compare_published(findings)
    }

    fn self_test(&self, simd: Simd) -> Result<(), Error> {
        self.parts.iter().try_for_each(|part| part.self_test(simd))
    }

    fn explain(&self) -> String {
        let each: Vec<_> = self.parts.iter().map(T::explain).collect();
        format!(
            "it makes {} counts, each for some of the statistics: {}",
            each.len(),
            each.join("; ")
        )
    }
}
