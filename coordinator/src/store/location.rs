//! Where a database is. Nothing here ever prints a password.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use gapcount_program::usage;

use super::postgres::Servers;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

#[derive(Clone)]
pub enum Location {
    Postgres(Servers),
    Sqlite(PathBuf),
}

impl Location {
    /// Reads `--database`. Without it the database is a file in the state directory.
    pub fn new(url: Option<&str>, state_directory: &Path) -> Result<Self> {
        let Some(url) = url.map(str::trim).filter(|url| !url.is_empty()) else {
            return Ok(Self::file(state_directory.join("gapcount.sqlite")));
        };
        match url.split_once(':') {
            Some(("postgres" | "postgresql", rest)) if rest.starts_with("//") => {
                Servers::parse(&rest[2..]).map(Self::Postgres)
            }
            Some(("sqlite", path)) if !path.contains('?') && !path.contains(":memory:") => {
                let path = std::path::absolute(path.strip_prefix("//").unwrap_or(path));
                path.map(Self::file).map_err(|_| usage("give the file's name: sqlite:PATH"))
            }
            _ => Err(usage(
                "--database (or DATABASE_URL) must be postgres://USER:PASSWORD@HOST:PORT/NAME \
                 or sqlite:PATH",
            )),
        }
    }

    /// SQLite keeps its log beside the file that a link leads to, so the owner file goes there too.
    pub fn file(mut path: PathBuf) -> Self {
        for _ in 0..MOST_LINKS {
            let Ok(target) = path.read_link() else { break };
            path.pop();
            path.push(target);
        }
        Self::Sqlite(path)
    }

    pub fn require(&self) -> Result<()> {
        ensure!(
            !self.is_missing(),
            "there is no database at {self}; begin with `coordinator start --genus G` or \
             `coordinator submit`, or name one with --database"
        );
        Ok(())
    }

    /// Whether it is a file that is not there.
    pub fn is_missing(&self) -> bool {
        matches!(self, Self::Sqlite(path) if !path.exists())
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Postgres(servers) => servers.fmt(formatter),
            Self::Sqlite(path) => path.display().fmt(formatter),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(url: &str) -> Result<String, String> {
        let location = Location::new(Some(url), Path::new("/state"));
        location.map(|location| location.to_string()).map_err(|error| format!("{error:#}"))
    }

    #[test]
    fn urls_are_shown_without_credentials() {
        assert_eq!(shown("postgres://u:secret@db:5/runs").unwrap(), "postgres://db:5/runs");
        assert_eq!(shown("postgresql://db:5/r?password=secret").unwrap(), "postgres://db:5/r");
        assert_eq!(
            shown("postgres://u@a:1,[::1]:2,c/r").unwrap(),
            "postgres://a:1,[::1]:2,c:5432/r"
        );
        for socket in ["postgres://u@/r?host=/run/pg&port=5", "postgres://%2Frun%2Fpg:5/r"] {
            assert_eq!(shown(socket).unwrap(), "postgres://[/run/pg]:5/r");
        }
        assert_eq!(shown("sqlite:///data/a b.db").unwrap(), "/data/a b.db");
        assert_eq!(shown("").unwrap(), "/state/gapcount.sqlite");
    }

    #[test]
    fn a_malformed_url_is_not_quoted() {
        for url in [
            "postgres://u:12/secret@db/runs",
            "postgres://u:12#secret@db/runs",
            "postgres://u:secret@db:port/runs",
            "postgres://db/runs?sslmode=secret",
            "postgres://db/runs?pasword=secret",
            "postgres://db/runs?secret",
            "postgres://u:12?secret@db/runs?a=b",
            "postgres://u:12?secret=a@db/runs",
            "mysql://u:secret@db/runs",
            "host=db password=secret",
            "sqlite::memory:",
            "sqlite:",
        ] {
            assert!(!shown(url).unwrap_err().contains("secret"), "{url}");
        }
    }
}
