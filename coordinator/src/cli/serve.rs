//! `coordinator serve`.

use std::time::Duration;

use anyhow::Result;
use gapcount_program::{LogOptions, parse_time};
use gapcount_proto::wire::Progress;

use super::host::{Host, HostOptions};
use crate::catalog::Role;
use crate::display::show_progress;
use crate::queue::Runner;
use crate::state_directory::retract_finish;

/// Run the stored jobs in the order submitted, and stay up for more
///
/// Workers go from job to job. A job that fails is set aside, and `coordinator jobs` says why.
/// SIGTERM or Ctrl-C collects the workers' partial work and exits 0; the same command then resumes.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  coordinator serve --local                count on this machine
  coordinator serve                        then run `worker` on each node
  coordinator submit --frobenius 140..150  from another shell")]
pub struct Arguments {
    #[command(flatten)]
    host: HostOptions,
    /// Exit 0 once the queue has been empty for this long
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    idle_limit: Option<Duration>,
}

pub async fn run(arguments: Arguments, log: LogOptions) -> Result<()> {
    let Some(host) = Host::open(&arguments.host).await? else { return Ok(()) };
    host.close_after(serve(&host, arguments.idle_limit, log)).await?;
    tracing::info!("stopped; the queue is stored, and `coordinator serve` resumes it");
    Ok(())
}

async fn serve(host: &Host<'_>, idle_limit: Option<Duration>, log: LogOptions) -> Result<()> {
    let (options, listeners) = (host.options, host.options.addresses.bind()?);
    let mut store = host.store.lock().await?;
    for mut row in store.database.jobs().await?.into_iter().filter(|row| row.is_finished) {
        if store.check_imported(&mut row, options.late_double_check()).await? {
            retract_finish(&host.directory.access_file, &row);
        }
    }
    drop(store);

    let editor = host.editor(Role::Queue, &listeners).await?;
    let catalog = &editor.catalog;
    tracing::info!("jobs in the queue of {}: {}", host.location, catalog.queue().len());
    let runner = Runner {
        editor: editor.clone(),
        directory: host.directory.clone(),
        settings: options.settings(),
        simd: options.simd,
        idle_limit,
        stop: host.stop.clone(),
    };
    let runs = runner.begin().await?;
    let site = host.listen(listeners, &editor).await?;
    host.invite(&site, catalog, log);
    let first = || {
        let job = catalog.running().into_iter().next()?;
        Some(Progress { id: job.row.name(), ..job.monitor.progress_without_count() })
    };
    let outcome = tokio::select! {
        outcome = runner.serve(runs) => outcome,
        Err(error) = host.work_locally(&site, catalog) => Err(error),
        () = show_progress(first, log.is_interactive()) => unreachable!("it never ends"),
    };
    site.wait_for_dismissals().await;
    host.leave(outcome)
}
