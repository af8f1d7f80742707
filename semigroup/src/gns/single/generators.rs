//! The minimal generators in a trie, walked in step with the trie of holes.
//!
//! Walking both at once tests a whole row of generators against a row of holes, and most rows are
//! settled by their first entry.

use std::ops::Range;

use super::holes::{Branch, Holes};

#[derive(Clone, Copy)]
struct Node {
    coordinate: u32,
    /// Where its children begin in the next level. They end where the next node's begin.
    first_child: u32,
}

#[derive(Clone)]
pub(super) struct Generators {
    /// The coordinates of all generators, in lexicographic order.
    coordinates: Vec<u64>,
    levels: Vec<Vec<Node>>,
}

impl Generators {
    pub fn new(dimension: usize) -> Self {
        Generators { coordinates: Vec::new(), levels: vec![Vec::new(); dimension] }
    }

    pub fn coordinates(&self) -> &[u64] {
        &self.coordinates
    }

    /// Adds a generator that is lexicographically greater than all others. Its coordinates are at
    /// most twice the genus and one, so they fit the nodes.
    pub fn push(&mut self, point: &[u64]) {
        let previous = &self.coordinates[self.coordinates.len().saturating_sub(point.len())..];
        let shared = previous.iter().zip(point).take_while(|(old, new)| old == new).count();
        for (axis, &coordinate) in point.iter().enumerate().skip(shared) {
            let first_child = self.levels.get(axis + 1).map_or(0, Vec::len) as u32;
            self.levels[axis].push(Node { coordinate: coordinate as u32, first_child });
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
        nodes: Range<usize>,
        branch: Option<Branch>,
    ) -> Option<usize> {
        let is_last = axis + 1 == point.len();
        let mut most = point[axis];
        if is_last {
            most = most.checked_sub(holes.first_missing(branch))?;
        }
        if axis == 0 {
            // One of two summands has at most half of the first coordinate.
            most = most.min(point[0] / 2);
        }
        for index in nodes {
            let coordinate = u64::from(self.levels[axis][index].coordinate);
            if coordinate > most {
                break;
            }
            let rest = branch.and_then(|branch| holes.child(branch, point[axis] - coordinate));
            let found = if is_last {
                rest.is_none().then_some(index)
            } else {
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
        nodes: Range<usize>,
        branch: Branch,
    ) -> bool {
        let end = holes.end(branch);
        nodes
            .map(|index| (index, gap[axis] + u64::from(self.levels[axis][index].coordinate)))
            .take_while(|&(_, sum)| sum < end)
            .any(|(index, sum)| {
                holes.child(branch, sum).is_some_and(|child| {
                    axis + 1 == gap.len()
                        || self.reach_hole(gap, holes, axis + 1, self.children(axis, index), child)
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
