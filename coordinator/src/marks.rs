//! Adds a remark to a printed table or list, in ways that leave its readers working.
//!
//! `format` is always the name of a table's or a list's.

use serde_json::{Value, json};

use crate::display::percent;

/// Marks the output of an unfinished job.
pub fn partial(report: &str, format: &str, fraction_done: f64) -> String {
    let done = percent(fraction_done);
    match format {
        "csv" => with_column(report, "partial", "true"),
        "json" | "jsonl" => with_field(report, "partial", &json!(true)),
        "latex" | "tex" => {
            let layout = report.split(['{', '}']).nth(3).unwrap_or("l");
            let (columns, done) = (layout.replace('|', "").len(), done.replace('%', "\\%"));
            let row = format!("\\multicolumn{{{columns}}}{{l}}{{partial: {done} done}} \\\\\n");
            report.replace("\\end{tabular}", &(row + "\\end{tabular}"))
        }
        // A comment, to a reader of b-files and to GAP.
        _ => format!("# partial: the job is {done} done, so this is not final\n{report}"),
    }
}

/// Adds what follows from a search. Where there is no row to hold it, it gets one of its own.
pub fn verdict(report: &str, format: &str, verdict: &str) -> String {
    let in_one_line = verdict.lines().collect::<Vec<_>>().join(" ");
    let commented =
        |sign| verdict.lines().map(|line| format!("{sign} {line}\n")).collect::<String>();
    match format {
        "csv" => {
            let empty_row = ",".repeat(report.matches(',').count()) + "\n";
            let table =
                report.to_owned() + if report.lines().count() == 1 { &empty_row } else { "" };
            with_column(&table, "verdict", &format!("\"{}\"", in_one_line.replace('"', "\"\"")))
        }
        "jsonl" if report.is_empty() => format!("{}\n", json!({ "verdict": in_one_line })),
        "json" | "jsonl" => with_field(report, "verdict", &json!(in_one_line)),
        "latex" | "tex" => commented('%') + report,
        _ => commented('#') + report,
    }
}

/// CSV has no comments, so it gains a last column.
fn with_column(table: &str, name: &str, value: &str) -> String {
    let (mut marked, mut is_quoted, mut cell) = (String::new(), false, name);
    for character in table.chars() {
        is_quoted ^= character == '"';
        if character == '\n' && !is_quoted {
            marked.push(',');
            marked += std::mem::replace(&mut cell, value);
        }
        marked.push(character);
    }
    marked
}

fn with_field(objects: &str, name: &str, value: &Value) -> String {
    let mark = |object: &str| {
        format!("{},\"{name}\":{value}}}\n", object.strip_suffix('}').unwrap_or(object))
    };
    objects.lines().map(mark).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No real search gives one.
    #[test]
    fn a_failing_verdict_is_whole_in_every_format() {
        let (found, fails) = ("1 was found.", "Wilf's conjecture FAILS: <5,7>|9 has -1.");
        let mark = |report, format| verdict(report, format, &format!("{found}\n{fails}"));
        assert_eq!(mark("a\n", "text"), format!("# {found}\n# {fails}\na\n"));
        assert_eq!(mark("a\n", "latex"), format!("% {found}\n% {fails}\na\n"));
        assert_eq!(mark("a,b\n1,2\n", "csv"), format!("a,b,verdict\n1,2,\"{found} {fails}\"\n"));
        assert_eq!(mark("a,b\n", "csv"), format!("a,b,verdict\n,,\"{found} {fails}\"\n"));
        for (report, format) in [("{\"rows\":[]}\n", "json"), ("", "jsonl")] {
            let object: Value = serde_json::from_str(&mark(report, format)).unwrap();
            assert_eq!(object["verdict"], format!("{found} {fails}"));
        }
    }
}
