//! Any [`CountedTree`] behind one type, so that jobs can be chosen at run time.

use super::cancellable::unless_cancelled;
use super::sample::{sample_as_walked, total_cost};
use super::{
    CountedTree, Failure, Path, Settings, Tally, Task, Tree, WeightedTask, plan,
    traversal::traverse,
};
use crate::{Error, engine::simd::Simd};
use std::{cell::Cell, sync::Arc};

/// What one stretch of work on a task produced.
#[derive(Debug, Clone, PartialEq)]
pub struct Slice {
    /// The front of the task, or all of it.
    pub counted: Task,
    /// The counts of `counted`, which depend on nothing but it and the job.
    pub tally: Tally,
    /// The back of the task, if the slice was stopped, with its share of the task's work.
    pub rest: Option<WeightedTask>,
}

/// A [`CountedTree`] whose types are hidden. `Arc::new(tree)` makes one.
pub trait AnyCountedTree: Send + Sync {
    fn plan(&self, settings: &Settings) -> Result<Vec<WeightedTask>, Error>;
    fn split(&self, task: &Task, count: usize) -> Vec<WeightedTask>;
    fn shards(&self, count: usize, settings: &Settings) -> Result<Vec<Vec<Task>>, Error>;
    fn first_class(&self) -> Option<Path>;
    /// The guessed nanoseconds of the whole job, and about `size` paths, each with its share.
    fn survey(&self, size: usize, settings: &Settings) -> Result<(f64, Vec<(Path, f64)>), Error>;
    fn least_cost(&self, size: usize) -> f64;
    fn runner(self: Arc<Self>, simd: Simd) -> Runner;
    fn check_size(&self, sum: &Tally) -> Result<(), Error>;
}

impl<S: CountedTree> AnyCountedTree for S {
    fn plan(&self, settings: &Settings) -> Result<Vec<WeightedTask>, Error> {
        unless_cancelled(self, settings, |tree| plan::plan(tree))
    }

    fn split(&self, task: &Task, count: usize) -> Vec<WeightedTask> {
        plan::split(self, task, count)
    }

    fn shards(&self, count: usize, settings: &Settings) -> Result<Vec<Vec<Task>>, Error> {
        unless_cancelled(self, settings, |tree| plan::shards(tree, count))
    }

    fn first_class(&self) -> Option<Path> {
        plan::classes(self).next()
    }

    fn survey(&self, size: usize, settings: &Settings) -> Result<(f64, Vec<(Path, f64)>), Error> {
        let points = unless_cancelled(self, settings, |tree| sample_as_walked(tree, size))?;
        let total = total_cost(&points);
        let shares = points.into_iter().map(|point| (point.path, point.cost / total.max(1.0)));
        Ok((total, shares.collect()))
    }

    fn least_cost(&self, size: usize) -> f64 {
        Tree::least_cost(self, size)
    }

    fn runner(self: Arc<Self>, simd: Simd) -> Runner {
        Runner(Box::new(TreeRunner { kernel: self.kernel(simd), tree: self }))
    }

    fn check_size(&self, sum: &Tally) -> Result<(), Error> {
        CountedTree::check_size(self, sum)
    }
}

/// One thread's kernel. Keep it from task to task, but never use it again after a panic.
pub struct Runner(Box<dyn AnyRunner>);

impl Runner {
    /// Counts `task` until it ends, `stop` says yes, or the tally is large. `stop` is asked very
    /// often, so it must be as cheap as reading a clock. Some work is done even if it always says
    /// yes.
    pub fn run(&mut self, task: &Task, mut stop: impl FnMut() -> bool) -> Result<Slice, Failure> {
        self.0.run(task, &mut stop)
    }

    /// Counts all of `task`.
    pub fn run_to_end(&mut self, task: &Task) -> Result<Tally, Error> {
        let mut slice = self.run(task, || false)?;
        while let Some(rest) = slice.rest.take() {
            let next = self.run(&rest.task, || false)?;
            slice.tally.merge(&next.tally)?;
            slice.rest = next.rest;
        }
        Ok(slice.tally)
    }

    /// Counts from `start` until the guessed cost reaches `cost` or the settings say to stop.
    /// Returns that guess, and where it stopped unless it came to the end.
    pub(super) fn probe(
        &mut self,
        start: Path,
        cost: f64,
        settings: &Settings,
    ) -> Result<(f64, Option<Path>), Failure> {
        self.0.probe(start, cost, settings)
    }
}

trait AnyRunner: Send {
    fn run(&mut self, task: &Task, stop: &mut dyn FnMut() -> bool) -> Result<Slice, Failure>;
    fn probe(
        &mut self,
        start: Path,
        cost: f64,
        settings: &Settings,
    ) -> Result<(f64, Option<Path>), Failure>;
}

struct TreeRunner<S: CountedTree> {
    tree: Arc<S>,
    kernel: S::Kernel,
}

impl<S: CountedTree> AnyRunner for TreeRunner<S> {
    fn run(&mut self, task: &Task, stop: &mut dyn FnMut() -> bool) -> Result<Slice, Failure> {
        let (tree, kernel) = (&*self.tree, &mut self.kernel);
        let needs_draining = Cell::new(false);
        let reached = traverse(tree, task, &mut || needs_draining.get() || stop(), &mut |node| {
            tree.count(kernel, node);
            needs_draining.set(tree.needs_draining(kernel));
        });
        let tally = tree.drain(kernel)?;
        let (counted, rest) = plan::cut_at(tree, task, reached);
        Ok(Slice { counted, tally, rest })
    }

    fn probe(
        &mut self,
        start: Path,
        cost: f64,
        settings: &Settings,
    ) -> Result<(f64, Option<Path>), Failure> {
        let (tree, kernel) = (&*self.tree, &mut self.kernel);
        let guessed = Cell::new(0.0);
        let task = Task::whole().starting_at(start);
        let mut stop = || guessed.get() >= cost || settings.is_cancelled();
        let reached = traverse(tree, &task, &mut stop, &mut |node| {
            guessed.set(guessed.get() + tree.cost(node).max(1.0));
            tree.count(kernel, node);
        });
        tree.drain(kernel).map(|_| (guessed.get(), reached))
    }
}
