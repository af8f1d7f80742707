//! A semigroup in the tree by genus, and its invariants.

use super::tree::SumTable;
use super::universe::PointNumber;
use crate::model::generalized::GeneralizedSemigroup;
use crate::model::generalized::invariant::{
    GeneralizedInvariant, GeneralizedSubject, GeneralizedValue,
};
use fixedbitset::FixedBitSet;
use std::cell::OnceCell;

/// The table reaches one genus further than the gaps, so it holds every minimal generator.
pub(super) struct Visited<'a> {
    pub table: &'a SumTable,
    /// Ascending, as are the generators.
    pub gaps: &'a [PointNumber],
    pub is_gap: &'a FixedBitSet,
    /// Those from before the last gap was made.
    pub parent_generators: &'a [PointNumber],
    pub generators: OnceCell<Vec<PointNumber>>,
}

impl Visited<'_> {
    /// The others stay. A new one is the last gap x plus an old one, or 3x.
    pub fn generators(&self) -> &[PointNumber] {
        self.generators.get_or_init(|| {
            let (mut all, table) = (self.parent_generators.to_vec(), self.table);
            let Some(&last) = self.gaps.last() else { return all };
            let double = table.with(last).iter().find(|(other, _)| *other == last).map(|sum| sum.1);
            let was_generator = |other| {
                Some(other) == double || self.parent_generators.binary_search(&other).is_ok()
            };
            all.retain(|&own| own != last);
            let sums = table.with(last).iter().filter(|&&(other, _)| was_generator(other));
            all.extend(sums.map(|sum| sum.1).filter(|&sum| table.is_generator(sum, self.is_gap)));
            all.sort_unstable();
            all
        })
    }

    /// The generators whose removal gives a child.
    pub fn removable(&self) -> &[PointNumber] {
        let (all, last) = (self.generators(), self.gaps.last().copied().unwrap_or(0));
        &all[all.partition_point(|&own| own < last)..]
    }

    /// The gaps that are no gap less a nonzero member.
    fn pseudo_frobenius(&self) -> Vec<PointNumber> {
        let mut maximal = self.gaps.to_vec();
        for &(x, y) in self.gaps.iter().flat_map(|&gap| self.table.universe.splits(gap)) {
            let below = match (self.is_gap[x.into()], self.is_gap[y.into()]) {
                (true, false) => x,
                (false, true) => y,
                _ => continue,
            };
            maximal.retain(|&own| own != below);
        }
        maximal
    }

    fn conductor(&self) -> i64 {
        let (mut seen, mut pending) = (self.is_gap.clone(), self.gaps.to_vec());
        while let Some(point) = pending.pop() {
            let below = self.table.universe.below(point).iter();
            pending.extend(below.filter(|&&lower| !seen.put(lower.into())));
        }
        seen.count_ones(..) as i64
    }

    fn is_ordinary(&self) -> bool {
        self.gaps.last().is_none_or(|&last| last < self.generators()[0])
    }

    pub fn points(&self, numbers: impl IntoIterator<Item = PointNumber>) -> Vec<&[u64]> {
        let mut points: Vec<_> =
            numbers.into_iter().map(|own| self.table.universe.coordinates(own)).collect();
        points.sort_unstable();
        points
    }

    pub fn semigroup(&self) -> GeneralizedSemigroup {
        GeneralizedSemigroup::from_gaps(self.dimension(), &self.points(self.gaps.iter().copied()))
            .expect("a semigroup without a minimal generator is a semigroup")
    }
}

impl GeneralizedSubject for Visited<'_> {
    fn dimension(&self) -> usize {
        self.table.universe.dimension
    }

    fn genus(&self) -> usize {
        self.gaps.len()
    }

    fn contains(&self, point: &[u64]) -> bool {
        self.gaps.iter().all(|&gap| self.table.universe.coordinates(gap) != point)
    }

    fn value(&self, invariant: GeneralizedInvariant) -> GeneralizedValue<'_> {
        use {GeneralizedInvariant::*, GeneralizedValue::*};
        let (universe, gaps) = (&self.table.universe, self.gaps.iter().copied());
        let (d, g) = (self.dimension() as i64, self.genus() as i64);
        match invariant {
            Dimension => Number(d),
            Rank => Number(d - i64::from(universe.unused_axes(self.gaps).count_ones())),
            EmbeddingDimension => Number(self.generators().len() as i64),
            Type => Number(self.pseudo_frobenius().len() as i64),
            Conductor => Number(self.conductor()),
            WilfNumber => {
                let c = self.conductor();
                Number(self.generators().len() as i64 * (c - g) - d * c)
            }
            Ordinary => Number(self.is_ordinary().into()),
            Multiplicity => Point(universe.coordinates(self.generators()[0])),
            Frobenius => Point(self.gaps.last().map_or(&[], |&last| universe.coordinates(last))),
            Generators => Points(self.points(self.generators().iter().copied())),
            Gaps => Points(self.points(gaps)),
            PseudoFrobenius => Points(self.points(self.pseudo_frobenius())),
            SpecialGaps => {
                let mut points = self.points(self.pseudo_frobenius());
                points.retain(|point| {
                    self.contains(&point.iter().map(|x| 2 * x).collect::<Vec<_>>())
                });
                Points(points)
            }
            OrdinarizationGaps if self.is_ordinary() => Points(self.points(gaps)),
            OrdinarizationGaps => {
                Points(self.points(gaps.rev().skip(1).chain([self.generators()[0]])))
            }
            Members => unreachable!("the semigroup has no value"),
        }
    }
}
