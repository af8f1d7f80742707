//! Other programs' tables. `DATABASE_URL` often names another application's database.

use anyhow::{Result, bail};

use super::sql::text;
use super::{Claim, Database};

const OUR_TABLES: [&str; 10] = [
    "checkpoints",
    "failures",
    "findings",
    "imported",
    "jobs",
    "machines",
    "owner",
    "results",
    "store",
    "tasks",
];

const SQLITE_TABLES: &str = "SELECT name FROM sqlite_master WHERE tbl_name <> '_sqlx_migrations'";

/// The tables of our schema, by their bare names. A role without a schema of its own may be that of
/// an application which keeps its tables in other schemas, so those count for `public`. What an
/// extension brings, and other roles' gapcount tables, are no sign of one.
const POSTGRES_TABLES: &str = "SELECT c.oid::regclass::text FROM pg_class c \
    JOIN pg_namespace n ON n.oid = c.relnamespace \
    WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND c.relname <> '_sqlx_migrations' \
    AND NOT EXISTS (SELECT FROM pg_depend d \
        WHERE d.classid = 'pg_class'::regclass AND d.objid = c.oid AND d.deptype = 'e') \
    AND (n.nspname = current_schema() OR current_schema() = 'public' \
        AND n.nspname !~ '^pg_|^information_schema$' \
        AND NOT EXISTS (SELECT FROM pg_class o WHERE o.relnamespace = n.oid AND o.relname = 'recounts')) \
    ORDER BY 1";

pub const OWN_PLACE: &str = "give gapcount a database or a schema of its own";

impl Database {
    /// Comes before the first tables are made.
    pub(super) async fn check_neighbours(&mut self, claim: Claim) -> Result<()> {
        let statement = if self.is_sqlite { SQLITE_TABLES } else { POSTGRES_TABLES };
        let tables = self.sql.all(statement, vec![], |row| text(row, 0)).await?;
        let Some(first) = tables.first() else { return Ok(()) };
        if self.is_sqlite {
            bail!("it belongs to another program; name a new file");
        }
        if !claim.may_join_other_tables {
            bail!(
                "DATABASE_URL leads to another program's tables, such as {first:?}; unset it, or \
                 {OWN_PLACE}. To make gapcount's tables there all the same, give the URL once with \
                 --database"
            );
        }
        match tables.iter().find(|table| OUR_TABLES.contains(&table.as_str())) {
            Some(table) => bail!("another program has a table {table:?} there; {OWN_PLACE}"),
            None => Ok(()),
        }
    }
}
