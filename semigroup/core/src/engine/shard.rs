//! The name of one of several parts of a job.

use crate::Error;
use std::{fmt, str::FromStr};

const MAX_SHARDS: usize = 100_000;

/// Part `index` of `count`, numbered from 0. It is written `I/N`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    pub(crate) index: usize,
    pub(crate) count: usize,
}

impl Shard {
    /// The one part that is everything.
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// # Errors
    /// Unless `index < count <= 100_000`.
    pub fn new(index: usize, count: usize) -> Result<Self, Error> {
        if !(1..=MAX_SHARDS).contains(&count) {
            return Err(Error::usage(format!(
                "the number of parts must be from 1 to {MAX_SHARDS}"
            )));
        }
        if index >= count {
            return Err(Error::usage(format!(
                "{count} parts are numbered from 0 to {}",
                count - 1
            )));
        }
        Ok(Self { index, count })
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let number = |text: &str| text.trim().parse::<usize>().ok();
        let pair = text.split_once('/').and_then(|(index, count)| number(index).zip(number(count)));
        let (index, count) = pair.ok_or_else(|| {
            Error::usage("write the part and the number of parts as I/N, such as 0/100")
        })?;
        Self::new(index, count)
    }
}
