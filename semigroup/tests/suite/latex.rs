//! Tables in LaTeX compile, with no package. Outside CI, this is skipped if pdflatex is missing.

use crate::program::printed;
use std::{env, fs, process::Command};

#[test]
fn every_kind_of_table_compiles() {
    let tables = [
        "--genus 1..20 --by m --max t",
        "--genus 9 --by 'e / m, kunz[:2]' --mean 't, F^2' --variance e --min 'e % 3 > 1'",
        "--genus 20 --sample 100 --by 'F % 2' --mean e --max t",
        "--genus 0..3 --dimension 2 --by gaps --min wilf_number",
        r#"--genus 5 --by 'e as "[\input{x} $_^~#%& κ Ω ÀÆÇÑØßåéîñøüÿ ð я"' --max 'F as "*}"'"#,
    ];
    let tables = tables.map(|options| printed(&format!("count {options} --format latex")));
    let folder = tempfile::tempdir().unwrap();
    let document = format!(
        "\\documentclass{{article}}\n\\begin{{document}}\n{}\\end{{document}}\n",
        tables.join("\n")
    );
    fs::write(folder.path().join("tables.tex"), document).unwrap();
    let arguments = ["-interaction=nonstopmode", "-halt-on-error", "tables.tex"];
    match Command::new("pdflatex").args(arguments).current_dir(&folder).output() {
        Ok(ended) => assert!(ended.status.success(), "{}", String::from_utf8_lossy(&ended.stdout)),
        Err(error) => assert!(env::var_os("CI").is_none(), "CI needs pdflatex: {error}"),
    }
}
