//! `eval`, `--file` and `--definitions`: questions about what a user has already.

use crate::program::{assert_refused, printed};
use std::fs;
use tempfile::TempDir;

fn saved(folder: &TempDir, name: &str, bytes: impl AsRef<[u8]>) -> String {
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    path.display().to_string()
}

#[test]
fn eval_gives_numbers_truths_and_lists() {
    let value = |expression: &str| printed(&format!("eval '{expression}' --generators 6,9,20"));
    assert_eq!(value("F / g") + &value("symmetric"), "43/22\ntrue\n");
    assert_eq!(value("[x % m for x in generators]"), "0 3 2\n");
    assert_eq!(printed("eval 'twice(m)' --define 'twice(x) = 2 * x' --gaps 1,2,4,7"), "6\n");
    assert_refused("eval '1 / (e - 3)' --generators 6,9,20", "zero");
}

#[test]
fn a_file_of_all_the_semigroups_gives_the_table_of_their_genus() {
    let folder = tempfile::tempdir().unwrap();
    let question =
        "--where 't > 1' --by 'm, e - t' --mean weight --min F --max 'e / m' --format csv";
    for (format, holds) in [("generators", "--holds generators"), ("gap", ""), ("jsonl", "")] {
        let path = saved(&folder, format, printed(&format!("list --genus 11 --format {format}")));
        let same = |command: &str, options: &str| {
            let of_file = printed(&format!("{command} --file {path} {holds} {options}"));
            assert_eq!(of_file, printed(&format!("{command} --genus 11 {options}")), "{format}");
        };
        same("count", question);
        same("list", "--where 'e == 4' --first 9");
    }
}

#[test]
fn a_file_may_hold_large_semigroups_and_keeps_its_own_order() {
    let folder = tempfile::tempdir().unwrap();
    let path = saved(&folder, "known", "<1001, 1234, 5000>\n<3, 5>\n<2, 9>\n<3, 5>\n");
    assert_eq!(printed(&format!("eval e --file {path} --each")), "3\n2\n2\n2\n");
    assert_eq!(printed(&format!("list --file {path} --where 'g == 4'")), "3 5\n2 9\n3 5\n");
    assert_eq!(printed(&format!("count --file {path} --genus 4 --max F")), "4 3 7 <3,5>\n");
    assert_eq!(printed(&format!("count --file {path} --max m")), "4 1001 <1001,1234,5000>\n");
    assert_refused(&format!("count --file {path} --by '1 / (m - 2)'"), "line 3");
    assert_refused(&format!("count --file {path} --shard 0/2"), "--file");
}

#[test]
fn definitions_read_alike_however_they_were_saved() {
    let folder = tempfile::tempdir().unwrap();
    let text = "# steps\nstep(i) = gaps[i+1] - gaps[i]  # one\n\nkappa = max(step(i) for i in range(g-1))\n";
    let expected = printed(
        "count --genus 9 --by 'max(gaps[i+1] - gaps[i] for i in range(g-1)) as kappa' --format csv",
    );
    let utf16 = "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes);
    for bytes in [
        text.into(),
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        text.trim_end().replace('\n', "\r").into_bytes(),
        utf16.collect(),
    ] {
        let path = saved(&folder, "definitions", bytes);
        let command = format!("count --genus 9 --definitions {path} --by kappa --format csv");
        assert_eq!(printed(&command), expected);
        assert!(!printed(&format!("{command} --explain")).contains(&path));
    }
    let path = saved(&folder, "wrong", "a = 1\nb = a +\n");
    assert_refused(&format!("count --genus 9 --definitions {path}"), "line 2");
}
