//! Goes through the semigroups with at most a given number of minimal generators, by ascending
//! generators, which is the order of a list.
//!
//! The Apéry set has m elements, none above F + m, and a few generators have only so many sums
//! that small. That bounds the multiplicity, and each further generator. A step is the next one.

use super::branch::{FamilyBranch, LAST};
use super::generators::add_generator;
use super::member::{AperySet, WithGenerators};
use super::{ranges::InvariantRanges, reporter::Reporter};
use crate::{engine::Step, model::invariant::Semigroup};

/// The semigroups of one goal whose least generators are given.
#[derive(Clone)]
pub(super) struct FewGenerators {
    genus: Option<u32>,
    frobenius: Option<u32>,
    /// No Apéry element of the goal is above this.
    top: u32,
    /// Of the monoid that the generators give. An entry above `top` stands for any such.
    apery: Vec<u32>,
    generators: Vec<u64>,
    /// How many more generators may be chosen.
    spare: u32,
}

impl FewGenerators {
    pub fn root(goal: &InvariantRanges, multiplicity: u32) -> Option<Self> {
        let (genus, frobenius) = (goal.genus.map(|g| g.last), goal.frobenius.map(|f| f.last));
        let top = goal.frobenius_numbers().last + multiplicity;
        let spare = goal.most_generators.min(multiplicity).saturating_sub(1);
        (sums(top / (multiplicity + 1), spare) >= multiplicity).then_some(())?;
        let above = |residue: u32| {
            top + 1 + (residue + multiplicity - (top + 1) % multiplicity) % multiplicity
        };
        let apery = [0].into_iter().chain((1..multiplicity).map(above)).collect();
        let root =
            Self { genus, frobenius, top, apery, generators: vec![multiplicity.into()], spare };
        root.has_enough_gaps(&root.apery).then_some(root)
    }

    fn multiplicity(&self) -> u32 {
        self.apery.len() as u32
    }

    fn last(&self) -> u32 {
        self.generators[self.generators.len() - 1] as u32
    }

    fn has(&self, x: u32) -> bool {
        x >= self.apery[(x % self.multiplicity()) as usize]
    }

    /// If not, no further generator helps.
    fn has_enough_gaps(&self, apery: &[u32]) -> bool {
        self.frobenius.is_none_or(|frobenius| !AperySet(apery).contains(frobenius.into()))
            && self.genus.is_none_or(|genus| AperySet(apery).genus() >= genus.into())
    }

    /// Whether the monoid itself is of the goal, given that it has enough gaps.
    fn is_reached(&self, apery: &[u32]) -> bool {
        apery.iter().all(|&element| element <= self.top)
            && self.genus.is_none_or(|genus| AperySet(apery).genus() == u64::from(genus))
    }

    /// Whether the goal may be reached with no further generator below `least`.
    fn has_room(&self, apery: &[u32], least: u32, spare: u32) -> bool {
        let multiplicity = self.multiplicity();
        let known = apery.iter().filter_map(|&element| self.top.checked_sub(element));
        let mut elements = known.scan(0, |sum, room| {
            *sum += sums(room / least, spare);
            Some(*sum)
        });
        let members = |&element: &u32| least.saturating_sub(element).div_ceil(multiplicity);
        elements.any(|sum| sum >= multiplicity)
            && self
                .genus
                .is_none_or(|genus| least - apery.iter().map(members).sum::<u32>() <= genus)
    }

    /// The largest integer that can be the next generator.
    fn horizon(&self) -> u32 {
        let (mut low, mut high) = (self.last(), self.top);
        while low < high {
            let middle = (low + high).div_ceil(2);
            if self.has_room(&self.apery, middle, self.spare) {
                low = middle
            } else {
                high = middle - 1
            }
        }
        low
    }

    /// The children that add a generator, by ascending step.
    fn larger(&self) -> Vec<Self> {
        let (multiplicity, mut larger) = (self.multiplicity(), Vec::new());
        if self.spare == 0 {
            return larger;
        }
        // The last generator must bring in the largest integer that may be in each open residue.
        let open = (0..multiplicity).filter(|&residue| self.apery[residue as usize] > self.top);
        let open = open.map(|residue| self.top - (self.top - residue) % multiplicity);
        let needed: Vec<u32> = open.filter(|_| self.spare == 1).take(4).collect();
        let gives = |generator: u32, x: u32| {
            std::iter::successors(x.checked_sub(generator), |rest| rest.checked_sub(generator))
                .any(|rest| self.has(rest))
        };
        let (horizon, mut apery) = (self.horizon(), Vec::new());
        for &least in &self.apery[1..] {
            let above = least.saturating_sub(horizon).div_ceil(multiplicity).max(1);
            let lower = (self.last() + 1..=least.saturating_sub(above * multiplicity)).rev();
            for next in lower
                .step_by(multiplicity as usize)
                .filter(|&next| needed.iter().all(|&x| gives(next, x)))
            {
                apery.clone_from(&self.apery);
                add_generator(&mut apery, next);
                // A lower generator of the same residue generates all that a higher one does.
                if !self.has_enough_gaps(&apery) {
                    break;
                }
                let spare = self.spare - 1;
                if self.is_reached(&apery) || spare > 0 && self.has_room(&apery, next + 1, spare) {
                    let generators = [&self.generators[..], &[next.into()]].concat();
                    larger.push(Self {
                        apery: std::mem::take(&mut apery),
                        generators,
                        spare,
                        ..*self
                    });
                }
            }
        }
        larger.sort_unstable_by_key(Self::last);
        larger
    }
}

/// The number of sums of at most `terms` of `generators` integers, or 2^16 if that is less.
fn sums(terms: u32, generators: u32) -> u32 {
    const MANY: u64 = 1 << 16;
    let (fewer, more) = (u64::from(terms.min(generators)), u64::from(terms.max(generators)));
    let grow = |count: u64, step: u64| Some(count * (more + step) / step).filter(|&own| own < MANY);
    (1..=fewer).try_fold(1, grow).unwrap_or(MANY) as u32
}

impl FamilyBranch for FewGenerators {
    fn children(&self, child: &mut impl FnMut(Step, Self)) {
        let larger = self.larger();
        let has_own = !larger.is_empty() && self.is_reached(&self.apery);
        larger.into_iter().for_each(|next| child(next.last() as Step, next));
        if has_own {
            child(LAST, Self { spare: 0, ..self.clone() });
        }
    }

    fn cost(&self) -> f64 {
        let multiplicity = f64::from(self.multiplicity());
        if self.spare == 0 {
            return 200.0 + 5.0 * multiplicity;
        }
        let choices = f64::from(self.horizon() - self.last());
        let of_last = 600.0
            + 40.0 * multiplicity
            + choices * if self.spare == 1 { 15.0 } else { 30.0 + 3.0 * multiplicity };
        // About every other integer below the horizon is a child, and the horizon comes nearer.
        (1..self.spare.min(12))
            .fold(of_last, |cost, level| cost * (choices / f64::from(4 * level)).max(1.0))
    }

    fn is_light(&self) -> bool {
        self.spare <= 1
    }

    fn report(&self, report: &mut Reporter) {
        self.larger().iter().for_each(|child| child.report(report));
        if self.is_reached(&self.apery) {
            report.visit(&WithGenerators(AperySet(&self.apery), &self.generators));
        }
    }
}
