//! The relaxed monomial orders on N^d.

use super::point::degree;
use std::cmp::Ordering;

/// An order on N^d.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Order {
    /// Lexicographic
    #[default]
    Lex,
    /// By the sum of the coordinates, then lexicographic
    Graded,
    /// By the least coordinate first: a relaxed order that is not monomial
    Relaxed,
}

impl Order {
    /// Compares two points of the same dimension.
    ///
    /// Under every order the origin is least, and v < w implies v < w + u. So a summand comes
    /// before its sum.
    ///
    /// ```
    /// use gapcount::gns::Order;
    ///
    /// assert!(Order::Lex.compare(&[1, 1], &[5, 0]).is_lt());
    /// assert!(Order::Relaxed.compare(&[1, 1], &[5, 0]).is_gt());
    /// ```
    pub fn compare(self, left: &[u64], right: &[u64]) -> Ordering {
        let first = match self {
            Self::Lex => Ordering::Equal,
            Self::Graded => degree(left).cmp(&degree(right)),
            Self::Relaxed => left.iter().min().cmp(&right.iter().min()),
        };
        first.then_with(|| left.cmp(right))
    }
}
