//! Which (m, F) classes a job walks, and how the others follow from them.

use crate::job::{Layout, PlainSelection, Tabulation};
use crate::{Error, engine::Tally, model::invariant::Invariant};
use std::{collections::BTreeMap, ops::RangeInclusive};

/// What a plain count can be broken down by.
pub(super) const COLUMNS: [Invariant; 3] =
    [Invariant::Genus, Invariant::Multiplicity, Invariant::Frobenius];

/// The semigroups with one multiplicity m and one Frobenius number F > 2m, to some genus.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Class {
    pub multiplicity: u32,
    pub frobenius: u32,
    /// The most open positions that may be chosen, each of which adds one to the genus.
    pub budget: u32,
}

/// The genus of the irreducible semigroups with this Frobenius number.
pub(super) fn least_genus(frobenius: u32) -> u32 {
    frobenius / 2 + 1
}

/// The genera that simple bounds allow: 1 to m - 1 and F are gaps, and no multiple of m is.
pub(super) fn possible_genera(multiplicity: u32, conductor: u32) -> RangeInclusive<u32> {
    let Some(frobenius) = conductor.checked_sub(1) else { return 0..=0 };
    least_genus(frobenius).max(multiplicity.min(frobenius))..=frobenius - frobenius / multiplicity
}

impl Class {
    /// h, the largest integer below F/2.
    pub fn half(self) -> u32 {
        (self.frobenius - 1) / 2
    }

    /// w = h - m, the last position that can force another.
    pub fn last_low(self) -> u32 {
        self.half() - self.multiplicity
    }

    /// The tally key of the semigroups with `size` chosen positions: m, F and the genus.
    pub fn key(self, size: u32) -> [i64; 3] {
        [self.multiplicity, self.frobenius, least_genus(self.frobenius) + size].map(i64::from)
    }

    /// The class that is walked for this one, and how many more free positions this one has.
    ///
    /// Below F = 3m, raising m by one and F by two only adds a position that touches no other.
    pub fn source(self) -> (Self, u32) {
        let extra = (3 * self.multiplicity - 1).saturating_sub(self.frobenius);
        let (multiplicity, frobenius) = (self.multiplicity - extra, self.frobenius - 2 * extra);
        (Self { multiplicity, frobenius, ..self }, extra)
    }
}

/// Every pair (m, F) with m < F that the job asks for.
pub(super) fn wanted(selection: PlainSelection) -> impl Iterator<Item = Class> {
    let frobenius = frobenius_range(selection)
        .filter_map(move |frobenius| Some((frobenius, budget(selection, frobenius)?)));
    frobenius
        .flat_map(|(frobenius, budget)| {
            (2..frobenius).map(move |multiplicity| Class { multiplicity, frobenius, budget })
        })
        .filter(|class| !class.frobenius.is_multiple_of(class.multiplicity))
        .filter(move |class| selection.multiplicity.is_none_or(|only| only == class.multiplicity))
}

fn frobenius_range(selection: PlainSelection) -> std::ops::RangeInclusive<u32> {
    let largest = (2 * selection.genus.unwrap_or(0)).saturating_sub(1);
    selection.frobenius.map_or(1..=largest, |only| only..=only)
}

/// `None` if every semigroup with this Frobenius number has too large a genus.
fn budget(selection: PlainSelection, frobenius: u32) -> Option<u32> {
    let genus = selection.genus.map_or(frobenius, |genus| genus.min(frobenius));
    genus
        .checked_sub(least_genus(frobenius))
        .map(|budget| if selection.irreducible { 0 } else { budget })
}

/// The classes that have to be walked for the `wanted` ones, by m and F.
pub(super) fn walked(wanted: impl Iterator<Item = Class>) -> BTreeMap<(u32, u32), Class> {
    let mut classes = BTreeMap::new();
    for class in wanted.filter(|class| class.frobenius > 2 * class.multiplicity) {
        let (source, _) = class.source();
        let known = classes.entry((source.multiplicity, source.frobenius)).or_insert(source);
        known.budget = known.budget.max(source.budget);
    }
    classes
}

/// For each class that is [`walked`], the least of the `wanted` ones that follow from it.
pub(super) fn served(wanted: &[Class]) -> BTreeMap<(u32, u32), (u32, u32)> {
    let pair = |class: Class| (class.multiplicity, class.frobenius);
    let mut served = BTreeMap::new();
    for &class in wanted.iter().filter(|class| class.frobenius > 2 * class.multiplicity) {
        let least = served.entry(pair(class.source().0)).or_insert(pair(class));
        *least = pair(class).min(*least);
    }
    served
}

/// All the counts that the job asks for, from the raw counts of the walked classes.
pub(super) fn derive(selection: PlainSelection, raw: &Tally) -> Result<Tabulation, Error> {
    let genera = selection.genus.map(|last| 0..=last);
    let mut counts = Tabulation::new(Layout::of_plain_count(COLUMNS, genera, selection.frobenius));
    let mut add = |genus: u32, multiplicity: u32, frobenius: i64, count| {
        if selection.multiplicity.is_none_or(|only| only == multiplicity) {
            counts.add([genus.into(), multiplicity.into(), frobenius], count);
        }
    };
    if selection.frobenius.is_none() {
        add(0, 1, -1, 1);
    }
    // The ordinary semigroups have the gaps 1 to F.
    for frobenius in frobenius_range(selection) {
        if budget(selection, frobenius)
            .is_some_and(|budget| least_genus(frobenius) + budget == frobenius)
        {
            add(frobenius, frobenius + 1, frobenius.into(), 1);
        }
    }
    for class in wanted(selection) {
        let least = least_genus(class.frobenius);
        for (size, count) in (0..).zip(by_size(class, raw)?) {
            add(least + size, class.multiplicity, class.frobenius.into(), count);
        }
    }
    Ok(counts)
}

/// The counts of one class, from its least genus up.
pub(super) fn by_size(class: Class, raw: &Tally) -> Result<Vec<u128>, Error> {
    let Class { multiplicity, frobenius, budget } = class;
    let (mut counts, free): (Vec<u128>, _) = if frobenius < 2 * multiplicity {
        // Any set of integers between m and F will do. With all of them, the genus is m.
        let least_size = multiplicity - least_genus(frobenius);
        (
            (0..=budget).map(|size| (size == least_size).into()).collect(),
            frobenius - multiplicity - 1,
        )
    } else {
        let (source, extra) = class.source();
        ((0..=budget).map(|size| raw.get(&source.key(size))).collect(), extra)
    };
    for _ in 0..free {
        for size in (1..counts.len()).rev() {
            counts[size] =
                counts[size].checked_add(counts[size - 1]).ok_or_else(Error::overflow)?;
        }
    }
    Ok(counts)
}
