//! What `start` and `serve` share: owning the state directory and the database, listening, and
//! leaving in order.

mod addresses;
mod options;

use std::future::pending;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use gapcount::cluster::default_threads;
use gapcount_proto::MAX_THREADS;
use gapcount_proto::access::{self, host_name};
use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

use crate::catalog::{Catalog, Circumstances, Role};
use crate::open_files::FileBudget;
use crate::queue::Desk;
use crate::state_directory::StateDirectory;
use crate::store::{Fatal, Location, SharedStore, Store, cannot_use};
use crate::{http, rpc};
pub use addresses::Listeners;
pub use options::HostOptions;

/// A stop ends by then even if the database hangs. What is not committed is not acknowledged.
const TIME_TO_STOP: Duration = Duration::from_secs(8);
/// For the last message to reach the workers.
const TIME_FOR_DISMISSALS: Duration = Duration::from_secs(1);

pub struct Host<'a> {
    pub options: &'a HostOptions,
    pub location: Location,
    pub directory: Arc<StateDirectory>,
    pub store: SharedStore,
    pub stop: CancellationToken,
}

/// A coordinator that listens.
pub struct Site {
    pub address: access::Location,
    pub visits: http::Visits,
    connections: TaskTracker,
}

impl Site {
    pub async fn wait_for_dismissals(&self) {
        self.connections.close();
        let _ = timeout(TIME_FOR_DISMISSALS, self.connections.wait()).await;
    }
}

impl<'a> Host<'a> {
    /// `None` if a stop comes first.
    pub async fn open(options: &'a HostOptions) -> Result<Option<Self>> {
        let (directory, location) = options.database.resolve()?;
        let stop = gapcount_program::stop_request(options.time_limit)?;
        let directory = StateDirectory::open(&directory).await?.into();
        let Some(store) = stop.run_until_cancelled(Store::acquire(&location)).await else {
            return Ok(None);
        };
        Ok(Some(Self { options, location, directory, store: SharedStore::new(store?), stop }))
    }

    /// Closes the database after `work`. False if that had to be cut short after a stop.
    pub async fn close_after(&self, work: impl Future<Output = Result<()>>) -> Result<bool> {
        let out_of_time = async {
            self.stop.cancelled().await;
            sleep(TIME_TO_STOP).await;
        };
        let outcome = tokio::select! {
            outcome = work => outcome.map(|()| true).map_err(Fatal::recognise),
            () = out_of_time => Ok(false),
        };
        let is_fatal = outcome.as_ref().is_err_and(|error| error.is::<Fatal>());
        match self.store.take() {
            Some(store) if is_fatal => store.abandon(),
            Some(store) => drop(timeout(TIME_TO_STOP, store.close()).await),
            None => {}
        }
        if is_fatal { outcome.with_context(|| cannot_use(&self.location)) } else { outcome }
    }

    pub async fn desk(&self, role: Role, listeners: &Listeners) -> Result<Desk> {
        let path = self.directory.access_file.display().to_string();
        let is_plain = path.chars().all(|c| c.is_ascii_alphanumeric() || "/._-".contains(c));
        let path = if is_plain { path } else { format!("'{}'", path.replace('\'', r"'\''")) };
        let address = &listeners.location.address;
        let circumstances = Circumstances {
            role,
            database: self.location.to_string(),
            lease: self.options.lease,
            worker_command: format!("worker --connect {address} --access-file {path}"),
        };
        let catalog = Catalog::open(self.store.clone(), circumstances).await?;
        Ok(Desk::new(catalog, self.directory.access_file.clone()))
    }

    pub async fn listen(&self, listeners: Listeners, desk: &Desk) -> Result<Site> {
        let (Listeners { grpc, http, location }, budget) = (listeners, FileBudget::claim());
        let connections = rpc::serve(grpc, &self.directory, desk.clone(), budget).await?;
        let visits = http::serve(http, desk.catalog.clone(), budget.http_connections);
        let queue = desk.catalog.is_queue().then(|| self.location.to_string());
        self.directory.announce_start(location.clone(), queue)?;
        Ok(Site { address: location, visits, connections })
    }

    pub fn invite(&self, site: &Site, catalog: &Catalog) {
        let access::Location { address, http_address, .. } = &site.address;
        tracing::info!("workers connect to {address}; progress is at http://{http_address}/");
        if !self.options.local {
            tracing::info!("{}", catalog.invitation());
        }
    }

    /// Ends only if the worker fails.
    pub async fn work_locally(&self, site: &Site) -> Result<()> {
        if self.options.local {
            let threads = (default_threads() as u32).min(MAX_THREADS);
            let settings = gapcount_worker::Settings {
                address: Some(site.address.local_address.clone()),
                access_file: self.directory.access_file.clone(),
                host: host_name(),
                threads: self.options.threads.unwrap_or(threads),
                simd: self.options.simd,
                jobs: Vec::new(),
                give_up_after: Duration::MAX,
                idle_limit: None,
                is_quiet: true,
                hook: None,
            };
            tokio::spawn(gapcount_worker::work(settings, self.stop.clone())).await??;
        }
        pending().await
    }

    /// After a takeover the address in the file is the new coordinator's.
    pub fn leave(&self, outcome: Result<()>) -> Result<()> {
        if !outcome.as_ref().is_err_and(|error| error.is::<Fatal>()) {
            self.directory.announce_stop();
        }
        outcome
    }
}
