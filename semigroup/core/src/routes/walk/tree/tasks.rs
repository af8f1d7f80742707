//! The tree of tasks: the branches of some goals, as the engine shares them out.
//!
//! A path is the place of the goal, the multiplicity, and the further generators below the
//! Frobenius number, ascending. The step [`NO_MORE`] ends it. So paths are in the order of a list.

use super::goal::{Branch, Goal};
use crate::engine::{Step, Tree, cost_of_children};
use std::cell::OnceCell;

const NO_MORE: Step = 1000;
/// The guessed nanoseconds up to which a branch is light.
const LIGHT: f64 = 3e6;
/// The nanoseconds that it takes to reach a branch and guess its size.
const OVERHEAD: f64 = 1500.0;

/// The work that is done on the semigroups of a [`GoalTree`].
pub(crate) trait Workload: Sync {
    /// The guessed nanoseconds for each semigroup.
    fn cost_of_one(&self) -> f64;

    /// False only if the branch holds nothing that is wanted.
    fn may_want(&self, _: &Goal, _: &Branch) -> bool {
        true
    }

    /// As [`Tree::least_cost`].
    fn least_cost(&self, _: &[Goal], _size: usize) -> f64 {
        0.0
    }
}

pub(crate) struct GoalTree<W> {
    /// Fewer than `Step::MAX`.
    pub goals: Vec<Goal>,
    pub workload: W,
}

pub(crate) enum GoalTreeNode {
    Root,
    Goal(Goal),
    /// With its guessed number of semigroups, once that is known.
    Branch(Goal, Branch, OnceCell<f64>),
    /// The only child of a branch whose children are all cut. With none, it would be walked whole.
    Nothing,
}

impl GoalTreeNode {
    /// Any other node is counted only if it is empty.
    pub fn branch(&self) -> Option<(&Goal, &Branch)> {
        match self {
            Self::Branch(goal, branch, _) => Some((goal, branch)),
            Self::Root | Self::Goal(_) | Self::Nothing => None,
        }
    }
}

impl<W: Workload> Tree for GoalTree<W> {
    type Node = GoalTreeNode;
    const POINT_COST: usize = 4;

    fn root(&self) -> GoalTreeNode {
        GoalTreeNode::Root
    }

    fn children(&self, node: &GoalTreeNode, children: &mut Vec<(Step, GoalTreeNode)>) {
        let wanted = |goal, branch: Branch| self.workload.may_want(goal, &branch).then_some(branch);
        let child = |step: usize, goal: &Goal, branch| {
            (step as Step, GoalTreeNode::Branch(*goal, branch, OnceCell::new()))
        };
        match node {
            GoalTreeNode::Root => {
                children.extend((0..).zip(self.goals.iter().copied().map(GoalTreeNode::Goal)))
            }
            GoalTreeNode::Goal(goal) => {
                let roots = goal.roots().into_iter().filter_map(|root| wanted(goal, root));
                children.extend(roots.map(|root| child(root.prefix.multiplicity, goal, root)));
            }
            GoalTreeNode::Nothing => {}
            GoalTreeNode::Branch(goal, branch, _) if goal.is_reached(branch) => {}
            GoalTreeNode::Branch(goal, branch, _) => {
                let (mut rest, before) = (*branch, children.len());
                while !goal.is_reached(&rest) {
                    let [kept, removed] = goal.decide(&rest).map(|one| wanted(goal, one?));
                    children.extend(kept.map(|kept| child(kept.prefix.cursor - 1, goal, kept)));
                    let Some(removed) = removed else {
                        let is_dead_end = children.len() == before;
                        return children
                            .extend(is_dead_end.then_some((NO_MORE, GoalTreeNode::Nothing)));
                    };
                    rest = removed;
                }
                children.push(child(NO_MORE.into(), goal, rest));
            }
        }
    }

    fn cost(&self, node: &GoalTreeNode) -> f64 {
        let GoalTreeNode::Branch(goal, branch, size) = node else {
            return cost_of_children(self, node);
        };
        OVERHEAD + self.workload.cost_of_one() * size.get_or_init(|| goal.guess_size(branch))
    }

    fn least_cost(&self, size: usize) -> f64 {
        self.workload.least_cost(&self.goals, size)
    }

    fn is_light(&self, node: &GoalTreeNode) -> bool {
        node.branch().is_some_and(|(goal, branch)| {
            self.workload.cost_of_one() * goal.most_semigroups(branch) <= LIGHT
                || self.cost(node) <= LIGHT
        })
    }
}
