//! Replays a transcript: commands, each followed by what a release printed on standard output.
//!
//! | a command's line begins | today's output must |
//! |---|---|
//! | `$ ` | be the same |
//! | `$+ ` | keep every line, or every JSON field, and may add more |
//! | `$~ ` | be the same lines in any order, once `I` has run through the parts of `--shard I/3` |

use serde_json::Value;

/// `run` gives the standard output of a command.
pub fn replay(transcript: &str, run: impl Fn(&str) -> String) {
    let mut entries: Vec<(&str, &str, String)> = Vec::new();
    for line in transcript.lines() {
        match line.split_once(' ').filter(|(mark, _)| ["$", "$+", "$~"].contains(mark)) {
            Some((mark, command)) => entries.push((mark, command, String::new())),
            None => entries.last_mut().expect("a command comes first").2 += &format!("{line}\n"),
        }
    }
    assert!(!entries.is_empty());
    for (mark, command, released) in entries {
        match mark {
            "$" => assert_eq!(run(command), released, "{command}"),
            "$+" => {
                let today = run(command);
                assert!(keeps(&today, &released), "{command}\nwas:\n{released}\nis:\n{today}");
            }
            _ => {
                let part = |index| run(&command.replace("I/3", &format!("{index}/3")));
                let union: String = (0..3).map(part).collect();
                assert_eq!(sorted(&union), sorted(&released), "{command}");
            }
        }
    }
}

fn sorted(text: &str) -> Vec<&str> {
    let mut lines: Vec<_> = text.lines().collect();
    lines.sort_unstable();
    lines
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
