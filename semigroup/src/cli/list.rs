//! `semigroup list`.

use super::options::algorithms;
use super::running::Machine;
use gapcount_core::job::{CountOptions, MatchOptions, whole_number};
use gapcount_core::{Count, Error, LineFormat, Shard, model::generalized::Order};
use std::io::Write;

/// Print the semigroups of a genus, a Frobenius number or a file, one a line
///
/// Of any two semigroups, the one that contains the least integer on which they differ comes first.
/// A range of genera or Frobenius numbers goes value by value, and so does F with --irreducible.
#[derive(clap::Args)]
#[command(
    after_help = "The genus goes to 255, and F to 255, or 509 with --genus. Families go further.

Examples:
  semigroup list --genus 5
  semigroup list --genus 30 --where 'g > t * k' --first 1
  semigroup list --frobenius 21 --multiplicity 6 --format gap > semigroups.g
  semigroup list --file known.txt --where 'not acute'
  semigroup list --dimension 2 --genus 6 --where 't == 1'
  semigroup list --genus 45 --shard 17/1000 --format jsonl | ./my-test"
)]
pub(super) struct Args {
    #[command(flatten)]
    matching: MatchOptions,
    /// Stop after the first N
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    first: Option<u64>,
    /// How to write each semigroup
    #[arg(long, value_enum, default_value_t)]
    format: LineFormat,
    /// Print only part I of N, numbered from 0
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    machine: Machine,
    /// Say how they would be found, and why, and list nothing
    #[arg(long)]
    explain: bool,
    /// How to find them, as a check: walk, full-walk, family, generators, few-generators or forced [default: the fastest way]
    #[arg(long, value_name = "NAME", value_parser = algorithms(), hide_possible_values = true)]
    algorithm: Option<String>,
    /// Generalized semigroups, in N^D
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = whole_number)]
    dimension: Option<u32>,
    /// With --dimension: the order on the points, which decides that of the lines [default: lex]
    #[arg(long)]
    order: Option<Order>,
}

pub(super) fn run(args: Args, out: &mut (dyn Write + Send)) -> Result<(), Error> {
    let first = args.first.and_then(|first| first.try_into().ok()).unwrap_or(usize::MAX);
    let Args { matching, algorithm, dimension, order, .. } = args;
    let options = CountOptions { matching, algorithm, dimension, order, ..CountOptions::default() };
    let list = Count::from(options).list();
    let list = list.first(first).shard(args.shard.unwrap_or(Shard::WHOLE));
    if args.explain {
        return Ok(out.write_all(list.explain()?.as_bytes())?);
    }
    if list.write(args.format, &args.machine.settings(), out)? == 0 && args.shard.is_none() {
        super::note("note: no semigroup fits, so the list is empty");
    }
    Ok(())
}
