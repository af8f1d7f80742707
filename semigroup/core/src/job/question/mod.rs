//! Questions: a filter, a breakdown, a mean and the first matches, asked of any route.
//!
//! A route supplies semigroups, as an [`Enumeration`]. An [`Inquiry`] evaluates the expressions
//! on them and keeps the tally or the lines of a list.
//!
//! A tally key has the value of each column: one item for a column of integers, and else a
//! numerator and a denominator. The key of a sum goes on with a denominator of the mean's
//! expression. A find is a semigroup's [place in the list](Question::find).

mod asked;
mod evaluator;
mod inquiry;
mod memo;
mod tabulate;
mod terms;

pub(crate) use asked::{Asked, Enumeration};
pub(crate) use inquiry::{ClassOf, Inquiry};
pub(crate) use terms::Question;
