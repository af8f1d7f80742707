//! `semigroup gns polynomial`.

use crate::cli::running::Machine;
use gapcount_core::api::gns::{Order, Polynomial};
use gapcount_core::output::report::{Format, Sheet, Value};
use gapcount_core::{Error, Settings, job::whole_number};
use num_rational::Ratio;
use serde_json::json;
use std::io::Write;

/// Count one genus in every dimension: the counts by rank, and the polynomial in d
#[derive(clap::Args)]
#[command(after_help = "\
The count of rank r is that of the semigroups in N^r whose gaps span all r axes. In CSV, row k holds
the count of rank k and the coefficient of d^k.

Example:
  semigroup gns polynomial --genus 9 --format latex")]
pub(super) struct Args {
    /// The number of gaps (at most 16)
    #[arg(long, value_name = "G", allow_negative_numbers = true, value_parser = whole_number)]
    genus: u32,
    /// The order on the points. It changes the work, and must not change the result
    #[arg(long, value_enum, default_value_t)]
    order: Order,
    /// How to print the result
    #[arg(long, value_enum, default_value_t, hide_possible_values = true)]
    #[arg(help = "How to print the result: text, csv, json or latex")]
    format: Format,
    #[command(flatten)]
    machine: Machine,
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    let count = |settings: &Settings| Polynomial::count_with(args.genus, args.order, settings);
    let polynomial = args.machine.with_progress(count)?;
    Ok(out.write_all(render(&polynomial, args.genus, args.format).as_bytes())?)
}

fn render(polynomial: &Polynomial, genus: u32, format: Format) -> String {
    let counts = polynomial.counts_by_rank();
    let fraction = |(numerator, denominator)| Ratio::new_raw(numerator, denominator).to_string();
    let coefficients: Vec<String> = polynomial.coefficients().into_iter().map(fraction).collect();
    let rows =
        (0..).zip(counts).map(|(rank, &count)| vec![Value::Number(rank), Value::Count(count)]);
    let table =
        |columns: &[&str], rows| Sheet::new(columns, rows).render(format, Default::default());
    match format {
        Format::Text => {
            let ranks = table(&["rank", "count"], rows.collect());
            format!("rank count\n{ranks}n({genus}, d) = {polynomial}\n")
        }
        Format::Latex => {
            let ranks = table(&["rank", "count"], rows.collect());
            format!("{ranks}\n$n_{{{genus},d}} = {}$\n", polynomial.to_latex())
        }
        Format::Csv => {
            let widen = |(row, coefficient)| {
                [vec![Value::Number(genus.into())], row, vec![Value::Fraction(coefficient)]]
                    .concat()
            };
            let rows = rows.zip(coefficients).map(widen).collect();
            table(&["genus", "k", "count_of_rank", "coefficient"], rows)
        }
        Format::Json => {
            let object = json!({
                "genus": genus,
                "counts_by_rank": counts.iter().map(u128::to_string).collect::<Vec<_>>(),
                "coefficients": coefficients,
                "polynomial": polynomial.to_string(),
                "latex": polynomial.to_latex(),
            });
            format!("{object}\n")
        }
    }
}
