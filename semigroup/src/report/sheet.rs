//! Rows under named columns, as text, CSV, JSON or LaTeX.

use serde_json::{Map, Value as Json, json};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Values separated by spaces, as in an OEIS b-file
    #[default]
    Text,
    /// Comma-separated, under a header
    Csv,
    /// One object, with counts as decimal strings
    Json,
    /// A tabular environment
    Latex,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Value {
    Number(i64),
    /// A string in JSON, whose readers round numbers past 2^53.
    Count(u128),
    List(Vec<i64>),
    /// The program's own words, never a user's.
    Text(String),
}

impl Value {
    fn text(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Count(count) => count.to_string(),
            Self::List(items) => items.iter().map(i64::to_string).collect::<Vec<_>>().join(" "),
            Self::Text(text) => text.clone(),
        }
    }

    fn csv(&self) -> String {
        match self.text() {
            text if text.contains([',', '"']) => format!("\"{}\"", text.replace('"', "\"\"")),
            text => text,
        }
    }

    fn json(&self) -> Json {
        match self {
            Self::Number(number) => json!(number),
            Self::List(items) => json!(items),
            Self::Count(_) | Self::Text(_) => json!(self.text()),
        }
    }

    fn latex(&self) -> String {
        match self {
            Self::Text(text) => text.replace('_', "\\_").replace('^', "\\^{}"),
            _ => format!("${}$", self.text().replace(' ', ", ")),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Sheet {
    pub columns: Vec<&'static str>,
    pub rows: Vec<Vec<Value>>,
}

impl Sheet {
    /// In JSON the rows go under `rows`, after the entries of `about`.
    pub fn render(&self, format: Format, mut about: Map<String, Json>) -> String {
        match format {
            Format::Text => self.lines(Value::text, " ", "\n"),
            Format::Csv => self.columns.join(",") + "\n" + &self.lines(Value::csv, ",", "\n"),
            Format::Json => {
                let names = || self.columns.iter().map(|name| name.to_string());
                let object = |row: &Vec<Value>| {
                    Json::Object(names().zip(row.iter().map(Value::json)).collect())
                };
                about.insert("rows".into(), self.rows.iter().map(object).collect());
                format!("{}\n", Json::Object(about))
            }
            Format::Latex => format!(
                "\\begin{{tabular}}{{{}}}\n{} \\\\\n\\hline\n{}\\end{{tabular}}\n",
                "r".repeat(self.columns.len()),
                self.columns.join(" & ").replace('_', " "),
                self.lines(Value::latex, " & ", " \\\\\n"),
            ),
        }
    }

    fn lines(&self, spell: fn(&Value) -> String, between: &str, end: &str) -> String {
        let line = |row: &Vec<Value>| row.iter().map(spell).collect::<Vec<_>>().join(between) + end;
        self.rows.iter().map(line).collect()
    }
}
