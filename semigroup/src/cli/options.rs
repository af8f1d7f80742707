//! A job's options on the command line of any of the three programs.

use clap::builder::{PossibleValue, PossibleValuesParser};
use gapcount_core::{Count, job::CountOptions, job::DefinitionOptions, routes::planner};

/// The library's options, under one heading and with the names of the algorithms.
#[derive(Debug, Clone, Default, PartialEq, Eq, clap::Args)]
#[command(next_help_heading = "Job", about = None, long_about = None)]
#[command(mut_arg("algorithm", |option| option.value_parser(algorithms())))]
pub struct JobOptions {
    #[command(flatten)]
    options: CountOptions,
    #[command(flatten, next_help_heading = None)]
    end_of_heading: EndOfHeading,
}

/// Keeps the options that a command declares after these out of the "Job" heading.
#[derive(Debug, Clone, Default, PartialEq, Eq, clap::Args)]
#[command(about = None, long_about = None)]
struct EndOfHeading {}

pub(super) fn algorithms() -> PossibleValuesParser {
    let value = |(name, summary)| PossibleValue::new(name).help(summary);
    planner::algorithms().into_iter().map(value).into()
}

impl JobOptions {
    pub fn count(&self) -> Count {
        self.options.clone().into()
    }

    /// As [`CountOptions::for_each_genus`].
    pub fn for_each_genus(&self) -> impl Iterator<Item = Self> {
        self.options.for_each_genus().map(|options| Self { options, ..Self::default() })
    }

    pub fn by(&self) -> Option<&str> {
        self.options.table.by.as_deref()
    }

    pub fn definitions(&self) -> &DefinitionOptions {
        &self.options.matching.definitions
    }

    /// The same options without `--by`. A stored job can often be broken down after the fact.
    pub fn without_breakdown(&self) -> Self {
        let mut rest = self.clone();
        rest.options.table.by = None;
        rest
    }

    /// Whether no option was given but `--by` and definitions.
    pub fn is_empty(&self) -> bool {
        let mut rest = self.without_breakdown();
        rest.options.matching.definitions = DefinitionOptions::default();
        rest == Self::default()
    }
}
