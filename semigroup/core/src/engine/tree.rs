//! What the engine asks of a job: a tree, and a way to count its nodes.

use super::{Step, Tally};
use crate::{Error, engine::simd::Simd};

/// An ordered tree whose leaves hold everything that a job counts or visits.
///
/// In a stored job, `root` and `children` are part of the format. The rest may change from build
/// to build, and so may leaving out a node that holds nothing.
pub(crate) trait Tree: Sync {
    /// A set of things to count.
    type Node;

    /// Samples have this many times fewer points, for a tree whose `cost` is slow but good.
    const POINT_COST: usize = 1;

    fn root(&self) -> Self::Node;

    /// Appends the children of `node`, by ascending step, each step below `Step::MAX`.
    ///
    /// The children partition the node, so a node that stands for something itself needs a child
    /// for that. A node with no children is counted whole.
    fn children(&self, node: &Self::Node, children: &mut Vec<(Step, Self::Node)>);

    /// A positive guess of the nanoseconds that the whole node takes. It steers sampling, so a
    /// poor guess costs balance and never exactness. Shards depend on it: it must not vary with
    /// the machine, which rules out `exp`, `ln` and `powf`.
    fn cost(&self, node: &Self::Node) -> f64;

    /// Nanoseconds that the whole tree is guessed to take at least, for a tree with work that
    /// sampling by `cost` can miss. It follows about `size` nodes at a time, and must not vary
    /// with the machine either.
    fn least_cost(&self, _size: usize) -> f64 {
        0.0
    }

    /// Whether counting the node is sure to take a small fraction of a second. Tasks stop only
    /// between light nodes.
    fn is_light(&self, node: &Self::Node) -> bool;
}

/// A guess of a node's cost, for one that has no better guess than those of its children.
pub(crate) fn cost_of_children<T: Tree>(tree: &T, node: &T::Node) -> f64 {
    let mut children = Vec::new();
    tree.children(node, &mut children);
    children.iter().fold(1.0, |sum, (_, child)| sum + tree.cost(child))
}

/// A tree that is counted into tallies, whose keys are part of the stored format.
pub(crate) trait CountedTree: Tree + Send + 'static {
    /// One thread's working memory.
    type Kernel: Send;

    fn kernel(&self, simd: Simd) -> Self::Kernel;

    /// Counts a light or childless node, or queues it for a later call or for `drain`.
    fn count(&self, kernel: &mut Self::Kernel, node: &Self::Node);

    /// Whether the kernel has failed, or holds as much as one result should.
    fn needs_draining(&self, _: &Self::Kernel) -> bool {
        false
    }

    /// Finishes what is queued and hands over all that was counted since the last call.
    fn drain(&self, kernel: &mut Self::Kernel) -> Result<Tally, Failure>;

    /// Refuses a sum of tallies that has outgrown the job's limits.
    fn check_size(&self, _: &Tally) -> Result<(), Error> {
        Ok(())
    }
}

/// Why a job has no answer, whoever counts it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Failure {
    pub error: Error,
    /// What it fails on, from which [`Job::confirm`](crate::job::Job::confirm) finds the error again.
    pub witness: Vec<u16>,
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        failure.error
    }
}
