//! The tree of tasks. Paths are [m, F] and the steps of a [`ClassNode`], and tally keys are
//! [m, F, genus].

use super::classes::{Class, least_genus, served, walked};
use super::kernel::{ClassKernel, ClassNode};
use crate::engine::simd::Simd;
use crate::engine::{CountedTree, Failure, Step, Tally, Tree};
use std::{collections::BTreeMap, marker::PhantomData};

/// `Purpose` is what the counts are for.
pub(super) struct ClassTree<K, Purpose> {
    pub purpose: Purpose,
    classes: BTreeMap<(u32, u32), Class>,
    /// For each walked class, the least wanted one that follows from it.
    served: BTreeMap<(u32, u32), (u32, u32)>,
    kernel: PhantomData<fn() -> K>,
}

pub(super) enum ClassTreeNode<N> {
    Job,
    Multiplicity(u32),
    Class(N),
}

pub(super) struct ClassCounter<K> {
    kernel: K,
    class: Option<Class>,
    tally: Tally,
}

impl<K: ClassKernel> ClassCounter<K> {
    fn switch_to(&mut self, class: Option<Class>) {
        if let Some(old) =
            std::mem::replace(&mut self.class, class).filter(|&old| Some(old) != class)
        {
            for (size, count) in (0..).zip(self.kernel.take_counts(old)) {
                self.tally.add(&old.key(size), count);
            }
        }
    }
}

impl<K, Purpose> ClassTree<K, Purpose> {
    pub fn new(wanted: impl Iterator<Item = Class>, purpose: Purpose) -> Self {
        let wanted: Vec<Class> = wanted.collect();
        let served = served(&wanted);
        Self { purpose, classes: walked(wanted.into_iter()), served, kernel: PhantomData }
    }

    pub fn first_served(&self, walked: (u32, u32)) -> (u32, u32) {
        self.served.get(&walked).copied().unwrap_or(walked)
    }

    /// Whether the kernels could have produced the tally.
    pub fn has_keys_of(&self, tally: &Tally) -> bool {
        tally.has_only_small_keys(|key| self.has_key(key))
    }

    fn has_key(&self, key: &[u16]) -> bool {
        let &[multiplicity, frobenius, genus] = key else { return false };
        self.classes.get(&(multiplicity.into(), frobenius.into())).is_some_and(|class| {
            u32::from(genus)
                .checked_sub(least_genus(class.frobenius))
                .is_some_and(|size| size <= class.budget)
        })
    }

    fn roots<N: ClassNode>(&self, multiplicity: u32) -> impl Iterator<Item = N> {
        self.classes
            .range((multiplicity, 0)..(multiplicity + 1, 0))
            .map(|(_, &class)| N::root(class))
    }
}

impl<K: ClassKernel, Purpose: Sync> Tree for ClassTree<K, Purpose> {
    type Node = ClassTreeNode<K::Node>;

    fn root(&self) -> Self::Node {
        ClassTreeNode::Job
    }

    fn children(&self, tree_node: &Self::Node, children: &mut Vec<(Step, Self::Node)>) {
        match tree_node {
            ClassTreeNode::Job => {
                let mut multiplicities: Vec<u32> = self.classes.keys().map(|key| key.0).collect();
                multiplicities.dedup();
                children.extend(
                    multiplicities.into_iter().map(|m| (m as Step, ClassTreeNode::Multiplicity(m))),
                );
            }
            ClassTreeNode::Multiplicity(multiplicity) => {
                let roots = self.roots::<K::Node>(*multiplicity);
                children.extend(
                    roots.map(|root| (root.class().frobenius as Step, ClassTreeNode::Class(root))),
                );
            }
            ClassTreeNode::Class(node) => {
                node.children(|step, child| children.push((step, ClassTreeNode::Class(child))))
            }
        }
    }

    fn cost(&self, tree_node: &Self::Node) -> f64 {
        match tree_node {
            ClassTreeNode::Job => 1.0,
            ClassTreeNode::Multiplicity(multiplicity) => {
                self.roots::<K::Node>(*multiplicity).map(|root| K::cost(&root)).sum()
            }
            ClassTreeNode::Class(node) => K::cost(node),
        }
    }

    fn is_light(&self, tree_node: &Self::Node) -> bool {
        matches!(tree_node, ClassTreeNode::Class(node) if K::is_light(node))
    }
}

impl<K: ClassKernel, Purpose: Send + Sync + 'static> CountedTree for ClassTree<K, Purpose> {
    type Kernel = ClassCounter<K>;

    fn kernel(&self, simd: Simd) -> ClassCounter<K> {
        ClassCounter { kernel: K::new(simd), class: None, tally: Tally::default() }
    }

    fn count(&self, counter: &mut ClassCounter<K>, tree_node: &Self::Node) {
        if let ClassTreeNode::Class(node) = tree_node {
            counter.switch_to(Some(node.class()));
            counter.kernel.count(node);
        }
    }

    fn drain(&self, counter: &mut ClassCounter<K>) -> Result<Tally, Failure> {
        counter.switch_to(None);
        Ok(std::mem::take(&mut counter.tally))
    }
}
