//! Random semigroups: remove a uniformly chosen minimal generator, again and again.
//!
//! The generators are never listed. Each is an anchor plus a hole in exactly one way (see the
//! sweep), so drawing such pairs until one gives a generator draws the generators uniformly.

use super::holes::Holes;
use super::{GeneralizedSemigroup, MAX_DIMENSION};
use crate::{Error, model::generalized::check_range};

const MAX_GENUS: usize = 20_000;

impl GeneralizedSemigroup {
    /// A semigroup reached from N^`dimension` by removing a uniformly chosen minimal generator
    /// `genus` times. Any semigroup of that genus may come out, though not with equal chances.
    /// A seed gives the same semigroup on every machine.
    ///
    /// ```
    /// use gapcount::gns::GeneralizedSemigroup;
    ///
    /// assert_eq!(GeneralizedSemigroup::random(3, 20, 7)?.genus(), 20);
    /// # Ok::<(), gapcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// The genus must be at most 20,000, and the semigroup within the limits of its type.
    pub fn random(dimension: usize, genus: usize, seed: u64) -> Result<Self, Error> {
        check_range("dimension", dimension, 1..=MAX_DIMENSION)?;
        check_range("genus of a random semigroup", genus, 0..=MAX_GENUS)?;
        let mut random = fastrand::Rng::with_seed(seed);
        let mut walk = Walk {
            holes: Holes::new(dimension),
            hole_list: vec![vec![0; dimension]],
            anchors: Vec::new(),
        };
        walk.add_anchors_beyond(&vec![0; dimension], 0);
        while walk.hole_list.len() <= genus {
            let mut below = |end: usize| random.u64(..end as u64) as usize;
            walk.try_removing(below(walk.anchors.len()), below(walk.hole_list.len()));
        }
        Self::from_gaps(dimension, &walk.hole_list[1..])
    }
}

struct Walk {
    holes: Holes,
    /// The origin, then the gaps.
    hole_list: Vec<Vec<u64>>,
    /// Each anchor with the last axis on which it is nonzero.
    anchors: Vec<(Vec<u64>, usize)>,
}

impl Walk {
    fn try_removing(&mut self, anchor_index: usize, hole_index: usize) {
        let (anchor, last_axis) = &self.anchors[anchor_index];
        let hole = &self.hole_list[hole_index];
        if hole[..*last_axis].iter().any(|&coordinate| coordinate > 0) {
            return;
        }
        let point: Vec<_> = anchor.iter().zip(hole).map(|(left, right)| left + right).collect();
        if self.holes.contains(&point) || self.holes.is_sum(&point) {
            return;
        }
        self.holes.insert(&point);
        if hole_index == 0 {
            let (_, last_axis) = self.anchors.swap_remove(anchor_index);
            self.add_anchors_beyond(&point, last_axis);
        }
        self.hole_list.push(point);
    }

    fn add_anchors_beyond(&mut self, hole: &[u64], last_axis: usize) {
        for axis in last_axis..hole.len() {
            let mut next = hole.to_vec();
            next[axis] += 1;
            if self.holes.contains(&next) {
                self.add_anchors_beyond(&next, axis);
            } else {
                self.anchors.push((next, axis));
            }
        }
    }
}
