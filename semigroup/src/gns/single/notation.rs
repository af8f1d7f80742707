//! Reads a generalized semigroup from text.

use super::GeneralizedSemigroup;
use crate::Error;
use crate::input::{self, Content, Points};
use std::str::FromStr;

/// Points are generators, unless the text says that they are gaps.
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
        let Points { points, content } = input::points(text)?;
        let empty = || Error::usage("there are no points to show the dimension; give generators");
        let dimension = points.first().ok_or_else(empty)?.len();
        match content {
            Some(Content::Gaps) => Self::from_gaps(dimension, &points),
            _ => Self::from_generators(dimension, &points),
        }
    }
}
