//! `semigroup random`.

use super::{note, running::Machine};
use gapcount_core::job::{PlainSelection, whole_number};
use gapcount_core::output::report::{LineFormat, Lines, ListWriter};
use gapcount_core::{Count, Error, Sample, Span};
use std::io::Write;

/// Draw semigroups of a genus, a Frobenius number or both, each exactly as likely as any other
///
/// It takes about as long as counting them once. The draws are independent, so one may repeat.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  semigroup random --genus 60
  semigroup random --frobenius 99 --multiplicity 20 --count 10 --seed 1 --format gap > sample.g
  semigroup random --genus 50 --where 'depth >= 4' --count 1000 | semigroup info --file - --each --format csv")]
pub(super) struct Args {
    /// Semigroups with G gaps (at most 128)
    #[arg(long, value_name = "G", allow_negative_numbers = true, value_parser = whole_number)]
    genus: Option<u32>,
    /// Semigroups whose largest gap is F (at most 240, or 255 with --genus)
    #[arg(long, value_name = "F", allow_negative_numbers = true, value_parser = whole_number)]
    frobenius: Option<u32>,
    /// Only those whose least nonzero member is M, or in a range A..B
    #[arg(long, value_name = "M", allow_negative_numbers = true)]
    multiplicity: Option<Span>,
    /// Only irreducible ones
    #[arg(long)]
    irreducible: bool,
    /// Only those for which EXPR holds. It gives up if fewer than about 1 draw in 1000 passes
    #[arg(long = "where", value_name = "EXPR", allow_hyphen_values = true)]
    filters: Vec<String>,
    /// How many semigroups
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(allow_negative_numbers = true, value_parser = whole_number)]
    count: u32,
    /// The same seed gives the same draws [default: a new one, shown on standard error]
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    seed: Option<u64>,
    /// How to write each semigroup
    #[arg(long, value_enum, default_value_t)]
    format: LineFormat,
    #[command(flatten)]
    machine: Machine,
    #[arg(long, hide = true)]
    dimension: Option<u32>,
    #[arg(long, hide = true)]
    largest_generator: Option<Span>,
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    let Args { genus, frobenius, multiplicity, irreducible, format, .. } = args;
    if args.dimension.is_some() {
        return Err(Error::usage("use `semigroup gns random --dimension D --genus G`"));
    }
    if args.largest_generator.is_some() {
        return Err(Error::usage(
            "draws go by --genus or --frobenius; give one of those, and --where 'largest_generator == N'",
        ));
    }
    let selection = PlainSelection {
        genus,
        frobenius,
        multiplicity: multiplicity.and_then(Span::single),
        irreducible,
    };
    let range = multiplicity.filter(|span| span.single().is_none());
    let range = range.map(|span| format!("{} <= multiplicity <= {}", span.first(), span.last()));
    let seed = args.seed.unwrap_or_else(|| fastrand::u64(..));
    let sample = Sample::of(selection).seed(seed);
    let sample = range.iter().chain(&args.filters).fold(sample, |sample, text| sample.filter(text));
    sample.check()?;
    if let Some(warning) = same_count(selection).job()?.warning() {
        let unless = if range.is_some() || !args.filters.is_empty() {
            " unless most classes are ruled out,"
        } else {
            ""
        };
        note(format_args!("warning: drawing starts with a count, and{unless} {warning}"));
    }
    let urn = args.machine.with_progress(|settings| sample.prepare(settings))?;
    if args.seed.is_none() {
        note(format_args!("to repeat this, add --seed {seed}"));
    }
    let mut list = ListWriter::new(format, out);
    let outcome = urn.draw(args.count as usize, &args.machine.settings(), |semigroup| {
        let mut line = Lines::default();
        line.push(format, &semigroup);
        Ok(list.write(&line, 1)?)
    });
    // What was drawn before a filter gave up is still a uniform sample, and a whole file.
    list.finish()?;
    outcome
}

fn same_count(selection: PlainSelection) -> Count {
    let mut count =
        selection.genus.map_or_else(Count::default, Count::of_genus).algorithm("halves");
    count = selection.frobenius.into_iter().fold(count, Count::frobenius);
    count = selection.multiplicity.into_iter().fold(count, Count::multiplicity);
    if selection.irreducible { count.irreducible() } else { count }
}
