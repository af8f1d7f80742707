//! One sweep of N^d that finds the gaps and the minimal generators together.
//!
//! A point that is no sum of two nonzero members is a gap or a minimal generator, and either list
//! tells which. So both directions are one walk over those points in lexicographic order, in which
//! all summands of a point come before it.
//!
//! Few points need a look. Go from the origin to a point along the first axis, then along the
//! second, and so on, and call the first member on the way its *anchor*. A point that is no sum has
//! no anchor, or is its anchor plus a hole.

use super::holes::{Holes, Subtrie};
use super::{GeneralizedSemigroup, MAX_COORDINATES, MAX_GENUS, too_large};
use crate::{Error, model::generalized::point::volume};

/// An axis on which no given point goes beyond this is not worth moving.
const SHORT_AXIS: u64 = 64;

/// Builds the semigroup in which a point that is no sum is a gap when `is_gap` says so.
///
/// The tries settle a whole row of the last axis at once, and take the other axes a point at a
/// time. So the axis on which the `given` points reach furthest changes places with the last.
pub(super) fn sweep(
    dimension: usize,
    given: &[&[u64]],
    is_gap: impl Fn(&[u64]) -> bool,
) -> Result<GeneralizedSemigroup, Error> {
    let reach = |&axis: &usize| given.iter().map(|point| point[axis]).fold(SHORT_AXIS, u64::max);
    let axis = (0..dimension).max_by_key(reach).expect("there is an axis");
    if axis + 1 == dimension {
        return sweep_in_order(dimension, is_gap);
    }
    let turned = sweep_in_order(dimension, |point| is_gap(&with_last(point, axis)))?;
    let turn_back = |coordinates: &[u64]| {
        let points = coordinates.chunks_exact(dimension);
        let mut points: Vec<_> = points.map(|point| with_last(point, axis)).collect();
        points.sort_unstable();
        points
    };
    let mut found = GeneralizedSemigroup::empty(dimension);
    for gap in turn_back(&turned.gaps) {
        found.holes.insert(&gap);
        found.gaps.extend(gap);
    }
    for generator in turn_back(turned.generators.coordinates()) {
        found.generators.push(&generator);
    }
    found.turned = Some((axis, Box::new(turned)));
    Ok(found)
}

/// The point with `axis` and the last axis exchanged.
pub(super) fn with_last(point: &[u64], axis: usize) -> Vec<u64> {
    let mut turned = point.to_vec();
    turned.swap(axis, point.len() - 1);
    turned
}

fn sweep_in_order(
    dimension: usize,
    is_gap: impl Fn(&[u64]) -> bool,
) -> Result<GeneralizedSemigroup, Error> {
    let found = GeneralizedSemigroup::empty(dimension);
    let mut sweep = Sweep { found, point: vec![0; dimension], is_gap };
    sweep.leave_hole_along(0)?;
    Ok(sweep.found)
}

struct Sweep<F> {
    found: GeneralizedSemigroup,
    point: Vec<u64>,
    is_gap: F,
}

impl<F: Fn(&[u64]) -> bool> Sweep<F> {
    /// Visits what lies beyond the point, which has no anchor and is zero from `axis` on.
    fn leave_hole_along(&mut self, axis: usize) -> Result<(), Error> {
        if axis == self.point.len() {
            return Ok(());
        }
        loop {
            self.leave_hole_along(axis + 1)?;
            self.point[axis] += 1;
            if !self.decide()? {
                break;
            }
        }
        self.add_holes(axis, Holes::zero_before(axis), volume(&self.point[..axis]), true)
    }

    /// Visits an anchor plus each gap of `subtrie`, and clears the point from `axis` on.
    fn add_holes(
        &mut self,
        axis: usize,
        subtrie: Subtrie,
        volume_before: u64,
        at_anchor: bool,
    ) -> Result<(), Error> {
        let start = self.point[axis];
        let mut offset = 0;
        // The subtrie may grow while it is read, though only beyond the offset.
        while offset < self.found.holes.end(subtrie) {
            self.point[axis] = start + offset;
            let volume = volume_before * (start + offset + 1);
            if volume > 2 * (self.found.genus() as u64 + 1) {
                break;
            }
            if let Some(child) = self.found.holes.child(subtrie, offset) {
                let at_anchor = at_anchor && offset == 0;
                if axis + 1 < self.point.len() {
                    self.add_holes(axis + 1, child, volume, at_anchor)?;
                } else if !at_anchor {
                    self.decide()?;
                }
            }
            offset += 1;
        }
        self.point[axis] = 0;
        Ok(())
    }

    /// Records the point if it is no sum, and says whether it is a gap.
    fn decide(&mut self) -> Result<bool, Error> {
        let (found, point) = (&mut self.found, &self.point);
        if found.generators.summand_of(point, &found.holes).is_some() {
            return Ok(false);
        }
        let is_gap = (self.is_gap)(point);
        if is_gap {
            found.holes.insert(point);
            found.gaps.extend_from_slice(point);
        } else {
            found.generators.push(point);
        }
        if found.genus() > MAX_GENUS {
            return Err(too_large(MAX_GENUS, "gaps"));
        }
        if found.gaps.len() + found.generators.coordinates().len() > MAX_COORDINATES {
            return Err(too_large(MAX_COORDINATES, "coordinates in its gaps and generators"));
        }
        Ok(is_gap)
    }
}
