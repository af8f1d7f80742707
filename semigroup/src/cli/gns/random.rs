//! `semigroup gns random`.

use super::listing::Listing;
use crate::cli::note;
use gapcount_core::output::report::write_generalized_list;
use gapcount_core::{Error, job::whole_number, model::generalized::GeneralizedSemigroup};
use std::io::Write;

/// Make a semigroup by removing one random minimal generator after another
#[derive(clap::Args)]
#[command(after_help = "Example:\n  semigroup gns random --dimension 2 --genus 30 --seed 1")]
pub(super) struct Args {
    /// The number of axes (at most 100)
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = whole_number)]
    dimension: u32,
    /// The number of gaps (at most 20000)
    #[arg(long, value_name = "G", allow_negative_numbers = true, value_parser = whole_number)]
    genus: u32,
    /// The same seed gives the same semigroup [default: a new one, shown on standard error]
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    seed: Option<u64>,
    /// How many semigroups, with the seeds S, S + 1 and so on
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(allow_negative_numbers = true, value_parser = whole_number)]
    count: u32,
    #[command(flatten)]
    lines: Listing,
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    let first_seed = args.seed.unwrap_or_else(|| fastrand::u32(..).into());
    let draw = |index: u32| {
        let seed = first_seed.wrapping_add(index.into());
        let semigroup =
            GeneralizedSemigroup::random(args.dimension as usize, args.genus as usize, seed)?;
        if index == 0 && args.seed.is_none() {
            note(format_args!("to repeat this, add --seed {seed}"));
        }
        Ok(semigroup)
    };
    write_generalized_list(out, args.lines.format, (0..args.count).map(draw))
}
