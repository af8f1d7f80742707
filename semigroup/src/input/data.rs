//! What the stages of reading hand to each other.

/// What an input says that it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Generators,
    Gaps,
    /// The members up to some point, from which on every integer is one.
    SmallElements,
    /// The least member of each class modulo their number.
    Apery,
    /// Gaps whose divisors are all the gaps.
    FundamentalGaps,
    /// Two fractions, each as its numerator and its denominator.
    Interval,
    /// The a and b of ax mod b <= x.
    Modular,
    /// The a, b and c of ax mod b <= cx.
    ProportionallyModular,
}

/// What the caller expects, which settles what a second column means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    List,
    Points,
}

pub(super) struct Line {
    /// Counted from 1, as an editor shows it.
    pub(super) number: usize,
    pub(super) text: String,
}

/// The lines with numbers, and what the text around them says they are.
pub(super) struct Data {
    pub(super) lines: Vec<Line>,
    pub(super) content: Option<Content>,
}
