//! Lets planning be cancelled. The sampling of a large job takes seconds.

use super::{Settings, Step, Tree};
use crate::Error;

/// A tree whose nodes have no children once the work is cancelled, so that any sampling ends at once.
pub(super) struct Cancellable<'a, T> {
    tree: &'a T,
    settings: &'a Settings<'a>,
}

/// What `plan` makes of `tree`, unless it was cancelled, and so saw only some of it.
pub(super) fn unless_cancelled<T: Tree, Plan>(
    tree: &T,
    settings: &Settings,
    plan: impl FnOnce(&Cancellable<T>) -> Plan,
) -> Result<Plan, Error> {
    let planned = plan(&Cancellable { tree, settings });
    settings.check_cancelled().map(|()| planned)
}

impl<T: Tree> Tree for Cancellable<'_, T> {
    type Node = T::Node;
    const POINT_COST: usize = T::POINT_COST;

    fn root(&self) -> T::Node {
        self.tree.root()
    }

    fn children(&self, node: &T::Node, children: &mut Vec<(Step, T::Node)>) {
        if !self.settings.is_cancelled() {
            self.tree.children(node, children);
        }
    }

    fn cost(&self, node: &T::Node) -> f64 {
        self.tree.cost(node)
    }

    fn is_light(&self, node: &T::Node) -> bool {
        self.tree.is_light(node)
    }
}
