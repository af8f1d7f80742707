//! `coordinator backup`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gapcount_program::{describe, usage};
use gapcount_proto::wire::CopyDatabaseRequest;
use tempfile::NamedTempFile;

use super::remote::receive_file;
use super::source::SourceOptions;
use crate::store::Location;

const CANNOT_WRITE: &str = "cannot write the backup";
const USE_PG_DUMP: &str = "the database is Postgres; back it up with `pg_dump`, at any time";

/// Copy the SQLite database, with every job, to one new file
///
/// This works while a coordinator runs, after it has stopped, and after it was killed. To go on
/// from the copy, name it with --database sqlite:FILE.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  coordinator backup monday.sqlite")]
pub struct Arguments {
    /// The file to make
    file: PathBuf,
    #[command(flatten)]
    source: SourceOptions,
}

pub async fn run(Arguments { file, source }: Arguments) -> Result<()> {
    let source = source.source()?;
    ensure!(!file.exists(), usage(format!("{} exists; name a new file", file.display())));
    let folder = std::path::absolute(&file)?.parent().map_or_else(PathBuf::new, Path::to_owned);
    // Only a whole copy gets the name.
    let mut copy = NamedTempFile::new_in(folder).context(CANNOT_WRITE)?;
    let database = match source.reach().await {
        Ok(mut remote) => {
            let reply = remote.client.copy_database(CopyDatabaseRequest {}).await;
            ensure!(receive_file(reply, &mut copy, CANNOT_WRITE).await?, usage(USE_PG_DUMP));
            remote.description.database
        }
        Err(absence) => {
            source.require_queues_database(&describe(&absence)).await?;
            ensure!(matches!(source.location, Location::Sqlite(_)), usage(USE_PG_DUMP));
            source.read_database(async |database| database.copy_to(copy.path()).await).await?;
            source.location.to_string()
        }
    };
    copy.as_file().sync_all().context(CANNOT_WRITE)?;
    copy.persist_noclobber(&file).context(CANNOT_WRITE)?;
    tracing::info!("{database} is copied to {}", file.display());
    Ok(())
}
