//! The language of questions: Python's expressions, over the invariants of one semigroup.
//!
//! `read` turns text into a typed tree, and `spell` turns that into its canonical text. `plain`
//! evaluates it, and is the authority on its meaning. `compiled` is the fast
//! evaluator. `bounds` tells what it can do on a whole set
//! of semigroups, and `shape` finds the forms that can be counted without them.
//! `derived` works one out from the columns of a table. `docs/reference/language.md` is the reference.

mod algebra;
mod bounds;
mod compiled;
mod datum;
mod demands;
mod derived;
mod expression;
mod fraction;
mod limits;
mod operators;
mod plain;
#[cfg(test)]
pub(crate) mod random;
mod read;
mod shape;
mod spell;
mod syntax;
#[cfg(test)]
mod tests;
mod vocabulary;

pub(crate) use bounds::Ranges;
pub(crate) use compiled::Compiled;
pub use datum::Datum;
pub(crate) use demands::Demand;
pub(crate) use derived::Derived;
pub(crate) use expression::Expression;
pub(crate) use fraction::Fraction;
pub(crate) use plain::{Cell, Subject};
pub(crate) use read::{Role, split_heading, split_list, split_outside_brackets};
pub(crate) use vocabulary::Vocabulary;
