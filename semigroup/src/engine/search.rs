//! The interface that a kind of job implements.

use super::{Step, Tally};
use crate::{Error, report::Answer, simd::Simd};

/// An ordered tree whose leaves hold everything that a job counts.
///
/// `root`, `children` and the tally keys are part of the stored format. The rest may change from
/// build to build.
pub(crate) trait Search: Send + Sync + 'static {
    /// A set of things to count.
    type Node;
    /// One thread's working memory.
    type Kernel: Send;

    /// Samples have this many times fewer points, for a search whose `cost` is slow but good.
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

    /// Whether counting the node is sure to take a small fraction of a second. Tasks stop only
    /// between light nodes.
    fn is_light(&self, node: &Self::Node) -> bool;

    fn kernel(&self, simd: Simd) -> Self::Kernel;

    /// Counts a light or childless node, or queues it for a later call or for `drain`.
    fn count(&self, kernel: &mut Self::Kernel, node: &Self::Node);

    /// Finishes what is queued and hands over all that was counted since the last call.
    fn drain(&self, kernel: &mut Self::Kernel) -> Tally;

    /// Whether a kernel of this job could produce the key.
    fn admits(&self, key: &[u16]) -> bool;

    /// Turns a sum of tallies, with admitted keys, into what the user asked for. It is also
    /// called on the sum of an unfinished job, for the partial count.
    fn answer(&self, raw: &Tally) -> Result<Answer, Error>;
}
