//! `semigroup gns info`.

use crate::cli::info::FileLayout;
use gapcount_core::model::generalized::{GeneralizedSemigroup, Order, Written};
use gapcount_core::model::input::{self, ListKind, Options};
use gapcount_core::output::report::{Entry, Value, write_object};
use gapcount_core::{Error, job::whole_number};
use std::io::{self, Write};
use std::path::PathBuf;

/// Text shows this many points of a list, unless it is asked for all.
const SHOWN: usize = 200;

/// Describe one semigroup, or say why the points give none
#[derive(clap::Args)]
#[command(
    group(clap::ArgGroup::new("semigroup").required(true)),
    after_help = "\
Limits: dimension 100, 100000 gaps, and 25 million coordinates in the gaps and generators together.

Examples:
  semigroup gns info --generators '(2,0),(3,0),(0,1),(1,2)'
  semigroup gns info --gaps '[ [ 1, 0 ], [ 1, 1 ] ]' --order graded --json
  semigroup gns info --gaps '' --dimension 3
  semigroup gns random --dimension 2 --genus 40 | semigroup gns info --file - --svg > plane.svg"
)]
pub(super) struct Args {
    /// Its generators, such as '(2,0),(3,0),(0,1),(1,2)'
    #[arg(long, value_name = "POINTS", group = "semigroup", num_args = 1.., allow_negative_numbers = true)]
    generators: Option<Vec<String>>,
    /// Its gaps
    #[arg(long, value_name = "POINTS", group = "semigroup", num_args = 1.., allow_negative_numbers = true)]
    gaps: Option<Vec<String>>,
    /// A file of generators, or of gaps if it or --holds says so; - is standard input
    #[arg(long, value_name = "PATH", group = "semigroup")]
    file: Option<PathBuf>,
    #[command(flatten)]
    layout: FileLayout,
    /// The number of axes [default: that of the points]
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = whole_number)]
    dimension: Option<u32>,
    /// Add every point whose coordinates sum to C or more
    #[arg(long, value_name = "C", allow_negative_numbers = true, value_parser = whole_number)]
    from: Option<u32>,
    /// The order for the multiplicity, the Frobenius element and the ordinarization transform
    #[arg(long, value_enum, default_value_t)]
    order: Order,
    /// Also say which of these points are members
    #[arg(long, value_name = "POINTS", num_args = 1.., allow_negative_numbers = true)]
    contains: Option<Vec<String>>,
    /// Print one JSON object. Its lists are never shortened
    #[arg(long)]
    json: bool,
    /// Show lists whole
    #[arg(long)]
    full: bool,
    /// Print an SVG picture of a semigroup in the plane
    #[arg(long, conflicts_with_all = ["json", "full", "contains", "order"])]
    svg: bool,
}

impl Args {
    fn semigroup(&self) -> Result<GeneralizedSemigroup, Error> {
        self.layout.check(self.file.is_some())?;
        let typed = |words: &[String], kind| {
            (input::or_empty(&words.join(" ")).to_owned(), Options::of(Some(kind)))
        };
        let (text, options) = match (&self.generators, &self.gaps, &self.file) {
            (Some(words), ..) => typed(words, ListKind::Generators),
            (_, Some(words), _) => typed(words, ListKind::Gaps),
            (.., Some(path)) => (input::read_file(path)?, self.layout.options()),
            _ => return Err(Error::usage("give --generators, --gaps or --file")),
        };
        let dimension = self.dimension.map(|dimension| dimension as usize);
        let (points, kind) = input::points(&text, &options, dimension)?;
        let dimension = dimension.or(points.first().map(Vec::len)).ok_or_else(|| {
            Error::usage("there are no points to show the dimension; add --dimension D")
        })?;
        GeneralizedSemigroup::from_points(dimension, points, kind, self.from.map(u64::from))
    }
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    let semigroup = args.semigroup()?;
    let dimension = semigroup.dimension();
    if args.svg {
        let refusal =
            || Error::usage(format!("--svg needs dimension 2, not {dimension}; leave it out"));
        return Ok(out.write_all(semigroup.to_svg().ok_or_else(refusal)?.as_bytes())?);
    }
    let read =
        |text: &str| input::points(input::or_empty(text), &Options::default(), Some(dimension));
    let asked = args.contains.map(|words| read(&words.join(" "))).transpose()?;
    let mut fields = describe(&semigroup, args.order);
    if let Some((points, _)) = &asked {
        if let Some(point) = points.iter().find(|point| point.len() != dimension) {
            return Err(Error::usage(format!(
                "--contains asks about {}, which is not in N^{dimension}; give it that many coordinates",
                Written(point)
            )));
        }
        let (members, others): (Vec<_>, Vec<_>) =
            points.iter().map(Vec::as_slice).partition(|p| semigroup.contains(p));
        fields.extend([("members", point_list(members)), ("non_members", point_list(others))]);
    }
    if args.json {
        write_object(out, fields)?;
        return Ok(writeln!(out)?);
    }
    Ok(write_text(out, fields, args.full)?)
}

fn describe(semigroup: &GeneralizedSemigroup, order: Order) -> Vec<(&'static str, Entry<'_>)> {
    let pseudo_frobenius: Vec<_> = semigroup.pseudo_frobenius().collect();
    let special_gaps: Vec<_> =
        pseudo_frobenius.iter().copied().filter(|gap| semigroup.contains_double(gap)).collect();
    let order_name =
        clap::ValueEnum::to_possible_value(&order).map(|value| value.get_name().into());
    vec![
        ("dimension", Entry::number(semigroup.dimension() as u64)),
        ("genus", Entry::number(semigroup.genus() as u64)),
        ("rank", Entry::number(semigroup.rank() as u64)),
        ("embedding_dimension", Entry::number(semigroup.generators().len() as u64)),
        ("type", Entry::number(pseudo_frobenius.len() as u64)),
        ("generators", point_list(semigroup.generators())),
        ("gaps", point_list(semigroup.gaps())),
        ("pseudo_frobenius", point_list(pseudo_frobenius)),
        ("special_gaps", point_list(special_gaps)),
        ("order", Entry::One(Value::Text(order_name.unwrap_or_default()))),
        ("multiplicity", Entry::One(point(semigroup.multiplicity(order)))),
        ("frobenius", Entry::One(semigroup.frobenius(order).map_or(Value::Missing, point))),
        ("ordinary", Entry::One(Value::Flag(semigroup.is_ordinary(order)))),
        ("ordinarization_gaps", point_list(semigroup.ordinarization_gaps(order))),
    ]
}

fn point(coordinates: &[u64]) -> Value {
    Value::Point(coordinates.to_vec())
}

fn point_list<'a>(points: impl IntoIterator<Item = &'a [u64]> + 'a) -> Entry<'a> {
    Entry::many(points.into_iter().map(point))
}

fn label(name: &str) -> String {
    let hyphenated = name.replace("pseudo_", "pseudo-").replace("non_", "non-");
    hyphenated.replace('_', " ").replace("frobenius", "Frobenius")
}

fn write_text(out: &mut dyn Write, fields: Vec<(&str, Entry)>, full: bool) -> io::Result<()> {
    for (name, entry) in fields {
        write!(out, "{:<21}", label(name))?;
        match entry {
            Entry::One(value) => write!(out, "{value}")?,
            Entry::Many(mut points) => {
                write!(out, "{}", points.next().unwrap_or(Value::Missing))?;
                for point in points.by_ref().take(if full { usize::MAX } else { SHOWN - 1 }) {
                    write!(out, ",{point}")?;
                }
                if let more @ 1.. = points.count() {
                    write!(out, " and {more} more (see --full)")?;
                }
            }
        }
        writeln!(out)?;
    }
    Ok(())
}
