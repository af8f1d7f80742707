//! A throwaway Postgres server, in a temporary directory and on a free port of loopback.

use std::io::Write;
use std::net::TcpListener;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io, thread};

use tempfile::TempDir;

use crate::process::{Process, Signal};

/// The server ignores it. Tests check that it never reaches a log.
pub const PASSWORD: &str = "hunter2";
/// Postgres refuses to run as root, so root runs it as `nobody`.
const NOBODY: u32 = 65534;

pub struct Postgres {
    server: Option<Process>,
    programs: PathBuf,
    directory: TempDir,
    pub port: u16,
}

/// Debian and Red Hat keep the server's programs off the PATH.
fn find_programs() -> Option<PathBuf> {
    let versions =
        ["/usr/lib/postgresql", "/usr"].into_iter().flat_map(fs::read_dir).flatten().flatten();
    let packaged = versions.map(|entry| entry.path().join("bin")).filter(|path| {
        let path = path.to_string_lossy();
        path.contains("postgresql") || path.contains("pgsql")
    });
    let path = env::var_os("PATH").unwrap_or_default();
    let mut places: Vec<PathBuf> = packaged.chain(env::split_paths(&path)).collect();
    if let Some(chosen) = env::var_os("GAPCOUNT_TEST_POSTGRES") {
        places = vec![chosen.into()];
    }
    places
        .into_iter()
        .find(|place| ["initdb", "postgres"].iter().all(|name| place.join(name).is_file()))
}

pub fn free_port() -> u16 {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

impl Postgres {
    /// `None`, said aloud, if its programs are not installed. In CI that is a failure.
    pub fn new() -> Option<Self> {
        let Some(programs) = find_programs() else {
            let cause =
                "Postgres is not installed (or name its bin directory in GAPCOUNT_TEST_POSTGRES)";
            assert!(
                env::var_os("CI").is_none_or(|value| value.is_empty()),
                "{cause}, and CI may not skip"
            );
            // The test harness captures `eprintln!`, but not this.
            let _ = writeln!(
                io::stderr(),
                "SKIPPED {}: {cause}",
                thread::current().name().unwrap_or_default()
            );
            return None;
        };
        let directory = TempDir::with_prefix("gapcount-postgres-").unwrap();
        if rustix::process::geteuid().is_root() {
            chown(directory.path(), Some(NOBODY), Some(NOBODY)).unwrap();
        }
        let mut postgres = Self { server: None, programs, directory, port: free_port() };
        let options =
            ["--no-sync", "--auth=trust", "--username=gapcount", "--no-locale", "--encoding=UTF8"];
        Process::spawn(postgres.command("initdb").args(options)).wait().success();
        postgres.start();
        Some(postgres)
    }

    pub fn program(&self, name: &str) -> PathBuf {
        self.programs.join(name)
    }

    /// A program that runs as the server's user, on its data.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(self.program(program));
        command
            .current_dir(self.directory.path())
            .env("PGDATA", self.directory.path().join("data"));
        if rustix::process::geteuid().is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        command
    }

    pub fn start(&mut self) {
        let port = self.port.to_string();
        let mut command = self.command("postgres");
        command.args(["-h", "127.0.0.1", "-p", &port, "-k"]).arg(self.folder());
        let server = self.server.insert(Process::spawn(&mut command));
        server.wait_for_log("ready to accept connections");
    }

    /// With no checkpoint, so that the next start has to recover from the log.
    pub fn crash(&mut self) {
        if let Some(mut server) = self.server.take() {
            server.end(Signal::QUIT);
        }
    }

    /// Writes files in the data directory, as the server's own, and starts it again.
    pub fn restart_with(&mut self, files: &[(&str, &str)]) {
        let data = self.folder().join("data");
        for (name, text) in files {
            let path = data.join(name);
            fs::write(&path, text).unwrap();
            fs::set_permissions(&path, fs::Permissions::from_mode(0o600)).unwrap();
            chown(path, Some(data.metadata().unwrap().uid()), None).unwrap();
        }
        self.crash();
        self.start();
    }

    /// It holds the socket, and the data in `data/`.
    pub fn folder(&self) -> &Path {
        self.directory.path()
    }

    pub fn url(&self) -> String {
        url_at(self.port)
    }
}

pub fn url_at(port: u16) -> String {
    format!("postgres://gapcount:{PASSWORD}@127.0.0.1:{port}/postgres")
}

impl Drop for Postgres {
    fn drop(&mut self) {
        self.crash();
    }
}
