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

/// A number for a bullet, from its u and its length. It must not fall as the length grows.
type Score<'a> = &'a dyn Fn(u64, u64) -> u64;

/// Sums that are bullets if they can be written with certain generators.
#[derive(Default)]
struct Group {
    /// A bound on their scores.
    highest: u64,
    /// For each, the residue of the sum less its least term, and u.
    bullets: Vec<(usize, u64)>,
}

pub(super) fn omega(table: &AperyTable) -> Result<u64, Stop> {
    highest_score(table, 1, &|_, length| length)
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
    highest_score(table, omega, &|rest, _| 1 + shortest.of(rest))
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
            let longest = set.longest(table, &terms)?;
            let scores = bullets
                .into_iter()
                .filter_map(|(residue, rest)| Some(score(rest, u64::from(longest[residue]?) + 1)));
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
        let (generator, longest) =
            (self.elements.len() as u64, self.longest(table, &table.generators)?);
        let mut groups: FxHashMap<Vec<u64>, Group> = FxHashMap::default();
        let (mut terms, mut held) = (Vec::new(), 0_u64);
        for (residue, (element, length)) in self.elements.iter().zip(longest).enumerate().skip(1) {
            let length = length.expect("a member is a sum of generators");
            table.spend(table.generators.len())?;
            for &last in table.generators.iter().filter(|&&last| last != generator) {
                let value = element + last;
                if !table.divides(generator, value) {
                    continue;
                }
                let rest = value - generator;
                let bound = score(rest, u64::from(length) + 1);
                if bound <= best {
                    continue;
                }
                table.spend(table.generators.len())?;
                terms.clear();
                terms.extend(table.generators.iter().filter(|&&term| !table.divides(term, rest)));
                // The last term may be taken to be the least.
                terms.retain(|&term| term >= last && term <= *element);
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

    /// By residue, the length of each element's longest factorization into these terms.
    fn longest(&self, table: &AperyTable, terms: &[u64]) -> Result<Vec<Option<u32>>, Stop> {
        let residue = |x: u64| (x % self.elements.len() as u64) as usize;
        let mut longest = vec![None; self.elements.len()];
        longest[0] = Some(0);
        table.spend(longest.len())?;
        for &element in &self.ascending {
            let Some(length) = longest[residue(element)] else { continue };
            table.spend(terms.len())?;
            for sum in terms.iter().map(|term| element + term) {
                let place = residue(sum);
                if self.elements[place] == sum {
                    longest[place] = longest[place].max(Some(length + 1));
                }
            }
        }
        Ok(longest)
    }
}
