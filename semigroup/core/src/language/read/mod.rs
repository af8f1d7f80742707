//! From text to a typed tree, or to a mistake that names its place and its cure.

mod algebra;
mod ambiguity;
mod calls;
mod declaration;
mod definition;
mod expansion;
mod grammar;
mod hints;
mod mistake;
mod names;
mod pieces;
mod scope;
mod tokens;
mod typing;
mod whole;

pub(crate) use ambiguity::Role;
pub(super) use declaration::declare;
pub(super) use definition::Definition;
pub(crate) use pieces::{split_heading, split_list, split_outside_brackets};
pub(super) use scope::Scope;
pub(super) use typing::connect;
pub(super) use whole::{read, read_typed};
