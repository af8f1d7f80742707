//! A table of two columns, laid out as a matrix with totals.

use super::mark::{self, Mark};
use super::{Format, Row, Sheet, Table, Value};
use crate::{Error, error::refuse_if, language::Datum};
use std::collections::BTreeSet;

const MAX_CELLS: usize = 10_000_000;

pub fn check_pivot(columns: usize, has_statistics: bool, format: Format) -> Result<(), Error> {
    refuse_if(
        columns != 2,
        format!(
            "--pivot needs two fields, one for the rows and one for the columns, and there \
             {}; give them as in --by genus,multiplicity",
            if columns == 1 { "is 1".into() } else { format!("are {columns}") }
        ),
    )?;
    refuse_if(
        has_statistics,
        "--pivot lays out exact counts; leave it out, or --mean, --variance, --min, --max and --sample",
    )?;
    refuse_if(format == Format::Json, "--pivot prints text, csv or latex; JSON has rows already")
}

impl Table {
    /// The first column's values go down, and the second's across, unless they are `swapped`.
    pub fn pivot(
        &self,
        swapped: bool,
        format: Format,
        mark: Option<&Mark>,
    ) -> Result<String, Error> {
        check_pivot(self.columns.len(), self.is_sampled || !self.statistics.is_empty(), format)?;
        let (down, side) = if swapped { (1, 0) } else { (0, 1) };
        let cell = |row: &Row| (row.value(down), row.value(side), row.count);
        let mut cells: Vec<_> = self.rows.iter().map(cell).collect();
        cells.sort();
        let across: BTreeSet<&Datum> = cells.iter().map(|(_, value, _)| value).collect();
        let across = Vec::from_iter(across);
        let groups: Vec<_> = cells.chunk_by(|a, b| a.0 == b.0).collect();
        refuse_if(
            groups.len() * across.len() > MAX_CELLS,
            format!("the matrix would have more than {MAX_CELLS} cells; leave --pivot out"),
        )?;

        let add = |sum: &mut u128, count: u128| {
            sum.checked_add(count).map(|total| *sum = total).ok_or_else(Error::overflow)
        };
        let line = |label, counts: Vec<u128>| {
            [label].into_iter().chain(counts.into_iter().map(Value::Count)).collect()
        };
        let (mut rows, mut totals) = (Vec::new(), vec![0; across.len() + 1]);
        for group in groups {
            let mut counts = vec![0; across.len() + 1];
            for (_, own, count) in group {
                for place in [across.partition_point(|&value| value < own), across.len()] {
                    add(&mut counts[place], *count)?;
                    add(&mut totals[place], *count)?;
                }
            }
            rows.push(line(Value::of_datum(group[0].0.clone()), counts));
        }
        rows.push(line(Value::Text("total".into()), totals));

        let corner = format!("{} \\ {}", self.columns[down], self.columns[side]);
        let heads = across.iter().map(|&value| Value::of_datum(value.clone()));
        let header =
            [Value::Text(corner)].into_iter().chain(heads).chain([Value::Text("total".into())]);
        Ok(Sheet::matrix(header.collect(), &rows, format, mark))
    }
}

impl Sheet {
    /// `rows` ends in the totals.
    fn matrix(
        header: Vec<Value>,
        rows: &[Vec<Value>],
        format: Format,
        mark: Option<&Mark>,
    ) -> String {
        let spell = |spell: fn(&Value) -> String| -> Vec<Vec<String>> {
            [&header].into_iter().chain(rows).map(|row| row.iter().map(spell).collect()).collect()
        };
        match format {
            Format::Csv => {
                let (heading, cell) = mark::csv_cells(mark);
                let ends = std::iter::once(&heading).chain(std::iter::repeat(&cell));
                let line = |(cells, end): (&Vec<String>, &String)| cells.join(",") + end + "\n";
                spell(Value::csv).iter().zip(ends).map(line).collect()
            }
            Format::Latex => {
                let mut lines: Vec<String> =
                    spell(Value::latex).iter().map(|cells| cells.join(" & ") + " \\\\\n").collect();
                lines.insert(lines.len() - 1, "\\hline\n".into());
                lines.insert(1, "\\hline\n".into());
                let inner = "r".repeat(header.len() - 2);
                mark::tabular(mark, &format!("r|{inner}|r"), header.len(), &lines.concat())
            }
            Format::Text | Format::Json => {
                let lines = spell(Value::text);
                let width =
                    |place: usize| lines.iter().map(|cells| cells[place].chars().count()).max();
                let widths: Vec<usize> = (0..header.len()).filter_map(width).collect();
                let align = |cells: &Vec<String>| {
                    let padded =
                        cells.iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}"));
                    padded.collect::<Vec<_>>().join("  ") + "\n"
                };
                mark::comment(mark) + &lines.iter().map(align).collect::<String>()
            }
        }
    }
}
