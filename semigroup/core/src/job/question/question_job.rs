//! Makes a kind of job from a question and a route's semigroups.

use super::{collector::Collector, terms::Question};
use crate::engine::{self, CountedTree, Failure, Producer, Settings, Step, Tally, Tree};
use crate::job::{Comparison, Findings, JobKind, ListOptions};
use crate::model::numerical::NumericalSemigroup;
use crate::output::report::{Lines, ListWriter};
use crate::{Error, engine::simd::Simd};
use std::{io::Write, ops::ControlFlow, sync::Arc};

/// A tree whose nodes hold semigroups. For a list, its paths must be in the list's order.
pub(crate) trait Enumeration: Tree + Send + 'static {
    /// One thread's working memory.
    type Scratch: Send;

    fn scratch(&self, simd: Simd) -> Self::Scratch;

    /// Gives the collector every semigroup of a light or childless node, and leaves it settled.
    fn visit(&self, scratch: &mut Self::Scratch, node: &Self::Node, collector: &mut Collector);

    /// Gives it what `visit` has kept back, before a tally is taken.
    fn flush(&self, _: &mut Self::Scratch, _: &mut Collector) {}

    /// As [`JobKind::self_test`].
    fn self_test(&self, simd: Simd) -> Result<(), Error>;

    /// As [`JobKind::explain`].
    fn explain(&self) -> String;
}

pub(crate) struct QuestionJob<E> {
    question: Arc<Question>,
    enumeration: E,
}

impl<E> QuestionJob<E> {
    pub fn new(question: Question, enumeration: E) -> Self {
        Self { question: question.into(), enumeration }
    }
}

impl<E: Enumeration> Tree for QuestionJob<E> {
    type Node = E::Node;
    const POINT_COST: usize = E::POINT_COST;

    fn root(&self) -> E::Node {
        self.enumeration.root()
    }

    fn children(&self, node: &E::Node, children: &mut Vec<(Step, E::Node)>) {
        self.enumeration.children(node, children);
    }

    fn cost(&self, node: &E::Node) -> f64 {
        self.enumeration.cost(node)
    }

    fn least_cost(&self, size: usize) -> f64 {
        self.enumeration.least_cost(size)
    }

    fn is_light(&self, node: &E::Node) -> bool {
        self.enumeration.is_light(node)
    }
}

impl<E: Enumeration> CountedTree for QuestionJob<E> {
    type Kernel = (E::Scratch, Collector);

    fn kernel(&self, simd: Simd) -> Self::Kernel {
        (self.enumeration.scratch(simd), Collector::new(self.question.clone()))
    }

    fn count(&self, (scratch, collector): &mut Self::Kernel, node: &E::Node) {
        self.enumeration.visit(scratch, node, collector);
        collector.tidy();
    }

    fn needs_draining(&self, (_, collector): &Self::Kernel) -> bool {
        collector.is_full()
    }

    fn drain(&self, (scratch, collector): &mut Self::Kernel) -> Result<Tally, Failure> {
        self.enumeration.flush(scratch, collector);
        collector.drain()
    }

    fn check_size(&self, sum: &Tally) -> Result<(), Error> {
        self.question.check_size(sum)
    }
}

impl<E: Enumeration> JobKind for QuestionJob<E> {
    fn admits(&self, tally: &Tally) -> bool {
        self.question.admits(tally)
    }

    fn admits_matches(&self, tally: &Tally) -> bool {
        self.question.admits_matches(tally)
    }

    fn findings(&self, raw: &Tally) -> Result<Findings, Error> {
        Ok(self.question.findings(raw))
    }

    fn matches(&self, raw: &Tally, most: usize) -> Vec<NumericalSemigroup> {
        self.question.semigroups(raw.finds().take(most))
    }

    fn compare_published(&self, findings: &Findings) -> Result<Comparison, Error> {
        self.question.compare_published(findings)
    }

    fn self_test(&self, simd: Simd) -> Result<(), Error> {
        self.enumeration.self_test(simd)
    }

    fn explain(&self) -> String {
        self.enumeration.explain()
    }

    fn confirm(&self, witness: &[u16]) -> Option<Error> {
        self.question.confirm(witness)
    }

    fn list(
        &self,
        options: ListOptions,
        settings: &Settings,
        out: &mut (dyn Write + Send),
    ) -> Result<usize, Error> {
        let start = || Lister {
            enumeration: &self.enumeration,
            scratch: self.enumeration.scratch(settings.simd),
            collector: Collector::for_list(self.question.clone(), options.format, options.first),
        };
        write_list(self, options, settings, out, start)
    }
}

/// Writes the lines that each thread's producer gives for a tree, in order, and says how many.
pub(crate) fn write_list<
    T: CountedTree,
    P: Producer<T::Node, Output = (Lines, Option<Failure>)>,
>(
    tree: &T,
    ListOptions { format, first, shard }: ListOptions,
    settings: &Settings,
    out: &mut (dyn Write + Send),
    start: impl Fn() -> P + Sync,
) -> Result<usize, Error> {
    let tasks =
        engine::AnyCountedTree::shards(tree, shard.count, settings)?.swap_remove(shard.index);
    let mut writer = ListWriter::new(format, out);
    engine::in_order(tree, &tasks, settings, start, |(lines, failure)| {
        writer.write(&lines, first - writer.written)?;
        // A rare match shows at once, and a closed pipe is noticed.
        writer.flush()?;
        match failure {
            _ if writer.written == first => Ok(ControlFlow::Break(())),
            Some(failure) => Err(failure.into()),
            None => Ok(ControlFlow::Continue(())),
        }
    })?;
    let written = writer.written;
    writer.finish()?;
    Ok(written)
}

struct Lister<'a, E: Enumeration> {
    enumeration: &'a E,
    scratch: E::Scratch,
    collector: Collector,
}

impl<E: Enumeration> Producer<E::Node> for Lister<'_, E> {
    type Output = (Lines, Option<Failure>);

    fn visit(&mut self, node: &E::Node) -> ControlFlow<()> {
        self.enumeration.visit(&mut self.scratch, node, &mut self.collector);
        if self.collector.is_full() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn take(&mut self) -> Self::Output {
        self.enumeration.flush(&mut self.scratch, &mut self.collector);
        self.collector.take_lines()
    }
}
