//! Which classes (m, F) a question asks about, and which are counted for them.
//!
//! Terms cancel across classes, so what is left out here is part of the stored format. It rests on
//! exact values alone, and on no bound that a later release might tighten.

use super::reading::Reading;
use crate::job::question::Question;
use crate::language::{Cell, Fraction};
use crate::routes::halves::classes::possible_genera;
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct Classes {
    /// By multiplicity and conductor, the last genus that can match.
    wanted: BTreeMap<(u32, u32), u32>,
    /// The same for each multiplicity, over all conductors.
    last_genera: BTreeMap<u32, u32>,
    /// The multiplicity and the conductor of each class that has work.
    pub counted: BTreeSet<(u32, u32)>,
    pub first_genus: u32,
}

/// False if a condition that reads only these three rules them out.
pub(super) fn may_match(
    question: &Question,
    genus: u32,
    multiplicity: u32,
    conductor: u32,
) -> bool {
    let cell = Cell::of_class(genus.into(), multiplicity.into(), i64::from(conductor) - 1);
    let mut conditions = question.filter.iter().filter(|test| test.reads().follows_from_class());
    !conditions.any(|test| test.evaluate_cell(&cell).is_ok_and(|value| value == Fraction::ZERO))
}

fn exists(multiplicity: u32, conductor: u32) -> bool {
    conductor >= multiplicity && !(conductor - 1).is_multiple_of(multiplicity)
}

impl Classes {
    /// The question is within the route's limits.
    pub fn new(question: &Question, reading: &Reading) -> Self {
        let genera = question.genera.clone().unwrap_or(0..=u32::MAX);
        let (first_genus, last_genus) = genera.into_inner();
        let widest = last_genus.saturating_mul(2);
        let conductors = question.frobenius.as_ref().map_or(0..=widest, |numbers| {
            numbers.start() + 1..=widest.min(numbers.end().saturating_add(1))
        });
        let pairs = conductors.flat_map(|c| (1..=c.max(1)).map(move |m| (m, c)));
        let pairs = pairs.filter(|&(m, c)| {
            question.multiplicities.contains(&m) && ((m, c) == (1, 0) || exists(m, c))
        });
        let with_last_genus = |(m, c)| {
            let (least, most) = possible_genera(m, c).into_inner();
            let top = most.min(last_genus);
            let last = (least.max(first_genus)..=top).rfind(|&g| may_match(question, g, m, c))?;
            // Classes with one last genus can share their terms.
            Some(((m, c), if last == top && question.genera.is_some() { last_genus } else { last }))
        };
        let wanted: BTreeMap<_, _> = pairs.filter_map(with_last_genus).collect();

        let mut last_genera = BTreeMap::new();
        for (&(m, _), &last) in &wanted {
            last_genera.entry(m).and_modify(|known| *known = last.max(*known)).or_insert(last);
        }
        let mut counted: BTreeSet<_> = wanted.keys().copied().collect();
        if reading.goes_by_next_genus() {
            for (&m, &last) in &last_genera {
                let reaches =
                    |&c: &u32| exists(m, c) && *possible_genera(m, c).end() >= first_genus;
                counted.extend((m + 1..=2 * (last + 1)).filter(reaches).map(|c| (m, c)));
            }
        }
        Self { wanted, last_genera, counted, first_genus }
    }

    /// `None` if the class is not wanted.
    pub fn last_genus(&self, multiplicity: u32, conductor: u32) -> Option<u32> {
        self.wanted.get(&(multiplicity, conductor)).copied()
    }

    pub fn last_genus_of_any(&self, multiplicity: u32) -> Option<u32> {
        self.last_genera.get(&multiplicity).copied()
    }

    pub fn wanted_count(&self) -> usize {
        self.wanted.len()
    }
}
