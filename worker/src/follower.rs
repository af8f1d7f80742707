//! Following a queue. One stream tells which jobs run, and each of those gets a seat with a stream
//! of its own. The seats share the threads, so the next job fills what the last one's tail leaves idle.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Result, bail};
use gapcount_proto::client::Client;
use gapcount_proto::wire::{self, coordinator_message::Message};
use tokio::sync::watch;
use tokio::task::{AbortHandle, JoinError, JoinSet};
use tokio::time::{Instant, sleep_until};

use crate::backoff::Backoff;
use crate::session::Seat;
use crate::settings::Settings;
use crate::stream::{End, Greeting, Stream, end_by_message, greet, hello, silence};

/// It outlives any connection, and so does the work in its seats.
pub struct Follower {
    settings: Arc<Settings>,
    client: watch::Sender<Client>,
    seats: JoinSet<Result<()>>,
    by_turn: HashMap<wire::Turn, AbortHandle>,
}

fn outcome_of(seat: Result<Result<()>, JoinError>) -> Result<()> {
    match seat {
        Err(error) if error.is_cancelled() => Ok(()),
        seat => seat?,
    }
}

impl Follower {
    pub fn new(settings: Arc<Settings>, client: Client) -> Self {
        let client = watch::Sender::new(client);
        Self { settings, client, seats: JoinSet::new(), by_turn: HashMap::new() }
    }

    /// After a stop, a seat lasts until it has handed its work back.
    pub fn has_seats(&mut self) -> Result<bool> {
        while let Some(seat) = self.seats.try_join_next() {
            outcome_of(seat)?;
        }
        Ok(!self.seats.is_empty())
    }

    /// `own` is the worker's seat outside any queue, which keeps its times.
    pub async fn follow(
        &mut self,
        own: &mut Seat,
        client: Client,
        mut stream: Stream,
        mut lineup: wire::Lineup,
    ) -> Result<End> {
        self.client.send_replace(client);
        let lease = Duration::from_millis(lineup.lease_milliseconds.into());
        (own.last_heard, own.last_served) = (Instant::now(), Instant::now());
        if lineup.turns.is_empty() {
            say(&self.settings, "the queue is empty; waiting for a job");
        }
        loop {
            self.take_seats(own, &lineup);
            let is_stopping = own.stop.is_cancelled();
            if is_stopping && self.seats.is_empty() {
                return Ok(End::HandedBack);
            }
            tokio::select! {
                biased;
                message = stream.receive() => {
                    let Ok(Some(Message::Lineup(latest))) = message else {
                        return end_by_message(message);
                    };
                    (lineup, own.last_heard) = (latest, Instant::now());
                }
                Some(seat) = self.seats.join_next() => outcome_of(seat)?,
                () = own.stop.cancelled(), if !is_stopping => {}
                () = sleep_until(own.last_heard + lease) => return Ok(silence(lease)),
            }
        }
    }

    fn take_seats(&mut self, own: &Seat, lineup: &wire::Lineup) {
        let over = self.by_turn.extract_if(|turn, _| !lineup.turns.contains(turn));
        over.for_each(|(_, seat)| seat.abort());
        for turn in lineup.turns.iter().filter(|_| !own.stop.is_cancelled()) {
            self.by_turn.entry(turn.clone()).or_insert_with(|| {
                say(&self.settings, &format!("taking up the job {}", turn.job));
                let seat = Seat::new(own.pool.clone(), own.stop.clone(), turn.rank);
                let (settings, client) = (self.settings.clone(), self.client.subscribe());
                self.seats.spawn(keep_seat(seat, turn.job.clone(), settings, client))
            });
        }
    }
}

fn say(settings: &Settings, news: &str) {
    if !settings.is_quiet {
        tracing::info!("{news}");
    }
}

/// Only the lineup says that a job is over: one that has ended can be reopened.
async fn keep_seat(
    mut seat: Seat,
    job: String,
    settings: Arc<Settings>,
    mut clients: watch::Receiver<Client>,
) -> Result<()> {
    let mut backoff = Backoff::default();
    while !seat.stop.is_cancelled() || seat.has_work_to_hand_back()? {
        let (client, served_before) = (clients.borrow_and_update().clone(), seat.last_served);
        let attempt = async {
            let hello = wire::Hello { job: job.clone(), is_turn: true, ..hello(&settings) };
            match greet(client, seat.complete(hello)?).await? {
                Greeting::Job(stream, welcome) => seat.serve(stream, &welcome).await,
                Greeting::Queue(..) => bail!("the coordinator sent a lineup in place of a job"),
                Greeting::Ended(end) => Ok(end),
            }
        };
        let end = tokio::select! {
            end = attempt => end?,
            Ok(()) = clients.changed() => continue,
        };
        if let End::JobEnded(failure) = end
            && seat.workload.take().is_some()
        {
            match failure.is_empty() {
                true => say(&settings, &format!("the job {job} is done")),
                false => say(&settings, &format!("the job {job} ended without a total: {failure}")),
            }
        }
        backoff.pause(seat.last_served != served_before, &seat.stop).await;
    }
    Ok(())
}
