//! Runs each `$ semigroup` line of the README, and compares what it prints.

use std::process::Command;

#[test]
fn the_quick_examples_print_what_the_readme_shows() {
    let readme =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../README.md")).unwrap();
    let examples: Vec<&str> = readme.split("\n$ semigroup ").skip(1).collect();
    assert!(examples.len() >= 5);
    for example in examples {
        let example = example.split("\n```").next().unwrap();
        let (command, shown) = example.split_once('\n').unwrap();
        let mut program = Command::new(env!("CARGO_BIN_EXE_semigroup"));
        let output = program.args(shlex::split(command).unwrap()).output().unwrap();
        assert!(output.status.success(), "{command}: {}", String::from_utf8_lossy(&output.stderr));
        let printed = String::from_utf8(output.stdout).unwrap();
        // A line of three dots stands for lines that are left out.
        let fits = match shown.split_once("...") {
            Some((head, tail)) => printed.starts_with(head) && printed.trim_end().ends_with(tail),
            None => printed.trim_end() == shown,
        };
        assert!(fits, "semigroup {command} prints\n{printed}");
    }
}
