//! The forms of a list.

/// How each semigroup of a list is written.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum LineFormat {
    /// The minimal generators, ascending
    #[default]
    #[cfg_attr(feature = "clap", value(alias = "text"))]
    Generators,
    /// The gaps, ascending
    Gaps,
    /// JSON Lines, with the main invariants
    #[cfg_attr(feature = "clap", value(alias = "json"))]
    Jsonl,
    /// A file for GAP's numericalsgps, which defines the list `semigroups`
    Gap,
}
