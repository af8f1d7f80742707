//! The omega primality and the tame degree.
//!
//! A *bullet* of a generator a is a sum of generators that a divides, while a divides no shorter
//! part of it. With the value u + a, that says that none of its terms divides u. Omega is the length
//! of the longest bullet. The tame degree is the larger of that and the length of the shortest
//! factorization of any such u, plus one.

use super::{apery_table::AperyTable, shortest::ShortestLengths};
use crate::model::invariant::work::{Stop, table_length};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// What is measured of a bullet.
#[derive(Clone, Copy)]
enum Score<'a> {
    Length,
    /// The length of the shortest factorization of u, plus one.
    Replacement(&'a ShortestLengths<'a>),
}

impl Score<'_> {
    fn of(self, rest: u64, length: u32) -> u64 {
        match self {
            Self::Length => length.into(),
            Self::Replacement(shortest) => 1 + shortest.of(rest),
        }
    }

    /// The least u with which a bullet of at most this length can score above `best`.
    fn least_rest(self, length: u32, best: u64, multiplicity: u64) -> Option<u64> {
        match self {
            Self::Length => (u64::from(length) > best).then_some(0),
            Self::Replacement(_) => best.checked_mul(multiplicity),
        }
    }
}

/// Sums that are bullets if they can be written with certain generators.
#[derive(Default)]
struct Group {
    /// A bound on their scores.
    highest: u64,
    /// For each, the residue of the sum less its least term, and u.
    bullets: Vec<(usize, u64)>,
}

pub(super) fn omega(table: &AperyTable) -> Result<u64, Stop> {
    // The least multiple of m that a generator divides is a bullet of it.
    let m = table.multiplicity;
    let copies = |generator: &u64| (generator + table.apery[table.residue(m - generator % m)]) / m;
    highest_score(table, table.generators.iter().map(copies).fold(1, u64::max), Score::Length)
}

pub(super) fn tame_degree(table: &AperyTable, omega: u64) -> Result<u64, Stop> {
    // Each u lies in the Apéry set of a term of its bullet.
    let m = table.multiplicity;
    let mut ends = vec![0; table.apery.len()];
    for &generator in table.generators.iter() {
        table.spend(ends.len())?;
        for (end, least) in ends.iter_mut().zip(table.rotated(m - generator % m)) {
            *end = (least + generator).max(*end);
        }
    }
    let shortest = ShortestLengths::below(table, &ends)?;
    highest_score(table, omega, Score::Replacement(&shortest))
}

/// The highest score of a bullet of two or more terms, or `best` if that is higher.
fn highest_score(table: &AperyTable, mut best: u64, score: Score) -> Result<u64, Stop> {
    // The largest generator needs the largest tables, and so is the one to be refused.
    for &generator in table.generators.iter().rev() {
        let set = AperySet::of(table, generator)?;
        let mut groups: Vec<_> = set.candidates(table, best, score)?.into_iter().collect();
        groups.sort_unstable_by_key(|(_, group)| Reverse(group.highest));
        for (terms, Group { highest, bullets }) in groups {
            if highest <= best {
                break;
            }
            let last = bullets.iter().map(|&(residue, _)| set.elements[residue]).fold(0, u64::max);
            let longest = set.longest(table, &terms, last)?;
            let scores = bullets
                .into_iter()
                .filter_map(|(residue, rest)| Some(score.of(rest, longest[residue]? + 1)));
            best = scores.fold(best, u64::max);
        }
    }
    Ok(best)
}

/// The members that one generator does not divide. A bullet of it, less a term, is one of them.
struct AperySet {
    /// By their residues modulo that generator.
    elements: Vec<u64>,
    ascending: Vec<u64>,
}

impl AperySet {
    fn of(table: &AperyTable, generator: u64) -> Result<Self, Stop> {
        let m = table.multiplicity;
        // There are two tables here, and two of lengths.
        let size = table_length(4 * u128::from(generator))? / 4;
        table.spend(size)?;
        let runs = table.apery.iter().zip(table.rotated(m - generator % m));
        let runs = runs.flat_map(|(&least, below)| (least..below + generator).step_by(m as usize));
        let (mut ascending, mut elements): (Vec<u64>, _) = (runs.collect(), vec![0; size]);
        ascending.sort_unstable();
        ascending.iter().for_each(|&element| elements[(element % generator) as usize] = element);
        Ok(Self { elements, ascending })
    }

    /// The bullets that may score above `best`, by the generators that their other terms may be.
    fn candidates(
        &self,
        table: &AperyTable,
        best: u64,
        score: Score,
    ) -> Result<FxHashMap<Vec<u64>, Group>, Stop> {
        let generator = self.elements.len() as u64;
        let longest = self.longest(table, &table.generators, table.conductor + generator)?;
        let mut groups: FxHashMap<Vec<u64>, Group> = FxHashMap::default();
        let (mut terms, mut held) = (Vec::new(), 0_u64);
        for (residue, (element, length)) in self.elements.iter().zip(longest).enumerate().skip(1) {
            let length = 1 + length.expect("a member is a sum of generators");
            let Some(least_rest) = score.least_rest(length, best, table.multiplicity) else {
                continue;
            };
            table.spend(table.generators.len())?;
            // The last term may be taken to be the least.
            let is_too_small = |&last: &u64| element + last < least_rest.saturating_add(generator);
            let lasts = table.generators[table.generators.partition_point(is_too_small)..].iter();
            for &last in lasts.take_while(|&last| last <= element) {
                let value = element + last;
                if last == generator || !table.divides(generator, value) {
                    continue;
                }
                let rest = value - generator;
                let bound = score.of(rest, length);
                if bound <= best {
                    continue;
                }
                table.spend(table.generators.len())?;
                terms.clear();
                let possible =
                    table.generators.iter().filter(|term| (last..=*element).contains(term));
                terms.extend(possible.filter(|&&term| !table.divides(term, rest)));
                if !terms.iter().any(|&term| table.divides(term, *element)) {
                    continue;
                }
                if !groups.contains_key(&terms) {
                    held += terms.len() as u64;
                    groups.insert(terms.clone(), Group::default());
                }
                let Group { highest, bullets } = groups.get_mut(&terms).expect("it was inserted");
                *highest = bound.max(*highest);
                bullets.push((residue, rest));
                held += 2;
                table_length(held)?;
            }
        }
        Ok(groups)
    }

    /// By residue, the length of the longest factorization into these ascending terms, for each
    /// element up to `last`.
    fn longest(
        &self,
        table: &AperyTable,
        terms: &[u64],
        last: u64,
    ) -> Result<Vec<Option<u32>>, Stop> {
        let size = self.elements.len();
        let residue = |x: u64| (x % size as u64) as usize;
        let terms: Vec<_> = terms.iter().map(|&term| (term, residue(term))).collect();
        let mut longest = vec![None; size];
        longest[0] = Some(0);
        table.spend(size)?;
        for &element in self.ascending.iter().take_while(|&element| element + terms[0].0 <= last) {
            let from = residue(element);
            let Some(length) = longest[from] else { continue };
            table.spend(terms.len())?;
            for (term, step) in terms.iter().take_while(|(term, _)| element + term <= last) {
                let place = (from + step).min((from + step).wrapping_sub(size));
                if self.elements[place] == element + term {
                    longest[place] = longest[place].max(Some(length + 1));
                }
            }
        }
        Ok(longest)
    }
}
