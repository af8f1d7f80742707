//! A question, bound to what must be marked and counted for it.

use super::{bound, classes::Classes, reading::Reading};
use crate::Error;
use crate::job::question::Question;
use crate::job::{Refusal, Request};
use std::sync::{Arc, OnceLock};

pub(super) const MARKED: &str = "marked-halves";

pub(super) struct MarkedTree {
    pub question: Arc<Question>,
    pub reading: Reading,
    pub classes: Classes,
    pub is_tuned: bool,
    /// The guessed cost of each counted class, in order. Every sample of the tree asks for all.
    pub costs: OnceLock<Vec<((u32, u32), f64)>>,
}

/// Whether it asks of more than 10^18 semigroups, with nothing to skip them by.
fn is_beyond_a_walk(question: &Question) -> bool {
    let is_large = match (&question.genera, &question.frobenius) {
        (Some(genera), None) => *genera.end() > 90,
        (None, Some(numbers)) => *numbers.end() > 120,
        _ => false,
    };
    is_large && question.filter.is_empty() && *question.multiplicities.end() == u32::MAX
}

impl MarkedTree {
    pub fn new(request: &Request, is_tuned: bool) -> Result<Self, Refusal> {
        let question = Question::new(request).map(Question::counted);
        let question = question.ok_or(Refusal::unfit("counts numerical semigroups"))?;
        if question.lists || question.keep > 0 {
            return Err(Refusal::unfit("visits no semigroup, and so lists and keeps none"));
        }
        if question.largest_generators.is_some() {
            return Err(Refusal::unfit("needs --genus or --frobenius"));
        }
        let reading = Reading::of(&question).map_err(Refusal::unfit)?;
        let summand_bits = question.summand_bits().ok_or(Refusal::unfit(
            "visits no semigroup, and so takes no list, and no expression that may fail on one",
        ))?;
        bound::check(&question, &reading, summand_bits).map_err(|reason| {
            match is_beyond_a_walk(&question) {
                true => Error::usage(format!("that is too many semigroups to visit, and {MARKED} {reason}; narrow it with --multiplicity or --where"))
                    .into(),
                false => Refusal::unfit(reason),
            }
        })?;
        let classes = Classes::new(&question, &reading);
        Ok(Self {
            question: Arc::new(question),
            reading,
            classes,
            is_tuned,
            costs: Default::default(),
        })
    }
}
