//! Helpers for points of N^d, which are slices of coordinates.

use std::fmt;

/// Shows a point as it is written in papers: `(2,0)`.
pub struct Written<'a>(pub &'a [u64]);

impl fmt::Display for Written<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("(")?;
        for (axis, coordinate) in self.0.iter().enumerate() {
            if axis > 0 {
                formatter.write_str(",")?;
            }
            write!(formatter, "{coordinate}")?;
        }
        formatter.write_str(")")
    }
}

/// The sum of the coordinates.
pub(crate) fn degree(point: &[u64]) -> u128 {
    point.iter().map(|&coordinate| u128::from(coordinate)).sum()
}

/// The number of points in the box from the origin to `point`.
///
/// They pair up as `x` and `point - x`. If `point` is a gap then every pair holds a gap, so a gap
/// of a semigroup of genus g has a volume of at most 2g.
pub(crate) fn volume(point: &[u64]) -> u64 {
    point.iter().map(|coordinate| coordinate + 1).product()
}
