//! The lengths of the shortest factorizations of some members.

use super::apery_table::AperyTable;
use crate::model::invariant::work::{Stop, table_length};

const UNKNOWN: u32 = u32::MAX;

/// A table for a set that holds the divisors of its members. In each residue, such a set is a run
/// of members from the least one on. It is usually far smaller than the conductor.
pub(super) struct ShortestLengths<'a> {
    table: &'a AperyTable<'a>,
    /// Where the run of each residue starts, and where the last one ends.
    starts: Vec<usize>,
    lengths: Vec<u32>,
}

impl<'a> ShortestLengths<'a> {
    /// For the members below `ends[r]` in each residue r.
    pub fn below(table: &'a AperyTable, ends: &[u64]) -> Result<Self, Stop> {
        let mut starts = vec![0];
        for (least, end) in table.apery.iter().zip(ends) {
            let run = end.saturating_sub(*least).div_ceil(table.multiplicity);
            starts.push(table_length(starts[starts.len() - 1] as u64 + run)?);
        }
        let mut found = Self { table, lengths: vec![UNKNOWN; starts[ends.len()]], starts };
        let (mut level, mut next, mut length) = (vec![0], Vec::new(), 0);
        found.lengths.iter_mut().take(1).for_each(|of_zero| *of_zero = 0);
        while !level.is_empty() {
            length += 1;
            for member in level.drain(..) {
                table.spend(table.generators.len())?;
                for sum in table.generators.iter().map(|generator| member + generator) {
                    if let Some(place) = found.place(sum)
                        && found.lengths[place] == UNKNOWN
                    {
                        found.lengths[place] = length;
                        next.push(sum);
                    }
                }
            }
            std::mem::swap(&mut level, &mut next);
        }
        Ok(found)
    }

    pub fn of(&self, member: u64) -> u64 {
        self.lengths[self.place(member).expect("the table holds the member")].into()
    }

    fn place(&self, member: u64) -> Option<usize> {
        let residue = self.table.residue(member);
        let steps = (member - self.table.apery[residue]) / self.table.multiplicity;
        let place = self.starts[residue] as u64 + steps;
        (place < self.starts[residue + 1] as u64).then_some(place as usize)
    }
}
