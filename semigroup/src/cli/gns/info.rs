//! `semigroup gns info`.

use super::sets;
use crate::gns::{GeneralizedSemigroup, Order, Written, degree};
use crate::input::{self, Content, Points};
use crate::{Error, cli::note, job::whole_number};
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
    /// A file of generators, or of gaps if it says so; - is standard input
    #[arg(long, value_name = "PATH", group = "semigroup")]
    file: Option<PathBuf>,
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

/// A bare row of numbers is one point, unless the dimension is known to be 1.
fn read(text: &str, dimension: Option<usize>) -> Result<Points, Error> {
    let mut read = input::points(text)?;
    if let (Some(1), [row], Ok(_)) = (dimension, &read.points[..], input::numbers(text)) {
        read.points = row.iter().map(|&number| vec![number]).collect();
    }
    Ok(read)
}

impl Args {
    fn points(&self) -> Result<Points, Error> {
        let dimension = self.dimension.map(|dimension| dimension as usize);
        let (words, content) = match (&self.generators, &self.gaps, &self.file) {
            (Some(words), ..) => (words, Content::Generators),
            (_, Some(words), _) => (words, Content::Gaps),
            (.., Some(path)) => return read(&input::read_file(path)?, dimension),
            _ => return Err(Error::usage("give --generators, --gaps or --file")),
        };
        let typed = read(&words.join(" "), dimension)?;
        match typed.content.filter(|&said| said != content) {
            Some(Content::Gaps) => {
                Err(Error::usage("this list says that it holds gaps; use --gaps"))
            }
            Some(Content::Generators) => Err(Error::usage(
                "this is the notation for generators; use --generators, or a plain list of gaps",
            )),
            None => Ok(Points { content: Some(content), ..typed }),
        }
    }

    fn semigroup(&self) -> Result<GeneralizedSemigroup, Error> {
        let Points { mut points, content } = self.points()?;
        let dimension = (self.dimension.map(|dimension| dimension as usize))
            .or(points.first().map(Vec::len))
            .ok_or_else(|| {
                Error::usage("there are no points to show the dimension; add --dimension D")
            })?;
        let semigroup = match (content, self.from) {
            (Some(Content::Gaps), from) => {
                let is_added = |gap: &[u64]| from.is_some_and(|from| degree(gap) >= from.into());
                points.retain(|gap| gap.len() != dimension || !is_added(gap));
                GeneralizedSemigroup::from_gaps(dimension, &points)
            }
            (_, Some(from)) => {
                GeneralizedSemigroup::from_generators_and_degree(dimension, &points, from.into())
            }
            (_, None) => GeneralizedSemigroup::from_generators(dimension, &points),
        };
        let is_trivial = |found: &GeneralizedSemigroup| found.genus() == 0;
        if content.is_none()
            && semigroup.as_ref().map_or(true, is_trivial)
            && GeneralizedSemigroup::from_gaps(dimension, &points).is_ok()
        {
            note(
                "note: the file is read as generators; if these are gaps, put the line `gaps` above them",
            );
        }
        semigroup
    }
}

enum Value<'a> {
    Number(usize),
    Flag(bool),
    Word(String),
    Point(Option<&'a [u64]>),
    Points(Vec<&'a [u64]>),
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    let semigroup = args.semigroup()?;
    let dimension = semigroup.dimension();
    if args.svg {
        let refusal =
            || Error::usage(format!("--svg needs dimension 2, not {dimension}; leave it out"));
        return Ok(out.write_all(semigroup.to_svg().ok_or_else(refusal)?.as_bytes())?);
    }
    let asked = args.contains.map(|words| read(&words.join(" "), Some(dimension))).transpose()?;
    let mut fields = describe(&semigroup, args.order);
    if let Some(Points { points, .. }) = &asked {
        if let Some(point) = points.iter().find(|point| point.len() != dimension) {
            return Err(Error::usage(format!(
                "--contains asks about {}, which is not in N^{dimension}; give it that many coordinates",
                Written(point)
            )));
        }
        let (members, others) =
            points.iter().map(Vec::as_slice).partition(|p| semigroup.contains(p));
        fields
            .extend([("members", Value::Points(members)), ("non_members", Value::Points(others))]);
    }
    Ok(if args.json { write_json(out, &fields) } else { write_text(out, &fields, args.full) }?)
}

fn describe(semigroup: &GeneralizedSemigroup, order: Order) -> Vec<(&'static str, Value<'_>)> {
    let pseudo_frobenius: Vec<_> = semigroup.pseudo_frobenius().collect();
    let special_gaps =
        pseudo_frobenius.iter().copied().filter(|gap| semigroup.contains_double(gap)).collect();
    let order_name =
        clap::ValueEnum::to_possible_value(&order).map(|value| value.get_name().into());
    vec![
        ("dimension", Value::Number(semigroup.dimension())),
        ("genus", Value::Number(semigroup.genus())),
        ("rank", Value::Number(semigroup.rank())),
        ("embedding_dimension", Value::Number(semigroup.generators().len())),
        ("type", Value::Number(pseudo_frobenius.len())),
        ("generators", Value::Points(semigroup.generators().collect())),
        ("gaps", Value::Points(semigroup.gaps().collect())),
        ("pseudo_frobenius", Value::Points(pseudo_frobenius)),
        ("special_gaps", Value::Points(special_gaps)),
        ("order", Value::Word(order_name.unwrap_or_default())),
        ("multiplicity", Value::Point(Some(semigroup.multiplicity(order)))),
        ("frobenius", Value::Point(semigroup.frobenius(order))),
        ("ordinary", Value::Flag(semigroup.is_ordinary(order))),
        ("ordinarization_gaps", Value::Points(semigroup.ordinarization_gaps(order))),
    ]
}

fn write_json(out: &mut dyn Write, fields: &[(&str, Value)]) -> io::Result<()> {
    for (index, (name, value)) in fields.iter().enumerate() {
        write!(out, "{}\"{name}\":", if index == 0 { "{" } else { "," })?;
        match value {
            Value::Number(number) => write!(out, "{number}")?,
            Value::Flag(flag) => write!(out, "{flag}")?,
            Value::Word(word) => serde_json::to_writer(&mut *out, word)?,
            Value::Point(point) => serde_json::to_writer(&mut *out, point)?,
            Value::Points(points) => serde_json::to_writer(&mut *out, points)?,
        }
    }
    writeln!(out, "}}")
}

fn label(name: &str) -> String {
    let hyphenated = name.replace("pseudo_", "pseudo-").replace("non_", "non-");
    hyphenated.replace('_', " ").replace("frobenius", "Frobenius")
}

fn write_text(out: &mut dyn Write, fields: &[(&str, Value)], full: bool) -> io::Result<()> {
    for (name, value) in fields {
        write!(out, "{:<21}", label(name))?;
        match value {
            Value::Number(number) => write!(out, "{number}")?,
            Value::Flag(flag) => write!(out, "{}", if *flag { "yes" } else { "no" })?,
            Value::Word(word) => write!(out, "{word}")?,
            Value::Point(Some(point)) => write!(out, "{}", Written(point))?,
            Value::Points(points) if !full && points.len() > SHOWN => {
                sets::write_text(out, points[..SHOWN].iter().copied())?;
                write!(out, " and {} more (see --full)", points.len() - SHOWN)?;
            }
            Value::Points(points) if !points.is_empty() => {
                sets::write_text(out, points.iter().copied())?
            }
            Value::Point(None) | Value::Points(_) => write!(out, "none")?,
        }
        writeln!(out)?;
    }
    Ok(())
}
