//! The algorithms that count. A *route* is one of them with its tree of tasks, under a name that
//! `--algorithm` takes, and [`planner`] chooses the route for a request.
//!
//! | folder | counts |
//! |---|---|
//! | `halves` | by genus, multiplicity and Frobenius number, without visiting single semigroups |
//! | `walk` | anything, by going down the semigroup tree |
//! | `families` | the members of a family, or those of a small multiplicity or largest generator |
//! | `sample` | nothing exactly: it asks a question of uniform draws |
//! | `eliahou` | the semigroups with a small Eliahou number |
//! | `generalized` | the generalized numerical semigroups of N^d |

pub(crate) mod eliahou;
pub(crate) mod families;
pub(crate) mod generalized;
pub mod halves;
pub mod planner;
pub(crate) mod sample;
pub mod walk;
