//! Questions: a filter, a breakdown, statistics and the first matches, asked of any route.
//!
//! A route supplies semigroups, as an [`Enumeration`]. A [`Collector`] evaluates the expressions
//! on them and keeps the tally or the lines of a list.
//!
//! A tally key has the value of each column: one item for an integer, a numerator and a denominator
//! for any other number, and for a list its length and then its items. The key of a sum goes on
//! with a denominator of its expression, and then the number of its
//! [moment](super::Statistics::moments) unless that is 0. The key of a least value goes on with the
//! number of its statistic, and a maximum is stored negated. A find or a witness is a semigroup's
//! [place in the list](Question::find).

mod collector;
mod evaluator;
mod memo;
mod question_job;
mod row_counts;
mod signed;
mod tabulate;
mod terms;

pub(crate) use collector::{ClassOf, Collector};
pub(crate) use question_job::{Enumeration, QuestionJob, write_list};
pub(crate) use row_counts::RowCounts;
pub(crate) use signed::SignedRows;
pub(crate) use terms::Question;
