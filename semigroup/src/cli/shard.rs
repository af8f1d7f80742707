//! One part of a job, and the line of JSON in which its result is saved.

use crate::engine::{TASK_FORMAT, Tally, Task};
use crate::{Error, job::Job, report::Fields};
use serde::{Deserialize, Serialize};
use std::{fmt, str::FromStr};

const MAX_SHARDS: usize = 100_000;
/// How every saved part begins.
pub(super) const OPENING: &str = "{\"gapcount_part\":";

/// Part `index` of `count`, numbered from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    /// This part's tasks, in order. A small job leaves some parts with none.
    pub fn tasks(self, job: &Job) -> Vec<Task> {
        job.shards(self.count).swap_remove(self.index)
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
        let cause = match pair {
            None => "write the part and the number of parts as I/N, such as 0/100".into(),
            Some((_, count)) if !(1..=MAX_SHARDS).contains(&count) => {
                format!("the number of parts must be from 1 to {MAX_SHARDS}")
            }
            Some((index, count)) if index >= count => {
                format!("{count} parts are numbered from 0 to {}", count - 1)
            }
            Some((index, count)) => return Ok(Self { index, count }),
        };
        Err(Error::usage(cause))
    }
}

pub(super) struct ShardResult {
    pub job: Job,
    /// The breakdown that was asked for, which `merge` uses unless it is told another.
    pub by: Option<Fields>,
    pub shard: Shard,
    pub tasks: Vec<Task>,
    pub tally: Tally,
}

#[derive(Serialize, Deserialize)]
struct Saved {
    /// The task format.
    gapcount_part: u32,
    version: String,
    job: String,
    by: Option<String>,
    shard: String,
    tasks: Vec<String>,
    counts: Vec<(Vec<u16>, String)>,
    checksum: String,
}

impl Saved {
    /// The CRC-32 of the line as it is with an empty checksum.
    fn seal(mut self) -> Self {
        self.checksum.clear();
        self.checksum = format!("{:08x}", crc32fast::hash(self.line().as_bytes()));
        self
    }

    fn line(&self) -> String {
        serde_json::to_string(self).expect("strings and small numbers are valid JSON")
    }
}

impl ShardResult {
    pub fn to_line(&self) -> String {
        let saved = Saved {
            gapcount_part: TASK_FORMAT,
            version: env!("CARGO_PKG_VERSION").into(),
            job: self.job.id(),
            by: self.by.map(|by| by.to_string()),
            shard: self.shard.to_string(),
            tasks: self.tasks.iter().map(Task::to_string).collect(),
            counts: self.tally.iter().map(|(key, n)| (key.to_vec(), n.to_string())).collect(),
            checksum: String::new(),
        };
        saved.seal().line()
    }

    /// Reads the part at the front of `text`. `known` saves building the same job again.
    pub fn read(text: &str, known: Option<&Job>) -> Result<Self, Error> {
        let damaged = || Error::usage("the part is cut short or damaged; count it again");
        let mut values = serde_json::Deserializer::from_str(text).into_iter::<serde_json::Value>();
        let value = values.next().and_then(Result::ok).ok_or_else(damaged)?;
        if value["gapcount_part"] != TASK_FORMAT {
            return Err(Error::usage(format!(
                "the part has format {} from version {}, and this build reads format {TASK_FORMAT}",
                value["gapcount_part"], value["version"]
            )));
        }
        let saved: Saved = serde_json::from_value(value).map_err(|_| damaged())?;
        let claimed = saved.checksum.clone();
        let saved = saved.seal();
        if saved.checksum != claimed {
            return Err(damaged());
        }
        let mut tally = Tally::default();
        for (key, count) in &saved.counts {
            tally.try_add(key, count.parse().map_err(|_| damaged())?)?;
        }
        let known = known.filter(|job| job.id() == saved.job).cloned();
        Ok(Self {
            job: known.map_or_else(|| Job::from_id(&saved.job), Ok)?,
            by: saved.by.as_deref().map(str::parse).transpose()?,
            shard: saved.shard.parse()?,
            tasks: saved.tasks.iter().map(|task| task.parse()).collect::<Result<_, _>>()?,
            tally,
        })
    }
}
