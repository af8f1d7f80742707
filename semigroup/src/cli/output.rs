//! How a result is printed, by `semigroup` and `coordinator` alike.

use clap::ValueEnum;
use clap::builder::PossibleValuesParser;
use gapcount_core::output::report::{Format, LineFormat};
use gapcount_core::{Answer, Error, error::refuse_if, job::Job};

#[derive(Debug, Clone, clap::Args)]
#[command(about = None, long_about = None)]
pub struct OutputOptions {
    /// How to print the result: text, csv, json or latex. With --list: generators, gaps, jsonl or gap
    #[arg(long, default_value = "text", value_parser = formats(), hide_possible_values = true)]
    pub format: String,
    /// Lay a breakdown by two fields out as a matrix with totals
    #[arg(long)]
    pub pivot: bool,
    /// Print the matches that --keep kept, as `semigroup list` would, in place of the counts
    #[arg(long, conflicts_with = "pivot")]
    pub list: bool,
}

fn formats() -> PossibleValuesParser {
    let tables = Format::value_variants().iter().filter_map(ValueEnum::to_possible_value);
    let lists = LineFormat::value_variants().iter().filter_map(ValueEnum::to_possible_value);
    tables.chain(lists).into()
}

impl OutputOptions {
    /// The format of a table.
    pub fn table_format(&self) -> Result<Format, Error> {
        Format::from_str(&self.format, false).map_err(|_| {
            Error::usage(format!(
                "--format {} goes with --list; use text, csv, json or latex",
                self.format
            ))
        })
    }

    fn line_format(&self) -> Result<LineFormat, Error> {
        LineFormat::from_str(&self.format, false)
            .map_err(|_| Error::usage("--list takes --format generators, gaps, jsonl or gap"))
    }

    /// Refuses, before any counting, what [`render`](Self::render) would refuse after it.
    pub fn check(&self, job: &Job, by: Option<&str>) -> Result<(), Error> {
        if self.list {
            refuse_if(
                !job.has_semigroups(),
                "--list needs matches to be kept: add --keep N, with N at least 1",
            )?;
            return self.line_format().map(drop);
        }
        let format = self.table_format()?;
        if self.pivot {
            job.check_pivot(by, format)?;
        }
        Ok(())
    }

    pub fn render(&self, answer: &Answer) -> Result<String, Error> {
        match (self.list, self.pivot) {
            (true, _) => answer.render_list(self.line_format()?),
            (_, true) => answer.render_pivot(self.table_format()?),
            _ => Ok(answer.render(self.table_format()?)),
        }
    }
}
