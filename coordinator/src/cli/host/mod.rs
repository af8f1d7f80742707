//! What `start` and `serve` share: owning the state directory and the database, listening, and
//! leaving in order.

mod addresses;
mod options;

use std::future::pending;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use gapcount::cluster::default_threads;
use gapcount_program::{LogOptions, describe};
use gapcount_proto::MAX_THREADS;
use gapcount_proto::access::{self, host_name};
use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

use crate::catalog::{Catalog, CatalogSettings, Role, RunningJob};
use crate::open_files::FileBudget;
use crate::queue::QueueEditor;
use crate::state_directory::StateDirectory;
use crate::store::{Fatal, Location, Purpose, SharedStore, Store, cannot_use};
use crate::{http, rpc};
pub use addresses::Listeners;
pub use options::HostOptions;

/// A stop ends by then even if the database hangs. What is not committed is not acknowledged.
const TIME_TO_STOP: Duration = Duration::from_secs(8);
/// For the last message to reach the workers.
const TIME_FOR_DISMISSALS: Duration = Duration::from_secs(1);
/// For the workers that a finding has sent away.
const TIME_TO_COME_BACK: Duration = Duration::from_secs(10);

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
    page: http::Guard,
    pub visits: http::Visits,
    connections: TaskTracker,
}

impl Site {
    /// Only a person at a terminal is shown the token.
    pub fn where_page_is(&self, log: LogOptions) -> String {
        match log.is_interactive() || self.page.secret.is_none() {
            true => self.page.link(),
            false => format!(
                "http://{}/, and `coordinator status` prints the link with its token",
                self.page.address
            ),
        }
    }

    pub async fn wait_for_dismissals(&self) {
        self.connections.close();
        let _ = timeout(TIME_FOR_DISMISSALS, self.connections.wait()).await;
    }
}

impl<'a> Host<'a> {
    /// `None` if a stop comes first.
    pub async fn open(options: &'a HostOptions) -> Result<Option<Self>> {
        let source = options.database.source()?;
        let (claim, location) = (source.claim(Purpose::Coordinate), source.location);
        let stop = gapcount_program::stop_request(options.time_limit)?;
        let directory = StateDirectory::open(&source.directory).await?.into();
        let Some(store) = stop.run_until_cancelled(Store::acquire(&location, claim)).await else {
            return Ok(None);
        };
        let mut store = store?;
        for name in &options.forgive {
            store.forgive(name).await?;
        }
        Ok(Some(Self { options, location, directory, store: SharedStore::new(store), stop }))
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

    pub async fn editor(&self, role: Role, listeners: &Listeners) -> Result<QueueEditor> {
        let path = self.directory.access_file.to_string_lossy();
        let path = shlex::try_quote(&path)?;
        let address = &listeners.location.address;
        let settings = CatalogSettings {
            role,
            database: self.location.to_string(),
            lease: self.options.lease,
            worker_command: format!("worker --connect {address} --access-file {path}"),
        };
        let catalog = Catalog::new(self.store.clone(), settings);
        catalog.refresh().await?;
        Ok(QueueEditor::new(catalog, self.directory.access_file.clone()))
    }

    pub async fn listen(&self, listeners: Listeners, editor: &QueueEditor) -> Result<Site> {
        let (Listeners { grpc, http, location }, budget) = (listeners, FileBudget::claim());
        let tokens = rpc::TokenCheck::new(self.directory.access_file.clone());
        let page = http::Guard {
            address: location.http_address.clone(),
            secret: (!self.options.addresses.http_open).then(|| tokens.secret()),
            host_names: self.options.addresses.http_host_names(),
        };
        let connections =
            rpc::serve(grpc, &self.directory, editor.clone(), tokens, page.clone(), budget).await?;
        let visits =
            http::serve(http, editor.catalog.clone(), page.clone(), budget.http_connections);
        let queue = editor
            .catalog
            .is_queue()
            .then(|| (self.location.to_string(), self.store.id.name.clone()));
        self.directory.announce_start(location.clone(), queue)?;
        Ok(Site { address: location, page, visits, connections })
    }

    pub fn invite(&self, site: &Site, catalog: &Catalog, log: LogOptions) {
        let (address, page) = (&site.address.address, site.where_page_is(log));
        tracing::info!("workers connect to {address}; progress is at {page}");
        if !self.options.local {
            tracing::info!("{}", catalog.invitation());
        }
    }

    /// Ends only if the worker fails. If this host is barred, the other workers are still served.
    pub async fn work_locally(&self, site: &Site, catalog: &Catalog) -> Result<()> {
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
            match tokio::spawn(gapcount_worker::work(settings, self.stop.child_token())).await? {
                Err(error) if error.is::<gapcount_worker::Barred>() => {
                    tracing::error!("--local counts no more: {}", describe(&error));
                    self.wait_until_deserted(catalog).await;
                    return Err(error);
                }
                ended => ended?,
            }
        }
        pending().await
    }

    /// A queue stays up for workers to come. One job has nothing to wait for once none is left.
    async fn wait_until_deserted(&self, catalog: &Catalog) {
        let has_workers = |job: &RunningJob| !job.monitor.figures().workers.is_empty();
        let mut last_seen = Instant::now();
        // A finding sends every worker away for a moment.
        while catalog.is_queue() || last_seen.elapsed() < TIME_TO_COME_BACK {
            sleep(Duration::from_millis(100)).await;
            if catalog.running().iter().any(|job| has_workers(job) || job.monitor.figures().is_done)
            {
                last_seen = Instant::now();
            }
        }
    }

    /// After a takeover the address in the file is the new coordinator's.
    pub fn leave(&self, outcome: Result<()>) -> Result<()> {
        if !outcome.as_ref().is_err_and(|error| error.is::<Fatal>()) {
            self.directory.announce_stop();
        }
        outcome
    }
}
