//! Every semigroup of one genus, in turn.

use super::GeneralizedSemigroup;
use crate::Error;
use crate::model::generalized::{Order, check_range};

// A generator is a hole plus a hole plus a unit vector, so no semigroup within these limits is too
// large to hold.
const MAX_DIMENSION: usize = 32;
const MAX_GENUS: usize = 60;

/// Every semigroup of N^`dimension` with `genus` gaps, from a depth-first walk of the tree that
/// `order` defines. Only one branch is held at a time.
///
/// ```
/// use gapcount::gns::{Order, semigroups};
///
/// assert_eq!(semigroups(2, 3, Order::Graded)?.count(), 23);
/// # Ok::<(), gapcount::Error>(())
/// ```
///
/// # Errors
/// The dimension must be from 1 to 32, and the genus at most 60.
pub fn semigroups(dimension: usize, genus: usize, order: Order) -> Result<Semigroups, Error> {
    check_range("dimension of a list", dimension, 1..=MAX_DIMENSION)?;
    check_range("genus of a list", genus, 0..=MAX_GENUS)?;
    Ok(Semigroups { dimension, genus, order, gaps: Vec::new(), untried: Vec::new(), done: false })
}

/// The iterator that [`semigroups`] returns.
#[derive(Clone, Debug)]
pub struct Semigroups {
    dimension: usize,
    genus: usize,
    order: Order,
    /// The gaps of the next node, ascending under the order.
    gaps: Vec<Vec<u64>>,
    /// For each of them, the later choices for its place, descending.
    untried: Vec<Vec<Vec<u64>>>,
    done: bool,
}

impl Semigroups {
    /// The generators above the Frobenius element, each of which gives a child.
    fn removable(&self, semigroup: &GeneralizedSemigroup) -> Vec<Vec<u64>> {
        let is_above = |generator: &&[u64]| {
            self.gaps.last().is_none_or(|last| self.order.compare(generator, last).is_gt())
        };
        let mut removable: Vec<_> =
            semigroup.generators().filter(is_above).map(Vec::from).collect();
        removable.sort_by(|left, right| self.order.compare(right, left));
        removable
    }

    fn advance(&mut self) {
        while let Some(untried) = self.untried.last_mut() {
            if let Some(next) = untried.pop() {
                self.gaps.truncate(self.untried.len() - 1);
                self.gaps.push(next);
                return;
            }
            self.untried.pop();
        }
        self.done = true;
    }
}

impl Iterator for Semigroups {
    type Item = GeneralizedSemigroup;

    fn next(&mut self) -> Option<GeneralizedSemigroup> {
        while !self.done {
            let node = GeneralizedSemigroup::from_gaps(self.dimension, &self.gaps)
                .expect("a semigroup without a minimal generator is a semigroup");
            if node.genus() == self.genus {
                self.advance();
                return Some(node);
            }
            self.untried.push(self.removable(&node));
            self.advance();
        }
        None
    }
}

impl std::iter::FusedIterator for Semigroups {}
