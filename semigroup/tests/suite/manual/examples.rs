//! Runs the `console` blocks of the README and the manual in a shell, and compares what they print.
//! `python/tests/test_manual.py` runs the blocks that need a coordinator, and those in Python.

use super::{pages_in, top};
use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// A command, and the lines that the page shows below it.
struct Example<'a> {
    command: &'a str,
    shown: Vec<&'a str>,
}

fn examples_of(page: &str) -> Vec<Example<'_>> {
    let blocks = page.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let mut examples = Vec::new();
    for block in blocks.filter(|block| !block.contains("$ coordinator ")) {
        // A block within a list is indented.
        let indent = block.len() - block.trim_start().len();
        assert!(block[indent..].starts_with("$ "), "no command begins\n{block}");
        for line in block.trim_end().lines().map(|line| line.get(indent..).unwrap_or_default()) {
            match line.strip_prefix("$ ") {
                Some(command) => examples.push(Example { command, shown: Vec::new() }),
                None => examples.last_mut().unwrap().shown.push(line),
            }
        }
    }
    examples
}

/// A line of three dots stands for one or more lines that are left out.
fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (1..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && fits(rest, &printed[1..]),
    }
}

/// What is wrong with an example, if anything. A page may leave out the remarks on standard error.
fn fault_in(example: &Example, folder: &Path) -> Option<String> {
    let Example { command, shown } = example;
    let programs = Path::new(env!("CARGO_BIN_EXE_semigroup")).parent().unwrap();
    let output = Command::new("bash")
        .args(["-o", "pipefail", "-c", command])
        .env("PATH", format!("{}:{}", programs.display(), env::var("PATH").unwrap()))
        .current_dir(folder)
        .output()
        .unwrap();
    let result = String::from_utf8(output.stdout).unwrap();
    let with_remarks = format!("{result}{}", String::from_utf8(output.stderr).unwrap());
    let is_refusal = shown.first().is_some_and(|line| line.starts_with("error"));
    let is_right = output.status.code() == Some(if is_refusal { 2 } else { 0 })
        && [&result, &with_remarks].iter().any(|text| fits(shown, &Vec::from_iter(text.lines())));
    (!is_right).then(|| format!("{command}\n{with_remarks}({})", output.status))
}

#[test]
fn the_examples_print_what_the_pages_show() {
    let (mut tried, mut faults) = (0, Vec::new());
    for page in pages_in(&top().join("docs")).into_iter().chain([top().join("README.md")]) {
        // An example may read a file that an earlier one of its page wrote.
        let folder = tempfile::tempdir().unwrap();
        for example in examples_of(&fs::read_to_string(&page).unwrap()) {
            tried += 1;
            let fault = fault_in(&example, folder.path());
            faults.extend(fault.map(|fault| format!("{}: {fault}", page.display())));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
    assert!(tried >= 50, "only {tried} examples were found");
}

#[test]
fn a_wrong_example_is_noticed() {
    let is_right = |text: &str| {
        let page = format!("```console\n$ semigroup count --genus {text}\n```");
        fault_in(&examples_of(&page)[0], top()).is_none()
    };
    assert!(is_right("2\n0 1\n...\n2 2"));
    for wrong in ["2\n0 1\n...\n2 3", "2\n0 1\n1 1", "2\n...\n0 1\n...", "2", "two\n..."] {
        assert!(!is_right(wrong), "{wrong}");
    }
}
