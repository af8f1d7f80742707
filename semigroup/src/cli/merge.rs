//! `semigroup merge`.

use super::running::print_result;
use super::shard::{OPENING, Shard, ShardResult};
use crate::engine::{Tally, Task, check_tiling};
use crate::report::{Fields, Format};
use crate::{Error, input};
use std::collections::BTreeMap;
use std::{io::Write, path::PathBuf};

/// Add up the parts that `semigroup count --shard` printed
#[derive(clap::Args)]
#[command(after_help = "Example:\n  semigroup merge part-*.json")]
pub(super) struct Args {
    /// Files with one part or many; other lines in them, such as a scheduler's, are passed over.
    /// `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Break the count down by these fields [default: those that the parts were counted with]
    #[arg(long, value_name = "FIELDS")]
    by: Option<Fields>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

/// What is kept of a part once it has been added.
struct Seen {
    place: String,
    tasks: Vec<Task>,
    checksum: u32,
}

#[derive(Default)]
struct Merger {
    /// The first part, which the others must match, and where it was.
    first: Option<(ShardResult, String)>,
    seen: BTreeMap<usize, Seen>,
    sum: Tally,
}

impl Merger {
    fn read(&mut self, file: &str, text: &str) -> Result<(), Error> {
        let mut found = false;
        for (number, line) in text.lines().enumerate() {
            for (offset, _) in line.match_indices(OPENING) {
                let place = format!("{file}, line {}", number + 1);
                let known = self.first.as_ref().map(|(first, _)| &first.job);
                ShardResult::read(&line[offset..], known)
                    .and_then(|part| self.add(part, &place))
                    .map_err(|error| Error::usage(format!("{place}: {error}")))?;
                found = true;
            }
        }
        found.then_some(()).ok_or_else(|| {
            Error::usage(format!(
                "{file} holds no part: it is empty, cut short, or not from `semigroup count --shard`"
            ))
        })
    }

    fn add(&mut self, part: ShardResult, place: &str) -> Result<(), Error> {
        let name =
            |part: &ShardResult| format!("`{}` in {} parts", part.job.id(), part.shard.count);
        if let Some((first, there)) = self.first.as_ref().filter(|(f, _)| name(f) != name(&part)) {
            let (this, that) = (name(&part), name(first));
            return Err(Error::usage(format!("this is from {this}, but {there} is from {that}")));
        }
        let checksum = crc32fast::hash(&part.tally.to_bytes());
        match self.seen.get(&part.shard.index) {
            Some(seen) if (&seen.tasks, seen.checksum) == (&part.tasks, checksum) => {
                super::note(format_args!("{place}: part {} again; it counts once", part.shard));
            }
            Some(Seen { place: there, .. }) => {
                let shard = part.shard;
                let message =
                    format!("part {shard} differs from the one in {there}; count it again");
                return Err(Error::usage(message));
            }
            None => {
                self.sum.merge(&part.tally)?;
                let seen = Seen { place: place.into(), tasks: part.tasks.clone(), checksum };
                self.seen.insert(part.shard.index, seen);
            }
        }
        self.first.get_or_insert((part, place.into()));
        Ok(())
    }

    fn check_complete(&self, count: usize) -> Result<(), Error> {
        let missing: Vec<usize> =
            (0..count).filter(|index| !self.seen.contains_key(index)).collect();
        if let [index, ..] = missing[..] {
            // Written as Slurm's --array takes it.
            let runs = missing.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
                [first, .., last] => format!("{first}-{last}"),
                _ => run[0].to_string(),
            });
            return Err(Error::usage(format!(
                "missing {} of {count} parts: {}; count each, as with --shard {}",
                missing.len(),
                runs.collect::<Vec<_>>().join(","),
                Shard { index, count }
            )));
        }
        check_tiling(&Task::whole(), self.seen.values().flat_map(|seen| &seen.tasks)).map_err(
            |error| {
                Error::usage(format!(
                    "the parts do not fit ({error}); count them all with one version"
                ))
            },
        )
    }
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    let mut merger = Merger::default();
    for file in &args.files {
        merger.read(&file.display().to_string(), &input::read_file(file)?)?;
    }
    let (first, _) = merger.first.as_ref().ok_or_else(|| Error::usage("give at least one file"))?;
    merger.check_complete(first.shard.count)?;
    print_result(&first.job, &merger.sum, args.by.or(first.by), args.format, out)
}
