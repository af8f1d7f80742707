//! The jobs that a coordinator can show.

use std::sync::Arc;
use std::time::Duration;

use gapcount::cluster::job_name;

use crate::monitor::Monitor;

#[derive(Clone)]
pub struct Catalog {
    monitor: Monitor,
    worker_command: Arc<str>,
    lease: Duration,
}

impl Catalog {
    pub fn new(monitor: Monitor, worker_command: String, lease: Duration) -> Self {
        Self { monitor, worker_command: worker_command.into(), lease }
    }

    /// Of the job with this ID, or with none of the current one.
    pub async fn monitor(&self, id: Option<&str>) -> anyhow::Result<Option<Monitor>> {
        let is_meant = id.is_none_or(|id| id == job_name(&self.monitor.job().id()));
        Ok(is_meant.then(|| self.monitor.clone()))
    }

    /// It names the access file, and holds no secret.
    pub fn worker_command(&self) -> &str {
        &self.worker_command
    }

    pub fn lease(&self) -> Duration {
        self.lease
    }
}
