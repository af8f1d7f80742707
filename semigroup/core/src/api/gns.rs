//! Generalized numerical semigroups: the submonoids of N^d that have finitely many gaps.
//!
//! - [`GeneralizedSemigroup`] is one of them, from its generators, from its gaps or at random.
//! - [`semigroups`] lists those of one genus.
//! - [`count_by_genus`] counts them in one dimension, and [`Polynomial`] in all at once.
//!
//! The terms follow Cisto, Delgado and García-Sánchez, *Algorithms for generalized numerical
//! semigroups*.

pub use super::polynomial::Polynomial;
pub use crate::model::generalized::{GeneralizedSemigroup, Order, Semigroups, semigroups};

use super::count::Count;
use crate::Error;

/// The number of semigroups in N^`dimension` of each genus from 0 to `genus`, counted on every
/// core.
///
/// ```
/// assert_eq!(gapcount::gns::count_by_genus(2, 5)?, [1, 2, 7, 23, 71, 210]);
/// # Ok::<(), gapcount::Error>(())
/// ```
///
/// # Errors
/// If `dimension` is 0, or `genus` is beyond the limit for that dimension, which is 60 in the
/// plane, 32 in dimension 10 and 16 in dimension 100.
pub fn count_by_genus(dimension: u32, genus: u32) -> Result<Vec<u128>, Error> {
    let answer = Count::of_genus(genus).dimension(dimension).run()?;
    Ok(answer.rows().iter().map(|row| row.count).collect())
}
