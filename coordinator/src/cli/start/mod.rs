//! `coordinator start`.

mod arguments;

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use gapcount::cluster::{Job, OutputOptions, Tally, job_name};
use gapcount_program::{LogOptions, describe, unfinished};
use tokio::time::sleep;

use super::choice::JobChoice;
use super::host::{Host, Listeners};
use super::output::{from_library, print, print_result};
use crate::catalog::Role;
use crate::display::{percent, show_progress};
use crate::messages::Dismissal;
use crate::monitor::Monitor;
use crate::run::{Ending, Opening, Run, StoredJob, plan};
use crate::state_directory::retract_finish;
use crate::store::{JobRow, cannot_use};
pub use arguments::Arguments;

/// For an open dashboard to see the end, and fetch the results.
const TIME_FOR_PAGE: Duration = Duration::from_secs(4);

struct Start<'a> {
    arguments: &'a Arguments,
    output: OutputOptions,
    log: LogOptions,
    host: &'a Host<'a>,
    job: Job,
    by: Option<String>,
}

pub async fn run(arguments: Arguments, log: LogOptions) -> Result<()> {
    let (choice, output) = (JobChoice::exact(&arguments.job)?, arguments.result.output());
    let check = |job: &Job, by: Option<&str>| output.check(job, by).map_err(from_library);
    choice.new_job().map(|job| check(job, arguments.job.view(job, "")?.as_deref())).transpose()?;
    if arguments.explain {
        let stored = arguments.host.database.source()?.explain(&choice).await;
        return print(&stored.or_else(|error| choice.new_job().map(Job::explain).ok_or(error))?);
    }
    let host = Host::open(&arguments.host).await?;
    let host =
        host.ok_or_else(|| stopped("stopped while waiting for the database", choice.name()))?;
    let resume = async {
        let rows = host.store.lock().await?.database.jobs().await;
        let rows = rows.with_context(|| cannot_use(&host.location))?;
        let (job, row) = match choice.new_job() {
            Some(job) if choice.find(rows.iter().map(|row| &*row.options)).is_none() => {
                (job.clone(), None)
            }
            _ => {
                let row = choice.among(rows, |row| &row.options)?;
                (row.job()?, Some(row))
            }
        };
        let by = arguments.job.view(&job, row.as_ref().map_or("", |row| &row.by))?;
        check(&job, by.as_deref())?;
        Start { arguments: &arguments, output: output.clone(), log, host: &host, job, by }
            .resume(row)
            .await
    };
    ensure!(
        host.close_after(resume).await?,
        stopped("stopped while the database was busy", choice.name())
    );
    Ok(())
}

fn stopped(what: &str, job: &str) -> anyhow::Error {
    unfinished(format!(
        "{what}; to resume, run the same command again (coordinator start {job} ...)"
    ))
}

impl Start<'_> {
    async fn resume(&self, mut row: Option<JobRow>) -> Result<()> {
        let options = self.host.options;
        if let Some(row) =
            row.as_mut().filter(|row| row.is_finished && self.arguments.redo.is_empty())
            && !self
                .host
                .store
                .lock()
                .await?
                .check_imported(row, options.late_double_check())
                .await?
        {
            // A full disk must not keep the result from being printed.
            let _ = self.store_breakdown(row).await;
            return self.show_stored(row).await;
        }
        let listeners = options.addresses.bind()?;
        self.job.warning().inspect(|warning| tracing::warn!("{warning}"));
        if row.is_none() {
            let planning = [&*self.host.store.id.name, &self.job.id()];
            self.host.directory.announce_planning(Some(planning));
            let created = self.create().await;
            self.host.directory.announce_planning(None);
            row = created?;
        }
        let mut row = row.ok_or_else(|| stopped("stopped while planning", &self.job.id()))?;
        self.store_breakdown(&mut row).await?;
        self.count(row, listeners).await
    }

    async fn store_breakdown(&self, row: &mut JobRow) -> Result<()> {
        if !self.arguments.job.names_a_table() {
            return Ok(());
        }
        let by = self.by.as_deref().unwrap_or_default();
        // A table that cannot be made would spoil every later export.
        self.job.answer(&Tally::default(), self.by.as_deref()).map_err(from_library)?;
        self.host.store.lock().await?.set_breakdown(row, by).await
    }

    async fn show_stored(&self, row: &JobRow) -> Result<()> {
        let host = self.host;
        let totals = host.store.lock().await?.database.totals(row).await?;
        host.directory.announce_finish(row, "", false);
        tracing::info!("the job {} is finished; this is its stored result", row.options);
        self.print(&Tally::from_bytes(&totals.tally)?)?;
        let Some(linger) = self.arguments.linger else { return Ok(()) };

        let listeners = host.options.addresses.bind()?;
        let editor = host.editor(Role::OneJob(row.name()), &listeners).await?;
        let site = host.listen(listeners, &editor).await?;
        tracing::info!("the result is at {}", site.where_page_is(self.log));
        host.stop.run_until_cancelled(sleep(linger)).await;
        host.leave(Ok(()))
    }

    /// Plans the job and stores it, unless a stop comes first.
    async fn create(&self) -> Result<Option<JobRow>> {
        tracing::info!("planning the job {}", self.job.id());
        let Some(plan) =
            self.host.stop.run_until_cancelled(plan(&self.job, &self.host.store)).await
        else {
            return Ok(None);
        };
        self.host.store.lock().await?.create_job(&self.job, plan?).await.map(Some)
    }

    async fn count(&self, mut row: JobRow, listeners: Listeners) -> Result<()> {
        let (host, job, settings) = (self.host, self.job.clone(), self.host.options.settings());
        let opening = Opening { double_check: settings.double_check, redo: &self.arguments.redo };
        let opened = opening.open(&mut *host.store.lock().await?, &mut row, &job).await?;
        let (stored, ledger) = match opened {
            Ok(opened) => opened,
            Err(failure) => return Err(self.fail(&row, failure.into_error()).await),
        };
        retract_finish(&host.directory.access_file, &row);
        let editor = host.editor(Role::OneJob(row.name()), &listeners).await?;
        let monitor = Monitor::new(job.clone(), host.location.to_string(), ledger);
        let stored_job =
            StoredJob { job, row, store: host.store.clone(), monitor: monitor.clone() };
        let mut run =
            Run::new(stored_job.clone(), settings, host.stop.clone(), editor.catalog.clone());
        let site = host.listen(listeners, &editor).await?;

        stored_job.estimate(host.options.simd, settings.double_check);
        let progress = monitor.progress_without_count();
        let (done, open) = (percent(progress.fraction_done), progress.tasks_open);
        tracing::info!(
            "job {} in {}: {done} done, {open} tasks open",
            job_name(&self.job.id()),
            host.location
        );
        host.invite(&site, &editor.catalog, self.log);
        let current = || Some(monitor.progress_without_count());
        let ending = tokio::select! {
            ending = run.drive(stored, &host.directory) => ending,
            Err(error) = host.work_locally(&site, &editor.catalog) => Err(error),
            () = show_progress(current, self.log.is_interactive()) => unreachable!("it never ends"),
        };
        let (outcome, last_word) = match ending {
            Ok(Ending::Done) => {
                let tally = monitor.figures().ledger.sums.tally.clone();
                let outcome = stored_job.tell_of_success().and_then(|()| self.print(&tally));
                let last_word = outcome.is_ok().then(String::new);
                (outcome, last_word)
            }
            Ok(Ending::Failed(failure)) => {
                let cause = failure.cause.clone();
                monitor.figures().waiting = Some(cause.clone());
                (Err(self.fail(&stored_job.row, failure.into_error()).await), Some(cause))
            }
            Ok(Ending::Stopped) => {
                let done = percent(monitor.progress_without_count().fraction_done);
                (Err(stopped(&format!("stopped at {done}"), &stored_job.row.name())), None)
            }
            Err(error) => (Err(error), None),
        };

        let dismissals = site.wait_for_dismissals();
        if let Some(failure) = last_word {
            let _ = editor.catalog.refresh().await;
            let is_watched =
                monitor.figures().watched.is_some_and(|when| when.elapsed() < TIME_FOR_PAGE);
            let linger = async {
                if let Some(time) = self.arguments.linger {
                    sleep(time).await;
                } else if is_watched {
                    sleep(TIME_FOR_PAGE).await;
                    site.visits.wait_for_lull().await;
                }
            };
            run.turn_away(&Dismissal::Finish(failure), async { tokio::join!(dismissals, linger) })
                .await;
        } else {
            dismissals.await;
        }
        host.leave(outcome)
    }

    /// Keeps the job out of the queue, and gives the error back.
    async fn fail(&self, row: &JobRow, error: anyhow::Error) -> anyhow::Error {
        if let Ok(mut store) = self.host.store.lock().await {
            // Without the mark, the job only fails once more.
            let _ = store.mark_failed(row, &describe(&error)).await;
        }
        error
    }

    fn print(&self, tally: &Tally) -> Result<()> {
        print_result(&self.job, tally, self.by.as_deref(), &self.output)
    }
}
