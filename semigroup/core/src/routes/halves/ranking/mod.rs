//! Numbers the semigroups of a count from 0, and finds those with given numbers, listing no others.
//!
//! A number falls in a [stratum](strata), then in a [piece](pieces) of the class that is walked for
//! it, and then goes [down that piece](descent) to one lower half and one set of chosen positions.
//! The numbering follows the tree alone: not the pieces, the threads or any guess of cost.

mod descent;
mod pieces;
mod ranks;
mod strata;
mod subsets;
#[cfg(test)]
mod tests;

pub(crate) use ranks::Ranks;

use super::kernel::ClassKernel;
use super::tuned::TunedKernel;
use crate::engine::bits::BitSet;
use crate::{Error, engine::Settings, job::PlainSelection};
use descent::WantedRank;
use pieces::Pieces;
use std::collections::BTreeMap;
use strata::Stratum;

pub(crate) struct Ranking {
    /// Each that is not empty, with the number of its first semigroup.
    strata: Vec<(u128, Stratum)>,
    pieces: Pieces,
    total: u128,
}

impl Ranking {
    /// Counts the semigroups of `selection`, of its last genus alone, whose genus, multiplicity and
    /// Frobenius number pass `admits`.
    pub fn count(
        selection: PlainSelection,
        admits: impl Fn(u32, u32, i32) -> bool,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let all = strata::of(selection, admits);
        let pieces = Pieces::count(all.iter().filter_map(|stratum| stratum.core), settings)?;
        let (mut strata, mut total) = (Vec::new(), 0u128);
        for stratum in all {
            let cores = stratum.core.map_or(1, |core| pieces.total(core));
            let count = cores.checked_mul(stratum.ways()).ok_or_else(Error::overflow)?;
            if count > 0 {
                strata.push((total, stratum));
                total = total.checked_add(count).ok_or_else(Error::overflow)?;
            }
        }
        Ok(Self { strata, pieces, total })
    }

    pub fn total(&self) -> u128 {
        self.total
    }

    /// The gaps of the semigroups with these numbers, each below the total. Numbers that fall close
    /// together share their counting.
    pub fn find(&self, ranks: &[u128], settings: &Settings) -> Result<Vec<BitSet<4>>, Error> {
        let place = |&rank: &u128| {
            let after = self.strata.partition_point(|&(first, _)| first <= rank);
            let (first, stratum) = &self.strata[after - 1];
            (stratum, (rank - first) / stratum.ways(), (rank - first) % stratum.ways())
        };
        let mut by_piece = BTreeMap::<usize, Vec<WantedRank>>::new();
        for (slot, (stratum, rank, _)) in ranks.iter().map(place).enumerate() {
            if let Some(core) = stratum.core {
                let (piece, rank) = self.pieces.locate(core, rank);
                by_piece.entry(piece).or_default().push(WantedRank {
                    slot,
                    size: core.budget,
                    rank,
                });
            }
        }
        let start = || (TunedKernel::new(settings.simd), Vec::new());
        let found =
            self.pieces.visit(by_piece, settings, start, |(kernel, found), branch, wanted| {
                descent::descend(kernel, *branch, &mut wanted.clone(), found);
            })?;
        let mut halves = vec![Default::default(); ranks.len()];
        for (slot, half) in found.into_iter().flat_map(|(_, found)| found) {
            halves[slot] = half;
        }
        let gaps = |((stratum, _, way), half): ((&Stratum, _, _), _)| stratum.gaps(half, way);
        Ok(ranks.iter().map(place).zip(halves).map(gaps).collect())
    }
}
