//! What the tree does not show of the typed text: its brackets, spaces and choice of signs.

use super::Checked;
use crate::language::read::mistake::{Mistake, quoted};
use crate::language::read::tokens::{Token, tokens};
use crate::language::syntax::{Node, Place};

pub(super) struct Source<'a> {
    pub text: &'a str,
    /// Whether lists of numbers are points of N^d.
    pub is_generalized: bool,
    tokens: Vec<(Token<'a>, Place)>,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str, is_generalized: bool) -> Result<Self, Mistake> {
        Ok(Self { text, is_generalized, tokens: tokens(text)? })
    }

    fn tokens_from(&self, start: usize) -> &[(Token<'a>, Place)] {
        &self.tokens[self.tokens.partition_point(|(_, place)| place.start < start)..]
    }

    pub fn typed(&self, node: &Node) -> &'a str {
        &self.text[node.place.clone()]
    }

    /// The place of the operator that follows an operand.
    pub fn sign_after(&self, operand: &Node) -> Place {
        self.tokens_from(operand.place.end)[0].1.clone()
    }

    pub fn is_followed_by(&self, operand: &Node, sign: &str) -> bool {
        &self.text[self.sign_after(operand)] == sign
    }

    /// Whether a space stands between an operand and the operator after it.
    pub fn is_spaced_after(&self, operand: &Node) -> bool {
        self.sign_after(operand).start > operand.place.end
    }

    /// Whether one pair of round brackets encloses it.
    pub fn is_bracketed(&self, node: &Node) -> bool {
        let mut open = 0;
        let last = self.tokens_from(node.place.start).iter().find(|(token, _)| {
            open += i32::from(*token == Token::Sign("(")) - i32::from(*token == Token::Sign(")"));
            open == 0
        });
        last.is_some_and(|(token, place)| *token == Token::Sign(")") && place.end == node.place.end)
    }

    /// Refuses tokens that are misread wherever they stand.
    pub fn check_tokens(&self) -> Checked {
        self.tokens.windows(2).try_for_each(|pair| {
            let [(first, place), (second, next)] = pair else { return Ok(()) };
            let (typed, touch) = (&self.text[place.clone()], place.end == next.start);
            let message = match (*first, *second) {
                (Token::Integer(_), _) if typed.len() > 1 && typed.starts_with('0') => format!(
                    "{} begins with a 0; write a number without that, and without commas or spaces in it",
                    quoted(typed)
                ),
                (Token::Sign("not"), Token::Sign("in")) if typed == "!" => {
                    "there are no factorials; for \"is not in\", write `not in`".into()
                }
                (Token::Sign("+"), Token::Sign("-")) | (Token::Sign("-"), Token::Sign("+")) if touch => {
                    "there is no plus-or-minus sign; write `x in {a - 1, a + 1}`, or just one sign".into()
                }
                (Token::Sign("-"), Token::Sign("-")) if touch => {
                    "`--` would be two minus signs; write one, or put the second in brackets".into()
                }
                _ => return Ok(()),
            };
            Err(Mistake::at(place.clone(), message))
        })
    }
}

/// Text that keeps its meaning as an operand.
pub(super) fn enclosed(text: &str) -> String {
    let text = text.trim();
    let is_word = text.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    let inside = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let is_enclosed = inside.is_some_and(|inside| !inside.contains(')'));
    if is_word || is_enclosed { text.into() } else { format!("({text})") }
}
