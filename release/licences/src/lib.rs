//! Gathers the licence texts of the code that is compiled into a release, from Cargo's own copies
//! of the crates. Most of those licences allow a copy only if their text goes with it.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use serde_json::Value;

/// Cargo's options that select the three programs.
pub const PROGRAMS: [&str; 3] = ["-pgapcount", "-pgapcount-coordinator", "-pgapcount-worker"];

/// How the name of a file with a licence begins, or that of a folder of such files.
const NAMES: [&str; 5] = ["licen", "unlicen", "copying", "copyright", "notice"];
/// Bundled C whose terms are only in the first comment of a file: the crate, and that file.
const FIRST_COMMENTS: [(&str, &str); 1] = [("libsqlite3-sys", "sqlite3/sqlite3.h")];

/// A file's path within its crate, and its text.
type Text = (String, String);

/// `selection` is Cargo's options for the packages and features that are built for `target`.
pub fn write(folder: &Path, target: &str, selection: &[&str]) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    fs::write(folder.join("LICENSE-THIRD-PARTY.txt"), document(target, selection)?)?;
    // A toolchain from rustup has this file. Some distributions keep it elsewhere.
    let sysroot = output("RUSTC", "rustc", &["--print", "sysroot"])?;
    let library = Path::new(sysroot.trim()).join("share/doc/rust/COPYRIGHT-library.html");
    if library.exists() {
        fs::write(folder.join("LICENSE-RUST-LIBRARY.html"), fs::read(library)?)?;
    }
    Ok(())
}

fn output(variable: &str, usual_program: &str, arguments: &[&str]) -> io::Result<String> {
    let program = env::var_os(variable).unwrap_or(usual_program.into());
    let output = Command::new(program).args(arguments).output()?;
    if !output.status.success() {
        return Err(io::Error::other(String::from_utf8_lossy(&output.stderr)));
    }
    String::from_utf8(output.stdout).map_err(io::Error::other)
}

fn field<'a>(package: &'a Value, name: &str) -> &'a str {
    package[name].as_str().unwrap_or("")
}

fn title(package: &Value) -> String {
    format!("{} v{}", field(package, "name"), field(package, "version"))
}

/// The metadata of others' crates that are linked in.
fn linked_crates(target: &str, selection: &[&str]) -> io::Result<Vec<Value>> {
    // `cargo metadata` alone would also list the crates of tests, and of features that are off.
    let tree = ["tree", "--edges=normal,no-proc-macro", "--prefix=none", "--color=never"];
    let tree = output("CARGO", "cargo", &[&tree[..], &["--target", target], selection].concat())?;
    let linked: BTreeSet<_> = tree.lines().filter_map(|line| line.split(" (").next()).collect();
    let all = ["metadata", "--format-version=1", "--all-features", "--filter-platform", target];
    let mut all: Value = serde_json::from_str(&output("CARGO", "cargo", &all)?)?;
    let mut crates: Vec<Value> = serde_json::from_value(all["packages"].take())?;
    crates.retain(|package| !package["source"].is_null() && linked.contains(&*title(package)));
    crates.sort_by_key(title);
    Ok(crates)
}

fn find_files(folder: &Path, takes_all: bool, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().to_lowercase();
        let is_licence = takes_all || NAMES.iter().any(|start| name.starts_with(start));
        if entry.file_type()?.is_dir() {
            find_files(&entry.path(), is_licence, found)?;
        } else if is_licence && !name.ends_with(".rs") {
            found.push(entry.path());
        }
    }
    Ok(())
}

fn own_texts(package: &Value) -> io::Result<Vec<Text>> {
    let folder = Path::new(field(package, "manifest_path")).with_file_name("");
    let mut files = Vec::from_iter(package["license_file"].as_str().map(|name| folder.join(name)));
    find_files(&folder, false, &mut files)?;
    let mut texts = Vec::new();
    for file in BTreeSet::from_iter(files) {
        let name = file.strip_prefix(&folder).unwrap_or(&file).display().to_string();
        texts.push((name, String::from_utf8_lossy(&fs::read(&file)?).into()));
    }
    for (_, name) in FIRST_COMMENTS.iter().filter(|listed| listed.0 == field(package, "name")) {
        let source = fs::read_to_string(folder.join(name))?;
        texts.push((name.to_string(), source.split_inclusive("*/").take(1).collect()));
    }
    Ok(texts)
}

/// A crate that was published without its licence takes that of another from its repository.
fn texts(package: &Value, crates: &[Value]) -> io::Result<Vec<Text>> {
    let is_shared = |other: &Value, name| package[name].is_string() && other[name] == package[name];
    let siblings =
        crates.iter().filter(|other| is_shared(other, "repository") && is_shared(other, "license"));
    for source in [package].into_iter().chain(siblings) {
        let texts = own_texts(source)?;
        if !texts.is_empty() {
            return Ok(texts);
        }
    }
    Err(io::Error::other(format!("{} has no licence text", title(package))))
}

fn document(target: &str, selection: &[&str]) -> io::Result<String> {
    let crates = linked_crates(target, selection)?;
    let mut document = String::from("gapcount contains these Rust crates, under these licences.\n");
    let mut first_places = HashMap::new();
    for package in &crates {
        let (title, licence) = (title(package), field(package, "license"));
        let _ = writeln!(document, "\n==== {title}: {licence}\n{}", field(package, "repository"));
        for (name, text) in texts(package, &crates)? {
            let place = format!("{name} of {title}");
            let _ = match first_places.entry(text.clone()).or_insert(place.clone()) {
                first if *first == place => {
                    writeln!(document, "\n---- {name}\n\n{}", text.trim_end())
                }
                first => writeln!(document, "\n---- {name}: the same text as {first}, above."),
            };
        }
    }
    Ok(document)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_programs_crates_and_their_bundled_c_have_texts() {
        let document = document("host-tuple", &PROGRAMS).unwrap();
        let section =
            |name| document.split("\n==== ").find(|s| s.starts_with(&format!("{name} v")));
        for (name, words) in [
            ("tokio", "---- LICENSE"),
            ("tonic-prost", "---- LICENSE"),
            ("crc-catalog", "---- LICENSES/MIT.txt"),
            ("ring", "---- LICENSE-BoringSSL"),
            ("ring", "---- third_party/fiat/LICENSE"),
            ("libsqlite3-sys", "disclaims copyright"),
        ] {
            assert!(section(name).is_some_and(|text| text.contains(words)), "{name}: {words}");
        }
        for absent in ["gapcount", "clap_mangen", "serde_derive", "cc"] {
            assert_eq!(section(absent), None);
        }
    }

    #[test]
    fn a_crate_with_no_text_is_an_error() {
        let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");
        let bare =
            serde_json::json!({"name": "bare", "version": "1.0.0", "manifest_path": manifest});
        assert_eq!(texts(&bare, &[]).unwrap_err().to_string(), "bare v1.0.0 has no licence text");
    }
}
