//! The passes over one class. Each counts it once, with one marking.
//!
//! The order of a class's passes is part of the stored format.

use super::algebra::{self, TIMES_RIGHT_LESS_ONE};
use super::classes::may_match;
use super::part::{self, Part};
use super::reading::{GapSum, Group};
use super::tree::MarkedTree;
use crate::engine::bits::{positions, up_to};
use crate::language::{Cell, Expression};
use crate::routes::halves::classes::{Class, least_genus, possible_genera};
use crate::routes::halves::tuned::term_keys::{GENUS_AT, MARKS_AT};
use crate::routes::halves::tuned::{MOST_PLANES, Marking, Planes};
use std::ops::RangeInclusive;

pub(super) struct Pass {
    pub meaning: Meaning,
    pub marking: Marking,
    /// It is added to the key of each term.
    pub base: u64,
    /// The positions that are not before a second largest gap.
    pub choosable: u128,
}

impl Pass {
    fn new(meaning: Meaning, marking: Marking, base: u64) -> Self {
        Self { meaning, marking, base, choosable: u128::MAX }
    }
}

/// All that is needed to turn a pass's terms into rows. Passes with one meaning share their terms.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Meaning {
    /// These two are 0 if the question does not read them.
    pub multiplicity: u32,
    pub frobenius: u32,
    /// The terms are right up to the last of these, and wanted from the first.
    pub genera: RangeInclusive<u32>,
    pub tests: Tests,
    pub digit: Digit,
}

/// The tested integers of a class, and which of them a pass makes members.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Tests {
    /// Those that are gaps in the whole class.
    pub gaps: Vec<u32>,
    /// Those that the class does not settle, and the filter does not demand.
    pub undecided: Vec<u32>,
    /// Bit i stands for the undecided integer i.
    pub members: u32,
}

/// Which part of a mean a pass sums: one digit of the terms of one atom, less their least.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Digit {
    pub atom: usize,
    /// Of its lowest bit.
    pub place: u32,
    pub least: i128,
}

impl MarkedTree {
    /// Calls `pass` with each pass over a class with m < F, and all the semigroups that it counts.
    pub fn passes(&self, multiplicity: u32, frobenius: u32, pass: &mut dyn FnMut(Pass, Part)) {
        let last_genus = match self.reading.goes_by_next_genus() {
            true => self.classes.last_genus_of_any(multiplicity),
            false => self.classes.last_genus(multiplicity, frobenius + 1),
        };
        let mut class = ClassPasses { tree: self, multiplicity, frobenius, pass };
        match (&self.reading.group, last_genus) {
            (_, None) => {}
            (&Group::Generators { left, children }, Some(last)) => {
                class.of_generators(left, children, last)
            }
            (Group::Type | Group::MeanType { .. }, Some(last)) => class.of_type(last),
            (Group::Colour(colour), Some(last)) => class.of_gaps(colour.as_ref(), None, last),
            (Group::Sums(sums), Some(last)) => {
                (0..).zip(sums).for_each(|(atom, sum)| class.of_gaps(Some(sum), Some(atom), last));
            }
        }
    }
}

/// The key of the least genus with this Frobenius number.
fn base(frobenius: u32) -> u64 {
    u64::from(least_genus(frobenius)) << GENUS_AT
}

struct ClassPasses<'a> {
    tree: &'a MarkedTree,
    multiplicity: u32,
    frobenius: u32,
    pass: &'a mut dyn FnMut(Pass, Part),
}

impl ClassPasses<'_> {
    fn meaning(&self, last_genus: u32) -> Meaning {
        let reading = &self.tree.reading;
        Meaning {
            multiplicity: if reading.multiplicity { self.multiplicity } else { 0 },
            frobenius: if reading.frobenius { self.frobenius } else { 0 },
            genera: self.tree.classes.first_genus..=last_genus,
            tests: Tests::default(),
            digit: Digit::default(),
        }
    }

    /// The class of this multiplicity and a Frobenius number up to a genus, with the marks of the
    /// positions that are chosen throughout it.
    fn whole(&self, frobenius: u32, last_genus: u32, marking: &Marking) -> Option<Part> {
        let budget = last_genus.min(frobenius).checked_sub(least_genus(frobenius))?;
        let (half, chosen) =
            part::whole(Class { multiplicity: self.multiplicity, frobenius, budget })?;
        let generator = if half.members == 0 { marking.units.generator } else { 0 };
        let marks = marking.measure(chosen) * marking.units.forced + generator;
        marking.required_with_forced(&half).map(|_| Part { half, marks })
    }

    fn offer(&mut self, frobenius: u32, last_genus: u32, pass: Pass) {
        if let Some(part) = self.whole(frobenius, last_genus, &pass.marking) {
            (self.pass)(pass, part);
        }
    }

    fn of_type(&mut self, last: u32) {
        let (meaning, marking) = (self.meaning(last), Marking::NONE);
        self.offer(self.frobenius, last, Pass::new(meaning, marking, base(self.frobenius)));
    }

    /// The class itself, and then its children, by how far their Frobenius number is above its own.
    fn of_generators(&mut self, left: bool, children: bool, last: u32) {
        let (multiplicity, parent, reading) =
            (self.multiplicity, self.frobenius, &self.tree.reading);
        let own = Marking {
            units: algebra::units_of_generators(left, children),
            uncharged: if left { u128::MAX } else { 0 },
            ..Marking::NONE
        };
        let pass = Pass::new(self.meaning(last), own.clone(), base(parent));
        self.offer(parent, last + u32::from(reading.goes_by_next_genus()), pass);
        if !reading.goes_by_parent() {
            return;
        }
        for distance in (1..=multiplicity).filter(|y| (parent + y) % multiplicity != 0) {
            let before = up_to(distance - 1);
            let mut marking = Marking { plane_count: 1, uncharged: own.uncharged | before, ..own };
            marking.values[0] = before & !1;
            marking.required = u128::from(distance < multiplicity) << distance;
            // The terms go to the parent's genus.
            let base = base(parent + distance) - (1 << GENUS_AT) + TIMES_RIGHT_LESS_ONE;
            self.offer(
                parent + distance,
                last + 1,
                Pass { meaning: self.meaning(last), marking, base, choosable: !before },
            );
        }
    }

    /// For each genus if the gaps' terms depend on it, for each digit of those terms, and for each
    /// set of tested integers. With no `atom`, the terms are colours.
    fn of_gaps(&mut self, sum: Option<&GapSum>, atom: Option<usize>, last: u32) {
        let (multiplicity, frobenius) = (self.multiplicity, self.frobenius);
        let all = self.meaning(last);
        let mut ranges = vec![all.genera.clone()];
        if sum.is_some_and(GapSum::reads_genus) {
            let genera = possible_genera(multiplicity, frobenius + 1).filter(|&genus| {
                all.genera.contains(&genus)
                    && may_match(&self.tree.question, genus, multiplicity, frobenius + 1)
            });
            ranges = genera.map(|genus| genus..=genus).collect();
        }
        for genera in ranges {
            let class =
                Cell::of_class((*genera.end()).into(), multiplicity.into(), frobenius.into());
            let terms = (1..=frobenius).map(|gap| sum.map_or(0, |sum| sum.term(&class, gap)));
            let terms: Vec<i128> = terms.collect();
            let least = terms.iter().copied().min().filter(|_| atom.is_some()).unwrap_or(0);
            let widest = terms.iter().map(|term| term.abs_diff(least)).fold(1, u128::max);
            for place in (0..=widest.ilog2()).step_by(MOST_PLANES) {
                let digit_of = |gap: u32| (terms[gap as usize - 1].abs_diff(least) >> place) as u8;
                let (marking, of_all) = self.valued(sum.is_some(), atom.is_some(), digit_of);
                let digit = Digit { atom: atom.unwrap_or(0), place, least };
                let meaning = Meaning { genera: genera.clone(), digit, ..all.clone() };
                let base = base(frobenius) + (u64::from(of_all) << MARKS_AT);
                self.with_tests(&Pass::new(meaning, marking, base));
            }
        }
    }

    /// The marking in which a position p is worth the gap F - p, and the value of the gaps of a
    /// semigroup with no member or chosen position.
    fn valued(&self, has_values: bool, is_sum: bool, value: impl Fn(u32) -> u8) -> (Marking, u32) {
        let (frobenius, half) = (self.frobenius, (self.frobenius - 1) / 2);
        let planes = |gap_of: &dyn Fn(u32) -> u32| {
            let mut planes = Planes::default();
            for position in 1..=half {
                for bit in positions(value(gap_of(position)).into()) {
                    planes[bit as usize] |= 1 << position;
                }
            }
            planes
        };
        let marking = Marking {
            plane_count: if is_sum { MOST_PLANES } else { has_values.into() },
            values: planes(&|position| frobenius - position),
            lost_values: planes(&|position| position),
            units: if is_sum { algebra::UNITS_OF_SUMS } else { algebra::UNITS_OF_COLOURS },
            ..Marking::NONE
        };
        (marking, (1..=frobenius / 2).chain([frobenius]).map(|gap| u32::from(value(gap))).sum())
    }

    /// Offers the pass once for each set of the undecided integers that can be members together.
    fn with_tests(&mut self, pass: &Pass) {
        let (multiplicity, frobenius, reading) =
            (self.multiplicity, self.frobenius, &self.tree.reading);
        let class = Cell::of_class(0, multiplicity.into(), frobenius.into());
        // Any other number is no gap.
        let possible_gaps = |integers: &[Expression]| {
            let values = integers.iter().filter_map(|x| x.evaluate_cell(&class).ok());
            let values = values.filter(|x| x.is_integer()).flat_map(|x| u32::try_from(*x.numer()));
            let mut gaps: Vec<_> =
                values.filter(|&x| x <= frobenius && !x.is_multiple_of(multiplicity)).collect();
            gaps.sort_unstable();
            gaps.dedup();
            gaps
        };
        let is_gap = |x: &u32| *x < multiplicity || *x == frobenius;
        let demanded = possible_gaps(&reading.demanded);
        let tested = possible_gaps(&reading.tested).into_iter().filter(|x| !demanded.contains(x));
        let (gaps, undecided): (Vec<_>, Vec<_>) = tested.partition(is_gap);
        let whole = self.whole(frobenius, *pass.meaning.genera.end(), &pass.marking);
        let Some(whole) = whole.filter(|_| !demanded.iter().any(is_gap)) else { return };
        for members in 0..1u32 << undecided.len() {
            let chosen = positions(members.into()).map(|place| undecided[place as usize]);
            let mut all = demanded.iter().copied().chain(chosen);
            let Some(half) = all.try_fold(whole.half, part::with_member) else { continue };
            let tests = Tests { gaps: gaps.clone(), undecided: undecided.clone(), members };
            let meaning = Meaning { tests, ..pass.meaning.clone() };
            (self.pass)(
                Pass { meaning, marking: pass.marking.clone(), ..*pass },
                Part { half, ..whole },
            );
        }
    }
}
