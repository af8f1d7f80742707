//! One of the user's own definitions, `NAME = EXPR` or `NAME(a, b) = EXPR`.

use super::mistake::{Mistake, quoted};
use super::tokens::{Token, tokens};
use crate::language::syntax::Place;

const FORM: &str = "a definition is `NAME = EXPR` or `NAME(a, b) = EXPR`";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Definition {
    pub(super) name: String,
    pub(super) parameters: Vec<String>,
    /// It is read anew at each use, since its type depends on those of the arguments.
    pub(super) body: String,
}

impl Definition {
    pub(super) fn read(text: &str) -> Result<Self, Mistake> {
        // GAP writes `:=`, and ends a line with `;`.
        let (head, body) = (text.split_once('='))
            .filter(|(head, body)| !body.starts_with('=') && !head.ends_with(['<', '>', '!']))
            .ok_or_else(|| Mistake::at(0..text.len(), format!("the name is missing; {FORM}")))?;
        let (head, body) = (head.trim_end_matches(':'), body.trim_end_matches(';').trim());
        let head = tokens(head)?;
        let misplaced = |place: &Place| Mistake::at(place.clone(), FORM);
        let (name, rest) = match &head[..] {
            [(Token::Name(name), _), (Token::End, _)] => (name, &[][..]),
            [(Token::Name(name), _), (Token::Sign("("), _), rest @ .., (Token::End, _)] => {
                (name, rest)
            }
            _ => return Err(misplaced(&head[head.len().saturating_sub(2).min(1)].1)),
        };
        let mut parameters: Vec<String> = Vec::new();
        for (index, pair) in rest.chunks(2).enumerate() {
            let end = if 2 * index + 2 == rest.len() { ")" } else { "," };
            match pair {
                [(Token::Name(name), place), _] if parameters.iter().any(|own| own == name) => {
                    let message = format!("{} is there twice; rename one", quoted(name));
                    return Err(Mistake::at(place.clone(), message));
                }
                [(Token::Name(name), _), (Token::Sign(sign), _)] if *sign == end => {
                    parameters.push((*name).into());
                }
                _ => return Err(misplaced(&pair[0].1)),
            }
        }
        Ok(Self { name: (*name).into(), parameters, body: body.into() })
    }

    /// Each name in the body that is no parameter and no variable of a loop.
    pub(super) fn free_names(&self) -> Result<Vec<(&str, Place)>, Mistake> {
        let tokens = tokens(&self.body)?;
        let is_bound = |name: &str| {
            let mut pairs = tokens.windows(2).map(|pair| (pair[0].0, pair[1].0));
            self.parameters.iter().any(|own| own == name)
                || pairs.any(|pair| pair == (Token::Sign("for"), Token::Name(name)))
        };
        let names = tokens.iter().filter_map(|(token, place)| match token {
            Token::Name(name) if !is_bound(name) => Some((*name, place.clone())),
            _ => None,
        });
        Ok(names.collect())
    }
}
