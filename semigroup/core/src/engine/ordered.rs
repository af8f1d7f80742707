//! Works on every core, and hands the results over in the order of their paths.
//!
//! Threads always take the earliest open task. Each runs it for a moment and puts back the rest,
//! cut into pieces that grow with their distance. So all work near the front, and little waits.

use super::{Settings, Task, Tree, WeightedTask, pool::Pool, traversal::traverse};
use crate::Error;
use std::cell::Cell;
use std::collections::{BTreeMap, VecDeque};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

const SLICE: Duration = Duration::from_millis(10);

/// One thread's way from nodes to output.
pub(crate) trait Producer<Node> {
    type Output: Send;

    /// Breaks when it holds enough for one output.
    fn visit(&mut self, node: &Node) -> ControlFlow<()>;

    /// The output of the nodes since the last call.
    fn take(&mut self) -> Self::Output;
}

/// Gives `consume` the outputs of `tasks`, which are in order, until it breaks or fails.
pub(crate) fn in_order<T: Tree, P: Producer<T::Node>>(
    tree: &T,
    tasks: &[Task],
    settings: &Settings,
    start: impl Fn() -> P + Sync,
    consume: impl FnMut(P::Output) -> Result<ControlFlow<()>, Error> + Send,
) -> Result<(), Error> {
    let buffer =
        ReorderBuffer { to_come: tasks.iter().cloned().collect(), early: BTreeMap::new(), consume };
    let (buffer, is_over) = (Mutex::new(buffer), AtomicBool::new(false));
    let outcome = Pool::run(WeightedTask::evenly(tasks), settings, |pool| {
        let mut producer = start();
        while let Some(WeightedTask { task, .. }) = pool.take_earliest() {
            settings.check_cancelled()?;
            let (began, is_full) = (Instant::now(), Cell::new(false));
            let mut stop = || is_full.get() || is_over.load(Relaxed) || began.elapsed() > SLICE;
            let mut visit = |node: &T::Node| is_full.set(producer.visit(node).is_break());
            let reached = traverse(tree, &task, &mut stop, &mut visit);
            let mut pieces = task.cut(reached.as_deref().map(widening_cuts).unwrap_or_default());
            let front = pieces.remove(0);
            let output = producer.take();
            pool.finish(WeightedTask::evenly(&pieces));

            let mut buffer = buffer.lock().unwrap_or_else(PoisonError::into_inner);
            if is_over.load(Relaxed) {
                break;
            }
            let outcome = buffer.deliver(front, output);
            if outcome != Ok(ControlFlow::Continue(())) {
                is_over.store(true, Relaxed);
                return outcome.map(drop);
            }
        }
        Ok(())
    });
    outcome.map(drop)
}

/// The path, and the next sibling of it and of each of its ancestors.
fn widening_cuts(path: &[u16]) -> Vec<Vec<u16>> {
    let next_sibling = |length: usize| [&path[..length - 1], &[path[length - 1] + 1]].concat();
    [path.to_vec()].into_iter().chain((1..=path.len()).rev().map(next_sibling)).collect()
}

/// Outputs that wait for their turn.
struct ReorderBuffer<Output, Consume> {
    to_come: VecDeque<Task>,
    early: BTreeMap<Task, Output>,
    consume: Consume,
}

impl<Output, Consume: FnMut(Output) -> Result<ControlFlow<()>, Error>>
    ReorderBuffer<Output, Consume>
{
    fn deliver(&mut self, range: Task, output: Output) -> Result<ControlFlow<()>, Error> {
        self.early.insert(range, output);
        while let Some(first) = self.early.first_entry()
            && let Some(due) = self.to_come.pop_front_if(|due| due.start() == first.key().start())
        {
            let (range, output) = first.remove_entry();
            if let Some(rest) = due.after(&range) {
                self.to_come.push_front(rest);
            }
            if (self.consume)(output)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
