//! From text to a typed tree, or to a mistake that names its place and its cure.

mod ambiguity;
mod calls;
mod grammar;
mod hints;
mod mistake;
mod names;
mod tokens;
mod typing;

pub(crate) use ambiguity::Role;
pub(super) use typing::connect;

use super::limits::MAX_LENGTH;
use super::syntax::Node;
use mistake::Mistake;

pub(super) fn read(text: &str) -> Result<Node, Mistake> {
    let too_long = |place| {
        let limit = format!("an expression may have {MAX_LENGTH} characters");
        Mistake::at(place, format!("{limit}, with a space around each operator; shorten this one"))
    };
    if let Some((beyond, _)) = text.char_indices().nth(MAX_LENGTH) {
        return Err(too_long(beyond..beyond));
    }
    let root = grammar::parse(text)?;
    typing::number(&root)?;
    if root.to_string().len() > MAX_LENGTH {
        return Err(too_long(text.len()..text.len()));
    }
    Ok(root)
}

/// The same for text that a user has just typed, which must also have only one reading.
pub(super) fn read_typed(text: &str, role: Role) -> Result<Node, Mistake> {
    let root = read(text)?;
    ambiguity::check(text, &root, role).map(|()| root)
}

/// The trimmed pieces between the commas that are outside all brackets.
pub(crate) fn split_list(text: &str) -> Vec<&str> {
    let mut open = 0_usize;
    let is_cut = |character| {
        match character {
            '(' | '[' | '{' => open += 1,
            ')' | ']' | '}' => open = open.saturating_sub(1),
            _ => {}
        }
        character == ',' && open == 0
    };
    text.split(is_cut).map(str::trim).collect()
}
