//! The parts that each release printed must merge in every later one, to that release's answers.

use crate::program::{assert_refused, printed};
use crate::transcript::assert_answers;

#[test]
fn the_parts_of_0_1_0_merge_and_their_ranges_hold_the_same_counts() {
    assert_answers(include_str!("../stored/0.1.0/answers.txt"), |line| {
        printed(&line.replace(" parts/", " tests/stored/0.1.0/parts/"))
    });
}

#[test]
fn either_part_of_0_1_0_is_enough_to_finish_its_count() {
    let folder = tempfile::tempdir().unwrap();
    let half = folder.path().join("half.json");
    for file in std::fs::read_dir("tests/stored/0.1.0/parts").unwrap() {
        let file = file.unwrap().path();
        let whole = printed(&format!("merge {} --format csv", file.display()));
        for part in std::fs::read_to_string(&file).unwrap().lines() {
            std::fs::write(&half, part).unwrap();
            let line = format!("merge '{}' --count-missing --format csv", half.display());
            assert_eq!(printed(&line), whole, "{}", file.display());
        }
    }
}

#[test]
fn the_parts_of_0_1_1_merge_and_what_they_lack_is_counted() {
    assert_answers(include_str!("../stored/0.1.1/answers.txt"), |line| {
        let line = line.replace("merge ", "merge tests/stored/0.1.1/");
        if line.contains("--count-missing") {
            assert_refused(&line.replace("--count-missing", ""), "missing 1 of 2 parts");
        }
        printed(&line)
    });
}
