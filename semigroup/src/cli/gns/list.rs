//! `semigroup gns list`.

use super::listing::Listing;
use gapcount_core::model::generalized::{Order, semigroups};
use gapcount_core::{Error, job::whole_number, output::report::write_generalized_list};
use std::io::Write;

/// List the semigroups of one genus, one a line
#[derive(clap::Args)]
#[command(after_help = "Example:\n  semigroup gns list --dimension 2 --genus 3 --format gaps")]
pub(super) struct Args {
    /// The number of axes (at most 32)
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = whole_number)]
    dimension: u32,
    /// The number of gaps (at most 60)
    #[arg(long, value_name = "G", allow_negative_numbers = true, value_parser = whole_number)]
    genus: u32,
    /// The order on the points, which decides the order of the lines
    #[arg(long, value_enum, default_value_t)]
    order: Order,
    #[command(flatten)]
    lines: Listing,
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    let semigroups = semigroups(args.dimension as usize, args.genus as usize, args.order)?;
    write_generalized_list(out, args.lines.format, semigroups.map(Ok))
}
