//! The one traversal of a task, whatever the job's tree is.
//!
//! Paths are ordered as in a dictionary, so a task is made of whole subtrees, and only the nodes on
//! the paths to its two ends lie partly inside it. Those are opened, as are the heavy ones.

use super::{Path, Step, Task, Tree, task::Overlap};
use std::ops::ControlFlow;

/// Calls `visit` on light or childless nodes that together make up `task`, in order.
///
/// `stop` is asked before each visit but the first, so every call makes progress. If it says yes,
/// the result is the path where the unvisited rest of the task starts.
pub(super) fn traverse<T: Tree>(
    tree: &T,
    task: &Task,
    stop: &mut dyn FnMut() -> bool,
    visit: &mut dyn FnMut(&T::Node),
) -> Option<Path> {
    traverse_to(tree, task, T::is_light, stop, visit)
}

/// Calls `visit` on the fewest nodes that together make up `task`, in order, however heavy. Each
/// is childless or `is_taken_whole`.
pub(crate) fn cover<T: Tree>(
    tree: &T,
    task: &Task,
    is_taken_whole: fn(&T, &T::Node) -> bool,
    visit: &mut dyn FnMut(&T::Node),
) {
    traverse_to(tree, task, is_taken_whole, &mut || false, visit);
}

fn traverse_to<T: Tree>(
    tree: &T,
    task: &Task,
    is_taken_whole: fn(&T, &T::Node) -> bool,
    stop: &mut dyn FnMut() -> bool,
    visit: &mut dyn FnMut(&T::Node),
) -> Option<Path> {
    let (path, spare) = (Path::new(), Vec::new());
    let mut traverse =
        Traversal { tree, task, is_taken_whole, stop, visit, path, spare, started: false };
    traverse.enter(&tree.root(), Overlap::Partial).is_break().then_some(traverse.path)
}

struct Traversal<'a, T: Tree> {
    tree: &'a T,
    task: &'a Task,
    is_taken_whole: fn(&T, &T::Node) -> bool,
    stop: &'a mut dyn FnMut() -> bool,
    visit: &'a mut dyn FnMut(&T::Node),
    path: Path,
    /// Emptied lists of children, kept for their capacity.
    spare: Vec<Vec<(Step, T::Node)>>,
    started: bool,
}

impl<T: Tree> Traversal<'_, T> {
    fn enter(&mut self, node: &T::Node, parent: Overlap) -> ControlFlow<()> {
        let overlap =
            if parent == Overlap::Inside { parent } else { self.task.overlap(&self.path) };
        match overlap {
            Overlap::Outside => return ControlFlow::Continue(()),
            Overlap::Inside if (self.is_taken_whole)(self.tree, node) => return self.offer(node),
            _ => {}
        }
        let mut children = self.spare.pop().unwrap_or_default();
        self.tree.children(node, &mut children);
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

    fn offer(&mut self, node: &T::Node) -> ControlFlow<()> {
        if self.started && (self.stop)() {
            return ControlFlow::Break(());
        }
        self.started = true;
        (self.visit)(node);
        ControlFlow::Continue(())
    }
}
