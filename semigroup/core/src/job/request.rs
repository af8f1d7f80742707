//! What a user asks for, in checked form. It says nothing of how it is counted.

use super::{Breakdown, Selection, Span};
use crate::model::generalized::Order;
use crate::{Error, language::Expression, model::invariant::Invariant};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Request {
    pub subject: Subject,
    pub filter: Option<Expression>,
    pub by: Breakdown,
    pub mean: Option<Expression>,
    /// How many of the first matches are kept.
    pub keep: usize,
    /// Whether the matches are listed, in place of being counted. A list is never stored.
    pub lists: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Subject {
    Numerical(Selection),
    /// The semigroups in N^`dimension` of each genus up to `genus`.
    Generalized {
        dimension: u32,
        genus: u32,
        order: Order,
    },
    /// The semigroups within `reach` whose Eliahou number is below `below`.
    Eliahou {
        reach: Reach,
        below: i32,
    },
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
    pub(super) fn is_question(&self) -> bool {
        let Self { subject: _, by: _, filter, mean, keep, lists } = self;
        filter.is_some() || mean.is_some() || *keep > 0 || *lists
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

    /// The same subject, with nothing more asked of it.
    pub fn plain(&self) -> Self {
        Self::of(self.subject)
    }

    pub fn of(subject: Subject) -> Self {
        Self { subject, filter: None, by: Breakdown::default(), mean: None, keep: 0, lists: false }
    }

    /// The genus that is asked for last.
    pub fn genus(&self) -> Option<u32> {
        match self.subject {
            Subject::Numerical(selection) => selection.genus.map(Span::last),
            Subject::Generalized { genus, .. }
            | Subject::Eliahou { reach: Reach::Genus(genus), .. } => Some(genus),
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
