//! The tree of tasks.
//!
//! A semigroup is fixed by its conductor and the generators below it. So a path is the
//! multiplicity, the Frobenius number and the further left generators, ascending, and the step 0
//! ends it. A node is left out only if nothing is to be found in it, so stored tasks keep their
//! meaning under stronger cuts. A find is the tally key `[conductor, left generators...]`.

use super::monoid::{EliahouClass, Monoid};
use crate::engine::{CountedTree, Failure, Step, Tally, Tree, wide_key};
use crate::{engine::simd::Simd, job::Reach};

/// Above every Eliahou number within the limits, and far from overflow.
const HIGHEST_THRESHOLD: i32 = 1 << 20;
/// The guessed nanoseconds for building one monoid and choosing its next generators.
const MONOID_COST: f64 = 2500.0;

/// The semigroups within `reach` whose Eliahou number is below `below`.
#[derive(Clone, Copy)]
pub(super) struct EliahouSearch {
    pub reach: Reach,
    pub below: i32,
}

/// The semigroups that one part of the search looks among.
pub(super) enum EliahouNode {
    Root,
    Multiplicity(i32),
    /// Its first monoid is built late, as every task passes by many classes that it does not enter.
    Class(EliahouClass),
    /// The semigroups whose left generators begin with this monoid's.
    Open(Monoid),
    /// One semigroup, with its key if it is a find.
    Closed(Option<Vec<u16>>),
}

impl EliahouSearch {
    /// The most that the genus can be. Apart from N, it is below the conductor.
    pub fn genus(self) -> i32 {
        match self.reach {
            Reach::Genus(genus) => genus as i32,
            Reach::Conductor(conductor) => conductor.saturating_sub(1) as i32,
        }
    }

    /// The most that the conductor can be, which is twice the genus.
    pub fn conductor(self) -> i32 {
        match self.reach {
            Reach::Genus(genus) => 2 * genus as i32,
            Reach::Conductor(conductor) => conductor as i32,
        }
    }

    /// The conductors that are not ruled out at once: m does not divide F, and below depth 4 the
    /// Eliahou number is never negative.
    fn conductors(self, multiplicity: i32) -> impl Iterator<Item = i32> {
        let least = if self.below > 0 { multiplicity } else { 3 * multiplicity + 1 };
        (least..=self.conductor()).filter(move |conductor| (conductor - 1) % multiplicity != 0)
    }

    fn class(self, multiplicity: i32, conductor: i32) -> EliahouNode {
        if conductor == multiplicity {
            // An ordinary semigroup has no left generator, and its Eliahou number is 0.
            return EliahouNode::Closed(Some(vec![conductor as u16]));
        }
        let below = self.below.clamp(-HIGHEST_THRESHOLD, HIGHEST_THRESHOLD);
        EliahouNode::Class(EliahouClass::new(multiplicity, conductor, self.genus(), below))
    }
}

fn open(class: EliahouClass) -> EliahouNode {
    Monoid::first(class).map_or(EliahouNode::Closed(None), EliahouNode::Open)
}

fn search(monoid: &Monoid, finds: &mut Tally) {
    if let Some(key) = monoid.find() {
        finds.add(&wide_key(&key), 1);
    }
    monoid.extensions().for_each(|(_, larger)| search(&larger, finds));
}

impl Tree for EliahouSearch {
    type Node = EliahouNode;

    fn root(&self) -> EliahouNode {
        EliahouNode::Root
    }

    fn children(&self, node: &EliahouNode, children: &mut Vec<(Step, EliahouNode)>) {
        match node {
            EliahouNode::Root => children
                .extend((1..=self.genus() + 1).map(|m| (m as Step, EliahouNode::Multiplicity(m)))),
            // N has the Eliahou number 0, and takes the step 0 for its Frobenius number -1.
            EliahouNode::Multiplicity(1) => {
                children.push((0, EliahouNode::Closed((self.below > 0).then(|| vec![0]))))
            }
            &EliahouNode::Multiplicity(m) => {
                children.extend(self.conductors(m).map(|c| ((c - 1) as Step, self.class(m, c))));
            }
            &EliahouNode::Class(class) => self.children(&open(class), children),
            EliahouNode::Open(monoid) => {
                children.push((0, EliahouNode::Closed(monoid.find())));
                children.extend(
                    monoid
                        .extensions()
                        .map(|(generator, larger)| (generator, EliahouNode::Open(larger))),
                );
            }
            EliahouNode::Closed(_) => {}
        }
    }

    fn cost(&self, node: &EliahouNode) -> f64 {
        match node {
            EliahouNode::Root => {
                (1..=self.genus() + 1).map(|m| self.cost(&EliahouNode::Multiplicity(m))).sum()
            }
            &EliahouNode::Multiplicity(m) => {
                1.0 + self.conductors(m).map(|c| self.cost(&self.class(m, c))).sum::<f64>()
            }
            &EliahouNode::Class(class) => self.cost(&open(class)),
            EliahouNode::Open(monoid) => MONOID_COST * monoid.likely_descendants(),
            // This stands for the work of its parent.
            EliahouNode::Closed(_) => MONOID_COST,
        }
    }

    fn is_light(&self, node: &EliahouNode) -> bool {
        match node {
            EliahouNode::Root | EliahouNode::Multiplicity(_) => false,
            &EliahouNode::Class(class) => self.is_light(&open(class)),
            EliahouNode::Open(monoid) => monoid.most_descendants() < 30_000.0,
            EliahouNode::Closed(_) => true,
        }
    }
}

impl CountedTree for EliahouSearch {
    type Kernel = Tally;

    fn kernel(&self, _: Simd) -> Tally {
        Tally::default()
    }

    fn count(&self, finds: &mut Tally, node: &EliahouNode) {
        match node {
            &EliahouNode::Class(class) => self.count(finds, &open(class)),
            EliahouNode::Open(monoid) => search(monoid, finds),
            EliahouNode::Closed(Some(key)) => finds.add(&wide_key(key), 1),
            // These come here only if they have no children, and then they are empty.
            EliahouNode::Root | EliahouNode::Multiplicity(_) | EliahouNode::Closed(None) => {}
        }
    }

    fn drain(&self, finds: &mut Tally) -> Result<Tally, Failure> {
        Ok(std::mem::take(finds))
    }
}
