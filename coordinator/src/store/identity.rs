//! Which database a location leads to. Its text does not say: one URL leads two roles to two schemas,
//! and two URLs can lead to the same tables.

use std::os::unix::fs::MetadataExt;
use std::path::Path;

use anyhow::Result;
use gapcount_proto::wire::StoreId;

use super::owner_file::OwnerFile;
use super::sql::text;
use super::{Database, Location};

/// A restored dump differs in at least one of these.
const POSTGRES_PLACE: &str = "SELECT concat_ws('/', \
    (SELECT system_identifier FROM pg_control_system()), \
    (SELECT oid FROM pg_database WHERE datname = current_database()), to_regclass('store')::oid)";

fn file_place(path: &Path) -> Result<String> {
    Ok(path.metadata()?.ino().to_string())
}

impl Database {
    /// Empty for a database of an earlier format, which no coordinator of this release has open.
    pub async fn name(&mut self) -> Result<String> {
        match self.format {
            ..4 => Ok(String::new()),
            _ => self.text("SELECT name FROM store").await,
        }
    }

    pub(super) async fn id(&mut self, location: &Location) -> Result<StoreId> {
        let place = match location {
            Location::Postgres(_) => self.text(POSTGRES_PLACE).await?,
            Location::Sqlite(path) => file_place(path)?,
        };
        Ok(StoreId { name: self.name().await?, place })
    }

    async fn text(&mut self, statement: &str) -> Result<String> {
        Ok(self.sql.all(statement, vec![], |row| text(row, 0)).await?.concat())
    }
}

impl Location {
    /// The ID of a database that a coordinator may have open. A SQLite file is locked then, so its
    /// owner file repeats the name.
    pub async fn id_in_use(&self) -> Result<StoreId> {
        match self {
            Self::Postgres(_) => Database::read(self, async |it| it.id(self).await).await,
            Self::Sqlite(_) if self.is_missing() => Ok(StoreId::default()),
            Self::Sqlite(path) => {
                Ok(StoreId { name: OwnerFile::store_name(path), place: file_place(path)? })
            }
        }
    }
}
