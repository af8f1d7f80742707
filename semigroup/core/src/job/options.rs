//! The options of a job, as a user gives them. This is their one declaration: the three programs
//! and Python read their names, types and help from here, and a `Count` holds them.
//! `Request::new` checks them.

use super::Span;
#[cfg(feature = "clap")]
use super::whole_number;
use crate::Error;
use crate::model::{generalized::Order, input::ListKind};
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

type PlacedLines = Vec<(String, String)>;

/// All the options of a count or a search, not yet checked.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::Args), command(about = None, long_about = None))]
pub struct CountOptions {
    #[cfg_attr(feature = "clap", command(flatten))]
    pub matching: MatchOptions,
    #[cfg_attr(feature = "clap", command(flatten))]
    pub table: TableOptions,
    /// How to count [default: the fastest way]
    #[cfg_attr(feature = "clap", arg(long, value_name = "NAME"))]
    pub algorithm: Option<String>,
    /// Generalized semigroups, in N^D
    #[cfg_attr(feature = "clap", arg(long, value_name = "D", allow_negative_numbers = true))]
    #[cfg_attr(feature = "clap", arg(value_parser = whole_number))]
    pub dimension: Option<u32>,
    /// With --dimension: the order on the points [default: lex]
    #[cfg_attr(feature = "clap", arg(long))]
    pub order: Option<Order>,
    /// Find semigroups instead of counting them
    #[cfg_attr(feature = "clap", arg(long, value_name = "WHAT"))]
    pub search: Option<SearchTarget>,
    /// With --search, in place of --genus: every conductor up to C
    #[cfg_attr(feature = "clap", arg(long, value_name = "C", allow_negative_numbers = true))]
    #[cfg_attr(feature = "clap", arg(value_parser = whole_number))]
    pub conductor: Option<u32>,
    /// With --search: find every Eliahou number below T [default: 0]
    #[cfg_attr(feature = "clap", arg(long, value_name = "T", allow_negative_numbers = true))]
    pub below: Option<i32>,
}

/// The options that say which numerical semigroups match. A list takes these too.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::Args), command(about = None, long_about = None))]
pub struct MatchOptions {
    #[cfg_attr(feature = "clap", command(flatten))]
    pub selection: Selection,
    /// Only those for which a Python expression holds, such as 'e == 3 and symmetric'. Given
    /// twice, both must hold
    #[cfg_attr(feature = "clap", arg(long = "where", value_name = "EXPR"))]
    #[cfg_attr(feature = "clap", arg(allow_hyphen_values = true, long_help = help_of_where()))]
    pub filters: Vec<String>,
    #[cfg_attr(feature = "clap", command(flatten))]
    pub definitions: DefinitionOptions,
    #[cfg_attr(feature = "clap", command(flatten))]
    pub file: FileOptions,
}

/// The user's own names, for any expression.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::Args), command(about = None, long_about = None))]
pub struct DefinitionOptions {
    /// Give an expression a name: 'NAME = EXPR' or 'NAME(a, b) = EXPR'. It may use earlier ones
    #[cfg_attr(feature = "clap", arg(long, value_name = "DEFINITION"))]
    pub define: Vec<String>,
    /// A file of such definitions, one a line, with # before comments. They come before --define
    #[cfg_attr(feature = "clap", arg(long, value_name = "FILE"))]
    pub definitions: Vec<PathBuf>,
    /// Those of the files, each with its place. They are read once, since a file may be a pipe.
    #[cfg_attr(feature = "clap", arg(skip))]
    pub(crate) lines: Arc<OnceLock<Result<PlacedLines, Error>>>,
}

/// The semigroups of a file, in place of all.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::Args), command(about = None, long_about = None))]
pub struct FileOptions {
    /// Ask only the semigroups of a file, read as by `semigroup info --each`; - is standard input.
    /// It is counted on this machine alone
    #[cfg_attr(feature = "clap", arg(long, value_name = "PATH"))]
    pub file: Option<PathBuf>,
    /// What the file's lists are, where it does not say so: generators, gaps, kunz, apery,
    /// small-elements or fundamental-gaps
    #[cfg_attr(feature = "clap", arg(long, value_name = "KIND", value_enum, ignore_case = true))]
    #[cfg_attr(feature = "clap", arg(hide_possible_values = true))]
    pub holds: Option<ListKind>,
    /// The columns of the file that hold the list: names, positions from 1, or ranges such as 2..4
    #[cfg_attr(feature = "clap", arg(long, value_name = "COLUMNS", value_delimiter = ','))]
    pub columns: Vec<String>,
}

/// Some numerical semigroups. A job needs the genus, the Frobenius number or the largest generator.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::Args), command(about = None, long_about = None))]
pub struct Selection {
    /// Semigroups with G gaps; a plain count gives the lower genera too. This and the next three
    /// may be a range A..B, which gives a line for each value
    #[cfg_attr(feature = "clap", arg(long, value_name = "G", allow_negative_numbers = true))]
    pub genus: Option<Span>,
    /// Semigroups whose largest gap is F
    #[cfg_attr(feature = "clap", arg(long, value_name = "F", allow_negative_numbers = true))]
    pub frobenius: Option<Span>,
    /// Semigroups whose largest minimal generator is N
    #[cfg_attr(feature = "clap", arg(long, value_name = "N", allow_negative_numbers = true))]
    pub largest_generator: Option<Span>,
    /// Only those whose least nonzero member is M
    #[cfg_attr(feature = "clap", arg(long, value_name = "M", allow_negative_numbers = true))]
    pub multiplicity: Option<Span>,
    /// Only irreducible ones
    #[cfg_attr(feature = "clap", arg(long))]
    pub irreducible: bool,
}

/// The options that ask for more than the number of matches. In Python they go with `table`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::Args), command(about = None, long_about = None))]
pub struct TableOptions {
    /// Break the count down by a comma list of expressions, such as 'multiplicity, e - t'. Without
    /// genus in the list, only genus G is shown. Here and in the next four, `EXPR as NAME` heads a column
    #[cfg_attr(feature = "clap", arg(long, value_name = "EXPRS", allow_hyphen_values = true))]
    pub by: Option<String>,
    /// Also give the exact mean of each of these
    #[cfg_attr(feature = "clap", arg(long, value_name = "EXPRS", allow_hyphen_values = true))]
    pub mean: Vec<String>,
    /// Also give the exact variance of each of these
    #[cfg_attr(feature = "clap", arg(long, value_name = "EXPRS", allow_hyphen_values = true))]
    pub variance: Vec<String>,
    /// Also give the least value of each of these, and the first semigroup that has it
    #[cfg_attr(feature = "clap", arg(long, value_name = "EXPRS", allow_hyphen_values = true))]
    pub min: Vec<String>,
    /// Also give the greatest value of each of these, and the first semigroup that has it
    #[cfg_attr(feature = "clap", arg(long, value_name = "EXPRS", allow_hyphen_values = true))]
    pub max: Vec<String>,
    /// Estimate from N uniform draws, with 95% intervals. Each value of a range gets N
    #[cfg_attr(feature = "clap", arg(long, value_name = "N", allow_negative_numbers = true))]
    #[cfg_attr(feature = "clap", arg(value_parser = whole_number))]
    pub sample: Option<u32>,
    /// With --sample: the same seed gives the same draws [default: 0]
    #[cfg_attr(feature = "clap", arg(long, value_name = "S", allow_negative_numbers = true))]
    pub seed: Option<u64>,
    /// Also keep the first N matches, for --list (at most 100000)
    #[cfg_attr(feature = "clap", arg(long, value_name = "N", allow_negative_numbers = true))]
    #[cfg_attr(feature = "clap", arg(value_parser = whole_number))]
    pub keep: Option<u32>,
}

/// What `--search` finds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum SearchTarget {
    /// Semigroups with a negative Eliahou number
    Eliahou,
}

impl CountOptions {
    /// The same options for each genus of a range, for the jobs that take one genus at a time.
    /// Otherwise just these.
    pub fn for_each_genus(&self) -> impl Iterator<Item = Self> {
        let is_plain = self.matching.filters.is_empty()
            && TableOptions { by: None, ..self.table.clone() } == TableOptions::default()
            && self.table.by.as_deref().is_none_or(|by| ["g", "genus"].contains(&by.trim()));
        let takes_one = self.search.is_some() || self.dimension.is_some() && is_plain;
        let genera = self.matching.selection.genus.map(Span::values);
        let genera = genera.filter(|genera| takes_one && !genera.is_empty());
        let whole = genera.is_none().then(|| self.clone());
        let with_genus = |genus: u32| {
            let mut options = self.clone();
            options.matching.selection.genus = Some(genus.into());
            options
        };
        genera.into_iter().flatten().map(with_genus).chain(whole)
    }
}

#[cfg(feature = "clap")]
fn help_of_where() -> String {
    use crate::model::invariant::Invariant;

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
