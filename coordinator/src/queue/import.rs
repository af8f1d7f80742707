//! Stores the ranges of shard files as a job's results.

use anyhow::{Result, ensure};
use gapcount::cluster::{Job, Tally};
use gapcount_program::usage;
use gapcount_proto::wire::{Imported, ImportedRange};

use super::editor::{QueueEditor, job_of};
use super::range_fitting::{CountedRange, fit_ranges};
use crate::failure::JobFailure;
use crate::messages::convert::{MAX_MICROSECONDS, machine};
use crate::monitor::Monitor;
use crate::records::TaskResult;
use crate::run::StoredJob;
use crate::store::{Database, JobRow};

fn checked(job: &Job, range: ImportedRange) -> Result<CountedRange> {
    let tally = Tally::from_bytes(&range.tally)?;
    ensure!(range.job == job.id(), "it is of another job than the first");
    ensure!(job.admits(&tally), "it holds counts that this job cannot have");
    ensure!(range.cpu_microseconds <= MAX_MICROSECONDS, "it took over a year");
    let machine = machine(&range.host, &range.build, &range.simd)?;
    Ok(CountedRange {
        task: range.task.parse()?,
        tally,
        machine,
        cpu_microseconds: range.cpu_microseconds,
    })
}

fn conflict(range: &CountedRange, other: &str) -> anyhow::Error {
    let CountedRange { task, machine, .. } = range;
    usage(format!(
        "the range {task} from {} differs from {other}, so nothing is imported; `semigroup count \
         JOB --task {task}` shows which is right",
        machine.host
    ))
}

/// `ranges` are in order.
async fn refuse_conflicts(
    database: &mut Database,
    row: &JobRow,
    ranges: &[CountedRange],
) -> Result<()> {
    let compare = |result: Result<TaskResult>| {
        let result = result?;
        let same = ranges.binary_search_by(|range| range.task.cmp(&result.ticket.task));
        match same.ok().map(|place| &ranges[place]) {
            Some(range) if result.ticket.is_first() && range.tally != result.tally => {
                Err(conflict(range, "the stored result"))
            }
            _ => Ok(()),
        }
    };
    database.results(row, 0, compare).await
}

impl QueueEditor {
    /// All of one job. A range is passed over if any of it is counted already.
    pub async fn import(&self, ranges: Vec<ImportedRange>) -> Result<Imported> {
        let job = job_of(&ranges.first().ok_or_else(|| usage("there is no range to import"))?.job)?;
        let by = ranges[0].by.clone();
        let bad = |error| usage(format!("a part cannot be imported: {error}; count it again"));
        let ranges = ranges.into_iter().map(|range| checked(&job, range));
        let mut ranges: Vec<_> = ranges.collect::<Result<_>>().map_err(bad)?;
        ranges.sort_by(|a, b| a.task.cmp(&b.task));
        let differ = |[a, b]: &&[CountedRange; 2]| a.task == b.task && a.tally != b.tally;
        if let Some([a, b]) = ranges.array_windows().find(differ) {
            return Err(conflict(b, &format!("the one from {}", a.machine.host)));
        }

        let (row, is_new) = self.find_or_create(&[job.id()]).await?;
        let _turn = self.change_lock.lock().await;
        self.set_aside(&row).await?;
        if is_new {
            self.enqueue(&row).await?;
        }
        let (mut row, offered) = (self.row(&row.options).await?, ranges.len() as u64);
        if !by.is_empty() {
            self.set_breakdown(&mut row, &by).await?;
        }
        let taken = self.store_ranges(&row, &job, ranges).await;
        self.catalog.forget(&row);
        let job = self.report(&row, false, true).await?.job;
        taken.map(|taken| Imported { job, taken, passed_over: offered - taken })
    }

    async fn store_ranges(
        &self,
        row: &JobRow,
        job: &Job,
        ranges: Vec<CountedRange>,
    ) -> Result<u64> {
        let mut store = self.catalog.store.lock().await?;
        refuse_conflicts(&mut store.database, row, &ranges).await?;
        let (stored, mut ledger) = store.database.load(row, job).await?;
        let batch = fit_ranges(&stored, ranges);
        ledger.apply(job, &batch).map_err(usage)?;
        job.check_size(&ledger.sums.tally).map_err(usage)?;
        store.commit(row, &batch).await?;
        drop(store);

        // A queue that is served gives the job its double checks first.
        if ledger.tasks_open == 0 && !row.is_finished && !self.catalog.is_queue() {
            if let Some(failure) = JobFailure::of_total(job, &ledger.sums.tally) {
                return Err(failure.into_error());
            }
            let monitor = Monitor::new(job.clone(), self.catalog.database().to_owned(), ledger);
            let store = self.catalog.store.clone();
            StoredJob { job: job.clone(), row: row.clone(), store, monitor }.conclude().await?;
        }
        Ok(batch.results.len() as u64)
    }
}
