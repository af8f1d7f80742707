//! Keeps a worker that follows the queue told of which jobs run.

use gapcount_proto::HEARTBEATS_PER_LEASE;
use gapcount_proto::wire::{self, coordinator_message::Message};
use tokio::time::timeout;

use crate::catalog::{Catalog, RunningJob};
use crate::messages::Link;

/// Runs until it is dropped.
pub async fn tell(catalog: &Catalog, link: &Link) {
    let (mut running, lease) = (catalog.watch_running(), catalog.lease());
    loop {
        let turn = |job: &RunningJob| wire::Turn { job: job.row.name(), rank: job.row.rank() };
        let turns = running.borrow_and_update().iter().map(turn).collect();
        let lease_milliseconds = lease.as_millis() as u32;
        link.send(Message::Lineup(wire::Lineup { turns, lease_milliseconds }));
        let _ = timeout(lease / HEARTBEATS_PER_LEASE, running.changed()).await;
    }
}
