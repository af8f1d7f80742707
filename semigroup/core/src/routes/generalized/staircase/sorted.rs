//! The staircases, up to the symmetry of the axes.
//!
//! A path gives the length of each axis, none longer than the one before, and then the points off
//! the axes in ascending order.

use super::super::universe::{PointNumber, Universe};
use crate::engine::Step;
use crate::model::generalized::point::volume;

#[derive(Clone)]
pub(in crate::routes::generalized) struct SortedStaircase {
    /// The staircase without the origin.
    pub gaps: Vec<PointNumber>,
    /// The least points outside it, ascending.
    pub corners: Vec<PointNumber>,
    /// The lengths chosen so far.
    pub lengths: Vec<usize>,
    /// The last point that was added off the axes, or the origin.
    pub last: PointNumber,
}

impl SortedStaircase {
    pub fn new(universe: &Universe) -> Self {
        Self { gaps: Vec::new(), corners: universe.above(0).to_vec(), lengths: Vec::new(), last: 0 }
    }

    /// The gaps that are left once one is set aside for each axis that has none yet.
    pub fn slack(&self, universe: &Universe) -> usize {
        universe.genus - self.gaps.len() - universe.unused_axes(&self.gaps).count_ones() as usize
    }

    pub fn grow(&self, universe: &Universe, child: &mut dyn FnMut(Step, SortedStaircase)) {
        let axis = self.lengths.len();
        if axis == universe.dimension {
            let is_next =
                |&&corner: &&PointNumber| corner > self.last && universe.below(corner).len() > 1;
            if self.slack(universe) > 0 {
                for &corner in self.corners.iter().filter(is_next) {
                    let mut shape = Self { last: corner, ..self.clone() };
                    shape.add(universe, corner);
                    child(corner, shape);
                }
            }
            return;
        }
        let longest =
            self.lengths.last().map_or(usize::MAX, |&last| last).min(self.slack(universe) + 1);
        let mut shape = self.clone();
        shape.lengths.push(0);
        // An empty staircase belongs to N^d alone.
        if axis > 0 {
            child(0, shape.clone());
        }
        for length in 1..=longest {
            let tip = shape.corners.iter().find(|&&corner| universe.axes(corner) == 1 << axis);
            shape.add(universe, *tip.expect("the universe holds an axis as long as the genus"));
            shape.lengths[axis] = length;
            child(length as Step, shape.clone());
        }
    }

    fn add(&mut self, universe: &Universe, corner: PointNumber) {
        self.gaps.push(corner);
        self.corners.retain(|&other| other != corner);
        let is_corner =
            |&&next: &&PointNumber| universe.below(next).iter().all(|p| self.gaps.contains(p));
        self.corners.extend(universe.above(corner).iter().filter(is_corner));
        self.corners.sort_unstable();
    }

    /// How many staircases this one stands for, or `None` if it is unfinished or another stands
    /// for it.
    ///
    /// Each axis gets a key that moves with it when the axes are permuted. Permuting maps the
    /// staircases with one arrangement of given keys one to one onto those with any other. So it is
    /// enough to count those whose keys descend, times the number of arrangements. Axes may tie
    /// without being symmetric, which costs only time.
    pub fn weight(&self, universe: &Universe) -> Option<u128> {
        if self.lengths.len() < universe.dimension {
            return None;
        }
        let mut keys: Vec<(usize, u64)> = self.lengths.iter().map(|&length| (length, 0)).collect();
        for &gap in &self.gaps {
            let point = universe.coordinates(gap);
            let squared_volume = volume(point).pow(2);
            keys.iter_mut().zip(point).for_each(|((_, moment), x)| *moment += x * squared_volume);
        }
        let factorial = |n: usize| (1..=n as u64).product::<u64>();
        let ties: u64 = keys.chunk_by(PartialEq::eq).map(|tie| factorial(tie.len())).product();
        keys.is_sorted_by(|a, b| a >= b).then(|| (factorial(keys.len()) / ties).into())
    }
}
