//! Writes out the definitions that an expression uses.
//!
//! The parser leaves a variable in the place of each use and each parameter, so that the checks of
//! ambiguity see every text just as it was typed.

use crate::language::limits::{MAX_LENGTH, MAX_NESTING};
use crate::language::syntax::{Collection, Form, Node};
use std::collections::{BTreeSet, HashMap};

/// What the parsers of a text and of the definitions in it share.
#[derive(Default)]
pub(super) struct Expansion {
    pub slots: usize,
    pub recursion: usize,
    /// How many have been read in the bodies of definitions.
    pub tokens: usize,
    /// What the variable in each of these slots stands for.
    pub meanings: HashMap<usize, Node>,
}

impl Expansion {
    pub fn new_slot(&mut self) -> usize {
        self.slots += 1;
        self.slots - 1
    }

    /// The text with no definition left in it, or `None` if that is far past the limits.
    pub fn written_out(&self, mut root: Node) -> Option<String> {
        self.replace(&mut root, 0, &mut 0)?;
        let mut hiding = BTreeSet::new();
        find_hiding(&root, &mut Vec::new(), &mut hiding);
        let text = root.to_string();
        let mut suffixes = (2..).map(|number| format!("_{number}")).filter(|s| !text.contains(s));
        let suffixes: HashMap<_, _> = hiding.into_iter().zip(&mut suffixes).collect();
        rename(&mut root, &suffixes);
        Some(root.to_string())
    }

    fn replace(&self, node: &mut Node, depth: usize, size: &mut usize) -> Option<()> {
        *size += 1;
        if *size > MAX_LENGTH || depth > 2 * MAX_NESTING {
            return None;
        }
        while let Some(meaning) = node.as_slot().and_then(|slot| self.meanings.get(&slot)) {
            node.form = meaning.form.clone();
            // `set(...)` around a generator shows in the type alone.
            if node.type_.collection() != Some(Collection::Set) {
                node.type_ = meaning.type_.clone();
            }
        }
        let mut parts = node.form.children_mut().into_iter();
        parts.try_for_each(|part| self.replace(part, depth + 1, size))
    }
}

/// Finds the slots of the variables that hide a name which is meant otherwise inside their loop.
fn find_hiding<'a>(node: &'a Node, scope: &mut Vec<(&'a str, usize)>, found: &mut BTreeSet<usize>) {
    let name = match &node.form {
        Form::Variable(variable) => Some(&*variable.name),
        Form::Invariant(_, name) | Form::Generalized(_, name) | Form::Algebra(_, name, _) => {
            Some(*name)
        }
        Form::Call(function, _) => Some(function.name()),
        _ => None,
    };
    let inner = scope.iter().rev().take_while(|(_, slot)| Some(*slot) != node.as_slot());
    found.extend(inner.filter(|(own, _)| Some(*own) == name).map(|(_, slot)| slot));

    let (outer, mut binders) = (scope.len(), node.form.binders());
    for part in node.form.children() {
        find_hiding(part, scope, found);
        scope.extend(binders.next().flatten().map(|variable| (&*variable.name, variable.slot)));
    }
    scope.truncate(outer);
}

fn rename(node: &mut Node, suffixes: &HashMap<usize, String>) {
    for variable in node.form.variables_mut() {
        if let Some(suffix) = suffixes.get(&variable.slot) {
            variable.name = format!("{}{suffix}", variable.name).into();
        }
    }
    node.form.children_mut().into_iter().for_each(|part| rename(part, suffixes));
}
