//! The branches of some goals, as a tree for the engine.
//!
//! A path is the place of the goal, the multiplicity, and the further generators below the
//! Frobenius number, ascending. The step [`NO_MORE`] ends it. So paths are in the order of a list.

use super::goal::{Branch, Goal};
use crate::engine::{Step, Tree};
use std::cell::OnceCell;

const NO_MORE: Step = 1000;
/// The guessed nanoseconds up to which a branch is light.
const LIGHT: f64 = 3e6;
/// The nanoseconds that it takes to reach a branch and guess its size.
const OVERHEAD: f64 = 1500.0;

/// What a forest is walked for.
pub(crate) trait Purpose: Sync {
    /// The guessed nanoseconds for each semigroup.
    fn cost_of_one(&self) -> f64;

    /// False only if the branch holds nothing that is wanted.
    fn may_want(&self, _: &Goal, _: &Branch) -> bool {
        true
    }
}

pub(crate) struct Forest<P> {
    /// Fewer than `Step::MAX`.
    pub goals: Vec<Goal>,
    pub purpose: P,
}

/// A node of a forest.
pub(crate) enum ForestNode {
    Forest,
    Goal(Goal),
    /// With its guessed number of semigroups, once that is known.
    Branch(Goal, Branch, OnceCell<f64>),
}

impl ForestNode {
    /// `None` above the branches. Such a node is counted only if it is empty.
    pub fn branch(&self) -> Option<(&Goal, &Branch)> {
        match self {
            Self::Branch(goal, branch, _) => Some((goal, branch)),
            Self::Forest | Self::Goal(_) => None,
        }
    }
}

impl<P: Purpose> Tree for Forest<P> {
    type Node = ForestNode;
    const POINT_COST: usize = 4;

    fn root(&self) -> ForestNode {
        ForestNode::Forest
    }

    fn children(&self, node: &ForestNode, children: &mut Vec<(Step, ForestNode)>) {
        let wanted = |goal, branch: Branch| self.purpose.may_want(goal, &branch).then_some(branch);
        let child = |step: usize, goal: &Goal, branch| {
            (step as Step, ForestNode::Branch(*goal, branch, OnceCell::new()))
        };
        match node {
            ForestNode::Forest => {
                children.extend((0..).zip(self.goals.iter().copied().map(ForestNode::Goal)))
            }
            ForestNode::Goal(goal) => {
                let roots = goal.roots().into_iter().filter_map(|root| wanted(goal, root));
                children.extend(roots.map(|root| child(root.prefix.multiplicity, goal, root)));
            }
            ForestNode::Branch(goal, branch, _) if goal.is_reached(branch) => {}
            ForestNode::Branch(goal, branch, _) => {
                let mut rest = *branch;
                while !goal.is_reached(&rest) {
                    let [kept, removed] = goal.decide(&rest).map(|one| wanted(goal, one?));
                    children.extend(kept.map(|kept| child(kept.prefix.cursor - 1, goal, kept)));
                    let Some(removed) = removed else { return };
                    rest = removed;
                }
                children.push(child(NO_MORE.into(), goal, rest));
            }
        }
    }

    fn cost(&self, node: &ForestNode) -> f64 {
        let ForestNode::Branch(goal, branch, size) = node else {
            let mut children = Vec::new();
            self.children(node, &mut children);
            return children.iter().fold(1.0, |sum, (_, child)| sum + self.cost(child));
        };
        OVERHEAD + self.purpose.cost_of_one() * size.get_or_init(|| goal.guess_size(branch))
    }

    fn is_light(&self, node: &ForestNode) -> bool {
        node.branch().is_some_and(|(goal, branch)| {
            self.purpose.cost_of_one() * goal.most_semigroups(branch) <= LIGHT
                || self.cost(node) <= LIGHT
        })
    }
}
