//! Any [`Search`] behind one type, so that jobs can be chosen at run time.

use super::sample::{sample_as_walked, total_cost};
use super::{Part, Path, Search, Tally, Task, plan, walk};
use crate::{Error, report::Answer, simd::Simd};
use std::sync::Arc;

/// What one stretch of work on a task produced.
#[derive(Debug, Clone, PartialEq)]
pub struct Slice {
    /// The front of the task, or all of it.
    pub counted: Task,
    /// The counts of `counted`, which depend on nothing but it and the job.
    pub tally: Tally,
    /// The back of the task, if the slice was stopped, with its share of the task's work.
    pub rest: Option<Part>,
}

/// A search whose types are hidden. `Arc::new(search)` makes one.
pub(crate) trait Engine: Send + Sync {
    fn plan(&self) -> Vec<Part>;
    fn split(&self, task: &Task, count: usize) -> Vec<Part>;
    fn first_class(&self) -> Option<Path>;
    /// The guessed nanoseconds of the whole job, and about `size` paths, each with its share.
    fn survey(&self, size: usize) -> (f64, Vec<(Path, f64)>);
    fn runner(self: Arc<Self>, simd: Simd) -> Runner;
    fn admits(&self, key: &[u16]) -> bool;
    fn answer(&self, raw: &Tally) -> Result<Answer, Error>;
}

impl<S: Search> Engine for S {
    fn plan(&self) -> Vec<Part> {
        plan::plan(self)
    }

    fn split(&self, task: &Task, count: usize) -> Vec<Part> {
        plan::split(self, task, count)
    }

    fn first_class(&self) -> Option<Path> {
        plan::classes(self).into_iter().next()
    }

    fn survey(&self, size: usize) -> (f64, Vec<(Path, f64)>) {
        let points = sample_as_walked(self, size);
        let total = total_cost(&points);
        (total, points.into_iter().map(|point| (point.path, point.cost / total.max(1.0))).collect())
    }

    fn runner(self: Arc<Self>, simd: Simd) -> Runner {
        Runner(Box::new(Bound { kernel: self.kernel(simd), search: self }))
    }

    fn admits(&self, key: &[u16]) -> bool {
        Search::admits(self, key)
    }

    fn answer(&self, raw: &Tally) -> Result<Answer, Error> {
        Search::answer(self, raw)
    }
}

/// One thread's kernel. Keep it from task to task, but never use it again after a panic.
pub struct Runner(Box<dyn Run>);

impl Runner {
    /// Counts `task` until it ends or `stop` says yes. `stop` is asked very often, so it must be
    /// as cheap as reading a clock. Some work is done even if it always says yes.
    pub fn run(&mut self, task: &Task, mut stop: impl FnMut() -> bool) -> Slice {
        self.0.run(task, &mut stop)
    }

    /// Counts from `start` until the guessed cost reaches `cost`, and returns that guess.
    pub(crate) fn probe(&mut self, start: Path, cost: f64) -> f64 {
        self.0.probe(start, cost)
    }
}

trait Run: Send {
    fn run(&mut self, task: &Task, stop: &mut dyn FnMut() -> bool) -> Slice;
    fn probe(&mut self, start: Path, cost: f64) -> f64;
}

struct Bound<S: Search> {
    search: Arc<S>,
    kernel: S::Kernel,
}

impl<S: Search> Run for Bound<S> {
    fn run(&mut self, task: &Task, stop: &mut dyn FnMut() -> bool) -> Slice {
        let (search, kernel) = (&*self.search, &mut self.kernel);
        let reached = walk(search, task, stop, &mut |node| search.count(kernel, node));
        let tally = search.drain(kernel);
        let Some(cut) = reached else {
            return Slice { counted: task.clone(), tally, rest: None };
        };
        let share = 1.0 - plan::share_before(search, task, &cut);
        let [counted, rest] = task.cut([cut]).try_into().expect("a walk stops inside its task");
        Slice { counted, tally, rest: Some(Part { task: rest, share }) }
    }

    fn probe(&mut self, start: Path, cost: f64) -> f64 {
        let (search, kernel) = (&*self.search, &mut self.kernel);
        let guessed = std::cell::Cell::new(0.0);
        let task = Task::whole().starting_at(start);
        walk(search, &task, &mut || guessed.get() >= cost, &mut |node| {
            guessed.set(guessed.get() + search.cost(node).max(1.0));
            search.count(kernel, node);
        });
        search.drain(kernel);
        guessed.get()
    }
}
