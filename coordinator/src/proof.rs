//! The proof, from the stored rows alone, that a job's results and open tasks tile it.

use std::collections::BTreeSet;

use anyhow::Result;
use gapcount::cluster::{Job, Task, check_tiling};

use crate::ledger::Sums;
use crate::records::TaskResult;
use crate::spot_check::SpotCheck;
use crate::store::{Database, Fatal, JobRow};

const MOST_PROBLEMS: usize = 20;

#[derive(Default)]
pub struct Proof {
    /// Added up afresh.
    pub sums: Sums,
    pub tasks_open: usize,
    /// Still to be run, since that takes a moment of counting.
    pub spot_check: SpotCheck,
    /// The first few. With none, the proof holds.
    pub problems: Vec<String>,
}

/// Ranges that are joined as they come. Joining two that meet changes no leaf's cover, and keeps
/// the set as small as the run's frontier was, however many results there are.
#[derive(Default)]
struct Cover {
    ranges: BTreeSet<Task>,
    repeated: Option<Task>,
}

impl Cover {
    fn add(&mut self, mut range: Task) {
        if let Some(before) = self.ranges.range(..&range).next_back().cloned()
            && let Some(joined) = before.join(&range)
        {
            self.ranges.remove(&before);
            range = joined;
        }
        if let Some(after) = self.ranges.range(&range..).next().cloned()
            && let Some(joined) = range.join(&after)
        {
            self.ranges.remove(&after);
            range = joined;
        }
        if let Some(twin) = self.ranges.replace(range) {
            self.repeated = Some(twin);
        }
    }

    fn check(&self) -> Result<(), gapcount::Error> {
        check_tiling(&Task::whole(), self.ranges.iter().chain(&self.repeated))
    }
}

impl Proof {
    fn note(&mut self, problem: impl ToString) {
        if self.problems.len() < MOST_PROBLEMS {
            self.problems.push(problem.to_string());
        }
    }

    /// Damage goes on the list. Any other error ends the proof.
    fn intact<T>(&mut self, read: Result<T>) -> Result<Option<T>> {
        match read.map_err(anyhow::Error::downcast::<Fatal>) {
            Ok(value) => Ok(Some(value)),
            Err(Ok(damage)) => {
                self.note(damage.cause());
                Ok(None)
            }
            Err(Err(error)) => Err(error),
        }
    }

    fn compare(&mut self, checkpoint: Option<Sums>) {
        if checkpoint.is_some_and(|stored| stored != self.sums) {
            self.note("the results do not add up to the sums that were stored with them");
        }
    }
}

/// Reads every row of the job. `visit` sees each intact first count.
pub async fn prove(
    database: &mut Database,
    row: &JobRow,
    job: &Job,
    mut visit: impl FnMut(TaskResult),
) -> Result<Proof> {
    let (mut proof, mut cover) = (Proof::default(), Cover::default());
    let mut checkpoint = proof.intact(database.checkpoint(row).await)?.flatten();
    let open_tasks = proof.intact(database.open_tasks(row).await)?.unwrap_or_default();
    proof.tasks_open = open_tasks.len();
    let first_counts = open_tasks.into_iter().filter(|task| task.ticket.is_first());
    first_counts.for_each(|task| cover.add(task.ticket.task));

    let take = |result| {
        let Some(result): Option<TaskResult> = proof.intact(result)? else {
            return Ok(());
        };
        proof.compare(checkpoint.take_if(|stored| stored.last_result < result.id));
        if !job.admits_counts(&result.tally) || proof.sums.add(job, &result).is_err() {
            proof.note(format!("result {} holds counts that this job cannot have", result.id));
        }
        if result.ticket.is_first() {
            cover.add(result.ticket.task.clone());
            proof.spot_check.consider(&result);
            visit(result);
        }
        Ok(())
    };
    database.results(row, 0, take).await?;

    if let Err(flaw) = cover.check() {
        proof.note(flaw);
    }
    proof.compare(checkpoint);
    // The results may hold many times as many matches as the answer does.
    if !job.admits(&proof.sums.tally) {
        proof.note("the results hold a match or a witness that this job cannot have");
    }
    if row.is_finished && proof.tasks_open > 0 {
        proof.note("the job is marked as finished, but has open tasks");
    }
    Ok(proof)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Against the plain check, which sorts all the ranges.
    #[test]
    fn joining_ranges_hides_no_hole_and_no_overlap() {
        let mut random = fastrand::Rng::with_seed(1);
        let names = ["start", "1", "2", "2.0", "3", "4.7", "5", "end"];
        let range =
            |from: usize, to: usize| format!("{}-{}", names[from], names[to]).parse().unwrap();
        let mut tilings = 0;
        for _ in 0..20_000 {
            let cuts: Vec<usize> = (0..8).filter(|&cut| cut % 7 == 0 || random.bool()).collect();
            let mut ranges: Vec<Task> =
                cuts.windows(2).map(|ends| range(ends[0], ends[1])).collect();
            for _ in 0..random.usize(..3) {
                let from = random.usize(..7);
                ranges.push(range(from, random.usize(from + 1..8)));
            }
            random.shuffle(&mut ranges);
            ranges.truncate(ranges.len().saturating_sub(random.usize(..2)));
            let mut cover = Cover::default();
            ranges.iter().for_each(|range| cover.add(range.clone()));
            let is_tiling = check_tiling(&Task::whole(), &ranges).is_ok();
            assert_eq!(cover.check().is_ok(), is_tiling, "{ranges:?}");
            tilings += u32::from(is_tiling);
        }
        assert!((2000..18_000).contains(&tilings));
    }
}
