//! `semigroup gns polynomial`.

use crate::cli::running::Machine;
use gapcount_core::api::gns::{Order, Polynomial};
use gapcount_core::{Error, Format, Settings, job::whole_number};
use std::io::Write;

/// Count one genus in every dimension: the counts by rank, and the polynomial in d
#[derive(clap::Args)]
#[command(after_help = "\
The count of rank r is that of the semigroups in N^r whose gaps span all r axes. In CSV, row k holds
the count of rank k and the coefficient of d^k.

Example:
  semigroup gns polynomial --genus 9 --format latex")]
pub(super) struct Args {
    /// The number of gaps (at most 16)
    #[arg(long, value_name = "G", allow_negative_numbers = true, value_parser = whole_number)]
    genus: u32,
    /// The order on the points. It changes the work, and must not change the result
    #[arg(long, value_enum, default_value_t)]
    order: Order,
    /// How to print the result
    #[arg(long, value_enum, default_value_t, hide_possible_values = true)]
    #[arg(help = "How to print the result: text, csv, json or latex")]
    format: Format,
    #[command(flatten)]
    machine: Machine,
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    let count = |settings: &Settings| Polynomial::count_with(args.genus, args.order, settings);
    let polynomial = args.machine.with_progress(count)?;
    Ok(out.write_all(polynomial.render(args.format).as_bytes())?)
}
