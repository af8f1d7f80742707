//! Runs each `$ semigroup` line of the README, and compares what it prints.

#[expect(dead_code, reason = "nothing is refused here")]
mod program;

#[test]
fn the_quick_examples_print_what_the_readme_shows() {
    let readme =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../README.md")).unwrap();
    let examples: Vec<&str> = readme.split("\n$ semigroup ").skip(1).collect();
    assert!(examples.len() >= 5);
    for example in examples {
        let example = example.split("\n```").next().unwrap();
        let (command, shown) = example.split_once('\n').unwrap();
        let printed = program::printed(command);
        // A line of three dots stands for lines that are left out.
        let fits = match shown.split_once("...") {
            Some((head, tail)) => printed.starts_with(head) && printed.trim_end().ends_with(tail),
            None => printed.trim_end() == shown,
        };
        assert!(fits, "semigroup {command} prints\n{printed}");
    }
}
