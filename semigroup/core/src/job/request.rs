//! What a user asks for, in checked form. It says nothing of how it is counted.

use super::{Breakdown, Selection, Span, Statistics};
use crate::language::{Expression, Vocabulary};
use crate::model::generalized::Order;
use crate::{Error, model::invariant::Invariant};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Request {
    pub subject: Subject,
    pub filter: Option<Expression>,
    pub by: Breakdown,
    pub statistics: Statistics,
    pub sample: Option<Sampling>,
    /// How many of the first matches are kept.
    pub keep: usize,
    /// Whether the matches are listed, in place of being counted. A list is never stored.
    pub lists: bool,
}

/// Asks only some semigroups, drawn uniformly for each value of the ranges.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Sampling {
    pub draws: u32,
    pub seed: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Subject {
    Numerical(Selection),
    /// The semigroups in N^`dimension`. A plain count is of each genus up to the one given.
    Generalized {
        dimension: u32,
        genus: Span,
        order: Order,
    },
    /// The semigroups within `reach` whose Eliahou number is below `below`.
    Eliahou {
        reach: Reach,
        below: i32,
    },
}

impl Subject {
    pub fn is_generalized(self) -> bool {
        matches!(self, Self::Generalized { .. })
    }

    /// The options that its table may have lines for.
    pub fn selection(self) -> Selection {
        match self {
            Self::Numerical(selection) => selection,
            Self::Generalized { genus, .. } => {
                Selection { genus: Some(genus), ..Selection::default() }
            }
            Self::Eliahou { .. } => Selection::default(),
        }
    }
}

/// The most that a search allows of one invariant.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    Genus(u32),
    Conductor(u32),
}

impl Reach {
    /// The invariant, as options and identities name it, and its value.
    pub fn term(self) -> (&'static str, u32) {
        match self {
            Self::Genus(genus) => ("genus", genus),
            Self::Conductor(conductor) => ("conductor", conductor),
        }
    }
}

/// What a plain count is of: every genus up to `genus`, or one Frobenius number, or both.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct PlainSelection {
    pub genus: Option<u32>,
    pub frobenius: Option<u32>,
    pub multiplicity: Option<u32>,
    pub irreducible: bool,
}

impl Selection {
    /// The options that are given, with the goals first.
    pub(crate) fn spans(self) -> impl Iterator<Item = (Invariant, Span)> {
        let options = [
            (Invariant::Genus, self.genus),
            (Invariant::Frobenius, self.frobenius),
            (Invariant::LargestGenerator, self.largest_generator),
            (Invariant::Multiplicity, self.multiplicity),
        ];
        options.into_iter().filter_map(|(invariant, span)| Some((invariant, span?)))
    }

    /// Those that are ranges.
    pub(crate) fn ranges(self) -> impl Iterator<Item = (Invariant, Span)> {
        self.spans().filter(|(_, span)| span.single().is_none())
    }
}

impl PlainSelection {
    /// Refuses a genus or a Frobenius number above these.
    pub fn check_limits(self, genus: u32, frobenius: u32) -> Result<(), Error> {
        let check = |option, value: Option<u32>, allowed| {
            value.map_or(Ok(()), |value| Span::from(value).check(option, allowed))
        };
        check("genus", self.genus, 0..=genus)?;
        check("frobenius", self.frobenius, 1..=frobenius)
    }
}

impl Request {
    /// Whether it asks for more than counts and a breakdown.
    pub fn is_question(&self) -> bool {
        let Self { subject: _, by: _, filter, statistics, sample, keep, lists } = self;
        filter.is_some() || !statistics.is_empty() || sample.is_some() || *keep > 0 || *lists
    }

    /// The plain count that is asked for, if that is all but a breakdown.
    pub fn plain_selection(&self) -> Option<PlainSelection> {
        let Subject::Numerical(selection) = self.subject else { return None };
        let is_plain = selection.ranges().next().is_none() && selection.largest_generator.is_none();
        (is_plain && !self.is_question()).then(|| PlainSelection {
            genus: selection.genus.map(Span::last),
            frobenius: selection.frobenius.map(Span::last),
            multiplicity: selection.multiplicity.map(Span::last),
            irreducible: selection.irreducible,
        })
    }

    /// Whether it is a plain count of a high genus and a Frobenius number just above it. Those
    /// semigroups are few and the ones of lower genus are very many, so only that genus is counted.
    pub fn is_of_one_high_genus(&self) -> bool {
        let is_close = |(genus, frobenius): (u32, u32)| {
            (101..=128).contains(&genus) && (genus..=genus + 5).contains(&frobenius)
        };
        let plain = self.plain_selection().filter(|plain| !plain.irreducible && self.by.is_empty());
        plain.and_then(|plain| plain.genus.zip(plain.frobenius)).is_some_and(is_close)
    }

    /// The same subject, with nothing more asked of it.
    pub fn plain(&self) -> Self {
        Self::of(self.subject)
    }

    pub fn of(subject: Subject) -> Self {
        let (by, statistics) = Default::default();
        Self { subject, filter: None, by, statistics, sample: None, keep: 0, lists: false }
    }

    /// What its stored texts are read with.
    pub fn vocabulary(&self) -> Vocabulary {
        Vocabulary::new(self.subject.is_generalized())
    }

    /// The columns of the options that are ranges.
    pub fn ranges(&self) -> Breakdown {
        Breakdown::of(self.subject.selection().ranges().map(|(invariant, _)| invariant))
    }

    /// The first of the options that say which semigroups it is of.
    pub fn goal(&self) -> Option<Invariant> {
        self.subject.selection().spans().next().map(|(invariant, _)| invariant)
    }

    /// The genus that is asked for last.
    pub fn genus(&self) -> Option<u32> {
        match self.subject {
            Subject::Numerical(selection) => selection.genus.map(Span::last),
            Subject::Generalized { genus, .. } => Some(genus.last()),
            Subject::Eliahou { reach: Reach::Genus(genus), .. } => Some(genus),
            Subject::Eliahou { .. } => None,
        }
    }

    /// The Frobenius number that is asked for last.
    pub fn frobenius(&self) -> Option<u32> {
        match self.subject {
            Subject::Numerical(selection) => selection.frobenius.map(Span::last),
            _ => None,
        }
    }
}
