//! Which stored job a command line means. A job stays on the tree that it began with, so the same
//! options can stand for several, of which today's default is only the first.

use anyhow::{Context, Result};
use gapcount::cluster::{Job, JobOptions, job_name};

use super::nearest::nearest;
use super::output::from_library;
use crate::store::{Database, JobRow};

/// A job, by its options or its ID.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct StoredJobOptions {
    /// A stored job's ID, as `coordinator jobs` lists it, in place of its options
    #[arg(value_name = "ID", value_parser = parse_id)]
    pub id: Option<String>,
    #[command(flatten)]
    pub options: JobOptions,
}

impl StoredJobOptions {
    /// Options say which table is meant. A job that is named by its ID, or not at all, has the one
    /// that it was last submitted or started with, which is `stored`, or that cut by `--by`.
    pub fn view(&self, job: &Job, stored: &str) -> Result<Option<String>> {
        let stored = Some(stored).filter(|view| !view.is_empty());
        match self.options.by() {
            _ if !self.options.is_empty() => self.options.count().view(),
            Some(by) => job.view_by(by, stored, self.options.definitions()),
            None => Ok(stored.map(str::to_owned)),
        }
        .map_err(from_library)
    }

    /// Whether it says what a stored job's table is to be from now on.
    pub fn names_a_table(&self) -> bool {
        self.id.is_none() || self.options.by().is_some()
    }
}

fn parse_id(text: &str) -> Result<String, &'static str> {
    let is_id = !text.contains("://") && text.contains('-');
    is_id.then(|| text.to_owned()).ok_or("give an ID from `coordinator jobs`, or a job's options")
}

/// With nothing named, the job started last.
#[derive(Default)]
pub struct JobChoice {
    /// The IDs that will do, best first.
    wanted: Vec<String>,
    /// Their identities, or the one ID that was given.
    names: Vec<String>,
    /// What the options would begin today.
    new_job: Option<Job>,
    /// A stored job that asks the same and more will do.
    takes_wider: bool,
}

impl JobChoice {
    fn of(candidates: &[Job]) -> Self {
        let wanted = candidates.iter().map(|job| job_name(&job.id())).collect();
        let (names, new_job) =
            (candidates.iter().map(Job::id).collect(), candidates.first().cloned());
        Self { wanted, names, new_job, takes_wider: false }
    }

    pub fn of_options(options: &JobOptions) -> Result<Self> {
        Ok(Self::of(&options.count().jobs().map_err(from_library)?))
    }

    pub fn of_id(id: &str) -> Self {
        Self { wanted: vec![id.to_owned()], names: vec![id.to_owned()], ..Self::default() }
    }

    /// For a command that changes a job, and so must be told just which.
    pub fn exact(StoredJobOptions { id, options }: &StoredJobOptions) -> Result<Self> {
        match id {
            None => Self::of_options(options),
            Some(id) if options.is_empty() => Ok(Self::of_id(id)),
            Some(_) => Err(gapcount_program::usage("give a job's ID or its options, not both")),
        }
    }

    /// For a command that only reads.
    pub fn new(named: &StoredJobOptions) -> Result<Self> {
        match named {
            StoredJobOptions { id: None, options } if options.is_empty() => Ok(Self::default()),
            StoredJobOptions { id: None, options } => {
                let mut candidates = options.count().jobs().map_err(from_library)?;
                // A job can often be broken down after the fact.
                candidates.extend(options.without_breakdown().count().jobs().unwrap_or_default());
                Ok(Self { takes_wider: true, ..Self::of(&candidates) })
            }
            _ => Self::exact(named),
        }
    }

    pub fn is_named(&self) -> bool {
        !self.wanted.is_empty()
    }

    /// The best identity, or the ID.
    pub fn name(&self) -> &str {
        self.names.first().map_or("", String::as_str)
    }

    /// `None` if an ID was given.
    pub fn new_job(&self) -> Option<&Job> {
        self.new_job.as_ref()
    }

    /// Best first. There are none if an ID was given.
    pub fn identities(&self) -> &[String] {
        if self.new_job.is_some() { &self.names } else { &[] }
    }

    /// The place of the best among stored identities.
    pub fn find<'a>(&self, identities: impl Iterator<Item = &'a str>) -> Option<usize> {
        let names: Vec<_> = identities.map(job_name).collect();
        self.wanted.iter().find_map(|wanted| names.iter().position(|name| name == wanted))
    }

    /// The one stored job that asks the same and more, if there is just one.
    fn find_wider<'a>(&self, identities: impl Iterator<Item = &'a str>) -> Option<usize> {
        let serves =
            |(_, stored): &(_, &str)| self.names.iter().any(|name| asks_more(stored, name));
        let [(place, stored)] = identities.enumerate().filter(serves).collect::<Vec<_>>()[..]
        else {
            return None;
        };
        tracing::info!("this is the stored job {stored}");
        Some(place)
    }

    pub fn among<T>(&self, mut jobs: Vec<T>, identity: impl Fn(&T) -> &str) -> Result<T> {
        if !self.is_named() {
            let none =
                "the database holds no job; begin with `coordinator start` or `coordinator submit`";
            return jobs.pop().context(none);
        }
        let identities = || jobs.iter().map(&identity);
        let wider = || self.takes_wider.then(|| self.find_wider(identities()))?;
        let place = self.find(identities()).or_else(wider).with_context(|| {
            let hint = nearest(self.name(), identities()).map(|stored| {
                format!(
                    "; the nearest is {} ({stored}), and `coordinator jobs` lists all",
                    job_name(stored)
                )
            });
            format!("the database holds no job {}{}", self.name(), hint.unwrap_or_default())
        })?;
        Ok(jobs.swap_remove(place))
    }

    pub async fn row(&self, database: &mut Database) -> Result<JobRow> {
        self.among(database.jobs().await?, |row| &row.options)
    }
}

/// Whether one identity differs from another only by its `--by`, or by added statistics or `--keep`.
fn asks_more(stored: &str, wanted: &str) -> bool {
    let words = |identity| shlex::split(identity).unwrap_or_default();
    let (mut stored, mut wanted) = (words(stored), words(wanted));
    let remove = |words: &mut Vec<String>, term: &str| {
        let place = words.iter().position(|word| word == term)?;
        Some(words.drain(place..words.len().min(place + 2)).collect::<Vec<_>>())
    };
    let agree = |term: &&str| {
        let (stored, wanted) = (remove(&mut stored, term), remove(&mut wanted, term));
        *term == "--by" || wanted.is_none() || wanted == stored
    };
    ["--by", "--mean", "--variance", "--min", "--max", "--keep"].iter().all(agree)
        && stored == wanted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_that_asks_more_serves_and_one_that_asks_otherwise_does_not() {
        let stored =
            "--genus 9 --algorithm walk --where 'e == 3' --by 'e - t' --mean rank --keep 5";
        let serves = |more| asks_more(stored, &format!("--genus 9 --algorithm walk {more}"));
        assert!(serves("--where 'e == 3'") && serves("--where 'e == 3' --by type --keep 5"));
        assert!(
            !serves("") && !serves("--where 'e == 4'") && !serves("--where 'e == 3' --mean type")
        );
    }

    #[test]
    fn a_stored_candidate_goes_before_todays_default() {
        let [default, older, other] = ["halves", "seeds", "rgd"]
            .map(|algorithm| format!("--genus 9 --algorithm {algorithm}"));
        let choice = JobChoice::of(&[&default, &older].map(|id| Job::from_id(id).unwrap()));
        let find = |stored: &[&String]| choice.find(stored.iter().map(|id| id.as_str()));
        assert_eq!(find(&[&other, &older]), Some(1));
        assert_eq!(find(&[&older, &other, &default]), Some(2));
        assert_eq!(find(&[&other]), None);
    }
}
