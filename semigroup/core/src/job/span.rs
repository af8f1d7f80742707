//! One number, or a range of them.

use crate::Error;
use std::num::{IntErrorKind, ParseIntError};
use std::ops::RangeInclusive;
use std::{fmt, str::FromStr};

/// One value of an option, or a range `A..B` with both ends included.
///
/// It is made from a `u32`, from a range `a..=b`, or by parsing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Span {
    /// `None` for one value.
    first: Option<u32>,
    last: u32,
}

impl Span {
    pub(crate) fn first(self) -> u32 {
        self.first.unwrap_or(self.last)
    }

    pub(crate) fn last(self) -> u32 {
        self.last
    }

    pub(crate) fn values(self) -> RangeInclusive<u32> {
        self.first()..=self.last
    }

    /// The value, unless this was given as a range.
    pub(crate) fn single(self) -> Option<u32> {
        self.first.is_none().then_some(self.last)
    }

    /// Refuses values outside `allowed`, naming the option.
    pub(crate) fn check(self, option: &str, allowed: RangeInclusive<u32>) -> Result<(), Error> {
        let (least, most) = allowed.into_inner();
        let cause = if self.first() > self.last {
            format!("runs backwards: write {}..{}", self.last, self.first())
        } else if self.first() >= least && self.last <= most {
            return Ok(());
        } else if most == u32::MAX {
            format!("is out of range: give {least} or more")
        } else {
            format!("is out of range: give {least} to {most}")
        };
        Err(Error::usage(format!("--{option} {self} {cause}")))
    }
}

impl From<u32> for Span {
    fn from(value: u32) -> Self {
        Self { first: None, last: value }
    }
}

impl From<RangeInclusive<u32>> for Span {
    fn from(range: RangeInclusive<u32>) -> Self {
        Self { first: Some(*range.start()), last: *range.end() }
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.first.into_iter().try_for_each(|first| write!(f, "{first}.."))?;
        write!(f, "{}", self.last)
    }
}

impl FromStr for Span {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let number = |text: &str| {
            let cure =
                |error| Error::usage(malformed(&error, "give a whole number, or a range A..B"));
            text.trim().parse::<u32>().map_err(cure)
        };
        // GAP and Sage write a range in brackets.
        let bare = text.trim().strip_prefix('[').and_then(|text| text.strip_suffix(']'));
        match bare.unwrap_or(text).split_once("..") {
            Some((first, last)) => Ok((number(first)?..=number(last)?).into()),
            None => number(text).map(Self::from),
        }
    }
}

pub fn whole_number(text: &str) -> Result<u32, String> {
    text.trim().parse().map_err(|error| malformed(&error, "give a whole number, 0 or more"))
}

fn malformed(error: &ParseIntError, cure: &str) -> String {
    let is_huge = *error.kind() == IntErrorKind::PosOverflow;
    if is_huge { "that is far above the limit: give a smaller number" } else { cure }.into()
}
