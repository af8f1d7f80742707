//! From a job's row to a state that a scheduler can take up.

use std::time::Duration;

use anyhow::{Result, ensure};
use gapcount::cluster::{Job, WeightedTask};
use gapcount_program::usage;

use crate::failure::JobFailure;
use crate::ledger::Ledger;
use crate::records::Stored;
use crate::scheduler::{Scheduler, Settings};
use crate::store::{CHECK_EVERY, JobRow, SharedStore, Store};

/// Shows any rival meanwhile that the database's owner is alive.
pub async fn plan(job: &Job, store: &SharedStore) -> Result<Vec<WeightedTask>> {
    let job = job.clone();
    let mut planning = tokio::task::spawn_blocking(move || job.plan());
    loop {
        match tokio::time::timeout(CHECK_EVERY, &mut planning).await {
            Ok(plan) => return Ok(plan?),
            Err(_) => store.lock().await?.check_ownership().await?,
        }
    }
}

#[derive(Default)]
pub struct Opening<'a> {
    /// For imported results, from 0 to 1.
    pub double_check: f64,
    pub redo: &'a [String],
}

impl Opening<'_> {
    /// The inner error is for a job whose rows show that it can have no result.
    pub async fn open(
        &self,
        store: &mut Store,
        row: &mut JobRow,
        job: &Job,
    ) -> Result<Result<(Stored, Ledger), JobFailure>> {
        // Read before the job's first write, so that a damaged one is refused as it is.
        let (mut stored, mut ledger) = store.database.load(row, job).await?;
        store.start_job(row).await?;
        if !self.redo.is_empty() {
            redo(store, row, std::mem::take(&mut stored), self.redo).await?;
            row.is_finished = false;
        }
        let has_new_checks = store.check_imported(row, self.double_check).await?;
        if has_new_checks || !(ledger.set_aside.is_empty() && self.redo.is_empty()) {
            (stored, ledger) = store.database.load(row, job).await?;
        }
        let failure = store.database.failure(row, job, &ledger.sums).await?;
        // A total that is wrong still gets its turn on other hosts.
        Ok(failure.filter(|_| ledger.tasks_open > 0).map_or(Ok((stored, ledger)), Err))
    }
}

async fn redo(store: &mut Store, row: &JobRow, stored: Stored, hosts: &[String]) -> Result<()> {
    for host in hosts {
        ensure!(
            stored.machines.iter().any(|(_, machine)| *machine.host == **host),
            usage(format!("--redo: no host {host:?} has worked here; `export --tasks` names them"))
        );
    }
    let mut scheduler =
        Scheduler::new(stored, Settings { double_check: 0.0, lease: Duration::ZERO }, 0);
    scheduler.void(&hosts.iter().map(|host| host.as_str().into()).collect());
    store.commit(row, &scheduler.take_batch().0).await?;
    tracing::info!("the results of {} are counted again; resume without --redo", hosts.join(", "));
    Ok(())
}
