//! Transcripts: commands, each on a line that begins `$ `, and what each prints on standard output.
//!
//! A snapshot holds today's output, and `GAPCOUNT_UPDATE=1` writes it again. The answers of stored
//! data are what a release printed, and nothing writes them. There a command that begins `$+ ` may
//! print more lines or JSON fields than it did.

use serde_json::Value;

struct Entry<'a> {
    command: &'a str,
    may_grow: bool,
    output: String,
}

fn entries(transcript: &str) -> Vec<Entry<'_>> {
    let mut entries: Vec<Entry> = Vec::new();
    for line in transcript.lines() {
        match line.split_once(' ').filter(|(mark, _)| ["$", "$+"].contains(mark)) {
            Some((mark, command)) => {
                entries.push(Entry { command, may_grow: mark == "$+", output: String::new() });
            }
            None => {
                entries.last_mut().expect("a command comes first").output += &format!("{line}\n");
            }
        }
    }
    assert!(!entries.is_empty());
    entries
}

/// `run` gives the standard output of a command.
pub fn assert_answers(transcript: &str, run: impl Fn(&str) -> String) {
    for Entry { command, may_grow, output } in entries(transcript) {
        let today = without_decimals(run(command), &output);
        let fits = today == output || may_grow && keeps(&today, &output);
        assert!(fits, "{command}\nwas:\n{output}\nis:\n{today}");
    }
}

/// A CSV with a mean ends in a column of decimals, which release 0.1.1 did not print.
fn without_decimals(today: String, released: &str) -> String {
    if !today.contains(",mean_decimal\n") || released.contains("mean_decimal") {
        return today;
    }
    today.lines().map(|line| format!("{}\n", line.rsplit_once(',').unwrap().0)).collect()
}

/// `name` is a path from the package's folder.
pub fn assert_snapshot(name: &str, run: impl Fn(&str) -> String) {
    let path = format!("{}/{name}", env!("CARGO_MANIFEST_DIR"));
    let snapshot = std::fs::read_to_string(&path).unwrap();
    let (mut fresh, mut changes) = (String::new(), String::new());
    for Entry { command, output, .. } in entries(&snapshot) {
        let today = run(command);
        fresh += &format!("$ {command}\n{today}");
        if today != output {
            changes += &format!("{command}\nwas:\n{output}is:\n{today}\n");
        }
    }
    if std::env::var_os("GAPCOUNT_UPDATE").is_some_and(|value| value == "1") {
        std::fs::write(path, fresh).unwrap();
    } else {
        assert!(
            changes.is_empty(),
            "{changes}If that is meant, GAPCOUNT_UPDATE=1 rewrites {name}."
        );
    }
}

fn keeps(today: &str, released: &str) -> bool {
    if released.starts_with(['{', '[']) {
        let values = |text| {
            let stream = serde_json::Deserializer::from_str(text).into_iter();
            Value::Array(stream.collect::<Result<_, _>>().unwrap())
        };
        return keeps_fields(&values(today), &values(released));
    }
    // A longer label may move a column.
    let mut today = today.lines();
    released.lines().all(|old| today.any(|new| new.split_whitespace().eq(old.split_whitespace())))
}

fn keeps_fields(today: &Value, released: &Value) -> bool {
    match (today, released) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(name, old)| new.get(name).is_some_and(|new| keeps_fields(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| keeps_fields(new, old))
        }
        _ => today == released,
    }
}

#[test]
fn an_output_may_grow_and_may_not_change() {
    assert!(keeps("a   1\nnew 2\nb   3\n", "a 1\nb 3\n"));
    assert!(!keeps("b 3\na 1\n", "a 1\nb 3\n") && !keeps("a 2\n", "a 1\n"));
    assert!(keeps(r#"{"a":[{"b":1,"c":2}],"d":3}"#, r#"{"a":[{"b":1}]}"#));
    assert!(!keeps(r#"{"a":[{"b":"1"}]}"#, r#"{"a":[{"b":1}]}"#) && !keeps("{}", r#"{"a":null}"#));
}
