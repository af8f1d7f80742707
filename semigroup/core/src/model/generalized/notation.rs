//! Reads a generalized semigroup from text.

use super::GeneralizedSemigroup;
use crate::model::generalized::degree;
use crate::model::input::{self, ListKind, Options};
use crate::{Error, error::refuse_if};
use std::{collections::HashSet, str::FromStr};

/// Points are generators, unless the text says that they are gaps. Points that do not say what
/// they are, and could be gaps, are refused.
///
/// ```
/// use gapcount::gns::GeneralizedSemigroup;
///
/// let semigroup: GeneralizedSemigroup = "(2,0),(3,0),(0,1),(1,2)".parse()?;
/// assert_eq!(semigroup, "AffineSemigroupByGaps([ [ 1, 0 ], [ 1, 1 ] ])".parse()?);
/// # Ok::<(), gapcount::Error>(())
/// ```
impl FromStr for GeneralizedSemigroup {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (points, kind) = input::points(text, &Options::default(), None)?;
        let empty = || Error::usage("there are no points to show the dimension; give generators");
        Self::from_points(points.first().ok_or_else(empty)?.len(), points, kind, None)
    }
}

impl GeneralizedSemigroup {
    /// Builds what was read, with every point of degree `from` or more.
    #[doc(hidden)]
    pub fn from_points(
        dimension: usize,
        mut points: Vec<Vec<u64>>,
        kind: Option<ListKind>,
        from: Option<u64>,
    ) -> Result<Self, Error> {
        refuse_if(
            kind.is_none() && may_be_another_list(dimension, &points),
            "these points may be gaps or members, and not generators; write `gaps:` or \
             `generators:` before them, or say what a file holds with --holds",
        )?;
        match (kind, from) {
            (Some(ListKind::Gaps), _) => {
                let is_added = |gap: &[u64]| from.is_some_and(|from| degree(gap) >= from.into());
                points.retain(|gap| gap.len() != dimension || !is_added(gap));
                Self::from_gaps(dimension, &points)
            }
            (_, Some(from)) => Self::from_generators_and_degree(dimension, &points, from),
            (_, None) => Self::from_generators(dimension, &points),
        }
    }
}

/// As for numbers: a list with the origin, with more than the generators of N^d, or of gaps.
fn may_be_another_list(dimension: usize, points: &[Vec<u64>]) -> bool {
    let units: HashSet<_> = points.iter().filter(|point| degree(point) == 1).collect();
    if points.iter().any(|point| degree(point) == 0) {
        true
    } else if units.len() == dimension {
        points.len() > dimension
    } else {
        !points.is_empty() && GeneralizedSemigroup::from_gaps(dimension, points).is_ok()
    }
}
