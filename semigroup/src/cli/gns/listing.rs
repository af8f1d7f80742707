//! The format of a list of generalized semigroups.

use gapcount_core::LineFormat;

/// One semigroup a line.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct Listing {
    /// What each semigroup's line holds: generators, such as (0,1),(2,0); gaps; jsonl, with both;
    /// or gap, a file for GAP's numericalsgps
    #[arg(long, value_enum, default_value_t, hide_possible_values = true)]
    pub format: LineFormat,
}
