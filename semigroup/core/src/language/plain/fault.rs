//! Why an expression has no value on some semigroup.

use crate::language::fraction::Fraction;
use crate::language::limits::{MAX_ITEMS, MAX_STEPS};
use crate::language::syntax::Node;
use crate::model::invariant::TooLarge;
use crate::model::numerical::SemigroupError;
use std::fmt;

/// Of a longer part, only this many characters are quoted.
const MAX_QUOTED: usize = 200;

/// It displays as the part of the expression, the cause and the cure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault(Box<str>);

pub(super) enum Cause {
    Overflow,
    DivisionByZero,
    NotAnInteger(Fraction),
    NoSuchItem {
        index: i128,
        length: usize,
    },
    NotAPoint {
        length: usize,
        dimension: usize,
    },
    NotAMember(i128),
    NegativeCopies(i128),
    /// With the cause and the cure.
    Refused(String),
    EmptyList,
    ZeroStep,
    TooManyItems,
    TooManySteps,
    TooLarge(TooLarge),
    Interrupted,
}

impl Cause {
    #[cold]
    pub fn at(self, part: &Node) -> Fault {
        let guard = "guard it with `and` or `if`";
        let cause = match self {
            Self::Overflow => "overflows 128 bits; use smaller numbers".into(),
            Self::DivisionByZero => format!("divides by zero; {guard}"),
            Self::NotAnInteger(value) => {
                format!(
                    "is {value} where an integer belongs; round it with `//`, `floor` or `ceil`"
                )
            }
            Self::NoSuchItem { index, length } => format!(
                "is out of range: the index is {index}, counted from 0, and the length is {length}; {guard}"
            ),
            Self::NotAPoint { length, dimension } => {
                format!("is asked about {length} coordinates, but a point has {dimension}; {guard}")
            }
            Self::NotAMember(number) => {
                let found = if number < 0 { "negative" } else { "a gap" };
                format!("needs a member, but {number} is {found}; guard it with `... in S and`")
            }
            Self::NegativeCopies(count) => format!("adds up {count} copies of an ideal; {guard}"),
            Self::Refused(reason) => reason,
            Self::EmptyList => format!("is taken of an empty list; {guard}"),
            Self::ZeroStep => format!("has a step of zero; {guard}"),
            Self::TooManyItems => {
                format!("has more than the limit of {MAX_ITEMS} items; make it shorter")
            }
            Self::TooManySteps => format!(
                "passes the limit of {MAX_STEPS} steps for one semigroup; use fewer or shorter loops"
            ),
            Self::Interrupted => "was interrupted".into(),
            Self::TooLarge(TooLarge(limit)) if limit.starts_with(&format!("`{part}`")) => {
                return Fault(limit.into());
            }
            Self::TooLarge(limit) => format!("is too large: {limit}"),
        };
        let mut part = part.to_string();
        if part.len() > MAX_QUOTED {
            part.replace_range(MAX_QUOTED.., "...");
        }
        Fault(format!("`{part}` {cause}").into())
    }
}

impl From<SemigroupError> for Cause {
    fn from(error: SemigroupError) -> Self {
        match error {
            SemigroupError::NotAMember(gap) => Self::NotAMember(gap.into()),
            SemigroupError::Interrupted => Self::Interrupted,
            SemigroupError::TooLarge(limit) => Self::TooLarge(TooLarge(limit)),
            _ => Self::Refused(format!("has no value: {error}")),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
