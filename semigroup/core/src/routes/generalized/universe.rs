//! The finite set of points that can be gaps, numbered in the chosen order.

use crate::model::generalized::Order;
use crate::model::generalized::point::volume;
use std::collections::HashMap;

/// The number of a point. The origin is 0, and a summand has a lower number than its sum.
pub(super) type PointNumber = u16;
/// A set of axes, one bit each.
pub(super) type Axes = u16;

/// The points of N^d with a volume of at most twice the genus.
pub(super) struct Universe {
    pub dimension: usize,
    pub genus: usize,
    coordinates: Vec<Vec<u64>>,
    axes: Vec<Axes>,
    splits: Vec<Vec<(PointNumber, PointNumber)>>,
    below: Vec<Vec<PointNumber>>,
    above: Vec<Vec<PointNumber>>,
}

impl Universe {
    /// The number of points, without building them.
    pub fn size(dimension: usize, genus: usize) -> u64 {
        let mut within = vec![1; 2 * genus + 1];
        for _ in 0..dimension {
            let extend = |most: usize| (1..=most).map(|side| within[most / side]).sum();
            within = (0..=2 * genus).map(extend).collect();
        }
        within[2 * genus]
    }

    /// The caller has checked that the numbers fit `PointNumber` and the axes fit `Axes`.
    pub fn new(dimension: usize, genus: usize, order: Order) -> Self {
        let mut coordinates = points(dimension, |prefix| 2 * genus as u64 / volume(prefix));
        coordinates.sort_by(|left, right| order.compare(left, right));
        let numbers: HashMap<&[u64], PointNumber> =
            coordinates.iter().map(Vec::as_slice).zip(0..).collect();

        let (mut axes, mut splits, mut below) = (Vec::new(), Vec::new(), Vec::new());
        let mut above = vec![Vec::new(); coordinates.len()];
        for (point, number) in coordinates.iter().zip(0..) {
            let support: Vec<usize> = (0..dimension).filter(|&axis| point[axis] > 0).collect();
            axes.push(support.iter().map(|axis| 1 << axis).sum());

            // The box below the point, with each axis a digit. Read backwards it gives the
            // other summand, and a digit's place value gives the neighbour below.
            let mut summands = vec![0];
            let mut place_values = Vec::new();
            for &axis in &support {
                let place_value = summands.len();
                place_values.push(place_value);
                for index in 0..place_value * point[axis] as usize {
                    let mut next = coordinates[usize::from(summands[index])].clone();
                    next[axis] += 1;
                    summands.push(numbers[next.as_slice()]);
                }
            }
            let last = summands.len() - 1;
            let pair = |index: usize| {
                let (left, right): (PointNumber, PointNumber) =
                    (summands[index], summands[last - index]);
                (left.min(right), left.max(right))
            };
            splits.push((1..=last / 2).rev().map(pair).collect());
            let neighbours: Vec<PointNumber> =
                place_values.iter().map(|v| summands[last - v]).collect();
            neighbours.iter().for_each(|&lower| above[usize::from(lower)].push(number));
            below.push(neighbours);
        }
        Self { dimension, genus, coordinates, axes, splits, below, above }
    }

    pub fn len(&self) -> usize {
        self.coordinates.len()
    }

    /// The points that come after `point` in the order.
    pub fn after(&self, point: PointNumber) -> std::ops::Range<PointNumber> {
        point + 1..self.len() as PointNumber
    }

    pub fn coordinates(&self, point: PointNumber) -> &[u64] {
        &self.coordinates[usize::from(point)]
    }

    /// The axes on which `point` is not zero.
    pub fn axes(&self, point: PointNumber) -> Axes {
        self.axes[usize::from(point)]
    }

    /// The axes on which all of `points` are zero.
    pub fn unused_axes(&self, points: &[PointNumber]) -> Axes {
        let all = Axes::MAX >> (Axes::BITS as usize - self.dimension);
        points.iter().fold(all, |unused, &point| unused & !self.axes(point))
    }

    /// The ways to write `point` as x + y with 0 < x <= y in the order. No two share a point.
    pub fn splits(&self, point: PointNumber) -> &[(PointNumber, PointNumber)] {
        &self.splits[usize::from(point)]
    }

    /// `point` less a unit vector.
    pub fn below(&self, point: PointNumber) -> &[PointNumber] {
        &self.below[usize::from(point)]
    }

    /// `point` plus a unit vector, where that can be a gap.
    pub fn above(&self, point: PointNumber) -> &[PointNumber] {
        &self.above[usize::from(point)]
    }
}

/// The points in which each coordinate is less than `end` of those before it.
fn points(dimension: usize, end: impl Fn(&[u64]) -> u64) -> Vec<Vec<u64>> {
    let mut points = vec![Vec::new()];
    for _ in 0..dimension {
        let extend =
            |prefix: Vec<u64>| (0..end(&prefix)).map(move |x| [&prefix[..], &[x]].concat());
        points = points.into_iter().flat_map(extend).collect();
    }
    points
}
