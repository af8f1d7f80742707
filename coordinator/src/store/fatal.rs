//! Tells the failures that end a run from those that only pause it.

use std::fmt;

use anyhow::anyhow;
use sqlx::sqlite::SqliteError;

pub const IN_USE: &str =
    "stop that one or let it finish (`coordinator status` shows how far it is)";
const RESTORE: &str = "restore a backup, or move it away to count afresh";
const POSTGRES_TOO_MANY_CONNECTIONS: &str = "53300";
const SQLITE_CORRUPT: i32 = 11;
const SQLITE_NOT_A_DATABASE: i32 = 26;

/// A failure of the database that waiting cannot cure.
#[derive(Debug)]
pub enum Fatal {
    /// Of one job's rows.
    Damage(String),
    /// Of the whole file, which must not be written to.
    BrokenFile(String),
    Other(String),
}

impl Fatal {
    pub fn damage(what: impl fmt::Display) -> Self {
        Self::Damage(what.to_string())
    }

    pub fn cause(&self) -> &str {
        let (Self::Damage(cause) | Self::BrokenFile(cause) | Self::Other(cause)) = self;
        cause
    }

    pub(super) fn deposed() -> Self {
        Self::Other("another coordinator has taken it over, so this one stops".to_owned())
    }

    /// Marks SQLite's own reports of damage as fatal too.
    pub fn recognise(error: anyhow::Error) -> anyhow::Error {
        match sqlite_code(&error) {
            Some(SQLITE_CORRUPT | SQLITE_NOT_A_DATABASE) => {
                anyhow!(Self::BrokenFile(error.root_cause().to_string()))
            }
            _ => error,
        }
    }
}

impl fmt::Display for Fatal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Damage(what) | Self::BrokenFile(what) => {
                write!(formatter, "it is damaged ({what}); {RESTORE}")
            }
            Self::Other(cause) => formatter.write_str(cause),
        }
    }
}

impl std::error::Error for Fatal {}

/// Whether others have the database now, so that a later try may succeed.
pub fn is_busy(error: &anyhow::Error) -> bool {
    gapcount_program::describe(error).contains(IN_USE)
        || server_code(error).is_some_and(|code| code == POSTGRES_TOO_MANY_CONNECTIONS)
}

/// Whether a server has answered, and will not have this role, database or statement. Class 57 is
/// that of a server which is starting or stopping.
pub fn is_refusal(error: &anyhow::Error) -> bool {
    server_code(error).is_some_and(|code| !code.starts_with("57"))
}

fn server_code(error: &anyhow::Error) -> Option<String> {
    Some(error.downcast_ref::<sqlx::Error>()?.as_database_error()?.code()?.into_owned())
}

pub fn sqlite_code(error: &anyhow::Error) -> Option<i32> {
    let error = error.downcast_ref::<sqlx::Error>()?.as_database_error()?;
    error.try_downcast_ref::<SqliteError>()?;
    error.code()?.parse::<i32>().ok().map(|extended| extended & 0xff)
}
