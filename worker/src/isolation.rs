//! Runs a slice in a child process. A task that kills its process then shows as one that panics,
//! while pre-emption, which ends the parent too, shows nothing.
//!
//! The child reads its instruction set, task and job as three lines. A fourth line, the number of
//! pieces, stops the slice. It writes its `Outcome` to standard output.

use std::io::{self, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ExitCode, Stdio};
use std::sync::OnceLock;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};
use gapcount::cluster::{Job, Simd, Task, this_program};
use gapcount_program::STOP_SIGNALS;
use gapcount_proto::wire::{self, outcome::Kind};
use prost::Message;

use crate::settings::Hook;
use crate::slice::attempt_slice;

/// Set for a child.
const MARK: &str = "GAPCOUNT_ISOLATED_SLICE";
const POLL: Duration = Duration::from_millis(25);
/// A batch system kills a job's processes one by one, so the parent's turn may be a moment away.
const TIME_TO_BE_KILLED_TOO: Duration = Duration::from_secs(1);

/// `None` if no child can be started, or it is ended by a request to stop.
pub fn run_isolated(
    job: &Job,
    simd: Simd,
    task: &Task,
    stop: impl Fn() -> Option<u32>,
) -> Option<Kind> {
    let mut command = this_program().ok()?;
    command.env(MARK, "1").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().ok()?;
    let output = exchange(&mut child, &format!("{simd}\n{task}\n{}\n", job.id()), stop);
    if output.is_none() {
        let _ = child.kill();
    }
    let (status, output) = (child.wait().ok()?, output?);
    if status.success() {
        return wire::Outcome::decode(&output[..]).ok()?.kind;
    }
    if STOP_SIGNALS.iter().any(|signal| status.signal() == Some(signal.as_raw())) {
        return None;
    }
    thread::sleep(TIME_TO_BE_KILLED_TOO);
    Some(Kind::Panicked(format!("it killed the process that counted it ({status})")))
}

fn exchange(child: &mut Child, request: &str, stop: impl Fn() -> Option<u32>) -> Option<Vec<u8>> {
    let (mut input, mut output) = (child.stdin.take()?, child.stdout.take()?);
    let (sender, finished) = mpsc::channel();
    let read = move || {
        let mut bytes = Vec::new();
        output.read_to_end(&mut bytes).map(|_| sender.send(bytes))
    };
    thread::Builder::new().spawn(read).ok()?;
    // A child that has died says so by its status.
    let _ = input.write_all(request.as_bytes());
    let mut is_stopped = false;
    loop {
        match finished.recv_timeout(POLL) {
            Err(RecvTimeoutError::Timeout) => {}
            outcome => return outcome.ok(),
        }
        if let Some(pieces) = stop().filter(|_| !is_stopped) {
            is_stopped = true;
            let _ = writeln!(input, "{pieces}");
        }
    }
}

/// If this process is such a child, does its work.
pub fn serve_parent(hook: Option<Hook>) -> Option<ExitCode> {
    std::env::var_os(MARK)?;
    // After an empty answer the parent counts the task itself: these failures are not its doing.
    let outcome = wire::Outcome { ticket: None, kind: count_for_parent(hook).ok() };
    let mut output = io::stdout();
    let written = output.write_all(&outcome.encode_to_vec()).and_then(|()| output.flush());
    Some(if written.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn count_for_parent(hook: Option<Hook>) -> Result<Kind> {
    static PIECES: OnceLock<u32> = OnceLock::new();
    let line = || io::stdin().lines().next().context("the parent has gone")?.context("no text");
    let (simd, task): (Simd, Task) = (line()?.parse()?, line()?.parse()?);
    let job = Job::from_id(&line()?)?;
    let listen = move || PIECES.set(line().ok().and_then(|line| line.parse().ok()).unwrap_or(1));
    thread::Builder::new().spawn(listen)?;
    let (stop, pieces) = (|| PIECES.get().is_some(), || PIECES.get().copied().unwrap_or(1));
    Ok(attempt_slice(&job, simd, &mut None, &task, stop, pieces, hook))
}
