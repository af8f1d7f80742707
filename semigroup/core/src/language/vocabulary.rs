//! What the texts of one job are read with.

use super::expression::Expression;
use super::read::{self, Definition, Role, Scope};
use crate::{Error, error::refuse_if};

const MAX_DEFINITIONS: usize = 1000;

/// The names of one kind of semigroup, and the user's definitions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Vocabulary {
    is_generalized: bool,
    definitions: Vec<Definition>,
}

impl Vocabulary {
    pub fn new(is_generalized: bool) -> Self {
        Self { is_generalized, definitions: Vec::new() }
    }

    fn scope(&self) -> Scope<'_> {
        Scope { is_generalized: self.is_generalized, definitions: &self.definitions }
    }

    /// Adds definitions in order. Each comes with the place that a message calls it by.
    pub fn define(&mut self, definitions: &[(String, String)]) -> Result<(), Error> {
        refuse_if(
            self.definitions.len() + definitions.len() > MAX_DEFINITIONS,
            format!(
                "there may be {MAX_DEFINITIONS} definitions; leave out those that are not used"
            ),
        )?;
        let texts: Vec<&str> = definitions.iter().map(|(_, text)| text.trim()).collect();
        for (index, (place, _)) in definitions.iter().enumerate() {
            let definition = read::declare(texts[index], self.scope(), &texts[index + 1..]);
            self.definitions.push(definition.map_err(|cause| Error::usage(cause).within(place))?);
        }
        Ok(())
    }

    /// Lets a column's name stand for its expression, if the name is a word and is free.
    pub fn offer_name(&mut self, name: &str, expression: &Expression) {
        let text = format!("{name} = {}", expression.canonical());
        let is_word = name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
        self.definitions.extend(read::declare(&text, self.scope(), &[]).ok().filter(|_| is_word));
    }

    /// Reads what a user has just typed. A mistake, or a spelling that could mean something else,
    /// is refused with its cause, its cure and a caret under its place.
    pub fn typed(&self, text: &str, role: Role) -> Result<Expression, Error> {
        let text = text.trim();
        let root = read::read_typed(text, self.scope(), role);
        root.map(Expression::of).map_err(|mistake| Error::usage(mistake.shown_in(text)))
    }

    /// Reads stored text, or the program's own. It takes all that any release has taken.
    pub fn stored(&self, text: &str, role: Role) -> Result<Expression, Error> {
        let text = text.trim();
        let root = read::read(text, self.scope(), role);
        root.map(Expression::of).map_err(|mistake| Error::usage(mistake.shown_in(text)))
    }
}

impl Expression {
    /// A number or a condition about a numerical semigroup, as [`Vocabulary::stored`] reads it.
    pub(crate) fn parse(text: &str) -> Result<Self, Error> {
        Vocabulary::default().stored(text, Role::Value)
    }

    #[cfg(test)]
    pub(crate) fn typed(text: &str, role: Role) -> Result<Self, Error> {
        Vocabulary::default().typed(text, role)
    }
}
