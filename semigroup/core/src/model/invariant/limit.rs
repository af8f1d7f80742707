//! The sizes past which an invariant is refused.

use super::bounds::Known;
use super::definition::Class;
use super::work::WorkLimit;
use std::fmt;

/// An invariant that would take too long at this size. The text names the limit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TooLarge(pub String);

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[derive(Clone, Copy)]
pub enum Limit {
    Conductor(u64),
    /// It does not hold where `unless` shows that the answer is immediate.
    Multiplicity {
        most: u64,
        unless: fn(Class) -> bool,
    },
    /// The definition checks it.
    Work(WorkLimit),
}

/// For the lists that grow with the genus.
pub const LISTED: Limit = Limit::Conductor(100_000_000);

impl Limit {
    pub(crate) fn check(self, name: &str, class: Class) -> Result<(), TooLarge> {
        let size = match self {
            Self::Conductor(most) if class.conductor > most => class.conductor,
            Self::Multiplicity { most, unless } if class.multiplicity > most && !unless(class) => {
                class.multiplicity
            }
            _ => return Ok(()),
        };
        Err(TooLarge(format!("`{name}` is computed {self}, and this one is {size}")))
    }

    pub fn may_be_passed(self, known: &Known) -> bool {
        match self {
            Self::Conductor(most) => known.c.high > most as i64,
            Self::Multiplicity { most, .. } => known.m.high > most as i64,
            Self::Work(limit) => limit.may_be_passed(known),
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (measure, most) = match *self {
            Self::Conductor(most) => ("conductor", most),
            Self::Multiplicity { most, .. } => ("multiplicity", most),
            Self::Work(limit) => return limit.fmt(f),
        };
        match most.ilog10() {
            power @ 6.. if most == 10_u64.pow(power) => {
                write!(f, "up to a {measure} of 10^{power}")
            }
            _ => write!(f, "up to a {measure} of {most}"),
        }
    }
}
