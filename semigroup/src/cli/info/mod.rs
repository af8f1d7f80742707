//! `semigroup info`.

mod field;
mod printer;
mod source;
mod text;

pub(super) use source::{FileLayout, Source};

use gapcount_core::{Error, model::numerical::Attribute};
use printer::{Layout, Printer};
use std::io::Write;

/// Describe one numerical semigroup, or each of a file
#[derive(clap::Args)]
#[command(
    mut_group("semigroup", |group| group.required(true)),
    after_help = "Limits: multiplicity 10^7, multiplicity times generators 10^9, conductor 10^18 (10^8 to list gaps).

Examples:
  semigroup info --generators 6,9,20
  semigroup info --generators '<14,22,23>|56' --json
  semigroup info --generators 10000..10500 --only frobenius,genus
  semigroup info --gaps 1,2,4,7
  semigroup info --generators '{0,4,6,8,->}' --contains 5,6,7
  semigroup info --kunz 3,2,4
  semigroup info --bef 9
  semigroup info --file table.csv --each --holds gaps --columns 2..
  semigroup list --genus 9 | semigroup info --file - --each --format csv"
)]
pub(super) struct Args {
    #[command(flatten)]
    source: Source,
    /// Read a semigroup from each line of the file, or from each list in a list of lists, and print one record a line
    #[arg(long)]
    each: bool,
    /// Also say which of these numbers are members
    #[arg(long, value_name = "LIST", num_args = 1.., allow_negative_numbers = true)]
    contains: Option<Vec<String>>,
    /// How to print the fields
    #[arg(long, value_name = "FORMAT", value_parser = ["text", "csv", "json", "jsonl"], ignore_case = true)]
    #[arg(conflicts_with = "json")]
    format: Option<String>,
    /// Print one JSON object. Its lists are never shortened
    #[arg(long)]
    json: bool,
    /// Show lists whole, and show gaps and seeds even if the conductor is above 10000
    #[arg(long)]
    full: bool,
    /// Show just these fields, whole: a comma list of their names in --json
    #[arg(long, value_name = "FIELDS", value_delimiter = ',', hide_possible_values = true)]
    #[arg(value_parser = field::parser())]
    only: Vec<Attribute>,
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    let layout = match args.format.map(|name| name.to_lowercase()).as_deref() {
        Some("csv") => Layout::Csv,
        Some("json" | "jsonl") => Layout::Json,
        _ if args.json => Layout::Json,
        _ if args.each => Layout::Line,
        _ => Layout::Page,
    };
    let candidates = args.contains.map(|words| source::plain_list(&words.join(" ")));
    let candidates = candidates.transpose().map_err(|error| error.within("--contains"))?;
    let printer = Printer { layout, only: args.only, full: args.full, candidates };
    if args.each {
        printer.write_header(out)?;
        return args.source.for_each(out, |semigroup, out| printer.write(semigroup, out));
    }
    let semigroup = args
        .source
        .semigroup()?
        .ok_or_else(|| Error::usage("give --generators, --gaps, --kunz or --file"))?;
    printer.write_header(out)?;
    printer.write(&semigroup, out)
}
