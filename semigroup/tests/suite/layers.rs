//! No modules of the workspace import each other in a circle, and the layers keep their order.
//!
//! The files and folders of each folder must have an order in which each imports only from earlier
//! ones. A `mod.rs` belongs to all the files beside it, and its re-exports are followed.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

type Module = Vec<String>;
/// The paths that each module's source names, as they are written.
type Sources = BTreeMap<Module, Vec<Module>>;

fn read_folder(folder: &Path, module: &Module, sources: &mut Sources) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let child = [&module[..], &[name.to_owned()]].concat();
        match name {
            "tests" | "bin" | "main" => {}
            _ if path.is_dir() => read_folder(&path, &child, sources),
            _ => {
                let module = if ["mod", "lib"].contains(&name) { module.clone() } else { child };
                sources.insert(module, paths(&std::fs::read_to_string(path).unwrap()));
            }
        }
    }
}

/// Every path with a `::` outside comments and tests, with its braces expanded.
fn paths(source: &str) -> Vec<Module> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    let code: String = code.map(|line| line.split("//").next().unwrap().to_owned() + " ").collect();
    let mut spaced = code.replace("use {", "use self::{").replace("::", "§");
    for mark in ["§", "{", "}", ","] {
        spaced = spaced.replace(mark, &format!(" {mark} "));
    }
    let is_kept = |c: char| c.is_alphanumeric() || "_§{},".contains(c);
    let mut tokens = spaced.split(|c| !is_kept(c)).filter(|token| !token.is_empty()).peekable();
    let (mut found, mut stems, mut path) = (Vec::new(), vec![Module::new()], Module::new());
    while let Some(token) = tokens.next() {
        match token {
            "{" => stems.push(std::mem::take(&mut path)),
            "}" if stems.len() > 1 => drop(stems.pop()),
            "}" | "," => {}
            word => {
                path.push(word.to_owned());
                if tokens.next_if_eq(&"§").is_none() {
                    found.push([stems.concat(), std::mem::take(&mut path)].concat());
                }
            }
        }
    }
    found.retain(|path| path.len() > 1);
    found
}

/// The module that defines what `path` names, if it is in the crate.
fn resolve(sources: &Sources, from: &Module, path: &[String], depth: usize) -> Option<Module> {
    let mut module = from.clone();
    for (place, step) in path.iter().enumerate() {
        let child = [&module[..], std::slice::from_ref(step)].concat();
        match step.as_str() {
            "crate" => module.clear(),
            "super" => drop(module.pop()),
            "self" => {}
            _ if sources.contains_key(&child) => module = child,
            _ if place == 0 => return None,
            _ => {
                let imports = sources[&module].iter().filter(|import| import.last() == Some(step));
                let mut imports = imports.filter(|_| depth < 8);
                let origin =
                    imports.find_map(|import| resolve(sources, &module, import, depth + 1));
                return origin.or(Some(module));
            }
        }
    }
    Some(module)
}

/// The imports between the files and folders of one folder.
fn imports(sources: &Sources) -> BTreeSet<(String, String)> {
    let mut imports = BTreeSet::new();
    for (from, paths) in sources {
        for to in paths.iter().filter_map(|path| resolve(sources, from, path, 0)) {
            let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
            if shared < from.len().min(to.len()) {
                imports.insert((from[..=shared].join("/"), to[..=shared].join("/")));
            }
        }
    }
    imports
}

/// Those that are part of a circle.
fn circles(sources: &Sources) -> BTreeSet<(String, String)> {
    let mut imports = imports(sources);
    loop {
        let before = imports.clone();
        imports.retain(|(from, to)| {
            before.iter().any(|other| other.1 == *from) && before.iter().any(|other| other.0 == *to)
        });
        if imports == before {
            return imports;
        }
    }
}

fn sources_of(package: &str) -> Sources {
    let mut sources = Sources::new();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(package).join("src");
    read_folder(&folder, &Module::new(), &mut sources);
    sources
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    for name in ["semigroup", "semigroup/core", "program", "proto", "coordinator", "worker"] {
        assert_eq!(circles(&sources_of(name)), BTreeSet::new(), "in {name}");
    }
}

#[test]
fn each_layer_imports_only_from_those_before_it() {
    let layers = ["error", "engine", "model", "language", "output", "job", "routes", "api"];
    let sources = sources_of("semigroup/core");
    let place = |name: &str| {
        layers
            .iter()
            .position(|&layer| layer == name)
            .unwrap_or_else(|| panic!("{name} is no layer"))
    };
    let folders = sources.keys().filter_map(|module| module.first());
    assert_eq!(folders.map(|name| place(name)).collect::<BTreeSet<_>>().len(), layers.len());
    for (from, to) in imports(&sources).iter().filter(|(from, _)| !from.contains('/')) {
        assert!(place(to) < place(from), "{from} imports from {to}");
    }
}

#[test]
fn a_circle_is_found_through_re_exports_and_braces() {
    let sources = |last: &str| {
        let files = [
            (&[][..], "mod a; mod b; mod c; pub use b::Bee;"),
            (&["a"], "use crate::{Bee, c::Sea};"),
            (&["b"], "mod inner; pub use inner::Bee;"),
            (&["b", "inner"], last),
            (&["c"], "// use crate::a::Ay;"),
        ];
        let module = |steps: &[&str]| steps.iter().map(|&step| step.to_owned()).collect();
        files.iter().map(|(steps, source)| (module(steps), paths(source))).collect()
    };
    assert!(circles(&sources("fn f() { crate::c::g() }")).is_empty());
    assert_eq!(circles(&sources("fn f() { super::super::a::g() }")).len(), 2);
}
