//! A worker's life: find the coordinator, serve it, and try again until the job is done.

use std::future::pending;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Result, anyhow, bail, ensure};
use gapcount_program::format_time;
use gapcount_proto::access::{Access, FinishedJob, HOW_TO_GET_ACCESS};
use gapcount_proto::client::{Client, ConnectError, connect};
use tokio::time::{Instant, sleep};
use tokio_util::sync::CancellationToken;

use crate::backoff::Backoff;
use crate::follower::Follower;
use crate::pool::Pool;
use crate::session::Seat;
use crate::settings::Settings;
use crate::stream::{End, Greeting, greet, hello};

/// Batch systems kill soon after they warn.
const TIME_TO_HAND_BACK: Duration = Duration::from_secs(4);

struct Reconnector {
    settings: Arc<Settings>,
    /// For a coordinator that has one job for this worker.
    seat: Seat,
    /// For one that serves a queue.
    follower: Option<Follower>,
    /// The latest finished job when this worker started.
    finished_before: Option<FinishedJob>,
    /// Why the last attempt failed, so that each reason is logged once.
    trouble: Option<String>,
}

/// Counts until the job is done or `stop` is cancelled. A queue is never done.
pub async fn work(settings: Settings, stop: CancellationToken) -> Result<()> {
    let finished_before = read_access(&settings)?.and_then(|mut access| access.finished.pop());
    let (pool, settings) = (Pool::new(&settings), Arc::new(settings));
    let mut reconnector = Reconnector {
        settings: settings.clone(),
        seat: Seat::new(pool.clone(), stop.clone(), 0),
        follower: None,
        finished_before,
        trouble: None,
    };
    let out_of_time = async {
        stop.run_until_cancelled(reach_idle_limit(&pool, settings.idle_limit)).await;
        stop.cancel();
        sleep(TIME_TO_HAND_BACK).await;
    };
    let ending = tokio::select! {
        ending = reconnector.serve() => ending?,
        () = out_of_time => "stopped; the coordinator did not take the last work, which will be redone",
    };
    if !settings.is_quiet {
        tracing::info!("{ending} (tasks counted here: {})", pool.lock().tasks_done);
    }
    Ok(())
}

async fn reach_idle_limit(pool: &Pool, limit: Option<Duration>) {
    let Some(limit) = limit else { return pending().await };
    while let Some(left) = limit.checked_sub(pool.idle_time()) {
        sleep(left).await;
    }
    tracing::info!("the idle limit is reached: nothing to count for {}", format_time(limit));
}

pub fn read_access(settings: &Settings) -> Result<Option<Access>> {
    Access::read(&settings.access_file).map_err(|error| anyhow!("{error:#}; {HOW_TO_GET_ACCESS}"))
}

impl Reconnector {
    async fn serve(&mut self) -> Result<&'static str> {
        let mut backoff = Backoff::default();
        loop {
            let has_seats = self.follower.as_mut().map_or(Ok(false), Follower::has_seats)?;
            if self.seat.stop.is_cancelled() && !has_seats && !self.seat.has_work_to_hand_back()? {
                return Ok("stopped");
            }
            let served_before = self.seat.last_served;
            let access = match read_access(&self.settings) {
                // A network disk can fail for a moment, which is no reason to drop work in hand.
                Err(_) if self.seat.workload.is_some() || self.follower.is_some() => None,
                read => read?,
            };
            let trouble = match self.attempt(access.as_ref()).await? {
                End::JobEnded(failure) => {
                    ensure!(failure.is_empty(), "the job ended without a total: {failure}");
                    return Ok("the job is done");
                }
                End::HandedBack => return Ok("stopped, with all work handed back"),
                End::TokenRefused => {
                    self.wrong_access(access, "the coordinator refuses its token")?
                }
                End::TurnedAway(trouble) => {
                    self.seat.last_heard = Instant::now();
                    trouble
                }
                End::Lost(trouble) => trouble,
            };
            let limit = self.settings.give_up_after;
            let left = limit.saturating_sub(self.seat.last_heard.elapsed());
            if left.is_zero() && !self.seat.stop.is_cancelled() {
                let limit = format_time(limit);
                bail!(
                    "giving up after {limit} without a coordinator (see --give-up-after): {trouble}"
                );
            }
            if self.trouble.as_ref() != Some(&trouble) && !self.settings.is_quiet {
                tracing::warn!(
                    "waiting up to {} for the coordinator: {trouble}",
                    format_time(left)
                );
            }
            self.trouble = Some(trouble);
            backoff.pause(self.seat.last_served != served_before, &self.seat.stop).await;
        }
    }

    async fn attempt(&mut self, access: Option<&Access>) -> Result<End> {
        let path = self.settings.access_file.display();
        let Some(access) = access else {
            return Ok(End::Lost(format!(
                "there is no access file {path}; if no coordinator is about to write it, \
                 {HOW_TO_GET_ACCESS}"
            )));
        };
        if let Some(job) = self.ended(&access.finished) {
            return Ok(End::JobEnded(job.failure.clone()));
        }
        let Some(address) = self.settings.address.as_deref().or(access.address()) else {
            let last = access.finished.last().map(|last| format!(" since {} ended", last.job));
            return Ok(End::Lost(format!(
                "{path} says that none runs{}",
                last.unwrap_or_default()
            )));
        };
        let address = address.to_owned();
        let end = match connect(&address, access).await {
            Ok(client) => self.converse(client, &address).await?,
            Err(ConnectError::Unreachable(cause)) => End::Lost(cause),
            Err(ConnectError::WrongAccess(cause)) => {
                End::Lost(self.wrong_access(Some(access.clone()), cause)?)
            }
        };
        Ok(match end {
            End::Lost(cause) => End::Lost(format!("{address}: {cause}")),
            end => end,
        })
    }

    async fn converse(&mut self, client: Client, address: &str) -> Result<End> {
        let hello = self.seat.complete(hello(&self.settings))?;
        match greet(client.clone(), hello).await? {
            Greeting::Job(stream, welcome) => {
                self.connected(address, &format!("job {}", welcome.job));
                self.follower = None;
                self.seat.serve(stream, &welcome).await
            }
            Greeting::Queue(stream, lineup) => {
                self.connected(address, "a queue");
                self.seat.workload = None;
                let new = || Follower::new(self.settings.clone(), client.clone());
                let follower = self.follower.get_or_insert_with(new);
                follower.follow(&mut self.seat, client, stream, lineup).await
            }
            Greeting::Ended(end) => Ok(end),
        }
    }

    fn connected(&mut self, address: &str, what: &str) {
        self.trouble = None;
        let Settings { threads, simd, is_quiet, .. } = *self.settings;
        if !is_quiet {
            tracing::info!("connected to {address}: {what}, threads {threads}, {simd}");
        }
    }

    /// A worker that knows no job yet was started for the one that ends while it waits. One that
    /// had ended before may be followed by another, and so may any job of a queue.
    fn ended<'a>(&self, finished: &'a [FinishedJob]) -> Option<&'a FinishedJob> {
        let is_new = |last: &&FinishedJob| {
            self.finished_before.as_ref().is_none_or(|before| before.announced < last.announced)
        };
        let alone = |job: &&FinishedJob| !job.was_queued && self.follower.is_none();
        match (&self.settings.jobs[..], &self.seat.workload) {
            ([], Some(own)) => finished.iter().find(|job| job.run == own.run).filter(alone),
            ([], None) => finished.last().filter(is_new).filter(alone),
            (names, _) => finished.iter().find(|job| names.contains(&job.job)),
        }
    }

    /// Fails, unless the file has been replaced since it was read.
    fn wrong_access(&self, used: Option<Access>, cause: &str) -> Result<String> {
        if read_access(&self.settings)? == used {
            let path = self.settings.access_file.display();
            bail!("{path} is the wrong access file: {cause}; {HOW_TO_GET_ACCESS}");
        }
        Ok("the access file has changed".to_owned())
    }
}
