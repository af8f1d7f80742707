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

/// The highest `score(u, length)` of a bullet of two or more terms, or `best` if that is higher.
/// A score must not fall as the length grows.
fn highest_score(
    table: &AperyTable,
    mut best: u64,
    score: &dyn Fn(u64, u64) -> u64,
) -> Result<u64, Stop> {
    // The largest generator needs the largest tables, and so is the one to be refused.
    for &generator in table.generators.iter().rev() {
        let set = AperySet::of(table, generator)?;
        let longest = set.longest(table, &table.generators)?;
        // A bullet is an element of the set and a last term. They are grouped by the generators
        // that they may use, and each has a bound on its score.
        let mut groups: FxHashMap<Vec<u64>, (u64, Vec<(usize, u64)>)> = FxHashMap::default();
        let (mut terms, mut held) = (Vec::new(), 0_u64);
        for (residue, (element, length)) in set.elements.iter().zip(longest).enumerate().skip(1) {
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
                    groups.insert(terms.clone(), (0, Vec::new()));
                }
                let (highest, bullets) = groups.get_mut(&terms).expect("it was inserted");
                *highest = bound.max(*highest);
                bullets.push((residue, rest));
                held += 2;
                table_length(held)?;
            }
        }
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups.sort_unstable_by_key(|(_, (highest, _))| Reverse(*highest));
        for (terms, (highest, bullets)) in groups {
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

/// The members that one generator does not divide.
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
