//! The result of one shard, and the JSON in which it is saved.
//!
//! Format 1 has one tally for all of a part's ranges. Format 2 has a tally and the CPU time for each,
//! and says where it was counted. The checksum of either is the CRC-32 of the object as it is
//! written here, with an empty checksum, so a tool may indent it or sort its keys.

use super::provenance::build;
use crate::engine::{Settings, Shard, Tally, Task};
use crate::{Error, job::Job};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::fmt;

/// The entry that marks a part, and gives its format.
pub(super) const MARK: &str = "gapcount_part";

/// One part of a [`Count`](crate::Count). It prints as the line of JSON that `semigroup merge` reads.
#[derive(Debug, Clone)]
pub struct ShardResult(Saved<Audited>);

#[derive(Debug, Clone, Serialize, Deserialize)]
struct Saved<Body> {
    gapcount_part: u32,
    version: String,
    job: String,
    /// The [view](crate::job::View) that was asked for, which `merge` uses unless it is told another.
    by: Option<String>,
    shard: String,
    #[serde(flatten)]
    body: Body,
    checksum: String,
}

/// Format 1.
#[derive(Serialize, Deserialize)]
struct Pooled {
    tasks: Vec<String>,
    counts: Vec<(Vec<i64>, String)>,
}

/// Format 2.
#[derive(Debug, Clone, Serialize, Deserialize)]
struct Audited {
    host: String,
    build: String,
    simd: String,
    ranges: Vec<Range>,
}

/// Keys and values are text, since many tools round JSON's numbers past 2^53.
#[derive(Debug, Clone, Serialize, Deserialize)]
struct Range {
    task: String,
    cpu_microseconds: u64,
    counts: Vec<(String, String)>,
    sums: Vec<(String, String)>,
    finds: Vec<Vec<u16>>,
    most_finds: usize,
    /// Each with its key, its value and its witness.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    minima: Vec<(String, String, Vec<u16>)>,
}

/// A part that has been read, in either format.
#[derive(Debug)]
pub struct SavedPart {
    /// The job's identity.
    pub job: String,
    /// The breakdown as it was typed, which need not be part of the identity.
    pub by: Option<String>,
    pub(super) shard: Shard,
    /// The host, build and instruction set, which format 1 does not give.
    pub origin: Option<[String; 3]>,
    pub counts: Vec<SavedCount>,
}

/// The tally of one range, or in format 1 of several.
#[derive(Debug)]
pub struct SavedCount {
    pub tasks: Vec<Task>,
    pub tally: Tally,
    pub cpu_microseconds: u64,
}

type Unpacked = (Option<[String; 3]>, Vec<SavedCount>);

impl Job {
    /// Counts one shard. A merge breaks the count down by `by`, unless it is told otherwise.
    pub fn run_shard(
        &self,
        by: Option<&str>,
        shard: Shard,
        settings: &Settings,
    ) -> Result<ShardResult, Error> {
        let tasks = self.shard(shard, settings)?;
        let counted = self.count_each(&tasks, settings)?;
        let ranges = tasks.iter().zip(counted).map(|(task, (tally, time))| Range {
            task: task.to_string(),
            cpu_microseconds: time.as_micros() as u64,
            counts: tally.iter().map(|(key, count)| (key_text(key), count.to_string())).collect(),
            sums: tally.sums().map(|(key, sum)| (key_text(key), sum.to_string())).collect(),
            finds: tally.finds().map(<[u16]>::to_vec).collect(),
            most_finds: tally.most_finds(),
            minima: (tally.minima())
                .map(|(key, least)| (key_text(key), least.value.to_string(), least.witness.clone()))
                .collect(),
        });
        let host = gethostname::gethostname().to_string_lossy().into_owned();
        let simd = settings.simd.to_string();
        let mut saved = Saved {
            gapcount_part: 2,
            version: env!("CARGO_PKG_VERSION").into(),
            job: self.id(),
            by: by.map(str::to_owned),
            shard: shard.to_string(),
            body: Audited { host, build: build(), simd, ranges: ranges.collect() },
            checksum: String::new(),
        };
        saved.seal();
        Ok(ShardResult(saved))
    }
}

impl fmt::Display for ShardResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.line())
    }
}

impl<Body: Serialize + DeserializeOwned> Saved<Body> {
    fn line(&self) -> String {
        serde_json::to_string(self).expect("strings and small numbers are valid JSON")
    }

    fn seal(&mut self) {
        self.checksum.clear();
        self.checksum = format!("{:08x}", crc32fast::hash(self.line().as_bytes()));
    }

    /// `None` if it is damaged.
    fn read(json: &str, unpack: fn(Body) -> Option<Unpacked>) -> Option<SavedPart> {
        let mut saved: Self = serde_json::from_str(json).ok()?;
        let claimed = saved.checksum.clone();
        saved.seal();
        let (origin, counts) = unpack(saved.body).filter(|_| saved.checksum == claimed)?;
        let shard = saved.shard.parse().ok()?;
        Some(SavedPart { job: saved.job, by: saved.by, shard, origin, counts })
    }
}

impl Pooled {
    fn unpack(self) -> Option<Unpacked> {
        let mut tally = Tally::default();
        for (key, count) in &self.counts {
            tally.try_add(key, count.parse().ok()?).ok()?;
        }
        let tasks = self.tasks.iter().map(|task| task.parse().ok()).collect::<Option<_>>()?;
        Some((None, vec![SavedCount { tasks, tally, cpu_microseconds: 0 }]))
    }
}

impl Audited {
    fn unpack(self) -> Option<Unpacked> {
        let counts = self.ranges.iter().map(Range::unpack).collect::<Option<_>>()?;
        Some((Some([self.host, self.build, self.simd]), counts))
    }
}

impl Range {
    fn unpack(&self) -> Option<SavedCount> {
        let mut tally = Tally::default();
        for (key, count) in &self.counts {
            tally.try_add(&parse_key(key)?, count.parse().ok()?).ok()?;
        }
        for (key, sum) in &self.sums {
            tally.try_add_sum(&parse_key(key)?, sum.parse().ok()?).ok()?;
        }
        for find in &self.finds {
            tally.offer(find, self.most_finds);
        }
        for (key, value, witness) in &self.minima {
            tally.offer_minimum(&parse_key(key)?, value.parse().ok()?, || witness.clone());
        }
        let tasks = vec![self.task.parse().ok()?];
        Some(SavedCount { tasks, tally, cpu_microseconds: self.cpu_microseconds })
    }
}

fn key_text(key: &[i64]) -> String {
    key.iter().map(i64::to_string).collect::<Vec<_>>().join(".")
}

fn parse_key(text: &str) -> Option<Vec<i64>> {
    text.split_terminator('.').map(|item| item.parse().ok()).collect()
}

pub(super) fn damaged() -> Error {
    Error::usage("the part is cut short or damaged; count it again")
}

/// The entries that every format has.
#[derive(Deserialize)]
pub(super) struct Label {
    gapcount_part: Json,
    #[serde(default)]
    version: Json,
}

impl Label {
    /// Reads the part that has this label.
    pub fn read(&self, json: &str) -> Result<SavedPart, Error> {
        match self.gapcount_part.as_u64() {
            Some(1) => Saved::read(json, Pooled::unpack).ok_or_else(damaged),
            Some(2) => Saved::read(json, Audited::unpack).ok_or_else(damaged),
            _ => Err(Error::usage(format!(
                "the part has format {} from version {}, and this build reads formats 1 and 2",
                self.gapcount_part, self.version
            ))),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Count, Merger, Settings, Shard};

    #[test]
    fn merging_refuses_a_kept_semigroup_that_is_no_match() {
        let count = Count::of_genus(3).filter("e == 3").keep(1);
        let mut part = count.run_shard(Shard::WHOLE, &Settings::new()).unwrap();
        let mut finds = part.0.body.ranges.iter_mut().flat_map(|range| &mut range.finds);
        *finds.next().unwrap() = vec![3, 0, 2, 7, u16::MAX];
        part.0.seal();
        let mut merger = Merger::default();
        merger.read("memory", &part.to_string()).unwrap();
        assert!(merger.answer().unwrap_err().to_string().contains("not those of"));
    }
}
