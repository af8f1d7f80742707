//! One generalized numerical semigroup and its invariants.

mod finiteness;
mod generators;
mod holes;
pub(crate) mod invariant;
mod list;
mod notation;
mod order;
pub(crate) mod point;
mod random;
mod svg;
mod sweep;
#[cfg(test)]
mod tests;

use crate::Error;
use generators::Generators;
use holes::Holes;
pub use list::{Semigroups, semigroups};
pub use order::Order;
pub use point::Written;
pub(crate) use point::degree;
use std::fmt;
use sweep::{sweep, with_last};

const MAX_DIMENSION: usize = 100;
const MAX_GENUS: usize = 100_000;
const MAX_COORDINATES: usize = 25_000_000;

/// A submonoid of N^d with a finite complement.
///
/// Points are slices of d coordinates, and every list of them is in lexicographic order.
/// A semigroup may have 100 dimensions, 100,000 gaps, and 25 million coordinates in its gaps and
/// minimal generators together.
///
/// ```
/// use gapcount::gns::{GeneralizedSemigroup, Order};
///
/// let semigroup = GeneralizedSemigroup::from_gaps(2, &[[1, 0], [1, 1]])?;
/// let generators: Vec<_> = semigroup.generators().collect();
/// assert_eq!(generators, [[0, 1], [1, 2], [2, 0], [3, 0]]);
/// assert_eq!(GeneralizedSemigroup::from_generators(2, &generators)?, semigroup);
/// assert_eq!(semigroup.frobenius(Order::Lex), Some(&[1, 1][..]));
/// assert_eq!((semigroup.embedding_dimension(), semigroup.type_()), (4, 1));
/// assert!(semigroup.contains(&[2, 1]));
/// # Ok::<(), gapcount::Error>(())
/// ```
#[derive(Clone)]
pub struct GeneralizedSemigroup {
    dimension: usize,
    /// The coordinates of all gaps.
    gaps: Vec<u64>,
    holes: Holes,
    generators: Generators,
    /// A long axis, and the semigroup in which it has changed places with the last. See `sweep`.
    turned: Option<(usize, Box<Self>)>,
}

impl GeneralizedSemigroup {
    /// With no gap and no generator yet.
    fn empty(dimension: usize) -> Self {
        let (holes, generators) = (Holes::new(dimension), Generators::new(dimension));
        Self { dimension, gaps: Vec::new(), holes, generators, turned: None }
    }

    /// The monoid that `generators` generate. They need not be minimal, sorted or distinct.
    ///
    /// # Errors
    /// If the complement is infinite, the error says which condition fails. Points of another
    /// dimension, and semigroups beyond the limits, are refused too.
    pub fn from_generators(
        dimension: usize,
        generators: &[impl AsRef<[u64]>],
    ) -> Result<Self, Error> {
        let generators = sorted_points(dimension, generators)?;
        finiteness::check(dimension, &generators)?;
        sweep(dimension, &generators, |point| generators.binary_search(&point).is_err())
    }

    /// The monoid that `generators` generate, with every point whose coordinates add up to
    /// `least_degree` or more.
    ///
    /// # Errors
    /// Points of another dimension, and semigroups beyond the limits, are refused.
    pub fn from_generators_and_degree(
        dimension: usize,
        generators: &[impl AsRef<[u64]>],
        least_degree: u64,
    ) -> Result<Self, Error> {
        let generators = sorted_points(dimension, generators)?;
        sweep(dimension, &generators, |point| {
            degree(point) < least_degree.into() && generators.binary_search(&point).is_err()
        })
    }

    /// The complement of `gaps`, which need not be sorted or distinct.
    ///
    /// # Errors
    /// If the complement is not closed under addition, the error holds a sum that shows it. Points
    /// of another dimension, and semigroups beyond the limits, are refused too.
    pub fn from_gaps(dimension: usize, gaps: &[impl AsRef<[u64]>]) -> Result<Self, Error> {
        let gaps = sorted_points(dimension, gaps)?;
        if gaps.len() > MAX_GENUS {
            return Err(too_large(MAX_GENUS, "gaps"));
        }
        if gaps.first().is_some_and(|gap| degree(gap) == 0) {
            let cause = "this is not a set of gaps: the origin is in every semigroup; leave it out";
            return Err(Error::usage(cause));
        }
        let found = sweep(dimension, &gaps, |point| gaps.binary_search(&point).is_ok())?;
        // The sweep passes over sums. Below the first that it passed, it agrees with `gaps`.
        let Some(&gap) = gaps.iter().find(|gap| found.contains(gap)) else { return Ok(found) };
        let left = found
            .generators
            .summand_of(gap, &found.holes)
            .expect("a member that is not a generator is a sum");
        let right: Vec<_> = gap.iter().zip(left).map(|(whole, part)| whole - part).collect();
        Err(Error::usage(format!(
            "this is not a set of gaps: {} = {} + {}, and neither summand is a gap; leave out the \
             sum, or add a summand",
            Written(gap),
            Written(left),
            Written(&right)
        )))
    }

    /// The number d of coordinates of a point.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of gaps.
    pub fn genus(&self) -> usize {
        self.gaps.len() / self.dimension
    }

    /// The dimension of the span of the gaps, which is the number of axes that they involve.
    pub fn rank(&self) -> usize {
        (0..self.dimension).filter(|&axis| self.gaps().any(|gap| gap[axis] > 0)).count()
    }

    /// The number of minimal generators.
    pub fn embedding_dimension(&self) -> usize {
        self.generators().len()
    }

    /// The number of pseudo-Frobenius elements.
    pub fn type_(&self) -> usize {
        self.pseudo_frobenius().count()
    }

    /// The points of N^d that are not members.
    pub fn gaps(&self) -> impl ExactSizeIterator<Item = &[u64]> + Clone {
        self.gaps.chunks_exact(self.dimension)
    }

    /// The minimal generators.
    pub fn generators(&self) -> impl ExactSizeIterator<Item = &[u64]> + Clone {
        self.generators.coordinates().chunks_exact(self.dimension)
    }

    /// Whether `point` is a member. A point of another dimension is not.
    pub fn contains(&self, point: &[u64]) -> bool {
        point.len() == self.dimension && (degree(point) == 0 || !self.holes.contains(point))
    }

    /// The gaps h for which h + s is a member for every nonzero member s.
    pub fn pseudo_frobenius(&self) -> impl Iterator<Item = &[u64]> {
        self.gaps().filter(|gap| match &self.turned {
            Some((axis, turned)) => turned.is_maximal(&with_last(gap, *axis)),
            None => self.is_maximal(gap),
        })
    }

    fn is_maximal(&self, gap: &[u64]) -> bool {
        !self.generators.reach_gap_from(gap, &self.holes)
    }

    /// The gaps that can be added to give a semigroup: the pseudo-Frobenius elements h for which
    /// 2h is a member.
    pub fn special_gaps(&self) -> impl Iterator<Item = &[u64]> {
        self.pseudo_frobenius().filter(|gap| self.contains_double(gap))
    }

    #[doc(hidden)]
    pub fn contains_double(&self, gap: &[u64]) -> bool {
        self.contains(&gap.iter().map(|coordinate| 2 * coordinate).collect::<Vec<_>>())
    }

    /// The least nonzero member under `order`.
    pub fn multiplicity(&self, order: Order) -> &[u64] {
        self.generators()
            .min_by(|left, right| order.compare(left, right))
            .expect("every axis holds a generator")
    }

    /// The greatest gap under `order`. N^d has none.
    pub fn frobenius(&self, order: Order) -> Option<&[u64]> {
        self.gaps().max_by(|left, right| order.compare(left, right))
    }

    /// Whether every gap comes before every nonzero member under `order`.
    pub fn is_ordinary(&self, order: Order) -> bool {
        self.frobenius(order)
            .is_none_or(|frobenius| order.compare(frobenius, self.multiplicity(order)).is_lt())
    }

    /// The ordinarization transform, which adds the Frobenius element and removes the
    /// multiplicity. An ordinary semigroup is its own transform.
    ///
    /// # Errors
    /// The transform may have more generators, and so be beyond the limits.
    pub fn ordinarization(&self, order: Order) -> Result<Self, Error> {
        Self::from_gaps(self.dimension, &self.ordinarization_gaps(order))
    }

    #[doc(hidden)]
    pub fn ordinarization_gaps(&self, order: Order) -> Vec<&[u64]> {
        let mut gaps: Vec<_> = self.gaps().collect();
        if !self.is_ordinary(order) {
            let frobenius = self.frobenius(order);
            gaps.retain(|&gap| Some(gap) != frobenius);
            gaps.push(self.multiplicity(order));
            gaps.sort();
        }
        gaps
    }
}

fn sorted_points(dimension: usize, points: &[impl AsRef<[u64]>]) -> Result<Vec<&[u64]>, Error> {
    check_range("dimension", dimension, 1..=MAX_DIMENSION)?;
    let mut points: Vec<_> = points.iter().map(AsRef::as_ref).collect();
    if let Some(point) = points.iter().find(|point| point.len() != dimension) {
        return Err(Error::usage(format!(
            "the point {} is not in N^{dimension}; give every point that many coordinates",
            Written(point)
        )));
    }
    points.sort_unstable();
    points.dedup();
    Ok(points)
}

fn too_large(limit: usize, what: &str) -> Error {
    Error::usage(format!(
        "the semigroup has more than {limit} {what}, the limit; try a smaller one"
    ))
}

impl PartialEq for GeneralizedSemigroup {
    fn eq(&self, other: &Self) -> bool {
        (self.dimension, &self.gaps) == (other.dimension, &other.gaps)
    }
}

impl Eq for GeneralizedSemigroup {}

impl std::hash::Hash for GeneralizedSemigroup {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.dimension, &self.gaps).hash(state);
    }
}

impl fmt::Debug for GeneralizedSemigroup {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let gaps: Vec<_> = self.gaps().map(|gap| Written(gap).to_string()).collect();
        write!(formatter, "N^{} \\ {{{}}}", self.dimension, gaps.join(","))
    }
}

pub(crate) fn check_range(
    quantity: &str,
    value: usize,
    range: std::ops::RangeInclusive<usize>,
) -> Result<(), Error> {
    if range.contains(&value) {
        return Ok(());
    }
    let (least, most) = range.into_inner();
    Err(Error::usage(format!("the {quantity} must be from {least} to {most}, not {value}")))
}
