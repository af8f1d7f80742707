//! What release 0.1.0 printed, saved and offered to programs must hold in every later one. The
//! transcripts and `parts/` are that release's own output: never write them again.

mod api;
mod transcript;

use crate::program::printed;

#[test]
fn counts_print_as_they_did() {
    transcript::replay(include_str!("../../released/counts.txt"), printed);
}

#[test]
fn the_other_commands_print_as_they_did() {
    transcript::replay(include_str!("../../released/commands.txt"), printed);
}

#[test]
fn saved_parts_merge_and_their_ranges_hold_the_same_counts() {
    let from_the_package = |line: &str| printed(&line.replace(" parts/", " tests/released/parts/"));
    transcript::replay(include_str!("../../released/parts.txt"), from_the_package);
}

#[test]
fn either_saved_part_is_enough_to_finish_its_count() {
    let folder = tempfile::tempdir().unwrap();
    let half = folder.path().join("half.json");
    for file in std::fs::read_dir("tests/released/parts").unwrap() {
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
fn an_estimate_keeps_its_fields() {
    let text = printed("estimate --genus 20 --cores 3 --seconds 1 --json");
    let estimate: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert_eq!(estimate["job"], "--genus 20 --algorithm halves");
    assert!(estimate["cores"] == 3 && estimate["simd"].is_string(), "{text}");
    for field in ["core_hours", "wall_seconds", "relative_error"] {
        assert!(estimate[field].is_number(), "{field} in {text}");
    }
}
