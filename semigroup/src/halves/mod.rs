//! The count by lower halves. `docs/counting.md` has the method and its proof.
//!
//! Paths are [m, F, u, ...], and tally keys are [m, F, genus].

mod classes;
mod cost;
mod node;
mod plain;
#[cfg(test)]
mod tests;
mod tuned;

use crate::engine::{Engine, Search, Step, Tally};
use crate::job::{Algorithm, Spec};
use crate::{Error, report::Answer, simd::Simd};
use classes::{Class, least_genus};
use node::Node;
use std::{collections::BTreeMap, marker::PhantomData, sync::Arc};

pub(crate) fn engine(spec: &Spec) -> Arc<dyn Engine> {
    match spec.algorithm {
        Algorithm::PlainHalves => Arc::new(Halves::<plain::Plain>::new(spec)),
        _ => Arc::new(Halves::<tuned::Tuned>::new(spec)),
    }
}

/// Counts nodes, one class at a time.
trait Kernel: Send + 'static {
    fn new(simd: Simd) -> Self;
    /// As [`Search::cost`].
    fn cost(node: &Node) -> f64;
    /// As [`Search::is_light`].
    fn is_light(node: &Node) -> bool;
    fn count(&mut self, node: &Node);
    /// Adds the nodes counted since the last call, all of this class, to the tally.
    fn finish(&mut self, class: Class, tally: &mut Tally);
}

struct Halves<K> {
    spec: Spec,
    classes: BTreeMap<(u32, u32), Class>,
    kernel: PhantomData<fn() -> K>,
}

enum Level {
    Job,
    Multiplicity(u32),
    Class(Node),
}

struct Counter<K> {
    kernel: K,
    class: Option<Class>,
    tally: Tally,
}

impl<K: Kernel> Counter<K> {
    fn switch_to(&mut self, class: Option<Class>) {
        if let Some(old) =
            std::mem::replace(&mut self.class, class).filter(|&old| Some(old) != class)
        {
            self.kernel.finish(old, &mut self.tally);
        }
    }
}

impl<K> Halves<K> {
    fn new(spec: &Spec) -> Self {
        Self { spec: spec.clone(), classes: classes::walked(spec), kernel: PhantomData }
    }

    fn roots(&self, multiplicity: u32) -> impl Iterator<Item = Node> {
        self.classes
            .range((multiplicity, 0)..(multiplicity + 1, 0))
            .map(|(_, &class)| Node::root(class))
    }
}

impl<K: Kernel> Search for Halves<K> {
    type Node = Level;
    type Kernel = Counter<K>;

    fn root(&self) -> Level {
        Level::Job
    }

    fn children(&self, level: &Level, children: &mut Vec<(Step, Level)>) {
        match level {
            Level::Job => {
                let mut multiplicities: Vec<u32> = self.classes.keys().map(|key| key.0).collect();
                multiplicities.dedup();
                children.extend(
                    multiplicities.into_iter().map(|m| (m as Step, Level::Multiplicity(m))),
                );
            }
            Level::Multiplicity(multiplicity) => {
                let roots = self.roots(*multiplicity);
                children
                    .extend(roots.map(|root| (root.class.frobenius as Step, Level::Class(root))));
            }
            Level::Class(node) => {
                node.children(|step, child| children.push((step, Level::Class(child))))
            }
        }
    }

    fn cost(&self, level: &Level) -> f64 {
        match level {
            Level::Job => 1.0,
            Level::Multiplicity(multiplicity) => {
                self.roots(*multiplicity).map(|root| K::cost(&root)).sum()
            }
            Level::Class(node) => K::cost(node),
        }
    }

    fn is_light(&self, level: &Level) -> bool {
        matches!(level, Level::Class(node) if K::is_light(node))
    }

    fn kernel(&self, simd: Simd) -> Counter<K> {
        Counter { kernel: K::new(simd), class: None, tally: Tally::default() }
    }

    fn count(&self, counter: &mut Counter<K>, level: &Level) {
        if let Level::Class(node) = level {
            counter.switch_to(Some(node.class));
            counter.kernel.count(node);
        }
    }

    fn drain(&self, counter: &mut Counter<K>) -> Tally {
        counter.switch_to(None);
        std::mem::take(&mut counter.tally)
    }

    fn admits(&self, key: &[u16]) -> bool {
        let &[multiplicity, frobenius, genus] = key else { return false };
        self.classes.get(&(multiplicity.into(), frobenius.into())).is_some_and(|class| {
            u32::from(genus)
                .checked_sub(least_genus(class.frobenius))
                .is_some_and(|size| size <= class.budget)
        })
    }

    fn answer(&self, raw: &Tally) -> Result<Answer, Error> {
        classes::derive(&self.spec, raw).map(Answer::Counts)
    }
}
