//! What users ask for, and its checked form.

use crate::Error;
use crate::report::{Field, Fields};
use clap::ValueEnum;

/// The largest genus that any algorithm takes.
pub(crate) const MAX_GENUS: u32 = 128;
/// The largest Frobenius number that can be asked for.
pub(crate) const MAX_FROBENIUS: u32 = 255;
/// The largest that can be asked for with no genus, which leaves the count a few of its 128 bits to spare.
pub(crate) const MAX_FROBENIUS_ALONE: u32 = 240;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, ValueEnum)]
pub enum Algorithm {
    /// By lower halves, visiting no single semigroup (the default, and by far the fastest)
    Halves,
    /// The same method with no tuning, as a check
    PlainHalves,
    /// Walk the tree with bit streams of seeds
    Seeds,
    /// Walk only the branches that reach the genus
    Unleaved,
    /// Walk the tree with right-generators descendants
    Rgd,
    /// With --dimension: the tuned count (the default there)
    Bitset,
    /// With --dimension: walk the tree by genus
    Tree,
    /// With --dimension: walk the ordinarization tree
    Ordinarization,
}

impl Algorithm {
    fn is_generalized(self) -> bool {
        matches!(self, Self::Bitset | Self::Tree | Self::Ordinarization)
    }

    pub(crate) fn is_tree_walk(self) -> bool {
        matches!(self, Self::Seeds | Self::Unleaved | Self::Rgd)
    }
}

/// An order on N^d.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, ValueEnum)]
#[non_exhaustive]
pub enum Order {
    /// Lexicographic
    #[default]
    #[value(alias = "lexicographic")]
    Lex,
    /// By the sum of the coordinates, then lexicographic
    Graded,
    /// By the least coordinate first: a relaxed order that is not monomial
    Relaxed,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, ValueEnum)]
pub enum Target {
    /// Semigroups with a negative Eliahou number
    Eliahou,
}

/// The options that name a job.
#[derive(Debug, Clone, Default, PartialEq, Eq, clap::Args)]
#[command(next_help_heading = "Job", about = None, long_about = None)]
pub struct JobOptions {
    /// Every genus up to G (at most 128, or 400 in a search)
    #[arg(long, value_name = "G", allow_negative_numbers = true, value_parser = whole_number)]
    pub genus: Option<u32>,
    /// Only semigroups whose largest gap is F (at most 240, or 255 with --genus)
    #[arg(long, value_name = "F", allow_negative_numbers = true, value_parser = whole_number)]
    pub frobenius: Option<u32>,
    /// Only semigroups whose least nonzero member is M
    #[arg(long, value_name = "M", allow_negative_numbers = true, value_parser = whole_number)]
    pub multiplicity: Option<u32>,
    /// Only irreducible semigroups
    #[arg(long)]
    pub irreducible: bool,
    /// How to count
    #[arg(long, value_name = "NAME")]
    pub algorithm: Option<Algorithm>,
    /// Generalized semigroups, in N^D
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = whole_number)]
    pub dimension: Option<u32>,
    /// With --dimension: the order on the points [default: lex]
    #[arg(long)]
    pub order: Option<Order>,
    /// Find semigroups instead of counting them
    #[arg(long, value_name = "WHAT")]
    pub search: Option<Target>,
    /// With --search: find every Eliahou number below T [default: 0]
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    pub below: Option<i32>,
    #[command(flatten, next_help_heading = None)]
    #[doc(hidden)]
    pub end_of_heading: EndOfHeading,
}

/// Keeps the options that a command declares after these out of the "Job" heading.
#[derive(Debug, Clone, Default, PartialEq, Eq, clap::Args)]
#[command(about = None, long_about = None)]
pub struct EndOfHeading {}

pub(crate) fn whole_number(text: &str) -> Result<u32, String> {
    text.trim().parse().map_err(|error: std::num::ParseIntError| match error.kind() {
        std::num::IntErrorKind::PosOverflow => "that is far above the limit; see --help".into(),
        _ => "give a whole number, 0 or more".into(),
    })
}

/// A job's options, checked against each other and with the defaults filled in.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Spec {
    /// This or `frobenius` is given, and this always with `dimension` or `search`.
    pub genus: Option<u32>,
    pub frobenius: Option<u32>,
    pub multiplicity: Option<u32>,
    pub irreducible: bool,
    /// Of no meaning in a search.
    pub algorithm: Algorithm,
    pub dimension: Option<u32>,
    pub order: Order,
    pub search: Option<Target>,
    pub below: i32,
    /// The fields that a tree walk is asked to resolve, besides genus and multiplicity.
    pub extra_fields: Fields,
}

fn refuse_if(condition: bool, message: impl Into<String>) -> Result<(), Error> {
    if condition { Err(Error::usage(message)) } else { Ok(()) }
}

fn name_of(value: impl ValueEnum) -> String {
    value.to_possible_value().map_or_else(String::new, |value| value.get_name().into())
}

impl JobOptions {
    /// Whether no option was given.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    fn check_ranges(&self) -> Result<(), Error> {
        let no_size = self.genus.is_none() && self.frobenius.is_none();
        refuse_if(no_size, "give --genus G, --frobenius F or both")?;
        let frobenius_limit =
            if self.genus.is_some() { MAX_FROBENIUS } else { MAX_FROBENIUS_ALONE };
        // A search has a limit of its own on the genus.
        let genus_limit = if self.search.is_some() { u32::MAX } else { MAX_GENUS };
        for (name, value, range) in [
            ("genus", self.genus, 0..=genus_limit),
            ("frobenius", self.frobenius, 1..=frobenius_limit),
            ("multiplicity", self.multiplicity, 1..=MAX_FROBENIUS + 1),
        ] {
            if let Some(value) = value.filter(|value| !range.contains(value)) {
                let (least, most) = range.into_inner();
                let message = format!("--{name} {value} is out of range: give {least} to {most}");
                return Err(Error::usage(message));
            }
        }
        refuse_if(self.dimension == Some(0), "--dimension must be 1 or more")
    }

    fn check_combination(&self, algorithm: Algorithm) -> Result<(), Error> {
        let narrowed = self.frobenius.is_some() || self.multiplicity.is_some() || self.irreducible;
        let (generalized, search) = (self.dimension.is_some(), self.search.is_some());
        let name = name_of(algorithm);
        refuse_if(self.order.is_some() && !generalized, "--order goes with --dimension")?;
        refuse_if(self.below.is_some() && !search, "--below goes with --search eliahou")?;
        refuse_if(
            search && (narrowed || generalized || self.algorithm.is_some()),
            "--search takes --genus and --below, and no other option of a job",
        )?;
        refuse_if(
            generalized && narrowed,
            "--dimension takes --genus, not --frobenius, --multiplicity or --irreducible",
        )?;
        refuse_if(
            generalized && !algorithm.is_generalized(),
            format!("{name} cannot count with --dimension; use --algorithm bitset"),
        )?;
        refuse_if(
            !generalized && algorithm.is_generalized(),
            format!("{name} needs --dimension; for numerical semigroups use --algorithm halves"),
        )?;
        refuse_if(
            self.irreducible && algorithm.is_tree_walk(),
            format!("{name} cannot count with --irreducible; use --algorithm halves"),
        )
    }
}

impl Spec {
    pub fn new(options: &JobOptions, by: Option<Fields>) -> Result<Self, Error> {
        let usual = if options.dimension.is_some() { Algorithm::Bitset } else { Algorithm::Halves };
        let algorithm = options.algorithm.unwrap_or(usual);
        options.check_ranges()?;
        options.check_combination(algorithm)?;
        let mut spec = Self {
            genus: options.genus,
            frobenius: options.frobenius,
            multiplicity: options.multiplicity,
            irreducible: options.irreducible,
            algorithm,
            dimension: options.dimension,
            order: options.order.unwrap_or_default(),
            search: options.search,
            below: options.below.unwrap_or(0),
            extra_fields: Fields::default(),
        };
        if algorithm.is_tree_walk() {
            spec.extra_fields = by.unwrap_or_default().without(spec.resolved_fields());
        }
        spec.check_fields(by.unwrap_or_default())?;
        Ok(spec)
    }

    /// The fields by which the result can be broken down.
    pub fn resolved_fields(&self) -> Fields {
        use Field::{Frobenius, Genus, Multiplicity};
        match self.algorithm {
            _ if self.search.is_some() => Fields::default(),
            _ if self.dimension.is_some() => Fields::of(&[Genus]),
            walk if walk.is_tree_walk() => {
                Fields::of(&[Genus, Multiplicity]).with(self.extra_fields)
            }
            _ => Fields::of(&[Genus, Multiplicity, Frobenius]),
        }
    }

    pub fn check_fields(&self, by: Fields) -> Result<(), Error> {
        let missing = by.without(self.resolved_fields());
        let cure = match self.algorithm {
            _ if self.search.is_some() => "a search lists its finds, so leave --by out",
            _ if self.dimension.is_some() => "with --dimension the only field is genus",
            walk if walk.is_tree_walk() => "a tree walk must be started with that --by",
            _ if self.irreducible => "nor can any other with --irreducible; leave one of them out",
            _ if self.genus.is_none() && self.frobenius > Some(MAX_GENUS) => {
                "use --algorithm seeds, and bound the genus with --genus"
            }
            _ => "use --algorithm seeds",
        };
        refuse_if(!missing.is_empty(), format!("this job cannot count by {missing}: {cure}"))
    }

    /// The options in their one spelling.
    pub fn id(&self) -> String {
        let option = |name: &str, value: Option<String>| value.map(|v| format!("--{name} {v}"));
        let number = |name, value: Option<u32>| option(name, value.map(|v| v.to_string()));
        let words = [
            number("genus", self.genus),
            number("frobenius", self.frobenius),
            number("multiplicity", self.multiplicity),
            self.irreducible.then(|| "--irreducible".into()),
            number("dimension", self.dimension),
            option("order", self.dimension.map(|_| name_of(self.order))),
            option("algorithm", self.search.is_none().then(|| name_of(self.algorithm))),
            option("search", self.search.map(name_of)),
            option("below", (self.below != 0).then(|| self.below.to_string())),
            option("by", (!self.extra_fields.is_empty()).then(|| self.extra_fields.to_string())),
        ];
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    pub fn from_id(id: &str) -> Result<Self, Error> {
        #[derive(clap::Parser)]
        #[command(no_binary_name = true)]
        struct Words {
            #[command(flatten)]
            options: JobOptions,
            #[arg(long)]
            by: Option<Fields>,
        }
        <Words as clap::Parser>::try_parse_from(id.split(' '))
            .ok()
            .and_then(|words| Self::new(&words.options, words.by).ok())
            .filter(|spec| spec.id() == id)
            .ok_or_else(|| Error::usage(format!("this build knows no job {id:?}")))
    }
}
