//! The tree of tasks. Paths are [m, F] and the steps of a [`Node`], and tally keys are [m, F, genus].

use super::classes::{Class, least_genus, served, walked};
use super::kernel::{Kernel, Node};
use crate::engine::simd::Simd;
use crate::engine::{Failure, Search, Step, Tally, Tree};
use std::{collections::BTreeMap, marker::PhantomData};

/// `Wanted` is what the counts are for.
pub(super) struct Halves<K, Wanted> {
    pub asked: Wanted,
    classes: BTreeMap<(u32, u32), Class>,
    /// For each walked class, the least wanted one that follows from it.
    served: BTreeMap<(u32, u32), (u32, u32)>,
    kernel: PhantomData<fn() -> K>,
}

pub(super) enum Level<N> {
    Job,
    Multiplicity(u32),
    Class(N),
}

pub(super) struct Counter<K> {
    kernel: K,
    class: Option<Class>,
    tally: Tally,
}

impl<K: Kernel> Counter<K> {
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

impl<K, Wanted> Halves<K, Wanted> {
    pub fn new(wanted: impl Iterator<Item = Class>, asked: Wanted) -> Self {
        let wanted: Vec<Class> = wanted.collect();
        let served = served(&wanted);
        Self { asked, classes: walked(wanted.into_iter()), served, kernel: PhantomData }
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

    fn roots<N: Node>(&self, multiplicity: u32) -> impl Iterator<Item = N> {
        self.classes
            .range((multiplicity, 0)..(multiplicity + 1, 0))
            .map(|(_, &class)| N::root(class))
    }
}

impl<K: Kernel, Wanted: Sync> Tree for Halves<K, Wanted> {
    type Node = Level<K::Node>;

    fn root(&self) -> Self::Node {
        Level::Job
    }

    fn children(&self, level: &Self::Node, children: &mut Vec<(Step, Self::Node)>) {
        match level {
            Level::Job => {
                let mut multiplicities: Vec<u32> = self.classes.keys().map(|key| key.0).collect();
                multiplicities.dedup();
                children.extend(
                    multiplicities.into_iter().map(|m| (m as Step, Level::Multiplicity(m))),
                );
            }
            Level::Multiplicity(multiplicity) => {
                let roots = self.roots::<K::Node>(*multiplicity);
                children
                    .extend(roots.map(|root| (root.class().frobenius as Step, Level::Class(root))));
            }
            Level::Class(node) => {
                node.children(|step, child| children.push((step, Level::Class(child))))
            }
        }
    }

    fn cost(&self, level: &Self::Node) -> f64 {
        match level {
            Level::Job => 1.0,
            Level::Multiplicity(multiplicity) => {
                self.roots::<K::Node>(*multiplicity).map(|root| K::cost(&root)).sum()
            }
            Level::Class(node) => K::cost(node),
        }
    }

    fn is_light(&self, level: &Self::Node) -> bool {
        matches!(level, Level::Class(node) if K::is_light(node))
    }
}

impl<K: Kernel, Wanted: Send + Sync + 'static> Search for Halves<K, Wanted> {
    type Kernel = Counter<K>;

    fn kernel(&self, simd: Simd) -> Counter<K> {
        Counter { kernel: K::new(simd), class: None, tally: Tally::default() }
    }

    fn count(&self, counter: &mut Counter<K>, level: &Self::Node) {
        if let Level::Class(node) = level {
            counter.switch_to(Some(node.class()));
            counter.kernel.count(node);
        }
    }

    fn drain(&self, counter: &mut Counter<K>) -> Result<Tally, Failure> {
        counter.switch_to(None);
        Ok(std::mem::take(&mut counter.tally))
    }
}
