//! Goes through all the semigroups of one multiplicity, by ascending generators, which is the order
//! of a list. It works on Apéry sets, so its time depends on the multiplicity and not on the genus.
//!
//! A step is the next generator.

use super::branch::{FamilyBranch, LAST, VISIT_COST, power};
use super::reporter::Reporter;
use super::{member::AperySet, ranges::InvariantRanges};
use crate::{engine::Step, model::invariant::Semigroup};

/// The semigroups of one goal whose least generators are given.
#[derive(Clone)]
pub(super) struct GeneratorBranch {
    target: GeneratorGoal,
    /// Of the least semigroup that has those generators and every integer from the ceiling on.
    apery: Vec<u32>,
    last: u32,
    /// How many more generators may be chosen.
    spare: u32,
    /// Whether there is no further generator to be chosen.
    ended: bool,
}

#[derive(Clone, Copy)]
struct GeneratorGoal {
    genus: Option<u32>,
    /// The Frobenius number or the largest generator, which the chosen generators must not reach.
    wall: Option<u32>,
    wall_is_generator: bool,
    /// No semigroup of the goal has a gap from here on.
    ceiling: u32,
}

impl GeneratorBranch {
    pub fn root(goal: &InvariantRanges, multiplicity: u32) -> Option<Self> {
        let (genus, frobenius) = (goal.genus.map(|g| g.last), goal.frobenius.map(|f| f.last));
        let (wall, wall_is_generator) =
            (goal.largest_generator.or(frobenius), goal.largest_generator.is_some());
        let ceiling = match goal.largest_generator {
            // With generators from m to n whose gcd is 1, every Apéry element is below mn.
            Some(largest) => multiplicity * largest,
            None => goal.frobenius_numbers().last + 1,
        };
        let spare = goal.most_generators.saturating_sub(1 + u32::from(wall_is_generator));
        Self::new(GeneratorGoal { genus, wall, wall_is_generator, ceiling }, multiplicity, spare)
    }

    fn new(target: GeneratorGoal, multiplicity: u32, spare: u32) -> Option<Self> {
        let mut apery = vec![0; multiplicity as usize];
        for member in (target.ceiling..).take(apery.len()).filter(|x| x % multiplicity > 0) {
            apery[(member % multiplicity) as usize] = member;
        }
        let root = Self { target, apery, last: multiplicity, spare, ended: false };
        (multiplicity <= target.ceiling && target.allows(&root.apery)).then_some(root)
    }

    /// The largest integer that can be the next generator.
    fn horizon(&self) -> u32 {
        let by_wall = self.target.wall.unwrap_or(self.target.ceiling) - 1;
        let Some(genus) = self.target.genus else { return by_wall };
        // The gaps below it stay, and there may be no more of them than the genus.
        let multiplicity = self.apery.len() as u32;
        let (mut low, mut high) = (self.last, by_wall);
        while low < high {
            let middle = (low + high).div_ceil(2);
            let members =
                self.apery.iter().map(|&w| middle.saturating_sub(w).div_ceil(multiplicity));
            if middle - members.sum::<u32>() <= genus { low = middle } else { high = middle - 1 }
        }
        low
    }

    /// The children that add a generator, by descending step.
    fn larger(&self) -> Vec<Self> {
        let mut larger = Vec::new();
        if self.ended
            || self.spare == 0
            || self.target.genus == Some(AperySet(&self.apery).genus() as u32)
        {
            return larger;
        }
        let (multiplicity, horizon) = (self.apery.len() as u32, self.horizon());
        let mut apery = Vec::new();
        for &least in &self.apery[1..] {
            // A lower generator of the same residue generates all that a higher one does.
            let above = least.saturating_sub(horizon).div_ceil(multiplicity).max(1);
            let mut last = least.saturating_sub(above * multiplicity);
            while last > self.last {
                apery.clone_from(&self.apery);
                add_generator(&mut apery, last);
                if !self.target.allows(&apery) {
                    break;
                }
                let (apery, spare) = (std::mem::take(&mut apery), self.spare - 1);
                larger.push(Self { apery, last, spare, ..*self });
                last -= multiplicity;
            }
        }
        larger.sort_unstable_by_key(|child| child.last);
        larger
    }

    /// A bound on the number of semigroups: the values that each Apéry element can still take.
    fn cases(&self) -> f64 {
        let (multiplicity, top) = (self.apery.len() as u32, self.horizon() + 1);
        let values = |&w: &u32| match self.target.genus {
            Some(_) => w.saturating_sub(self.last).div_ceil(multiplicity).max(1),
            None => (w.min(top + (w + multiplicity - top % multiplicity) % multiplicity))
                .saturating_sub(self.last)
                .div_ceil(multiplicity)
                .max(1),
        };
        let product: f64 = self.apery.iter().map(|w| f64::from(values(w))).product::<f64>();
        let widest = self.apery.iter().map(values).max().filter(|_| self.target.genus.is_some());
        let few = power(f64::from(top - self.last.min(top)) + 1.0, self.spare.min(multiplicity));
        if self.ended { 1.0 } else { few.min(product / f64::from(widest.unwrap_or(1))) }
    }
}

impl GeneratorGoal {
    /// Whether filling the last gaps of this semigroup can meet the genus, and the wall is a gap.
    fn allows(&self, apery: &[u32]) -> bool {
        self.wall.is_none_or(|wall| !AperySet(apery).contains(wall.into()))
            && self.genus.is_none_or(|genus| AperySet(apery).genus() >= genus.into())
    }
}

impl FamilyBranch for GeneratorBranch {
    fn children(&self, child: &mut impl FnMut(Step, Self)) {
        self.larger().into_iter().for_each(|next| child(next.last as Step, next));
        if !self.ended && self.target.genus.is_none() {
            child(LAST, Self { ended: true, ..self.clone() });
        }
    }

    fn cost(&self) -> f64 {
        // The bound overshoots more, the larger it is.
        let root = self.cases().sqrt();
        3.0 * VISIT_COST * root * root.sqrt()
    }

    fn is_light(&self) -> bool {
        self.cases() * (self.apery.len() as f64) < 5e5
    }

    fn report(&self, report: &mut Reporter) {
        self.larger().iter().for_each(|child| child.report(report));
        let GeneratorGoal { genus, wall, wall_is_generator, ceiling } = self.target;
        if let Some(largest) = wall.filter(|_| wall_is_generator) {
            let mut apery = self.apery.clone();
            add_generator(&mut apery, largest);
            // The ceiling shows only where the generators have a common factor.
            if apery.iter().all(|&w| w < ceiling) {
                report.visit(&AperySet(&apery));
            }
        } else if genus.is_none_or(|genus| AperySet(&self.apery).genus() == u64::from(genus)) {
            report.visit(&AperySet(&self.apery));
        }
    }
}

/// Adds the generator once, twice, four times and so on, which gives every multiple.
pub(super) fn add_generator(apery: &mut [u32], generator: u32) {
    let (multiplicity, largest) = (apery.len(), apery.iter().fold(0, |a, &b| a.max(b)));
    let (mut summand, mut step) = (generator, generator as usize % multiplicity);
    while summand < largest && step > 0 {
        for from in 0..multiplicity {
            let to =
                if from + step < multiplicity { from + step } else { from + step - multiplicity };
            apery[to] = apery[to].min(apery[from] + summand);
        }
        summand *= 2;
        step = if 2 * step < multiplicity { 2 * step } else { 2 * step - multiplicity };
    }
}
