//! The tree of tasks.
//!
//! A semigroup is fixed by its conductor and the generators below it. So a path is the
//! multiplicity, the Frobenius number and the further left generators, ascending, and the step 0
//! ends it. A node is left out only if nothing is to be found in it, so stored tasks keep their
//! meaning under stronger cuts. A find is the tally key `[conductor, left generators...]`.

use super::monoid::{Class, Monoid};
use crate::engine::{Failure, Search, Step, Tally, Tree, wide_key};
use crate::{engine::simd::Simd, job::Reach};

/// Above every Eliahou number within the limits, and far from overflow.
const HIGHEST_THRESHOLD: i32 = 1 << 20;
/// The guessed nanoseconds for building one monoid and choosing its next generators.
const MONOID_COST: f64 = 2500.0;

/// The semigroups within `reach` whose Eliahou number is below `below`.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub reach: Reach,
    pub below: i32,
}

/// The semigroups that one part of the search looks among.
pub(super) enum Region {
    Root,
    Multiplicity(i32),
    /// Its first monoid is built late, as every task passes by many classes that it does not enter.
    Class(Class),
    /// The semigroups whose left generators begin with this monoid's.
    Open(Monoid),
    /// One semigroup, with its key if it is a find.
    Closed(Option<Vec<u16>>),
}

impl Goal {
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

    fn class(self, multiplicity: i32, conductor: i32) -> Region {
        if conductor == multiplicity {
            // An ordinary semigroup has no left generator, and its Eliahou number is 0.
            return Region::Closed(Some(vec![conductor as u16]));
        }
        let below = self.below.clamp(-HIGHEST_THRESHOLD, HIGHEST_THRESHOLD);
        Region::Class(Class::new(multiplicity, conductor, self.genus(), below))
    }
}

fn open(class: Class) -> Region {
    Monoid::first(class).map_or(Region::Closed(None), Region::Open)
}

fn search(monoid: &Monoid, finds: &mut Tally) {
    if let Some(key) = monoid.find() {
        finds.add(&wide_key(&key), 1);
    }
    monoid.extensions().for_each(|(_, larger)| search(&larger, finds));
}

impl Tree for Goal {
    type Node = Region;

    fn root(&self) -> Region {
        Region::Root
    }

    fn children(&self, node: &Region, children: &mut Vec<(Step, Region)>) {
        match node {
            Region::Root => children
                .extend((1..=self.genus() + 1).map(|m| (m as Step, Region::Multiplicity(m)))),
            // N has the Eliahou number 0, and takes the step 0 for its Frobenius number -1.
            Region::Multiplicity(1) => {
                children.push((0, Region::Closed((self.below > 0).then(|| vec![0]))))
            }
            &Region::Multiplicity(m) => {
                children.extend(self.conductors(m).map(|c| ((c - 1) as Step, self.class(m, c))));
            }
            &Region::Class(class) => self.children(&open(class), children),
            Region::Open(monoid) => {
                children.push((0, Region::Closed(monoid.find())));
                children.extend(
                    monoid
                        .extensions()
                        .map(|(generator, larger)| (generator, Region::Open(larger))),
                );
            }
            Region::Closed(_) => {}
        }
    }

    fn cost(&self, node: &Region) -> f64 {
        match node {
            Region::Root => {
                (1..=self.genus() + 1).map(|m| self.cost(&Region::Multiplicity(m))).sum()
            }
            &Region::Multiplicity(m) => {
                1.0 + self.conductors(m).map(|c| self.cost(&self.class(m, c))).sum::<f64>()
            }
            &Region::Class(class) => self.cost(&open(class)),
            Region::Open(monoid) => MONOID_COST * monoid.likely_descendants(),
            // This stands for the work of its parent.
            Region::Closed(_) => MONOID_COST,
        }
    }

    fn is_light(&self, node: &Region) -> bool {
        match node {
            Region::Root | Region::Multiplicity(_) => false,
            &Region::Class(class) => self.is_light(&open(class)),
            Region::Open(monoid) => monoid.most_descendants() < 30_000.0,
            Region::Closed(_) => true,
        }
    }
}

impl Search for Goal {
    type Kernel = Tally;

    fn kernel(&self, _: Simd) -> Tally {
        Tally::default()
    }

    fn count(&self, finds: &mut Tally, node: &Region) {
        match node {
            &Region::Class(class) => self.count(finds, &open(class)),
            Region::Open(monoid) => search(monoid, finds),
            Region::Closed(Some(key)) => finds.add(&wide_key(key), 1),
            // These come here only if they have no children, and then they are empty.
            Region::Root | Region::Multiplicity(_) | Region::Closed(None) => {}
        }
    }

    fn drain(&self, finds: &mut Tally) -> Result<Tally, Failure> {
        Ok(std::mem::take(finds))
    }
}
