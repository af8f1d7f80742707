//! The colours and lines of a picture.

/// Colours as `RRGGBB`. They differ in darkness too, for print in grey.
const INK: &str = "000000";
pub(super) const LINE: &str = "555555";
const MARKED: &str = "1F4E9C";
const FADED: &str = "999999";
pub(super) const GRID: &str = "BBBBBB";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Plain,
    /// On a branch that reaches the last genus.
    Marked,
    Faded,
}

impl Style {
    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Marked => "unleaved",
            Self::Faded => "faded",
        }
    }

    pub fn ink(self) -> &'static str {
        if self == Self::Faded { FADED } else { INK }
    }

    /// The colour, and the width in points, of the edge that leads to a node.
    pub fn line(self) -> (&'static str, f64) {
        match self {
            Self::Plain => (LINE, 0.5),
            Self::Marked => (MARKED, 1.1),
            Self::Faded => (FADED, 0.4),
        }
    }
}
