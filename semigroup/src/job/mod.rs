//! A job: the options that name it, and all that can be done with it whatever its kind.

mod estimate;
mod local;
mod options;
mod published;
mod result;

pub use estimate::Estimate;
pub(crate) use estimate::rounded;
pub use local::default_threads;
pub use options::{Algorithm, JobOptions, Order};
pub(crate) use options::{MAX_GENUS, Spec, Target, whole_number};
pub use published::Comparison;

use crate::engine::{Engine, Part, Runner, Tally, Task};
use crate::{Error, eliahou, gns, halves, report::Fields, simd::Simd, tree};
use std::sync::Arc;

/// A count or a search. Cloning is cheap.
#[derive(Clone)]
pub struct Job {
    spec: Spec,
    engine: Arc<dyn Engine>,
}

impl Job {
    /// `by` becomes part of the job only where it changes what has to be counted.
    pub fn new(options: &JobOptions, by: Option<Fields>) -> Result<Self, Error> {
        Self::from_spec(Spec::new(options, by)?)
    }

    /// The inverse of [`Job::id`].
    pub fn from_id(id: &str) -> Result<Self, Error> {
        Self::from_spec(Spec::from_id(id)?)
    }

    pub(crate) fn from_spec(spec: Spec) -> Result<Self, Error> {
        let engine = match spec.algorithm {
            _ if spec.search.is_some() => eliahou::engine(&spec)?,
            _ if spec.dimension.is_some() => gns::engine(&spec)?,
            walk if walk.is_tree_walk() => tree::engine(&spec)?,
            _ => halves::engine(&spec),
        };
        Ok(Self { spec, engine })
    }

    /// The job's identity, as the options to type: `--genus 78 --algorithm halves`.
    pub fn id(&self) -> String {
        self.spec.id()
    }

    pub fn genus(&self) -> Option<u32> {
        self.spec.genus
    }

    pub fn frobenius(&self) -> Option<u32> {
        self.spec.frobenius
    }

    /// The first tasks, heaviest first. They tile [`Task::whole`].
    pub fn plan(&self) -> Vec<Part> {
        self.engine.plan()
    }

    /// Cuts a task into at most `count` parts of about equal work, in order. It takes
    /// milliseconds, and gives the same parts on every machine.
    pub fn split(&self, task: &Task, count: usize) -> Vec<Part> {
        self.engine.split(task, count)
    }

    /// The tasks of each of `count` parts, in order. Each part takes pieces from all over the
    /// job, so that errors in the estimated work cancel.
    pub fn shards(&self, count: usize) -> Vec<Vec<Task>> {
        let pieces_each = if count == 1 { 1 } else { (16_384 / count).clamp(4, 16) };
        let mut shards = vec![Vec::new(); count];
        for (index, piece) in
            self.split(&Task::whole(), count * pieces_each).into_iter().enumerate()
        {
            shards[index % count].push(piece.task);
        }
        shards
    }

    /// The multiplicity and Frobenius number of a planned task or a piece of one, if the job's
    /// tasks have any.
    pub fn class_of(&self, task: &Task) -> Option<(u32, u32)> {
        let pair = |path: &[u16]| Some(((*path.first()?).into(), (*path.get(1)?).into()));
        if self.spec.dimension.is_some() {
            return None;
        }
        pair(task.start()).or_else(|| pair(&self.engine.first_class()?))
    }

    pub fn runner(&self, simd: Simd) -> Runner {
        self.engine.clone().runner(simd)
    }

    /// Whether a task of this job could have produced the tally's keys.
    pub fn admits(&self, tally: &Tally) -> bool {
        tally.iter().all(|(key, _)| self.engine.admits(key))
    }
}

impl std::fmt::Debug for Job {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Job({})", self.id())
    }
}
