//! The options that name a job, which all three programs share.

use clap::builder::{PossibleValue, PossibleValuesParser};
use gapcount_core::job::{Selection, Span, whole_number};
use gapcount_core::model::generalized::Order;
use gapcount_core::{Count, model::invariant::Invariant, routes::planner::PLANNER};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Target {
    /// Semigroups with a negative Eliahou number
    Eliahou,
}

/// The options that choose numerical semigroups, for a count or a list.
#[derive(Debug, Clone, Default, PartialEq, Eq, clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct Choosing {
    /// Semigroups with G gaps; a plain count gives the lower genera too. This and the next three
    /// may be a range A..B, which gives a line for each value
    #[arg(long, value_name = "G", allow_negative_numbers = true)]
    genus: Option<Span>,
    /// Semigroups whose largest gap is F
    #[arg(long, value_name = "F", allow_negative_numbers = true)]
    frobenius: Option<Span>,
    /// Semigroups whose largest minimal generator is N
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    largest_generator: Option<Span>,
    /// Only those whose least nonzero member is M
    #[arg(long, value_name = "M", allow_negative_numbers = true)]
    multiplicity: Option<Span>,
    /// Only irreducible ones
    #[arg(long)]
    irreducible: bool,
    /// Only those for which a Python expression holds, such as 'e == 3 and symmetric'. Given
    /// twice, both must hold
    #[arg(long = "where", value_name = "EXPR", allow_hyphen_values = true, long_help = language())]
    filters: Vec<String>,
}

fn language() -> String {
    let name = |invariant: &Invariant| match invariant.short_name() {
        Some(short) => format!("{} ({short})", invariant.name()),
        None => invariant.name().into(),
    };
    format!(
        "Only those for which a Python expression holds, such as 'e == 3 and symmetric' or \
         'all(2*x in S for x in pseudo_frobenius)'. Given twice, both must hold. As in Sage, / is \
         exact and ^ is a power. A congruence is written 'F % 3 == 1'.\n\nThe names are {}.",
        Invariant::ALL.iter().map(name).collect::<Vec<_>>().join(", ")
    )
}

impl Choosing {
    pub fn count(&self) -> Count {
        let Self { genus, frobenius, multiplicity, largest_generator, irreducible, .. } = *self;
        let selection =
            Selection { genus, frobenius, multiplicity, largest_generator, irreducible };
        Count { selection, filters: self.filters.clone(), ..Count::default() }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq, clap::Args)]
#[command(next_help_heading = "Job", about = None, long_about = None)]
pub struct JobOptions {
    #[command(flatten)]
    choosing: Choosing,
    /// Break the count down by a comma list of expressions, such as 'multiplicity, e - t'. Without
    /// genus in the list, only genus G is shown
    #[arg(long, value_name = "EXPRS", allow_hyphen_values = true)]
    by: Option<String>,
    /// Also give the exact mean of an expression
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    mean: Option<String>,
    /// Also keep the first N matches, for --list (at most 100000)
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = whole_number)]
    keep: Option<u32>,
    /// How to count [default: the fastest way]
    #[arg(long, value_name = "NAME", value_parser = algorithms())]
    algorithm: Option<String>,
    /// Generalized semigroups, in N^D
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = whole_number)]
    dimension: Option<u32>,
    /// With --dimension: the order on the points [default: lex]
    #[arg(long)]
    order: Option<Order>,
    /// Find semigroups instead of counting them
    #[arg(long, value_name = "WHAT")]
    search: Option<Target>,
    /// With --search, in place of --genus: every conductor up to C
    #[arg(long, value_name = "C", allow_negative_numbers = true, value_parser = whole_number)]
    conductor: Option<u32>,
    /// With --search: find every Eliahou number below T [default: 0]
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    below: Option<i32>,
    #[command(flatten, next_help_heading = None)]
    end_of_heading: EndOfHeading,
}

/// Keeps the options that a command declares after these out of the "Job" heading.
#[derive(Debug, Clone, Default, PartialEq, Eq, clap::Args)]
#[command(about = None, long_about = None)]
struct EndOfHeading {}

/// Each name once, with the summary of its newest version.
pub(super) fn algorithms() -> PossibleValuesParser {
    let mut routes: Vec<_> = PLANNER.routes().filter(|route| !route.summary.is_empty()).collect();
    routes.dedup_by_key(|route| route.name);
    routes.into_iter().map(|route| PossibleValue::new(route.name).help(route.summary)).into()
}

impl JobOptions {
    pub fn count(&self) -> Count {
        Count {
            dimension: self.dimension,
            order: self.order,
            is_search: self.search.is_some(),
            conductor: self.conductor,
            below: self.below,
            algorithm: self.algorithm.clone(),
            by: self.by.clone(),
            mean: self.mean.clone(),
            keep: self.keep.unwrap_or(0) as usize,
            ..self.choosing.count()
        }
    }

    /// The same options for each genus of a range, for the kinds that take one genus at a time.
    /// Otherwise just these.
    pub fn for_each_genus(&self) -> impl Iterator<Item = Self> {
        let takes_one = self.search.is_some() || self.dimension.is_some();
        let range = self.choosing.genus.filter(|span| takes_one && span.first() <= span.last());
        let with_genus = |genus: u32| {
            let choosing = Choosing { genus: Some(genus.into()), ..self.choosing.clone() };
            Self { choosing, ..self.clone() }
        };
        let each = range.into_iter().flat_map(|span| span.first()..=span.last()).map(with_genus);
        each.chain(range.is_none().then(|| self.clone()))
    }

    pub fn by(&self) -> Option<&str> {
        self.by.as_deref()
    }

    /// The same options without `--by`. A stored job can often be broken down after the fact.
    pub fn without_breakdown(&self) -> Self {
        Self { by: None, ..self.clone() }
    }

    /// Whether no option was given but `--by`.
    pub fn is_empty(&self) -> bool {
        self.without_breakdown() == Self::default()
    }
}
