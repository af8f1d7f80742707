//! The routes that count by lower halves with one group of invariants marked, and so visit no
//! single semigroup. `docs/methods/marked-halves.md` has the method and its proofs.
//!
//! `reading` says what a question needs marked, and `bound` whether its sums are sure to fit.
//! `tree` binds a request to both, and `sharing` makes several trees where one cannot mark all.
//! `classes` and `passes` say what is counted, and `tasks` cuts
//! that up. A `counter` gives each node to the tuned kernel, or to that of `types`. They find terms,
//! which `algebra` and `expansion` turn into counts by genus and marks, and `cells` into rows.

mod algebra;
mod bound;
mod cells;
mod classes;
mod counter;
mod expansion;
mod kind;
mod part;
mod passes;
mod reading;
mod sharing;
mod tasks;
#[cfg(test)]
mod tests;
mod tree;
mod types;

use crate::job::{Choice, Route};

use tree::MARKED;

pub(crate) const ROUTES: &[Route] = &[
    Route {
        name: MARKED,
        version: 1,
        summary: "By lower halves with e, t or a sum over the gaps marked, visiting no semigroup",
        choice: Choice::Automatic,
        plan: |request| sharing::plan(request, true),
    },
    Route {
        name: "plain-marked-halves",
        version: 1,
        summary: "The same method with no tuning, as a check",
        choice: Choice::Named,
        plan: |request| sharing::plan(request, false),
    },
];
