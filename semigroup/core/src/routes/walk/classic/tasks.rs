//! The tree of tasks that seeds, unleaved and RGD share.
//!
//! | path | semigroups |
//! |---|---|
//! | [m, m - 1] | the ordinary one, {0, m, ->} |
//! | [m, F, u] with F = m + u - 1 | the pseudo-ordinary one, {0, m, m + u, ->} |
//! | [m, F, u] with F > m + u | {0, m, m + u, ..., F - 1, F + 1, ->} and its descendants |
//! | a subtree's path, then x | the subtree of the child that removes x |
//! | a subtree's path, then 0 | the subtree's root alone |

use super::kernel::{Counter, Method};
use super::scope::Scope;
use crate::engine::{Failure, Search, Step, Tally, Tree};
use crate::{
    engine::simd::Simd, job::PlainSelection, output::report::Fields,
    routes::walk::tree::prefix::Prefix,
};
use std::sync::OnceLock;
use std::{cell::OnceCell, marker::PhantomData};

/// The guessed nanoseconds up to which a node is light.
const LIGHT: f64 = 3e6;
/// The nanoseconds that it takes to reach a node and hand it to a kernel.
const OVERHEAD: f64 = 1500.0;

pub(super) struct TreeWalk<M> {
    pub scope: Scope,
    /// By m, each F that starts a path. Every task passes through one of these lists.
    classes: Vec<OnceLock<Vec<usize>>>,
    /// By m and then F. Every sample starts by asking for all of them.
    class_costs: Vec<OnceLock<f64>>,
    method: PhantomData<fn() -> M>,
}

pub(super) enum Level {
    Job,
    Multiplicity(usize),
    /// The paths that start [m, F].
    Class(usize, usize),
    /// A semigroup with at least three left elements, its descendants, and their cost once known.
    Subtree(Prefix, OnceCell<f64>),
    Single(Prefix),
}

impl<M: Method> TreeWalk<M> {
    pub fn new(selection: PlainSelection, extra_fields: Fields) -> Self {
        let scope = Scope::new(selection, extra_fields, M::LAST_GENUS_ONLY);
        let class_costs = vec![OnceLock::new(); (scope.genus + 2) * (scope.end + 1)];
        let classes = vec![OnceLock::new(); scope.genus + 2];
        Self { scope, classes, class_costs, method: PhantomData }
    }

    fn ordinary(&self, multiplicity: usize) -> Prefix {
        // No minimal generator is above 2g + 1.
        Prefix::of_multiplicity(multiplicity, 2 * self.scope.genus + 2)
    }

    /// The nodes [m, F, u], by ascending jump u.
    fn roots(&self, m: usize, frobenius: usize) -> impl Iterator<Item = (Step, Level)> {
        let mut above = self.ordinary(m);
        let jumps = 1..=m.min(frobenius + 1 - m).min(self.scope.genus + 2 - m);
        jumps.filter_map(move |jump| {
            if jump > 1 {
                above.remove(m + jump - 1);
            }
            if frobenius == m + jump - 1 {
                return self.scope.counts(&above).then_some((jump as Step, Level::Single(above)));
            }
            if frobenius == m + jump || frobenius == 2 * m || frobenius >= 2 * m + jump {
                return None;
            }
            let mut root = above;
            above.holes(frobenius).for_each(|generator| root.keep(generator));
            root.remove(frobenius);
            self.scope.enters(&root).then(|| (jump as Step, Level::Subtree(root, OnceCell::new())))
        })
    }

    fn cost_of_children(&self, level: &Level) -> f64 {
        let mut children = Vec::new();
        self.children(level, &mut children);
        children.iter().fold(1.0, |sum, (_, child)| sum + self.cost(child))
    }
}

impl<M: Method> Tree for TreeWalk<M> {
    type Node = Level;
    const POINT_COST: usize = 4;

    fn root(&self) -> Level {
        Level::Job
    }

    fn children(&self, level: &Level, children: &mut Vec<(Step, Level)>) {
        let scope = &self.scope;
        match level {
            Level::Job => {
                let wanted = (1..=scope.genus + 1)
                    .filter(|&m| scope.multiplicity.is_none_or(|wanted| m == wanted));
                children.extend(wanted.map(|m| (m as Step, Level::Multiplicity(m))));
            }
            &Level::Multiplicity(m) => {
                let ordinary = self.ordinary(m);
                if scope.counts(&ordinary) {
                    children.push((m as Step - 1, Level::Single(ordinary)));
                }
                let classes = self.classes[m].get_or_init(|| {
                    let has_roots = |&f: &usize| self.roots(m, f).next().is_some();
                    (m + 1..scope.end.min(3 * m)).filter(has_roots).collect()
                });
                children.extend(classes.iter().map(|&f| (f as Step, Level::Class(m, f))));
            }
            &Level::Class(m, frobenius) => children.extend(self.roots(m, frobenius)),
            Level::Subtree(node, _) => {
                if scope.counts(node) {
                    children.push((0, Level::Single(*node)));
                }
                children.extend(scope.children(node).map(|child| {
                    (child.conductor as Step - 1, Level::Subtree(child, OnceCell::new()))
                }));
            }
            Level::Single(_) => {}
        }
    }

    fn cost(&self, level: &Level) -> f64 {
        match level {
            Level::Job | Level::Multiplicity(_) => self.cost_of_children(level),
            Level::Class(m, frobenius) => *self.class_costs[m * (self.scope.end + 1) + frobenius]
                .get_or_init(|| self.cost_of_children(level)),
            Level::Subtree(node, cost) => {
                *cost.get_or_init(|| OVERHEAD + Counter::<M>::cost(&self.scope, node))
            }
            Level::Single(_) => OVERHEAD / 10.0,
        }
    }

    fn is_light(&self, level: &Level) -> bool {
        matches!(level, Level::Subtree(..) | Level::Single(_)) && self.cost(level) <= LIGHT
    }
}

impl<M: Method> Search for TreeWalk<M> {
    type Kernel = Counter<M>;

    fn kernel(&self, simd: Simd) -> Counter<M> {
        Counter::new(self.scope, simd)
    }

    fn count(&self, counter: &mut Counter<M>, level: &Level) {
        match level {
            Level::Subtree(node, _) => counter.count_subtree(node, self.cost(level)),
            Level::Single(node) => counter.count_single(node),
            // These are counted only when they have no children, and then they are empty.
            Level::Job | Level::Multiplicity(_) | Level::Class(..) => {}
        }
    }

    fn drain(&self, counter: &mut Counter<M>) -> Result<Tally, Failure> {
        Ok(counter.drain())
    }
}
