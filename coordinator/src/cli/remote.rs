//! The running coordinator, as a command reaches it.

use std::io::Write;
use std::sync::Once;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use gapcount_program::usage;
use gapcount_proto::PROTOCOL;
use gapcount_proto::access::Access;
use gapcount_proto::client::{Client, connect_command, root_cause};
use gapcount_proto::wire::{self, Description, FilePiece, JobEntry};
use tonic::{Code, Response, Status, Streaming};

use super::choice::JobChoice;

const TIME_TO_DESCRIBE: Duration = Duration::from_secs(10);

pub struct Remote {
    pub client: Client,
    pub description: Description,
}

impl Remote {
    pub async fn connect(address: &str, access: &Access) -> Result<Self> {
        let mut client = connect_command(address, access).await.map_err(|why| anyhow!("{why}"))?;
        let asking = client.describe(wire::DescribeRequest {});
        let release = match tokio::time::timeout(TIME_TO_DESCRIBE, asking).await {
            Err(_) => bail!("no answer"),
            Ok(Err(status)) if status.code() == Code::Unimplemented => "an older release".into(),
            Ok(reply) => match answer(reply)? {
                description if description.protocol == PROTOCOL => {
                    return Ok(Self { client, description });
                }
                other => format!("release {}", other.release),
            },
        };
        let cause = format!(
            "the running coordinator is of {release}, with another protocol than this one ({}); \
             install the same release on both",
            env!("CARGO_PKG_VERSION")
        );
        // The command may go on to read the database, as if no coordinator ran.
        static SAY_ONCE: Once = Once::new();
        SAY_ONCE.call_once(|| tracing::warn!("{cause}"));
        bail!(cause)
    }

    pub async fn job_list(&mut self) -> Result<wire::JobList> {
        answer(self.client.list_jobs(wire::ListJobsRequest {}).await)
    }

    pub async fn choose(&mut self, choice: &JobChoice) -> Result<JobEntry> {
        choice.among(self.job_list().await?.jobs, |entry| &entry.job)
    }

    /// An empty ID stands for the current job.
    pub async fn progress(&mut self, id: String) -> Result<wire::Progress> {
        answer(self.client.get_progress(wire::GetProgressRequest { id }).await)
    }
}

/// False if the coordinator makes no copies, as of Postgres.
pub async fn receive_file(
    reply: Result<Response<Streaming<FilePiece>>, Status>,
    file: &mut impl Write,
    cannot_write: &'static str,
) -> Result<bool> {
    let mut pieces = match reply {
        Err(status) if status.code() == Code::Unimplemented => return Ok(false),
        reply => answer(reply)?,
    };
    while let Some(piece) = pieces.message().await.map_err(refusal)? {
        file.write_all(&piece.bytes).context(cannot_write)?;
    }
    Ok(true)
}

pub fn answer<T>(reply: Result<Response<T>, Status>) -> Result<T> {
    reply.map(Response::into_inner).map_err(refusal)
}

fn refusal(status: Status) -> anyhow::Error {
    match status.code() {
        // A status with a source was made here, from a failure of the transport.
        _ if std::error::Error::source(&status).is_some() => anyhow!(
            "the coordinator has stopped answering ({}); `coordinator jobs` shows what it has done",
            root_cause(&status)
        ),
        Code::InvalidArgument => usage(status.message()),
        Code::Aborted => anyhow!("{}", status.message()),
        _ => anyhow!("the coordinator cannot answer: {}", status.message()),
    }
}
