//! The tree of tasks that seeds, unleaved and RGD share.
//!
//! | path | semigroups |
//! |---|---|
//! | [m, m - 1] | the ordinary one, {0, m, ->} |
//! | [m, F, u] with F = m + u - 1 | the pseudo-ordinary one, {0, m, m + u, ->} |
//! | [m, F, u] with F > m + u | {0, m, m + u, ..., F - 1, F + 1, ->} and its descendants |
//! | a subtree's path, then x | the subtree of the child that removes x |
//! | a subtree's path, then 0 | the subtree's root alone |

use super::bounds::WalkBounds;
use super::kernel::{ClassicAlgorithm, ClassicKernel};
use crate::engine::{CountedTree, Failure, Step, Tally, Tree, cost_of_children};
use crate::{
    engine::simd::Simd, job::PlainSelection, model::invariant::Reads,
    routes::walk::tree::prefix::Prefix,
};
use std::sync::OnceLock;
use std::{cell::OnceCell, marker::PhantomData};

/// The guessed nanoseconds up to which a node is light.
const LIGHT: f64 = 3e6;
/// The nanoseconds that it takes to reach a node and hand it to a kernel.
const OVERHEAD: f64 = 1500.0;

pub(super) struct ClassicTree<M> {
    pub bounds: WalkBounds,
    /// By m, each F that starts a path. Every task passes through one of these lists.
    classes: Vec<OnceLock<Vec<usize>>>,
    /// By m and then F. Every sample starts by asking for all of them.
    class_costs: Vec<OnceLock<f64>>,
    method: PhantomData<fn() -> M>,
}

pub(super) enum ClassicNode {
    Job,
    Multiplicity(usize),
    /// The paths that start [m, F].
    Class(usize, usize),
    /// A semigroup with at least three left elements, its descendants, and their cost once known.
    Subtree(Prefix, OnceCell<f64>),
    Single(Prefix),
}

impl<M: ClassicAlgorithm> ClassicTree<M> {
    pub fn new(selection: PlainSelection, extra_columns: Reads) -> Self {
        let bounds = WalkBounds::new(selection, extra_columns, M::LAST_GENUS_ONLY);
        let class_costs = vec![OnceLock::new(); (bounds.genus + 2) * (bounds.end + 1)];
        let classes = vec![OnceLock::new(); bounds.genus + 2];
        Self { bounds, classes, class_costs, method: PhantomData }
    }

    fn ordinary(&self, multiplicity: usize) -> Prefix {
        // No minimal generator is above 2g + 1.
        Prefix::of_multiplicity(multiplicity, 2 * self.bounds.genus + 2)
    }

    /// The nodes [m, F, u], by ascending jump u.
    fn roots(&self, m: usize, frobenius: usize) -> impl Iterator<Item = (Step, ClassicNode)> {
        let mut above = self.ordinary(m);
        let jumps = 1..=m.min(frobenius + 1 - m).min(self.bounds.genus + 2 - m);
        jumps.filter_map(move |jump| {
            if jump > 1 {
                above.remove(m + jump - 1);
            }
            if frobenius == m + jump - 1 {
                return self
                    .bounds
                    .counts(&above)
                    .then_some((jump as Step, ClassicNode::Single(above)));
            }
            if frobenius == m + jump || frobenius == 2 * m || frobenius >= 2 * m + jump {
                return None;
            }
            let mut root = above;
            above.holes(frobenius).for_each(|generator| root.keep(generator));
            root.remove(frobenius);
            self.bounds
                .enters(&root)
                .then(|| (jump as Step, ClassicNode::Subtree(root, OnceCell::new())))
        })
    }
}

impl<M: ClassicAlgorithm> Tree for ClassicTree<M> {
    type Node = ClassicNode;
    const POINT_COST: usize = 4;

    fn root(&self) -> ClassicNode {
        ClassicNode::Job
    }

    fn children(&self, tree_node: &ClassicNode, children: &mut Vec<(Step, ClassicNode)>) {
        let bounds = &self.bounds;
        match tree_node {
            ClassicNode::Job => {
                let wanted = (1..=bounds.genus + 1)
                    .filter(|&m| bounds.multiplicity.is_none_or(|wanted| m == wanted));
                children.extend(wanted.map(|m| (m as Step, ClassicNode::Multiplicity(m))));
            }
            &ClassicNode::Multiplicity(m) => {
                let ordinary = self.ordinary(m);
                if bounds.counts(&ordinary) {
                    children.push((m as Step - 1, ClassicNode::Single(ordinary)));
                }
                let classes = self.classes[m].get_or_init(|| {
                    let has_roots = |&f: &usize| self.roots(m, f).next().is_some();
                    (m + 1..bounds.end.min(3 * m)).filter(has_roots).collect()
                });
                children.extend(classes.iter().map(|&f| (f as Step, ClassicNode::Class(m, f))));
            }
            &ClassicNode::Class(m, frobenius) => children.extend(self.roots(m, frobenius)),
            ClassicNode::Subtree(node, _) => {
                if bounds.counts(node) {
                    children.push((0, ClassicNode::Single(*node)));
                }
                children.extend(bounds.children(node).map(|child| {
                    (child.conductor as Step - 1, ClassicNode::Subtree(child, OnceCell::new()))
                }));
            }
            ClassicNode::Single(_) => {}
        }
    }

    fn cost(&self, tree_node: &ClassicNode) -> f64 {
        match tree_node {
            ClassicNode::Job | ClassicNode::Multiplicity(_) => cost_of_children(self, tree_node),
            ClassicNode::Class(m, frobenius) => *self.class_costs
                [m * (self.bounds.end + 1) + frobenius]
                .get_or_init(|| cost_of_children(self, tree_node)),
            ClassicNode::Subtree(node, cost) => {
                *cost.get_or_init(|| OVERHEAD + ClassicKernel::<M>::cost(&self.bounds, node))
            }
            ClassicNode::Single(_) => OVERHEAD / 10.0,
        }
    }

    fn is_light(&self, tree_node: &ClassicNode) -> bool {
        matches!(tree_node, ClassicNode::Subtree(..) | ClassicNode::Single(_))
            && self.cost(tree_node) <= LIGHT
    }
}

impl<M: ClassicAlgorithm> CountedTree for ClassicTree<M> {
    type Kernel = ClassicKernel<M>;

    fn kernel(&self, simd: Simd) -> ClassicKernel<M> {
        ClassicKernel::new(self.bounds, simd)
    }

    fn count(&self, counter: &mut ClassicKernel<M>, tree_node: &ClassicNode) {
        match tree_node {
            ClassicNode::Subtree(node, _) => counter.count_subtree(node, self.cost(tree_node)),
            ClassicNode::Single(node) => counter.count_single(node),
            // These are counted only when they have no children, and then they are empty.
            ClassicNode::Job | ClassicNode::Multiplicity(_) | ClassicNode::Class(..) => {}
        }
    }

    fn drain(&self, counter: &mut ClassicKernel<M>) -> Result<Tally, Failure> {
        Ok(counter.drain())
    }
}
