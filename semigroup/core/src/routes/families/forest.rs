//! Makes one tree of a family's branches.
//!
//! A path is the genus, then the Frobenius number or the largest generator, then the multiplicity,
//! and then a branch's own steps. A step is 0 where goals are not told apart by it. The ordinary
//! semigroups that no branch has come last, which in a goal is their place in a list.

use super::branch::{Branch, LAST};
use super::scope::{Interval, Scope};
use super::{member::ordinary, report::Report};
use crate::engine::{Step, Tree};

/// With costly expressions, a light node is guessed to take at most this many nanoseconds.
const LIGHT_COST: f64 = 3e7;

/// Which goals a family's roots take together.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Sharing {
    /// A root has one goal and one multiplicity.
    None,
    /// It has one Frobenius number and one multiplicity.
    Genera,
    /// It has one multiplicity.
    Goals,
    /// There is one root.
    All,
}

type Plant = dyn Fn(&Scope, u32) -> Option<Level> + Send + Sync;

/// How a family's semigroups are gone through, for one question.
pub(super) struct Roots {
    sharing: Sharing,
    /// The multiplicities of the family's ordinary semigroups that no root has. N's is 1.
    ordinary: Interval,
    plant: Box<Plant>,
}

impl Roots {
    /// `plant` gives the root for one of a scope's [`multiplicities`](Scope::multiplicities),
    /// or is given 0 if there is one root.
    pub fn new<B: Branch>(
        sharing: Sharing,
        ordinary: Interval,
        plant: impl Fn(&Scope, u32) -> Option<B> + Send + Sync + 'static,
    ) -> Self {
        let plant = move |scope: &Scope, m| Some(Level::Branch(Box::new(plant(scope, m)?)));
        Self { sharing, ordinary, plant: Box::new(plant) }
    }
}

pub(super) struct Forest {
    pub roots: Roots,
    /// All the goals. A largest generator in it is the last of `largest_generators`.
    pub scope: Scope,
    pub largest_generators: Option<Interval>,
    /// Whether a genus is listed one Frobenius number after another, though none is given.
    pub by_frobenius: bool,
    /// How many times longer a visit takes than the branches assume.
    pub slowdown: f64,
}

pub(super) enum Level {
    Job,
    Genus(Scope),
    Goal(Scope),
    Ordinary(Scope),
    Branch(Box<dyn AnyBranch>),
}

/// A branch whose type is hidden, so that the engine is compiled once for all the families.
pub(super) trait AnyBranch {
    fn children(&self, children: &mut Vec<(Step, Level)>);
    fn cost(&self) -> f64;
    fn is_light(&self) -> bool;
    fn report(&self, report: &mut Report);
}

impl<B: Branch> AnyBranch for B {
    fn children(&self, children: &mut Vec<(Step, Level)>) {
        let mut push = |step, child| children.push((step, Level::Branch(Box::new(child))));
        Branch::children(self, &mut push);
    }

    fn cost(&self) -> f64 {
        Branch::cost(self)
    }

    fn is_light(&self) -> bool {
        Branch::is_light(self)
    }

    fn report(&self, report: &mut Report) {
        Branch::report(self, report);
    }
}

impl Forest {
    pub fn report(&self, level: &Level, report: &mut Report) {
        match level {
            Level::Branch(branch) => branch.report(report),
            Level::Ordinary(scope) => self.ordinary(scope).for_each(|m| report.visit(&ordinary(m))),
            // These are offered only when they have no children.
            Level::Job | Level::Genus(_) | Level::Goal(_) => {}
        }
    }

    fn ordinary(&self, scope: &Scope) -> impl Iterator<Item = u32> {
        let possible = Interval::new(1, scope.multiplicities().last.max(1));
        self.roots.ordinary.meet(possible).values().filter(|&m| scope.has_ordinary(m))
    }

    fn genera(&self, children: &mut Vec<(Step, Level)>) {
        match self.scope.genus.filter(|_| self.roots.sharing == Sharing::None) {
            Some(genera) => children.extend(genera.values().map(|genus| {
                let scope = Scope { genus: Some(Interval::only(genus)), ..self.scope };
                (genus as Step, Level::Genus(scope))
            })),
            None => children.push((0, Level::Genus(self.scope))),
        }
    }

    fn goals(&self, scope: &Scope, children: &mut Vec<(Step, Level)>) {
        let is_split = match self.roots.sharing {
            Sharing::None if scope.frobenius.is_some() => true,
            Sharing::None => self.by_frobenius && !scope.genera().is_empty(),
            sharing => sharing == Sharing::Genera,
        };
        let mut push = |step: u32, scope| children.push((step as Step, Level::Goal(scope)));
        match self.largest_generators {
            Some(all) => {
                all.values().for_each(|n| push(n, Scope { largest_generator: Some(n), ..*scope }));
            }
            None if is_split => {
                for frobenius in scope.frobenius_numbers().values() {
                    push(frobenius, Scope { frobenius: Some(Interval::only(frobenius)), ..*scope });
                }
            }
            None => push(0, *scope),
        }
    }

    fn multiplicities(&self, scope: &Scope, children: &mut Vec<(Step, Level)>) {
        let root = |m| Some((m as Step, (self.roots.plant)(scope, m)?));
        match self.roots.sharing {
            _ if scope.multiplicities().is_empty() => {}
            Sharing::All => children.extend(root(0)),
            _ => children.extend(scope.multiplicities().values().filter_map(root)),
        }
    }
}

impl Tree for Forest {
    type Node = Level;

    fn root(&self) -> Level {
        Level::Job
    }

    fn children(&self, level: &Level, children: &mut Vec<(Step, Level)>) {
        let shares = self.roots.sharing != Sharing::None;
        let with_ordinary = match level {
            Level::Job => {
                self.genera(children);
                shares.then_some(self.scope)
            }
            Level::Genus(scope) => return self.goals(scope, children),
            Level::Goal(scope) => {
                self.multiplicities(scope, children);
                (!shares).then_some(*scope)
            }
            Level::Ordinary(_) => return,
            Level::Branch(branch) => return branch.children(children),
        };
        let with_ordinary = with_ordinary.filter(|scope| self.ordinary(scope).next().is_some());
        children.extend(with_ordinary.map(|scope| (LAST, Level::Ordinary(scope))));
    }

    fn cost(&self, level: &Level) -> f64 {
        match level {
            Level::Branch(branch) => branch.cost() * self.slowdown,
            Level::Job | Level::Ordinary(_) => 1000.0,
            Level::Genus(_) | Level::Goal(_) => {
                let mut children = Vec::new();
                self.children(level, &mut children);
                1.0 + children.iter().map(|(_, child)| self.cost(child)).sum::<f64>()
            }
        }
    }

    fn is_light(&self, level: &Level) -> bool {
        matches!(level, Level::Branch(branch) if branch.is_light())
            && (self.slowdown < 4.0 || self.cost(level) < LIGHT_COST)
    }
}
