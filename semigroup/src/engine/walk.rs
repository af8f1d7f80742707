//! Walks the light nodes of a task, in order.

use super::{Path, Search, Step, Task, task::Overlap};
use std::ops::ControlFlow;

/// Calls `visit` on light or childless nodes that together make up `task`, in order.
///
/// `stop` is asked before each visit but the first, so every call makes progress. If it says yes,
/// the result is the path where the unvisited rest of the task starts.
pub(crate) fn walk<S: Search>(
    search: &S,
    task: &Task,
    stop: &mut dyn FnMut() -> bool,
    visit: &mut dyn FnMut(&S::Node),
) -> Option<Path> {
    let (path, spare) = (Path::new(), Vec::new());
    let mut walk = Walk { search, task, stop, visit, path, spare, started: false };
    walk.enter(&search.root(), Overlap::Partial).is_break().then_some(walk.path)
}

struct Walk<'a, S: Search> {
    search: &'a S,
    task: &'a Task,
    stop: &'a mut dyn FnMut() -> bool,
    visit: &'a mut dyn FnMut(&S::Node),
    path: Path,
    /// Emptied lists of children, kept for their capacity.
    spare: Vec<Vec<(Step, S::Node)>>,
    started: bool,
}

impl<S: Search> Walk<'_, S> {
    fn enter(&mut self, node: &S::Node, parent: Overlap) -> ControlFlow<()> {
        let overlap =
            if parent == Overlap::Inside { parent } else { self.task.overlap(&self.path) };
        match overlap {
            Overlap::Outside => return ControlFlow::Continue(()),
            Overlap::Inside if self.search.is_light(node) => return self.offer(node),
            _ => {}
        }
        let mut children = self.spare.pop().unwrap_or_default();
        self.search.children(node, &mut children);
        if children.is_empty() && self.task.holds(&self.path) {
            self.offer(node)?;
        }
        for (step, child) in children.drain(..) {
            self.path.push(step);
            self.enter(&child, overlap)?;
            self.path.pop();
        }
        self.spare.push(children);
        ControlFlow::Continue(())
    }

    fn offer(&mut self, node: &S::Node) -> ControlFlow<()> {
        if self.started && (self.stop)() {
            return ControlFlow::Break(());
        }
        self.started = true;
        (self.visit)(node);
        ControlFlow::Continue(())
    }
}
