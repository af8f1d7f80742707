//! `coordinator start`.

mod addresses;
mod arguments;
mod prepare;

use std::future::pending;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use gapcount::cluster::{Job, Tally, default_threads, job_name};
use gapcount_program::LogOptions;

use gapcount_proto::access::host_name;
use gapcount_proto::{MAX_THREADS, access};
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

use crate::catalog::Catalog;
use crate::cli::choice::JobChoice;
use crate::cli::output::{from_library, print, print_result};
use crate::display::{percent, show_progress, time};
use crate::messages::Dismissal;
use crate::monitor::Monitor;
use crate::open_files::FileBudget;
use crate::run::{Ending, Run, StoredJob};
use crate::state_directory::StateDirectory;
use crate::store::{Fatal, Location, SharedStore, Store, cannot_use};
use crate::time_left::TELLING_FRACTION;
use crate::{http, rpc, scheduler};
pub use arguments::Arguments;
use prepare::Prepared;

/// A stop ends by then even if the database hangs. What is not committed is not acknowledged.
const TIME_TO_STOP: Duration = Duration::from_secs(8);
/// For the last message to reach the workers.
const TIME_FOR_DISMISSALS: Duration = Duration::from_secs(1);
/// For an open dashboard to see the end, and fetch the results.
const TIME_FOR_PAGE: Duration = Duration::from_secs(4);
const TIME_TO_ESTIMATE: Duration = Duration::from_millis(300);

struct Start {
    arguments: Arguments,
    log: LogOptions,
    job: Job,
    location: Location,
    directory: StateDirectory,
    store: SharedStore,
    stop: CancellationToken,
}

pub async fn run(mut arguments: Arguments, log: LogOptions) -> Result<()> {
    if arguments.json {
        arguments.output.format = "json".to_owned();
    }
    let candidates = arguments.job.count().jobs().map_err(from_library)?;
    arguments.output.check(&candidates[0], arguments.job.by()).map_err(from_library)?;
    let (source, choice) = (arguments.database.source()?, JobChoice::of(&candidates));
    if arguments.explain {
        return print(&source.explain(&choice).await.unwrap_or_else(|_| candidates[0].explain()));
    }
    let stop = gapcount_program::stop_request(arguments.time_limit)?;
    let directory = StateDirectory::open(&source.directory).await?;
    let Some(store) = stop.run_until_cancelled(Store::acquire(&source.location)).await else {
        return Ok(());
    };
    let mut store = store?;
    let rows = store.database.jobs().await.with_context(|| cannot_use(&source.location))?;
    let job = match choice.find(rows.iter().map(|row| &*row.options)) {
        Some(place) => Job::from_id(&rows[place].options)?,
        None => candidates[0].clone(),
    };
    let store = Arc::new(Some(store).into());
    let start = Start { arguments, log, job, location: source.location, directory, store, stop };

    let out_of_time = async {
        start.stop.cancelled().await;
        sleep(TIME_TO_STOP).await;
    };
    let outcome = tokio::select! {
        outcome = start.resume() => outcome.map_err(Fatal::recognise),
        () = out_of_time => {
            start.say_how_to_resume("stopped while the database was busy");
            Ok(())
        }
    };
    let is_fatal = outcome.as_ref().is_err_and(|error| error.is::<Fatal>());
    match start.store.try_lock().ok().and_then(|mut store| store.take()) {
        Some(store) if is_fatal => store.abandon(),
        Some(store) => drop(timeout(TIME_TO_STOP, store.close()).await),
        None => {}
    }
    if is_fatal { outcome.with_context(|| cannot_use(&start.location)) } else { outcome }
}

impl Start {
    async fn resume(&self) -> Result<()> {
        let job = &self.job;
        let Some(Prepared { row, stored, ledger, listeners, finished_jobs }) =
            self.prepare().await?
        else {
            return Ok(());
        };
        let monitor = Monitor::new(job.clone(), self.location.to_string(), ledger);
        monitor.figures().by = self.arguments.job.by().map(str::to_owned);
        let stored_job = StoredJob {
            job: job.clone(),
            row: row.clone(),
            store: self.store.clone(),
            monitor: monitor.clone(),
        };
        let (location, lease) = (listeners.location, self.arguments.lease);
        let settings =
            scheduler::Settings { double_check: self.arguments.double_check / 100.0, lease };
        let worker_command = self.worker_command(&location);
        let invitation = format!(
            "no worker is connected; add --local to count here, or run on each node: \
             {worker_command}"
        );
        let mut run = Run::new(stored_job, settings, self.stop.clone(), invitation.clone());
        let (connections, budget) = (TaskTracker::new(), FileBudget::claim());
        let service = rpc::Service {
            job: job.clone(),
            row: row.clone(),
            finished_jobs,
            lease,
            events: run.event_sender(),
            monitor: monitor.clone(),
            store: self.store.clone(),
            connections: connections.clone(),
            budget,
            intake: Arc::new(Semaphore::new(rpc::MOST_UNCOMMITTED_BYTES)),
            places: Semaphore::new(budget.workers),
        };
        rpc::serve(listeners.grpc, &self.directory, service).await?;
        let catalog = Catalog::new(monitor.clone(), worker_command, lease);
        tokio::spawn(http::serve(listeners.http, catalog, budget.http_connections));
        self.directory.announce_start(&row, location.clone())?;

        let progress = monitor.progress_without_count();
        if progress.fraction_done < TELLING_FRACTION {
            self.estimate(&monitor);
        }
        let (done, open) = (percent(progress.fraction_done), progress.tasks_open);
        tracing::info!(
            "job {} in {}: {done} done, {open} tasks open",
            job_name(&job.id()),
            self.location
        );
        tracing::info!(
            "workers connect to {}; progress is at http://{}/",
            location.address,
            location.http_address
        );
        if !self.arguments.local {
            tracing::info!("{invitation}");
        }
        let ending = tokio::select! {
            ending = run.drive(stored, &self.directory) => ending,
            Err(error) = self.work_locally(&location) => Err(error),
            () = show_progress(monitor.clone(), self.log.is_interactive()) => unreachable!("it never ends"),
        };
        let outcome = ending.and_then(|ending| self.conclude(ending, &monitor));

        connections.close();
        let dismissals = timeout(TIME_FOR_DISMISSALS, connections.wait());
        if outcome.is_ok() && monitor.figures().is_done {
            let is_watched =
                monitor.figures().watched.is_some_and(|when| when.elapsed() < TIME_FOR_PAGE);
            let usual = if is_watched { TIME_FOR_PAGE } else { Duration::ZERO };
            let linger = sleep(self.arguments.linger.unwrap_or(usual));
            run.turn_away(&Dismissal::Finish(String::new()), async {
                tokio::join!(dismissals, linger)
            })
            .await;
        } else {
            let _ = dismissals.await;
        }
        // After a takeover the address in the file is the new coordinator's.
        if !outcome.as_ref().is_err_and(|error| error.is::<Fatal>()) {
            self.directory.announce_stop();
        }
        outcome
    }

    /// Samples the job beside the run, for the time left.
    fn estimate(&self, monitor: &Monitor) {
        let (job, monitor, simd) = (self.job.clone(), monitor.clone(), self.arguments.simd);
        let with_checks = 1.0 + self.arguments.double_check / 100.0;
        tokio::task::spawn_blocking(move || {
            let estimate = job.estimate(simd, TIME_TO_ESTIMATE).ok();
            monitor.figures().estimate = estimate.map(|whole| whole.core_seconds * with_checks);
        });
    }

    fn worker_command(&self, location: &access::Location) -> String {
        let path = self.directory.access_file.display().to_string();
        let is_plain = path.chars().all(|c| c.is_ascii_alphanumeric() || "/._-".contains(c));
        let path = if is_plain { path } else { format!("'{}'", path.replace('\'', r"'\''")) };
        format!("worker --connect {} --access-file {path}", location.address)
    }

    /// Ends only if the worker fails.
    async fn work_locally(&self, location: &access::Location) -> Result<()> {
        if self.arguments.local {
            let settings = gapcount_worker::Settings {
                address: Some(location.local_address.clone()),
                access_file: self.directory.access_file.clone(),
                host: host_name(),
                threads: self
                    .arguments
                    .threads
                    .unwrap_or((default_threads() as u32).min(MAX_THREADS)),
                simd: self.arguments.simd,
                jobs: Vec::new(),
                give_up_after: Duration::MAX,
                is_quiet: true,
                hook: None,
            };
            tokio::spawn(gapcount_worker::work(settings, self.stop.clone())).await??;
        }
        pending().await
    }

    fn conclude(&self, ending: Ending, monitor: &Monitor) -> Result<()> {
        let progress = monitor.progress_without_count();
        match ending {
            Ending::Done => {
                let tally = monitor.figures().ledger.sums.tally.clone();
                let comparison = self.job.compare_published(&tally)?;
                tracing::info!(
                    "done in {} of CPU time: {} results tile the job, {} double checks passed, {} published values match",
                    time(progress.cpu_seconds),
                    progress.tasks_done,
                    progress.checks_passed,
                    comparison.matched
                );
                comparison.disputed.iter().for_each(|remark| tracing::warn!("{remark}"));
                self.print(&tally)
            }
            Ending::Stopped => {
                self.say_how_to_resume(&format!("stopped at {}", percent(progress.fraction_done)));
                Ok(())
            }
            Ending::Failed(failure) => Err(failure.into_error()),
            Ending::Stuck(tasks) => bail!(
                "there is no final total: all is counted but {} tasks that were set aside, and \
                 the next start tries them again. The first: {}",
                tasks.len(),
                tasks.first().map_or("", String::as_str)
            ),
        }
    }

    fn say_how_to_resume(&self, what: &str) {
        let id = self.job.id();
        tracing::info!(
            "{what}; to resume, run the same command again (coordinator start {id} ...)"
        );
    }

    fn print(&self, tally: &Tally) -> Result<()> {
        print_result(&self.job, tally, self.arguments.job.by(), &self.arguments.output)
    }
}
