//! What the commands print, in every format. `GAPCOUNT_UPDATE=1` writes `tests/snapshots/` again.

use crate::program::printed;
use crate::transcript::assert_snapshot;

#[test]
fn counts_print_as_in_their_snapshot() {
    assert_snapshot("tests/snapshots/counts.txt", printed);
}

#[test]
fn the_other_commands_print_as_in_their_snapshot() {
    assert_snapshot("tests/snapshots/commands.txt", printed);
}

/// Its numbers are measured, so no snapshot can hold them.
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
