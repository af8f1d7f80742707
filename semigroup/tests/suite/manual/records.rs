//! The figures that the manual derives from the tables in `data/`.

use crate::records::{table, text};

#[test]
fn the_manual_states_the_growth_of_the_table() {
    let counts: Vec<u128> = table("genus.txt").iter().map(|row| row[1]).collect();
    let ratio = |genus: usize| counts[genus] as f64 / counts[genus - 1] as f64;
    let excess = |genus: usize| counts[genus] - counts[genus - 1] - counts[genus - 2];
    let golden = 1.0_f64.midpoint(5.0_f64.sqrt());
    assert!((3..counts.len()).all(|genus| excess(genus) > 0));
    assert!((19..counts.len()).all(|genus| (golden..ratio(genus - 1)).contains(&ratio(genus))));
    let manual = text("../docs/methods/evidence.md");
    for genus in [60, 70, 78, 80, 90, 100, 106] {
        let count = counts[genus];
        let share = excess(genus) as f64 / count as f64;
        let constant = count as f64 / golden.powi(genus as i32);
        let row =
            format!("| {genus} | {count} | {:.6} | {share:.6} | {constant:.4} |", ratio(genus));
        assert!(manual.contains(&row), "docs/methods/evidence.md lacks {row}");
    }
}
