//! Feeds events to one scheduler, from reading the store until the job ends, a stop is asked
//! for, or the state in memory can no longer be trusted to match the store.

use std::collections::{BTreeMap, HashMap};
use std::time::{Duration, Instant};

use anyhow::Result;
use gapcount::cluster::{Job, Tally};
use gapcount_proto::HEARTBEATS_PER_LEASE;
use gapcount_proto::wire::{self, coordinator_message::Message};
use tokio::time::MissedTickBehavior;
use tonic::Status;

use super::committer::Committer;
use super::stored_job::StoredJob;
use super::{Run, arbiter};
use crate::failure::JobFailure;
use crate::messages::{Dismissal, Event, Link, convert};
use crate::records::Stored;
use crate::scheduler::{Orders, Phase, Refusal, Scheduler, SessionId, Time};

const TICK: Duration = Duration::from_millis(50);
/// How long a stop waits for the workers' partial results.
const TIME_TO_DRAIN: Duration = Duration::from_secs(3);
/// A commit that takes longer than this is worth telling of.
const SLOW_COMMIT: Duration = Duration::from_secs(5);
/// A scheduler that lasts this long has a working database.
const CALM: Duration = Duration::from_secs(10);
const MOST_EVENTS_AT_ONCE: usize = 256;

pub struct EventLoop<'run> {
    run: &'run mut Run,
    scheduler: Scheduler,
    committer: Committer,
    links: HashMap<SessionId, Link>,
    began: Instant,
    last_heartbeat: Time,
    /// When the stop was asked for.
    stopping: Option<Instant>,
    had_workers: bool,
}

impl<'run> EventLoop<'run> {
    pub fn new(run: &'run mut Run, stored: Stored) -> Self {
        let mut event_loop = Self {
            scheduler: Scheduler::new(stored, run.settings, fastrand::u64(..)),
            committer: Committer::new(run.stored_job.clone()),
            run,
            links: HashMap::new(),
            began: Instant::now(),
            last_heartbeat: Time::ZERO,
            stopping: None,
            had_workers: false,
        };
        event_loop.handle(arbiter::start(
            event_loop.run.stored_job.job.clone(),
            event_loop.run.event_sender.clone(),
        ));
        event_loop
    }

    /// Returns with every batch committed. The phase is still `Running` after a stop.
    pub async fn serve(&mut self) -> Result<Phase> {
        let mut ticks = tokio::time::interval(TICK);
        ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let mut events = Vec::new();
        loop {
            tokio::select! {
                _ = self.run.events.recv_many(&mut events, MOST_EVENTS_AT_ONCE) => {
                    events.drain(..).for_each(|event| self.handle(event));
                }
                receipts = self.committer.committed() => {
                    let receipts = receipts?;
                    if !receipts.is_empty() {
                        self.run.resumed();
                        self.check_sums(JobFailure::of_size);
                    }
                    for (session, acknowledged) in receipts {
                        self.send(session, wire::Orders { acknowledged, ..Default::default() });
                    }
                }
                _ = ticks.tick() => self.tick(),
                () = self.run.stop.cancelled(), if self.stopping.is_none() => {
                    self.stopping = Some(Instant::now());
                }
            }
            let outbox = match self.stopping {
                None => self.scheduler.dispatch(self.began.elapsed()),
                Some(_) => self.scheduler.recall_all(self.began.elapsed()),
            };
            self.post(outbox);
            if self.scheduler.is_in_tail() && !self.run.tail.is_cancelled() {
                self.run.tail.cancel();
                self.run.catalog.changed.notify_one();
            }

            let phase = self.scheduler.phase();
            let is_drained =
                |since: Instant| !self.scheduler.has_tasks_out() || since.elapsed() > TIME_TO_DRAIN;
            let is_over = phase != Phase::Running || self.stopping.is_some_and(is_drained);
            if is_over && self.committer.is_idle() && !self.scheduler.has_batch() {
                if phase == Phase::Complete && !self.accept_total().await? {
                    continue;
                }
                return Ok(phase);
            }
            self.committer.offer(&mut self.scheduler, is_over);
        }
    }

    /// False if there is more to count after all, or the job has failed.
    async fn accept_total(&mut self) -> Result<bool> {
        if self.void_barred_hosts().await? || self.open_cross_checks().await? {
            return Ok(false);
        }
        Ok(self.check_sums(JobFailure::of_size) && self.check_sums(JobFailure::of_total))
    }

    /// True if a host that was found at fault in another job has counted in this one.
    async fn void_barred_hosts(&mut self) -> Result<bool> {
        let StoredJob { store, row, .. } = &self.run.stored_job;
        let hosts = store.lock().await?.database.barred_contributors(row).await?;
        for host in &hosts {
            tracing::warn!(
                "{host} gave a wrong count in another job, so its results are counted again"
            );
        }
        if !hosts.is_empty() {
            self.scheduler.void(&hosts);
        }
        Ok(!hosts.is_empty())
    }

    /// Tests the committed sums. True if they pass, and otherwise the job fails.
    fn check_sums(&mut self, test: fn(&Job, &Tally) -> Option<JobFailure>) -> bool {
        let StoredJob { job, monitor, .. } = &self.run.stored_job;
        let failure = test(job, &monitor.figures().ledger.sums.tally);
        failure.map(|failure| self.scheduler.fail(failure)).is_none()
    }

    pub fn failure(&self) -> Option<JobFailure> {
        self.scheduler.failure().cloned()
    }

    /// True if some results need a count on another host before the total is final.
    async fn open_cross_checks(&mut self) -> Result<bool> {
        if self.run.settings.double_check == 0.0 {
            return Ok(false);
        }
        let connected = self.scheduler.workers().map(|worker| worker.machine.host.clone());
        let checks = self.run.stored_job.cross_checks(&connected.collect()).await?;
        if !checks.is_empty() {
            tracing::info!("results that no other host has checked: {} go out again", checks.len());
        }
        for (check, counts) in &checks {
            self.scheduler.cross_check(counts, check.is_required);
        }
        Ok(!checks.is_empty())
    }

    /// The links, for the caller to say why their sessions end.
    pub fn end(self) -> Vec<Link> {
        self.run.stored_job.monitor.figures().workers.clear();
        self.links.into_values().collect()
    }

    fn handle(&mut self, event: Event) {
        let now = self.began.elapsed();
        match event {
            Event::Join { session, introduction, link } => {
                let (machine, threads) = (introduction.machine.clone(), introduction.threads);
                let is_arbiter = introduction.is_arbiter;
                if let Err(refusal) = self.scheduler.join(now, session, introduction) {
                    let status = status_of(refusal, &machine.host);
                    tracing::warn!("refused a worker: {}", status.message());
                    return link.end(&status.into());
                }
                link.send(Message::Welcome(wire::Welcome {
                    job: self.run.stored_job.row.options.clone(),
                    run: self.run.stored_job.row.run.clone(),
                    lease_milliseconds: self.run.settings.lease.as_millis() as u32,
                }));
                let is_news = !is_arbiter && !link.is_quiet;
                self.links.insert(session, link);
                if is_news {
                    tracing::info!(
                        "worker joined: {}, threads {threads}, {}",
                        machine.host,
                        machine.simd
                    );
                }
            }
            Event::Report { session, capacity, outcomes, intake } => {
                self.committer.hold(intake);
                if let Err(refusal) = self.scheduler.report(now, session, capacity, outcomes) {
                    self.dismiss(session, Some(status_of(refusal, "")));
                }
            }
            Event::ReportOnItsWay { session } => self.scheduler.wait_for_report(now, session),
            Event::Leave { session, refusal } => self.dismiss(session, refusal),
        }
    }

    fn dismiss(&mut self, session: SessionId, refusal: Option<Status>) {
        let (Some(worker), Some(link)) =
            (self.scheduler.leave(session), self.links.remove(&session))
        else {
            return;
        };
        match refusal {
            Some(status) => {
                tracing::warn!("worker dropped: {}: {}", worker.machine.host, status.message());
                link.end(&Dismissal::Refusal(status));
            }
            None if link.is_quiet => {}
            None => tracing::info!("worker left: {}", worker.machine.host),
        }
    }

    fn send(&self, session: SessionId, orders: wire::Orders) {
        if let Some(link) = self.links.get(&session) {
            link.send(Message::Orders(orders));
        }
    }

    fn post(&self, outbox: BTreeMap<SessionId, Orders>) {
        outbox
            .into_iter()
            .for_each(|(session, orders)| self.send(session, convert::orders(orders)));
    }

    fn tick(&mut self) {
        let (now, lease) = (self.began.elapsed(), self.run.settings.lease);
        for session in self.scheduler.overdue(now) {
            let cause = format!("its lease ran out, after {lease:?} with no answer");
            self.dismiss(session, Some(Status::unavailable(cause)));
        }
        if now >= self.last_heartbeat + lease / HEARTBEATS_PER_LEASE {
            self.last_heartbeat = now;
            self.links.keys().for_each(|&session| self.send(session, wire::Orders::default()));
        }

        // With no worker there is no commit to show that a pause is over.
        if now > CALM {
            self.run.resumed();
        }
        let workers: Vec<_> = self.scheduler.workers().collect();
        if self.had_workers && workers.is_empty() && self.stopping.is_none() {
            tracing::info!("{}", self.run.catalog.invitation());
        }
        self.had_workers = !workers.is_empty();
        let waiting = if self.committer.delay() > SLOW_COMMIT {
            Some("the database is slow to answer")
        } else if workers.is_empty() {
            Some("no worker is connected")
        } else if self.scheduler.lacks_a_host() {
            Some("a count needs a worker on a host that has not counted it")
        } else {
            None
        };
        let mut figures = self.run.stored_job.monitor.figures();
        figures.waiting = waiting.map(str::to_owned);
        figures.observe(&workers, now);
    }
}

fn status_of(refusal: Refusal, host: &str) -> Status {
    match refusal {
        Refusal::Barred => Status::permission_denied(format!(
            "the host {host} gave a wrong count, and gets no more work; once it is \
             repaired, start the coordinator with --forgive and that name"
        )),
        Refusal::Overflow => Status::invalid_argument("its counts take the total past 128 bits"),
    }
}
