//! Rows under named columns, as text, CSV, JSON or LaTeX.

use super::escape;
use super::mark::{self, Mark};
use super::record::{Entry, write_object};
use super::value::Value;
use serde_json::{Map, Value as Json};
use std::io::{self, Write};

/// How a result is printed.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// Values separated by spaces, as in an OEIS b-file
    #[default]
    Text,
    /// Comma-separated, under a header
    Csv,
    /// One object, with counts as decimal strings
    Json,
    /// A tabular environment
    #[cfg_attr(feature = "clap", value(alias = "tex"))]
    Latex,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Sheet {
    /// Distinct. A name may be an expression as a user typed it.
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Value>>,
}

impl Sheet {
    pub fn new(columns: &[&str], rows: Vec<Vec<Value>>) -> Self {
        Self { columns: columns.iter().map(|&name| name.to_owned()).collect(), rows }
    }

    /// In JSON the rows go under `rows`, after the entries of `about`.
    pub fn render(&self, format: Format, about: Map<String, Json>) -> String {
        self.render_marked(format, about, None)
    }

    pub fn render_marked(
        &self,
        format: Format,
        about: Map<String, Json>,
        mark: Option<&Mark>,
    ) -> String {
        match format {
            Format::Text => mark::comment(mark) + &self.lines(Value::text, " ", "\n"),
            Format::Csv => {
                let (heading, cell) = mark::csv_cells(mark);
                let rows = match self.rows.is_empty() && mark.is_some_and(Mark::needs_row) {
                    true => vec![""; self.columns.len()].join(",") + &cell + "\n",
                    false => self.lines(Value::csv, ",", &(cell + "\n")),
                };
                self.header(escape::csv, ",") + &heading + "\n" + &rows
            }
            Format::Json => {
                let mut bytes = Vec::new();
                self.write_json(&mut bytes, about, mark).expect("writing to memory does not fail");
                String::from_utf8(bytes).expect("JSON is UTF-8")
            }
            Format::Latex => {
                let body = self.header(escape::latex_heading, " & ")
                    + " \\\\\n\\hline\n"
                    + &self.lines(Value::latex, " & ", " \\\\\n");
                mark::tabular(mark, &"r".repeat(self.columns.len()), self.columns.len(), &body)
            }
        }
    }

    fn write_json(
        &self,
        out: &mut dyn Write,
        about: Map<String, Json>,
        mark: Option<&Mark>,
    ) -> io::Result<()> {
        write!(out, "{{")?;
        for (name, value) in about {
            write!(out, "{}:{value},", Json::String(name))?;
        }
        write!(out, "\"rows\":[")?;
        for (place, row) in self.rows.iter().enumerate() {
            write!(out, "{}", if place == 0 { "" } else { "," })?;
            write_object(out, self.columns.iter().zip(row.iter().cloned().map(Entry::One)))?;
        }
        out.write_all(&[b"]", &*mark::json_entry(mark), b"}\n"].concat())
    }

    fn header(&self, spell: fn(&str) -> String, between: &str) -> String {
        self.columns.iter().map(|name| spell(name)).collect::<Vec<_>>().join(between)
    }

    fn lines(&self, spell: fn(&Value) -> String, between: &str, end: &str) -> String {
        let line = |row: &Vec<Value>| row.iter().map(spell).collect::<Vec<_>>().join(between) + end;
        self.rows.iter().map(line).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn expressions_head_columns_as_text() {
        let row = vec![Value::Number(-2), Value::Number(1), Value::Fraction("7/3".into())];
        let sheet = Sheet::new(&["-min(e, t)", "e \"<\" t", "mean"], vec![row]);
        let render = |format| sheet.render(format, Map::from_iter([("genus".into(), 5.into())]));
        assert_eq!(render(Format::Csv), "\"'-min(e, t)\",\"e \"\"<\"\" t\",mean\n-2,1,7/3\n");
        assert_eq!(
            serde_json::from_str::<Json>(&render(Format::Json)).unwrap(),
            serde_json::json!({
                "genus": 5,
                "rows": [{"-min(e, t)": -2, "e \"<\" t": 1, "mean": "7/3"}],
            })
        );
        assert!(render(Format::Latex).contains("\n$-$min(e, t) & "));
    }
}
