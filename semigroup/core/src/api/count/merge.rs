//! Adds up the parts of a count.

use super::finding::{find_parts, read_part_file};
use super::part::SavedPart;
use crate::engine::{Settings, Shard, Tally, Task, WeightedTask, check_tiling};
use crate::job::{Answer, DefinitionOptions, Job};
use crate::{Error, error::refuse_if};
use std::{collections::BTreeMap, path::Path};

/// Adds up what [`Count::run_shard`](crate::Count::run_shard) and `semigroup count --shard` gave.
///
/// ```
/// use gapcount::{Count, Merger, Settings, Shard};
///
/// let mut merger = Merger::default();
/// for index in 0..3 {
///     let part = Count::of_genus(30).run_shard(Shard::new(index, 3)?, &Settings::new())?;
///     merger.read("memory", &part.to_string())?;
/// }
/// assert_eq!(merger.answer()?.total(), 5646773);
/// # Ok::<(), gapcount::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Merger {
    first: Option<First>,
    seen: BTreeMap<usize, Seen>,
    sum: Tally,
    repeats: Vec<String>,
}

/// The first part, which the others must match.
#[derive(Debug)]
struct First {
    job: Job,
    by: Option<String>,
    shards: usize,
    place: String,
}

impl First {
    /// The table of the parts, or that by other columns.
    fn view(
        &self,
        by: Option<&str>,
        definitions: &DefinitionOptions,
    ) -> Result<Option<String>, Error> {
        by.map_or(Ok(self.by.clone()), |by| self.job.view_by(by, self.by.as_deref(), definitions))
    }
}

/// What is kept of a part once it has been added.
#[derive(Debug)]
struct Seen {
    place: String,
    build: String,
    tasks: Vec<Task>,
    checksum: u32,
}

impl Merger {
    /// Adds every part in `text`, and passes over whatever else it holds, such as a scheduler's
    /// lines. A part that comes twice counts once. Messages call the text `name`.
    ///
    /// # Errors
    /// If there is no part, or one is damaged or of another count.
    pub fn read(&mut self, name: &str, text: &str) -> Result<(), Error> {
        find_parts(name, text, |part, place| self.add(part, place))
    }

    /// The same for a file, in UTF-8, or in UTF-16 with a byte-order mark. `-` is standard input.
    ///
    /// # Errors
    /// As [`read`](Self::read), or if the file cannot be read or is larger than 2 GiB.
    pub fn read_file(&mut self, path: &Path) -> Result<(), Error> {
        self.read(&path.display().to_string(), &read_part_file(path)?)
    }

    /// The whole count, broken down as the parts were.
    ///
    /// # Errors
    /// If a part is missing.
    pub fn answer(&self) -> Result<Answer, Error> {
        self.answer_with(None, &DefinitionOptions::default(), &Settings::new())
    }

    /// The whole count, broken down by expressions of the columns that the parts hold.
    ///
    /// # Errors
    /// If a part is missing, or those columns do not fix the expressions.
    pub fn answer_by(&self, fields: &str) -> Result<Answer, Error> {
        self.answer_with(Some(fields), &DefinitionOptions::default(), &Settings::new())
    }

    /// A sentence for each part that came again.
    pub fn repeats(&self) -> &[String] {
        &self.repeats
    }

    #[doc(hidden)]
    pub fn answer_with(
        &self,
        by: Option<&str>,
        definitions: &DefinitionOptions,
        settings: &Settings,
    ) -> Result<Answer, Error> {
        let first = self.first()?;
        self.check_complete(first.shards)?;
        answer_of_sum(&first.job, &self.sum, first.view(by, definitions)?.as_deref(), settings)
    }

    fn first(&self) -> Result<&First, Error> {
        self.first.as_ref().ok_or_else(|| Error::usage("there is no part to merge"))
    }

    fn tasks(&self) -> impl Iterator<Item = &Task> {
        self.seen.values().flat_map(|seen| &seen.tasks)
    }

    fn add(&mut self, part: SavedPart, place: &str) -> Result<(), Error> {
        let SavedPart { job, by, shard, origin, counts } = part;
        let (mut tasks, mut tally) = (Vec::new(), Tally::default());
        for count in counts {
            tasks.extend(count.tasks);
            tally.merge(&count.tally)?;
        }
        let first = match &mut self.first {
            Some(first) => first,
            none => none.insert(First {
                job: Job::from_id(&job)?,
                by,
                shards: shard.count,
                place: place.into(),
            }),
        };
        let name = |job: &str, shards: usize| format!("`{job}` in {shards} parts");
        let (this, that) = (name(&job, shard.count), name(&first.job.id(), first.shards));
        refuse_if(
            this != that,
            format!("this is from {this}, but {} is from {that}", first.place),
        )?;

        let checksum = crc32fast::hash(&tally.to_bytes());
        match self.seen.get(&shard.index) {
            Some(seen) if (&seen.tasks, seen.checksum) == (&tasks, checksum) => {
                self.repeats.push(format!("{place}: part {shard} again; it counts once"));
                Ok(())
            }
            Some(Seen { place: there, .. }) => Err(Error::usage(format!(
                "part {shard} differs from the one in {there}; count it again"
            ))),
            None => {
                self.sum.merge(&tally)?;
                // Only release 0.1.0 wrote parts with no origin.
                let build = origin.map_or_else(|| "0.1.0".into(), |[_, build, _]| build);
                self.seen.insert(shard.index, Seen { place: place.into(), build, tasks, checksum });
                first.job.check_size(&self.sum)
            }
        }
    }

    fn check_complete(&self, count: usize) -> Result<(), Error> {
        let missing: Vec<usize> =
            (0..count).filter(|index| !self.seen.contains_key(index)).collect();
        if let [index, ..] = missing[..] {
            return Err(Error::usage(format!(
                "missing {} of {count} parts: {}; count each, as with --shard {}, by the version that \
                 counted the others, or use `semigroup merge --count-missing`",
                missing.len(),
                as_array(&missing),
                Shard { index, count }
            )));
        }
        self.check_fit(self.tasks())
    }

    fn check_fit<'a>(&self, tasks: impl Iterator<Item = &'a Task>) -> Result<(), Error> {
        let Err(error) = check_tiling(&Task::whole(), tasks) else { return Ok(()) };
        let mut builds = BTreeMap::<&str, Vec<usize>>::new();
        for (&index, seen) in &self.seen {
            builds.entry(&seen.build).or_default().push(index);
        }
        let builds = builds
            .iter()
            .map(|(build, parts)| format!("version {build} counted part {}", as_array(parts)));
        Err(Error::usage(format!(
            "the parts do not fit ({error}): {}; give only those of one version to `semigroup \
             merge --count-missing`",
            builds.collect::<Vec<_>>().join(", and ")
        )))
    }
}

/// The whole count, after counting here the ranges that no part covers. Those do not depend
/// on where this version would cut its shards. `check` may refuse the job and its fields first.
pub fn count_missing(
    merger: &Merger,
    by: Option<&str>,
    definitions: &DefinitionOptions,
    settings: &Settings,
    check: impl FnOnce(&Job, Option<&str>) -> Result<(), Error>,
) -> Result<Answer, Error> {
    let (job, view) = (&merger.first()?.job, merger.first()?.view(by, definitions)?);
    let by = view.as_deref();
    job.answer(&Tally::default(), by)?;
    check(job, by)?;

    let mut covered: Vec<&Task> = merger.tasks().collect();
    covered.sort_unstable();
    let mut holes = Task::whole().cut_by(covered.iter().copied());
    holes.retain(|piece| covered.binary_search(&piece).is_err());
    merger.check_fit(covered.into_iter().chain(&holes))?;

    let mut sum = job.count_parts(WeightedTask::evenly(&holes), settings)?;
    sum.merge(&merger.sum)?;
    job.check_size(&sum)?;
    answer_of_sum(job, &sum, by, settings)
}

/// The parts came from files, so their matches are tested again.
fn answer_of_sum(
    job: &Job,
    sum: &Tally,
    by: Option<&str>,
    settings: &Settings,
) -> Result<Answer, Error> {
    if job.admits(sum) { job.checked_answer(sum, by, settings) } else { Err(job.foreign_tally()) }
}

/// Ascending numbers, as Slurm's --array takes them.
fn as_array(numbers: &[usize]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(",")
}
