//! What the rest of a filter rules out before any semigroup is built.

use super::ranges::ClosedRange;
use crate::model::invariant::Invariant::{self, EmbeddingDimension, Multiplicity};
use crate::{job::question::Question, language::Expression};

/// A bound on the number of generators above this would cut next to nothing.
const MANY_GENERATORS: u32 = 64;

/// Outside these the filter can neither hold nor fail. No count depends on how tight they are.
pub(super) struct FilterBounds {
    pub multiplicity: ClosedRange,
    pub most_generators: u32,
}

/// Whether the filter may hold or fail where an invariant is from `first` to `last`.
fn may_matter(
    question: &Question,
    filter: &Expression,
    invariant: Invariant,
    first: u32,
    last: u32,
) -> bool {
    let outlook = filter.outlook(&question.ranges().with(invariant, first.into()..=last.into()));
    outlook.may_hold || outlook.may_fail
}

impl FilterBounds {
    /// No multiplicity that the question is asked of is above `largest`.
    pub fn of(question: &Question, largest: u32) -> Self {
        let filter = Expression::all(question.filter.clone());
        let (first, last) = question.multiplicities.clone().into_inner();
        let mut possible = (first..=last.min(largest))
            .filter(|&m| may_matter(question, &filter, Multiplicity, m, m));
        let multiplicity = possible.next().map_or(ClosedRange::EMPTY, |first| {
            ClosedRange::new(first, possible.next_back().unwrap_or(first))
        });
        Self { multiplicity, most_generators: Self::most_generators(question).unwrap_or(u32::MAX) }
    }

    pub fn most_generators(question: &Question) -> Option<u32> {
        let filter = Expression::all(question.filter.clone());
        let is_bound =
            |&most: &u32| !may_matter(question, &filter, EmbeddingDimension, most + 1, u32::MAX);
        is_bound(&(MANY_GENERATORS - 1)).then(|| (1..MANY_GENERATORS).find(is_bound))?
    }
}
