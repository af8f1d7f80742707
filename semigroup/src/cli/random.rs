//! `semigroup random`.

use super::{note, running::Machine};
use gapcount_core::job::DefinitionOptions;
use gapcount_core::{Error, LineFormat, Sample, Span, api::sample::Urn, job::whole_number};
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
    #[command(flatten)]
    definitions: DefinitionOptions,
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
    if args.dimension.is_some() {
        return Err(Error::usage("use `semigroup gns random --dimension D --genus G`"));
    }
    if args.largest_generator.is_some() {
        return Err(Error::usage(
            "draws go by --genus or --frobenius; give one of those, and --where 'largest_generator == N'",
        ));
    }
    let seed = args.seed.unwrap_or_else(|| fastrand::u64(..));
    let sample = sample(&args)?.with_definitions(args.definitions.clone()).seed(seed);
    sample.warning().inspect(|warning| note(format_args!("warning: {warning}")));
    let urn = args.machine.with_progress(|settings| Urn::fill(&sample, settings))?;
    if args.seed.is_none() {
        note(format_args!("to repeat this, add --seed {seed}"));
    }
    urn.write(args.count as usize, args.format, &args.machine.settings(), out)
}

fn sample(args: &Args) -> Result<Sample, Error> {
    let sample = args.genus.map(Sample::of_genus).or(args.frobenius.map(Sample::of_frobenius));
    let mut sample = sample.ok_or_else(|| Error::usage("give --genus G, --frobenius F or both"))?;
    sample = args.frobenius.into_iter().fold(sample, Sample::frobenius);
    sample = args.multiplicity.into_iter().fold(sample, Sample::multiplicity);
    sample = args.filters.iter().map(String::as_str).fold(sample, Sample::filter);
    Ok(if args.irreducible { sample.irreducible() } else { sample })
}
