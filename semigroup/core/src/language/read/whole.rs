//! Reads one whole expression, within the limits.

use super::ambiguity::{self, Role};
use super::expansion::Expansion;
use super::mistake::Mistake;
use super::{grammar, scope::Scope, typing};
use crate::language::limits::MAX_LENGTH;
use crate::language::syntax::{Collection, Node};

fn too_long(place: usize) -> Mistake {
    let limit = format!("an expression may have {MAX_LENGTH} characters");
    let message = format!("{limit}, with a space around each operator; shorten this one");
    Mistake::at(place..place, message)
}

pub(super) fn check_length(text: &str) -> Result<(), Mistake> {
    text.char_indices().nth(MAX_LENGTH).map_or(Ok(()), |(beyond, _)| Err(too_long(beyond)))
}

fn check_type(root: &Node, role: Role) -> Result<(), Mistake> {
    match root.type_.collection() {
        Some(Collection::List | Collection::Set) if role.takes_lists() => Ok(()),
        _ if role == Role::Part || role == Role::Printed && root.type_.is_ideal() => Ok(()),
        _ => typing::number(root).map(drop),
    }
}

/// Reads text that uses no definitions.
pub(in crate::language) fn read(text: &str, scope: Scope, role: Role) -> Result<Node, Mistake> {
    check_length(text)?;
    let scope = Scope { definitions: &[], ..scope };
    let (root, _) = grammar::parse(text, scope, Vec::new(), &mut Expansion::default())?;
    check_type(&root, role)?;
    if root.to_string().len() > MAX_LENGTH { Err(too_long(text.len())) } else { Ok(root) }
}

/// Reads text that a user has just typed, which must also have only one reading.
pub(in crate::language) fn read_typed(
    text: &str,
    scope: Scope,
    role: Role,
) -> Result<Node, Mistake> {
    check_length(text)?;
    let mut expansion = Expansion::default();
    let (root, arguments) = grammar::parse(text, scope, Vec::new(), &mut expansion)?;
    check_type(&root, role)?;
    ambiguity::check(text, scope, &root, &arguments, role)?;
    if expansion.meanings.is_empty() {
        return read(text, scope, role);
    }
    let written = expansion.written_out(root).ok_or_else(|| too_long(0));
    let root = written.and_then(|written| read(&written, scope, role));
    root.and_then(|root| ambiguity::check_written_out(&root).map(|()| root)).map_err(|mistake| {
        Mistake::at(0..text.len(), format!("with its definitions written out, {}", mistake.message))
    })
}
