//! `semigroup eliahou`.

use super::running::{Machine, print_answer};
use gapcount_core::job::{CountOptions, whole_number};
use gapcount_core::{Count, Error, Format};
use std::io::Write;

/// List the semigroups with a negative Eliahou number, and so check Wilf's conjecture
#[derive(clap::Args)]
#[command(
    after_help = "The text form shows the genus, the Eliahou number E, the Wilf number W, the conductor c, the
multiplicity m, the depth q, rho = qm - c, the numbers p of generators and r of right generators,
and the rank k. The verdict goes to standard error.

Examples:
  semigroup eliahou --genus 67
  semigroup eliahou --conductor 200
  semigroup eliahou --genus 120 --format csv > eliahou.csv"
)]
#[command(group = clap::ArgGroup::new("reach").args(["genus", "conductor"]).required(true))]
pub(super) struct Args {
    /// Every genus up to G (at most 400)
    #[arg(long, value_name = "G", allow_negative_numbers = true, value_parser = whole_number)]
    genus: Option<u32>,
    /// Every conductor up to C (at most 500)
    #[arg(long, value_name = "C", allow_negative_numbers = true, value_parser = whole_number)]
    conductor: Option<u32>,
    /// List every Eliahou number below T. A positive T needs G <= 24, or else G <= 120 and
    /// G * T <= 300, and the same of C [default: 0]
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    below: Option<i32>,
    /// How to print the list
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    machine: Machine,
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    let Args { genus, conductor, below, .. } = args;
    let mut options = CountOptions { conductor, below, ..CountOptions::default() };
    options.matching.selection.genus = genus.map(Into::into);
    let search = Count::from(options).eliahou();
    let answer = args.machine.with_progress(|settings| search.run_with(settings))?;
    print_answer(&answer, &answer.render(args.format), out)
}
