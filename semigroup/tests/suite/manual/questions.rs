//! The pages on questions: their examples, and their list of names.

use std::process::Command;

/// What a command prints, on either stream.
fn shown_by(command: &str) -> String {
    let arguments = shlex::split(command).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_semigroup")).args(arguments).output().unwrap();
    let is_refused = output.stderr.starts_with(b"error");
    assert_eq!(output.status.code(), Some(if is_refused { 2 } else { 0 }), "semigroup {command}");
    String::from_utf8(if is_refused { output.stderr } else { output.stdout }).unwrap()
}

fn page(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../docs/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn the_manuals_examples_print_what_it_shows() {
    let pages = page("questions.md") + &page("language.md");
    let examples: Vec<&str> = pages.split("$ semigroup ").skip(1).collect();
    assert!(examples.len() >= 19);
    let lines =
        |text: &str| text.trim().lines().map(|line| line.trim().to_owned()).collect::<Vec<_>>();
    for example in examples {
        let (command, shown) = example.split("```").next().unwrap().split_once('\n').unwrap();
        assert_eq!(lines(&shown_by(command)), lines(shown), "semigroup {command}");
    }
}

#[test]
fn the_manual_explains_every_name() {
    let refusal = shown_by("count --genus 1 --where zzzzz");
    let names = refusal.lines().next().unwrap().split_once("the names are ").unwrap().1;
    let reference = page("language.md");
    assert!(names.split(", ").count() >= 35);
    for name in names.split(", ") {
        assert!(reference.contains(&format!("`{name}`")), "{name}");
    }
}
