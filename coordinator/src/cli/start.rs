//! `coordinator start`.

use std::future::pending;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use gapcount::cluster::{Fields, Format, Job, JobOptions, Simd, Tally, default_threads};
use gapcount_proto::job_name::job_name;
use gapcount_proto::logging::LogOptions;
use gapcount_proto::program::{self, host_name, parse_time};
use gapcount_proto::{MAX_THREADS, access};
use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

use super::addresses::Addresses;
use super::source::DatabaseOption;
use super::{from_library, print_result};
use crate::display::{percent, show_progress, time};
use crate::monitor::Monitor;
use crate::run::{Books, Ending, Farewell, Run, SharedStore};
use crate::state_directory::StateDirectory;
use crate::store::{Fatal, Location, Store, cannot_use};
use crate::{http, rpc, scheduler};

/// A stop ends by then even if the database hangs. What is not committed is not acknowledged.
const TIME_TO_STOP: Duration = Duration::from_secs(8);
/// For the last message to reach the workers.
const TIME_FOR_FAREWELLS: Duration = Duration::from_secs(1);

/// Create a job or resume it, run it to its end, and print the result
///
/// On a finished job this prints the stored result at once. SIGTERM or Ctrl-C collects the workers'
/// partial work and exits 0 with no result; the same command then resumes.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  coordinator start --genus 78 --local
  coordinator start --genus 95 --database postgres://db.example.org/runs --double-check 5
  coordinator start --genus 40 --algorithm seeds --local --by multiplicity --json")]
pub struct Arguments {
    #[command(flatten)]
    job: JobOptions,
    /// Also count on this machine. Without it the coordinator only coordinates
    #[arg(long)]
    local: bool,
    /// With --local: how many threads [default: one for each core that the process is allowed]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_THREADS)))]
    threads: Option<u32>,
    /// With --local: the instruction set, auto, avx512, avx2 or portable
    #[arg(long, value_name = "LEVEL", default_value = "auto")]
    simd: Simd,
    #[command(flatten)]
    database: DatabaseOption,
    #[command(flatten)]
    addresses: Addresses,
    /// Count this share of the work again, on another host where there is one
    #[arg(long, value_name = "PERCENT", default_value = "1", allow_negative_numbers = true, value_parser = parse_percent)]
    double_check: f64,
    /// Let a host that gave a wrong count work again
    #[arg(long, value_name = "HOST")]
    forgive: Vec<String>,
    /// Break the count down by a comma list of genus, multiplicity and frobenius
    #[arg(long, value_name = "FIELDS")]
    by: Option<Fields>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Hand a worker's tasks to others when it has been silent for this long (1s to 1h)
    #[arg(long, value_name = "TIME", default_value = "30s", value_parser = parse_lease)]
    lease: Duration,
    /// Stop after this long, as on SIGTERM: 90s, 2h30m or 1-12:00:00
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    time_limit: Option<Duration>,
    /// Go on serving HTTP for this long after the result is printed
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    linger: Option<Duration>,
}

fn parse_percent(text: &str) -> Result<f64, &'static str> {
    let percent = text.strip_suffix('%').unwrap_or(text).parse().ok();
    percent.filter(|percent| (0.0..=100.0).contains(percent)).ok_or("give a number from 0 to 100")
}

fn parse_lease(text: &str) -> Result<Duration, String> {
    let is_sensible = |time: &Duration| (1..=3600).contains(&time.as_secs());
    Some(parse_time(text)?).filter(is_sensible).ok_or_else(|| "give 1s to 1h".to_owned())
}

struct Start {
    arguments: Arguments,
    log: LogOptions,
    job: Job,
    location: Location,
    directory: StateDirectory,
    store: SharedStore,
    stop: CancellationToken,
}

pub async fn run(arguments: Arguments, log: LogOptions) -> Result<()> {
    let job = Job::new(&arguments.job, arguments.by).map_err(from_library)?;
    let source = arguments.database.source()?;
    let stop = program::stop_request(arguments.time_limit)?;
    let directory = StateDirectory::open(&source.directory)?;
    let Some(store) = stop.run_until_cancelled(Store::acquire(&source.location)).await else {
        return Ok(());
    };
    let store = Arc::new(Some(store?).into());
    let start = Start { arguments, log, job, location: source.location, directory, store, stop };

    let out_of_time = async {
        start.stop.cancelled().await;
        sleep(TIME_TO_STOP).await;
    };
    let outcome = tokio::select! {
        outcome = start.resume() => outcome.map_err(Fatal::recognise),
        () = out_of_time => Ok(start.say_how_to_resume("stopped while the database was busy")),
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
        let mut guard = self.store.lock().await;
        let store = guard.as_mut().context("the database is closed")?;
        let jobs = store.database.jobs().await?;
        let known = jobs.iter().find(|row| row.options == job.id()).cloned();
        if let Some(row) = &known {
            row.job()?;
        }
        if let Some(row) = known.as_ref().filter(|row| row.is_finished) {
            let tally = Tally::from_bytes(&store.database.totals(row).await?.tally)?;
            self.directory.announce_finish(row);
            tracing::info!("the job {} is finished; this is its stored result", job.id());
            return self.print(&tally);
        }

        let listeners = self.arguments.addresses.bind()?;
        job.warning().inspect(|warning| tracing::warn!("{warning}"));
        let row = match known {
            Some(row) => row,
            None => {
                tracing::info!("planning the job {}", job.id());
                let planned = job.clone();
                let planning = tokio::task::spawn_blocking(move || planned.plan());
                let Some(plan) = self.stop.run_until_cancelled(planning).await else {
                    return Ok(self.say_how_to_resume("stopped while planning"));
                };
                store.create_job(job, plan?).await?
            }
        };
        // Read before the first write, so that a damaged job is refused untouched.
        let (mut stored, mut ledger) = store.database.load(&row, job).await?;
        store.start_job(&row, &self.arguments.forgive).await?;
        if !ledger.set_aside.is_empty() || !self.arguments.forgive.is_empty() {
            (stored, ledger) = store.database.load(&row, job).await?;
        }
        drop(guard);

        let monitor = Monitor::new(job.clone(), self.location.to_string(), ledger);
        let books = Books {
            job: job.clone(),
            row: row.clone(),
            store: self.store.clone(),
            monitor: monitor.clone(),
        };
        let (location, lease) = (listeners.location, self.arguments.lease);
        let settings =
            scheduler::Settings { double_check: self.arguments.double_check / 100.0, lease };
        let invitation = self.invitation(&location);
        let mut run = Run::new(books, settings, self.stop.clone(), invitation.clone());
        let connections = TaskTracker::new();
        let service = rpc::Service {
            job: job.clone(),
            row: row.clone(),
            finished_jobs: jobs
                .iter()
                .filter(|row| row.is_finished)
                .map(|row| job_name(&row.options))
                .collect(),
            lease,
            events: run.event_sender(),
            monitor: monitor.clone(),
            store: self.store.clone(),
            connections: connections.clone(),
        };
        rpc::serve(listeners.grpc, &self.directory, service).await?;
        tokio::spawn(http::serve(listeners.http, monitor.clone()));
        self.directory.announce_start(&row, location.clone())?;

        let progress = monitor.pace();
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
        let farewells = timeout(TIME_FOR_FAREWELLS, connections.wait());
        if outcome.is_ok() && monitor.board().is_done {
            let linger = sleep(self.arguments.linger.unwrap_or_default());
            run.turn_away(&Farewell::Finish(String::new()), async {
                tokio::join!(farewells, linger)
            })
            .await;
        } else {
            let _ = farewells.await;
        }
        // After a takeover the address in the file is the new coordinator's.
        if !outcome.as_ref().is_err_and(|error| error.is::<Fatal>()) {
            self.directory.announce_stop();
        }
        outcome
    }

    fn invitation(&self, location: &access::Location) -> String {
        let path = self.directory.access_file.display().to_string();
        let is_plain = path.chars().all(|c| c.is_ascii_alphanumeric() || "/._-".contains(c));
        let path = if is_plain { path } else { format!("'{}'", path.replace('\'', r"'\''")) };
        format!(
            "no worker is connected; add --local to count here, or run on each node: \
             worker --connect {} --access-file {path}",
            location.address
        )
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
                job: None,
                give_up_after: Duration::MAX,
                is_quiet: true,
                hook: None,
            };
            tokio::spawn(gapcount_worker::work(settings, self.stop.clone())).await??;
        }
        pending().await
    }

    fn conclude(&self, ending: Ending, monitor: &Monitor) -> Result<()> {
        let progress = monitor.pace();
        match ending {
            Ending::Done => {
                let tally = monitor.board().ledger.sums.tally.clone();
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
                Ok(self
                    .say_how_to_resume(&format!("stopped at {}", percent(progress.fraction_done))))
            }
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
        tracing::info!("{what}; to resume, run the same command again: coordinator start {id}");
    }

    fn print(&self, tally: &Tally) -> Result<()> {
        let format = if self.arguments.json { Format::Json } else { self.arguments.format };
        print_result(&self.job, tally, self.arguments.by, format)
    }
}
