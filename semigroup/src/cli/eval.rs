//! `semigroup eval`.

use super::info::Source;
use gapcount_core::model::numerical::NumericalSemigroup;
use gapcount_core::output::report::Value;
use gapcount_core::{Error, Formula, job::DefinitionOptions};
use std::io::Write;

/// Give the value of an expression for one semigroup, or for each of a file
#[derive(clap::Args)]
#[command(
    mut_group("semigroup", |group| group.required(true)),
    after_help = "Examples:
  semigroup eval 'e - t' --generators 6,9,20
  semigroup eval '[x % m for x in generators]' --gaps 1,2,4,7
  semigroup eval 'max(step(i) for i in range(g - 1))' --define 'step(i) = gaps[i+1] - gaps[i]' --file known.txt --each"
)]
pub(super) struct Args {
    /// An expression, as --where and --by take them. Put it before the semigroup
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: String,
    #[command(flatten)]
    source: Source,
    /// Read a semigroup from each line of the file, or from each list in a list of lists, and print one value a line
    #[arg(long)]
    each: bool,
    #[command(flatten)]
    definitions: DefinitionOptions,
    /// Print each value as JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    let formula = Formula::with_definitions(&args.expression, &args.definitions)?;
    let write = |semigroup: &NumericalSemigroup, out: &mut dyn Write| {
        match formula.evaluate(semigroup)? {
            value if args.json => Value::of_datum(value).write_json(out)?,
            value => write!(out, "{value}")?,
        }
        Ok(writeln!(out)?)
    };
    if args.each {
        return args.source.for_each(out, write);
    }
    let missing = || Error::usage("give --generators, --gaps, --kunz or --file");
    write(&args.source.semigroup()?.ok_or_else(missing)?, out)
}
