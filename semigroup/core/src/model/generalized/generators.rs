//! The minimal generators in a trie, walked in step with the trie of holes.
//!
//! Walking both at once tests a whole row of generators against a row of holes, and most rows are
//! settled by their first entry. The others take 64 coordinates of the last axis at a step.

use std::ops::Range;

use super::holes::{Holes, Subtrie};

/// The generators that share their coordinates up to one axis.
#[derive(Clone, Copy)]
struct Prefix {
    coordinate: u32,
    /// Where its children begin in the next level. They end where the next prefix's begin. On the
    /// last axis, the number of its first generator.
    first_child: u32,
    /// On the last axis it stands for up to 64 generators: bit i for that with `coordinate + i`.
    span: u64,
}

#[derive(Clone)]
pub(super) struct Generators {
    /// The coordinates of all generators, in lexicographic order.
    coordinates: Vec<u64>,
    levels: Vec<Vec<Prefix>>,
}

impl Generators {
    pub fn new(dimension: usize) -> Self {
        Generators { coordinates: Vec::new(), levels: vec![Vec::new(); dimension] }
    }

    pub fn coordinates(&self) -> &[u64] {
        &self.coordinates
    }

    /// Adds a generator that is lexicographically greater than all others. Its coordinates are at
    /// most twice the genus and one, so they fit the prefixes.
    pub fn push(&mut self, point: &[u64]) {
        let previous = &self.coordinates[self.coordinates.len().saturating_sub(point.len())..];
        let shared = previous.iter().zip(point).take_while(|(old, new)| old == new).count();
        let last = point.len() - 1;
        match self.levels[last].last_mut() {
            Some(run) if shared == last && point[last] < u64::from(run.coordinate) + 64 => {
                run.span |= 1 << (point[last] - u64::from(run.coordinate));
            }
            _ => {
                let number = self.coordinates.len() / point.len();
                for (axis, &coordinate) in point.iter().enumerate().skip(shared) {
                    let first_child = self.levels.get(axis + 1).map_or(number, Vec::len) as u32;
                    let coordinate = coordinate as u32;
                    self.levels[axis].push(Prefix { coordinate, first_child, span: 1 });
                }
            }
        }
        self.coordinates.extend_from_slice(point);
    }

    /// A generator a for which `point` - a is a nonzero member. There is one exactly when `point`
    /// is a sum of two nonzero members.
    pub fn summand_of(&self, point: &[u64], holes: &Holes) -> Option<&[u64]> {
        let index =
            self.find_summand(point, holes, 0, 0..self.levels[0].len(), Some(Holes::ROOT))?;
        Some(&self.coordinates[index * point.len()..][..point.len()])
    }

    fn find_summand(
        &self,
        point: &[u64],
        holes: &Holes,
        axis: usize,
        prefixes: Range<usize>,
        subtrie: Option<Subtrie>,
    ) -> Option<usize> {
        let is_last = axis + 1 == point.len();
        let mut most = point[axis];
        if is_last {
            most = most.checked_sub(holes.first_missing(subtrie))?;
        }
        if axis == 0 {
            // One of two summands has at most half of the first coordinate.
            most = most.min(point[0] / 2);
        }
        for index in prefixes {
            let prefix = self.levels[axis][index];
            if u64::from(prefix.coordinate) > most {
                break;
            }
            let left = point[axis] - u64::from(prefix.coordinate);
            let found = if is_last {
                let summands = prefix.span & holes.members_down_from(subtrie, left);
                let passed = prefix.span & !summands & summands.wrapping_sub(1);
                (summands != 0).then(|| (prefix.first_child + passed.count_ones()) as usize)
            } else {
                let rest = subtrie.and_then(|subtrie| holes.child(subtrie, left));
                self.find_summand(point, holes, axis + 1, self.children(axis, index), rest)
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// Whether `gap` + a is a gap for some generator a.
    pub fn reach_gap_from(&self, gap: &[u64], holes: &Holes) -> bool {
        self.reach_hole(gap, holes, 0, 0..self.levels[0].len(), Holes::ROOT)
    }

    fn reach_hole(
        &self,
        gap: &[u64],
        holes: &Holes,
        axis: usize,
        prefixes: Range<usize>,
        subtrie: Subtrie,
    ) -> bool {
        let end = holes.end(subtrie);
        prefixes
            .map(|index| (index, gap[axis] + u64::from(self.levels[axis][index].coordinate)))
            .take_while(|&(_, sum)| sum < end)
            .any(|(index, sum)| {
                if axis + 1 == gap.len() {
                    return holes.window(subtrie, sum) & self.levels[axis][index].span != 0;
                }
                holes.child(subtrie, sum).is_some_and(|child| {
                    self.reach_hole(gap, holes, axis + 1, self.children(axis, index), child)
                })
            })
    }

    fn children(&self, axis: usize, index: usize) -> Range<usize> {
        let level = &self.levels[axis];
        let end = match level.get(index + 1) {
            Some(next) => next.first_child as usize,
            None => self.levels[axis + 1].len(),
        };
        level[index].first_child as usize..end
    }
}
