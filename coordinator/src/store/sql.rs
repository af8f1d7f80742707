//! One connection, and the few forms of statement that both databases take alike.

use std::fmt::Write;
use std::time::Duration;

use anyhow::{Result, anyhow};
use sqlx::any::{AnyArguments, AnyRow};
use sqlx::query::Query;
use sqlx::{Any, AnyConnection, AssertSqlSafe, Connection, Row};
use tokio_stream::StreamExt;

/// A connection that says nothing for this long counts as lost.
pub const PATIENCE: Duration = Duration::from_secs(45);

/// For a statement that goes through all the results of a job.
pub const PATIENCE_FOR_ALL_RESULTS: Duration = Duration::from_secs(3600);

/// Statements take a power of two of rows up to this, so that few need preparing.
const MOST_ROWS: usize = 64;
/// Larger values get a statement each, since Postgres reads no message above 1 GB.
const MOST_BYTES_AMONG_OTHERS: usize = 1 << 20;

#[derive(Clone)]
pub enum Parameter {
    Integer(i64),
    Text(String),
    Bytes(Vec<u8>),
}

impl From<u64> for Parameter {
    fn from(number: u64) -> Self {
        Self::Integer(number.cast_signed())
    }
}

impl From<&str> for Parameter {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

/// Reads what `Parameter::from` wrote.
pub fn number(row: &AnyRow, column: usize) -> Result<u64> {
    Ok(row.try_get::<i64, _>(column)?.cast_unsigned())
}

pub fn text(row: &AnyRow, column: usize) -> Result<String> {
    Ok(row.try_get(column)?)
}

pub struct Sql {
    pub connection: AnyConnection,
    pub patience: Duration,
}

/// `statement` is always the program's own text. Data goes in `values`.
fn query(statement: &str, values: Vec<Parameter>) -> Query<'static, Any, AnyArguments> {
    let query = sqlx::query(AssertSqlSafe(statement.to_owned()));
    values.into_iter().fold(query, |query, value| match value {
        Parameter::Integer(number) => query.bind(number),
        Parameter::Text(text) => query.bind(text),
        Parameter::Bytes(bytes) => query.bind(bytes),
    })
}

async fn within<T>(patience: Duration, step: impl Future<Output = T>) -> Result<T> {
    let answer = tokio::time::timeout(patience, step).await;
    answer.map_err(|_| anyhow!("no answer in {} seconds", patience.as_secs()))
}

/// `$1, $2` for `start` 0 and `count` 2.
fn placeholders(start: usize, count: usize) -> String {
    let mut list = format!("${}", start + 1);
    for place in start + 2..=start + count {
        let _ = write!(list, ", ${place}");
    }
    list
}

fn next_chunk(rows_left: usize) -> Option<usize> {
    rows_left.min(MOST_ROWS).checked_ilog2().map(|power| 1 << power)
}

impl Sql {
    pub async fn connect(url: &str) -> Result<Self> {
        sqlx::any::install_default_drivers();
        let connection = within(PATIENCE, AnyConnection::connect(url)).await??;
        Ok(Self { connection, patience: PATIENCE })
    }

    pub async fn script(&mut self, statements: &'static str) -> Result<()> {
        within(self.patience, sqlx::raw_sql(statements).execute(&mut self.connection)).await??;
        Ok(())
    }

    /// Gives the number of rows changed.
    pub async fn execute(&mut self, statement: &str, values: Vec<Parameter>) -> Result<u64> {
        let step = query(statement, values).execute(&mut self.connection);
        Ok(within(self.patience, step).await??.rows_affected())
    }

    /// Streams the rows, so that there may be any number.
    pub async fn each(
        &mut self,
        statement: &str,
        values: Vec<Parameter>,
        mut take: impl FnMut(&AnyRow) -> Result<()>,
    ) -> Result<()> {
        let mut rows = query(statement, values).fetch(&mut self.connection);
        while let Some(row) = within(self.patience, rows.next()).await? {
            take(&row?)?;
        }
        Ok(())
    }

    pub async fn all<T>(
        &mut self,
        statement: &str,
        values: Vec<Parameter>,
        read: impl Fn(&AnyRow) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        self.each(statement, values, |row| read(row).map(|item| items.push(item))).await?;
        Ok(items)
    }

    /// The first column of the first row, or 0 if there is none.
    pub async fn number(&mut self, statement: &str, values: Vec<Parameter>) -> Result<u64> {
        let numbers = self.all(statement, values, |row| number(row, 0)).await?;
        Ok(numbers.first().copied().unwrap_or(0))
    }

    /// `table` names the columns too: `machines (id, host)`.
    pub async fn insert<const COLUMNS: usize>(
        &mut self,
        table: &str,
        rows: Vec<[Parameter; COLUMNS]>,
    ) -> Result<()> {
        let is_large = |value: &Parameter| matches!(value, Parameter::Bytes(bytes) if bytes.len() > MOST_BYTES_AMONG_OTHERS);
        let most = if rows.iter().flatten().any(is_large) { 1 } else { MOST_ROWS };
        let mut rows = rows.into_iter();
        while let Some(count) = next_chunk(rows.len().min(most)) {
            let tuples: Vec<_> =
                (0..count).map(|row| placeholders(row * COLUMNS, COLUMNS)).collect();
            let statement = format!("INSERT INTO {table} VALUES ({})", tuples.join("), ("));
            let values = rows.by_ref().take(count).flatten().collect();
            self.execute(&statement, values).await?;
        }
        Ok(())
    }

    /// Deletes rows of one job, and gives their number.
    pub async fn delete(&mut self, table: &str, job: u64, mut ids: &[u64]) -> Result<u64> {
        let mut deleted = 0;
        while let Some(count) = next_chunk(ids.len()) {
            let statement = format!(
                "DELETE FROM {table} WHERE job = $1 AND id IN ({})",
                placeholders(1, count)
            );
            let values = [&job].into_iter().chain(&ids[..count]).map(|&id| id.into()).collect();
            deleted += self.execute(&statement, values).await?;
            ids = &ids[count..];
        }
        Ok(deleted)
    }
}
