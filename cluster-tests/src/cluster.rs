//! A state directory and a database, and the programs that run on them.

use std::collections::HashMap;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::PathBuf;
use std::process::Command;
use std::sync::Mutex;

use gapcount_proto::access::{Access, access_file};
use serde_json::Value;
use sqlx::{AnyConnection, AssertSqlSafe, Connection, Row};
use tempfile::TempDir;

use crate::pace::{self, Pace};
use crate::postgres::Postgres;
use crate::process::{Exit, Process};
use crate::{block_on, wait_for};

/// Where Cargo has put the programs. Only a test or a benchmark is told.
#[derive(Clone, Copy)]
pub struct Programs {
    pub coordinator: &'static str,
    pub worker: &'static str,
}

#[macro_export]
macro_rules! programs {
    () => {
        $crate::cluster::Programs {
            coordinator: env!("CARGO_BIN_EXE_test-coordinator"),
            worker: env!("CARGO_BIN_EXE_test-worker"),
        }
    };
}

pub struct Cluster {
    programs: Programs,
    pub home: TempDir,
    /// With none, the default SQLite file.
    pub url: Option<String>,
    pub postgres: Option<Postgres>,
    pub pace: Pace,
    page_tokens: Mutex<HashMap<String, String>>,
}

impl Exit {
    /// Checks that a command was stopped before it had a result, and says so by its exit code.
    #[track_caller]
    pub fn unfinished(self) -> Self {
        assert_eq!((self.code, &*self.stdout), (Some(75), ""), "{self:#?}");
        self
    }
}

impl Cluster {
    pub fn on_sqlite(programs: Programs) -> Self {
        // The space and the percent sign must survive every URL and message.
        Self {
            programs,
            home: TempDir::with_prefix("gapcount 100%-").unwrap(),
            url: None,
            postgres: None,
            pace: Pace::default(),
            page_tokens: Mutex::default(),
        }
    }

    pub fn on_postgres(programs: Programs) -> Option<Self> {
        let postgres = Postgres::new()?;
        Some(Self {
            url: Some(postgres.url()),
            postgres: Some(postgres),
            ..Self::on_sqlite(programs)
        })
    }

    /// Another state directory on the same database.
    pub fn neighbour(&self) -> Self {
        let url =
            self.url.clone().unwrap_or_else(|| format!("sqlite:{}", self.sqlite_file().display()));
        Self { url: Some(url), ..Self::on_sqlite(self.programs) }
    }

    pub fn sqlite_file(&self) -> PathBuf {
        self.home.path().join("gapcount.sqlite")
    }

    pub fn access_file(&self) -> PathBuf {
        access_file(self.home.path())
    }

    pub fn access(&self) -> Access {
        Access::read(&self.access_file()).unwrap().unwrap()
    }

    fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        match arguments.contains('\'') {
            true => command.args(shlex::split(arguments).unwrap()),
            false => command.args(arguments.split_whitespace()),
        };
        command.env_clear().env("GAPCOUNT_HOME", self.home.path());
        command.envs(self.url.iter().map(|url| ("DATABASE_URL", url)));
        command
    }

    /// Runs a command of the coordinator to its end. Paced workers stand still meanwhile.
    #[track_caller]
    pub fn run(&self, arguments: &str) -> Exit {
        Process::spawn(&mut self.command(self.programs.coordinator, arguments)).wait()
    }

    /// Any command of the coordinator.
    pub fn launch(&self, arguments: &str) -> Process {
        Process::spawn(&mut self.command(self.programs.coordinator, arguments)).stepping(&self.pace)
    }

    /// `coordinator serve`, once it is listening on free ports of loopback.
    #[track_caller]
    pub fn serve(&self, arguments: &str) -> Process {
        let coordinator =
            self.launch(&format!("serve --listen 127.0.0.1:0 --http 127.0.0.1:0 {arguments}"));
        coordinator.wait_for_log("workers connect to");
        coordinator
    }

    /// Gives the job's ID.
    #[track_caller]
    pub fn submit(&self, job: &str) -> String {
        self.run(&format!("submit {job}")).success().trim_end().to_owned()
    }

    /// What `coordinator jobs` lists: each ID with its stage.
    #[track_caller]
    pub fn stages(&self) -> Vec<(String, String)> {
        let jobs: Vec<Value> = serde_json::from_str(&self.run("jobs --json").success()).unwrap();
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        jobs.iter().map(|job| (text(&job["id"]), text(&job["stage"]))).collect()
    }

    /// What `coordinator status` says of a job.
    #[track_caller]
    pub fn status(&self, job: &str) -> Value {
        serde_json::from_str(&self.run(&format!("status --json {job}")).success()).unwrap()
    }

    /// `coordinator start`, on free ports of loopback unless the arguments name others.
    pub fn spawn(&self, arguments: &str) -> Process {
        Process::spawn(&mut self.start_command(arguments)).stepping(&self.pace)
    }

    fn start_command(&self, arguments: &str) -> Command {
        let mut command = self.command(self.programs.coordinator, &format!("start {arguments}"));
        for option in
            ["--listen", "--http"].into_iter().filter(|option| !arguments.contains(option))
        {
            command.args([option, "127.0.0.1:0"]);
        }
        command
    }

    /// `coordinator start`, from a shell that has first run `setup`.
    pub fn spawn_after(&self, setup: &str, arguments: &str) -> Process {
        self.spawn_in_shell(setup, &self.start_command(arguments))
    }

    #[track_caller]
    pub fn run_after(&self, setup: &str, arguments: &str) -> Exit {
        self.spawn_in_shell(setup, &self.command(self.programs.coordinator, arguments)).wait()
    }

    pub fn worker_after(&self, setup: &str, arguments: &str) -> Process {
        self.spawn_in_shell(setup, &self.command(self.programs.worker, arguments))
    }

    fn spawn_in_shell(&self, setup: &str, command: &Command) -> Process {
        let mut shell = self.command("/bin/sh", "-c");
        shell.arg(format!("{setup}; exec \"$0\" \"$@\"")).arg(command.get_program());
        shell.args(command.get_args()).env(pace::VARIABLE, self.pace.path());
        Process::spawn(&mut shell).stepping(&self.pace)
    }

    pub fn start_with_file_limit(&self, arguments: &str, files: u64) -> Process {
        let coordinator = self.spawn_after(&format!("ulimit -n {files}"), arguments);
        coordinator.wait_for_log("workers connect to");
        coordinator
    }

    /// `coordinator start`, once it is listening.
    #[track_caller]
    pub fn start(&self, arguments: &str) -> Process {
        let coordinator = self.spawn(arguments);
        coordinator.wait_for_log("workers connect to");
        coordinator
    }

    /// `faults` is a list for the test worker, or empty for none.
    pub fn worker(&self, faults: &str, arguments: &str) -> Process {
        let mut command = self.command(self.programs.worker, arguments);
        if !arguments.contains("--threads") {
            command.args(["--threads", "1"]);
        }
        command.env("TEST_FAULT", faults).env(pace::VARIABLE, self.pace.path());
        Process::spawn(&mut command).stepping(&self.pace)
    }

    pub fn port(&self) -> u16 {
        self.access().address().unwrap().rsplit_once(':').unwrap().1.parse().unwrap()
    }

    /// The body of a page of the coordinator, if it answers. The request has the token.
    pub fn get(&self, path: &str) -> Option<String> {
        let headers = format!("Host: 127.0.0.1\r\nAuthorization: Bearer {}", self.page_token()?);
        Some(self.request(path, &headers)?.1)
    }

    /// The status and the body of the reply.
    pub fn request(&self, path: &str, headers: &str) -> Option<(u16, String)> {
        let mut socket = TcpStream::connect(self.access().coordinator?.http_address).ok()?;
        socket.write_all(format!("GET {path} HTTP/1.0\r\n{headers}\r\n\r\n").as_bytes()).ok()?;
        let mut reply = String::new();
        socket.read_to_string(&mut reply).ok()?;
        let status = reply.split(' ').nth(1)?.parse().ok()?;
        Some((status, reply.split_once("\r\n\r\n")?.1.to_owned()))
    }

    /// It is asked for once for each token of the access file.
    pub fn page_token(&self) -> Option<String> {
        let (secret, mut known) = (self.access().token, self.page_tokens.lock().unwrap());
        if !known.contains_key(&secret) {
            let link = self.run("status --link").stdout;
            known.insert(secret.clone(), link.trim_end().split_once("?token=")?.1.to_owned());
        }
        known.get(&secret).cloned()
    }

    pub fn progress(&self) -> Option<Value> {
        self.pace.step();
        serde_json::from_str(&self.get("/api/progress")?).ok()
    }

    /// Waits until a number of the progress report passes a test, and gives it.
    #[track_caller]
    pub fn wait_until(&self, field: &str, test: impl Fn(u64) -> bool) -> u64 {
        wait_for(field, || self.progress()?[field].as_u64().filter(|&number| test(number)))
    }

    /// Waits until more results are committed than are now, and gives their number.
    #[track_caller]
    pub fn wait_for_results(&self) -> u64 {
        let before = self.wait_until("tasks_done", |_| true);
        self.wait_until("tasks_done", |done| done > before)
    }

    /// Runs statements on the database, and gives the number that the last row begins with.
    pub fn sql(&self, statements: &str) -> Option<i64> {
        let file = format!("sqlite:{}", self.sqlite_file().display()).replace('%', "%25");
        sqlx::any::install_default_drivers();
        block_on(async {
            let mut connection =
                AnyConnection::connect(self.url.as_ref().unwrap_or(&file)).await.unwrap();
            let script = sqlx::raw_sql(AssertSqlSafe(statements.to_owned()));
            let rows = script.fetch_all(&mut connection).await.unwrap();
            connection.close().await.unwrap();
            rows.last()?.try_get(0).ok()
        })
    }
}
