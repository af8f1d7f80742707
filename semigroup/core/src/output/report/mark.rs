//! A remark that is printed with a table or a list, in ways that leave its readers working.

use super::value::Value;

/// It is a comment where the format has them, and otherwise a last column or field.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Mark {
    /// The job is unfinished. `done` says how far it is, as in `41.50%`.
    Partial { done: String },
    /// What follows from a search.
    Verdict(String),
    /// The numbers are estimates. In CSV the headings say so, and no column is added.
    Sample { draws: u32, seed: u64 },
}

impl Mark {
    /// Of its column or field.
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Partial { .. } => "partial",
            Self::Verdict(_) => "verdict",
            Self::Sample { .. } => "sampled",
        }
    }

    pub(super) fn value(&self) -> Value {
        match self {
            Self::Partial { .. } | Self::Sample { .. } => Value::Flag(true),
            Self::Verdict(verdict) => Value::Text(verdict.lines().collect::<Vec<_>>().join(" ")),
        }
    }

    /// A verdict matters even where there is no row to hold it.
    pub(super) fn needs_row(&self) -> bool {
        matches!(self, Self::Verdict(_))
    }
}

/// The first lines of a text. A reader of b-files passes over them, and so does GAP.
pub(crate) fn comment(mark: Option<&Mark>) -> String {
    match mark {
        Some(Mark::Partial { done }) => {
            format!("# partial: the job is {done} done, so this is not final\n")
        }
        Some(Mark::Verdict(verdict)) => verdict.lines().map(|line| format!("# {line}\n")).collect(),
        Some(Mark::Sample { draws, seed }) => format!("# {}\n", sample_note(*draws, *seed)),
        None => String::new(),
    }
}

fn sample_note(draws: u32, seed: u64) -> String {
    format!("estimates with 95% intervals, from {draws} uniform draws with seed {seed}")
}

/// The last entry of a JSON object, with the comma before it.
pub(super) fn json_entry(mark: Option<&Mark>) -> Vec<u8> {
    let Some(mark) = mark else { return Vec::new() };
    let mut entry = format!(",\"{}\":", mark.name()).into_bytes();
    mark.value().write_json(&mut entry).expect("writing to memory does not fail");
    entry
}

/// The last cell of the header of a CSV table, and that of each row, with the comma before it.
pub(super) fn csv_cells(mark: Option<&Mark>) -> (String, String) {
    let cells = |mark: &Mark| (format!(",{}", mark.name()), format!(",{}", mark.value().csv()));
    mark.filter(|mark| !matches!(mark, Mark::Sample { .. })).map(cells).unwrap_or_default()
}

/// A `tabular` of `columns` columns. That it is partial is said in a row, so that it is typeset.
pub(super) fn tabular(mark: Option<&Mark>, layout: &str, columns: usize, body: &str) -> String {
    let (mut before, mut last_row) = (String::new(), String::new());
    match mark {
        Some(Mark::Partial { done }) => {
            let done = Value::Text(done.clone()).latex();
            last_row = format!("\\multicolumn{{{columns}}}{{l}}{{partial: {done} done}} \\\\\n");
        }
        Some(Mark::Verdict(verdict)) => {
            before = verdict.lines().map(|line| format!("% {line}\n")).collect();
        }
        Some(Mark::Sample { draws, seed }) => {
            let note = Value::Text(sample_note(*draws, *seed)).latex();
            last_row = format!("\\multicolumn{{{columns}}}{{l}}{{{note}}} \\\\\n");
        }
        None => {}
    }
    format!("{before}\\begin{{tabular}}{{{layout}}}\n{body}{last_row}\\end{{tabular}}\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::numerical::NumericalSemigroup;
    use crate::output::report::{Format, LineFormat, Sheet, render_list};
    use serde_json::Map;

    fn render(mark: &Mark, rows: &[i128], format: Format) -> String {
        let rows = rows.iter().map(|&number| vec![Value::Number(number), Value::Count(2)]);
        Sheet::new(&["a", "b"], rows.collect()).render_marked(format, Map::new(), Some(mark))
    }

    /// No real search gives one.
    #[test]
    fn a_failing_verdict_is_whole_in_every_format() {
        let (found, fails) = ("1 was found.", "Wilf's conjecture FAILS: <5,7>|9 has -1.");
        let (mark, both) = (Mark::Verdict(format!("{found}\n{fails}")), format!("{found} {fails}"));
        assert_eq!(render(&mark, &[1], Format::Text), format!("# {found}\n# {fails}\n1 2\n"));
        let latex = render(&mark, &[1], Format::Latex);
        assert!(latex.starts_with(&format!("% {found}\n% {fails}\n\\begin")), "{latex}");
        assert_eq!(render(&mark, &[1], Format::Csv), format!("a,b,verdict\n1,2,\"{both}\"\n"));
        assert_eq!(render(&mark, &[], Format::Csv), format!("a,b,verdict\n,,\"{both}\"\n"));
        let list = render_list(&[], LineFormat::Jsonl, Some(&mark)).unwrap();
        for object in [render(&mark, &[], Format::Json), list] {
            assert_eq!(
                serde_json::from_str::<serde_json::Value>(&object).unwrap()["verdict"],
                both
            );
        }
    }

    #[test]
    fn a_partial_result_says_so_in_every_format() {
        let mark = Mark::Partial { done: "41.50%".into() };
        let note = "# partial: the job is 41.50% done, so this is not final\n";
        assert_eq!(render(&mark, &[1], Format::Text), format!("{note}1 2\n"));
        assert_eq!(render(&mark, &[1, 3], Format::Csv), "a,b,partial\n1,2,true\n3,2,true\n");
        assert_eq!(render(&mark, &[], Format::Json), "{\"rows\":[],\"partial\":true}\n");
        let end = "\\multicolumn{2}{l}{partial: 41.50\\% done} \\\\\n\\end{tabular}\n";
        assert!(render(&mark, &[1], Format::Latex).ends_with(end));

        let semigroups = [NumericalSemigroup::from_generators(&[2, 3]).unwrap()];
        let list = |format| render_list(&semigroups, format, Some(&mark)).unwrap();
        assert_eq!(list(LineFormat::Generators), format!("{note}2 3\n"));
        assert!(list(LineFormat::Jsonl).ends_with("\"type\":1,\"partial\":true}\n"));
    }
}
