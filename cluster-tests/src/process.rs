//! A child process that cannot outlive its test.

use std::io::Read;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

pub use rustix::process::Signal;
use rustix::process::{Pid, kill_process};

use crate::pace::Pace;
use crate::wait_for;

pub struct Process {
    name: String,
    child: Child,
    stdout: Capture,
    stderr: Capture,
    pace: Pace,
}

#[derive(Debug)]
pub struct Exit {
    /// `None` if a signal ended it.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

struct Capture {
    bytes: Arc<Mutex<Vec<u8>>>,
    reader: JoinHandle<()>,
}

impl Capture {
    fn new(mut pipe: impl Read + Send + 'static) -> Self {
        let bytes = Arc::new(Mutex::new(Vec::new()));
        let sink = bytes.clone();
        let reader = thread::spawn(move || {
            let mut buffer = [0; 8192];
            while let Ok(length @ 1..) = pipe.read(&mut buffer) {
                sink.lock().unwrap().extend(&buffer[..length]);
            }
        });
        Self { bytes, reader }
    }

    fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes.lock().unwrap()).into_owned()
    }
}

impl Process {
    pub fn spawn(command: &mut Command) -> Self {
        #[allow(unsafe_code, reason = "only the child can change how signals reach it")]
        // SAFETY: the closure makes system calls, and touches no memory or lock.
        unsafe {
            command.pre_exec(|| {
                // The child would inherit these as ignored from tests under `nohup` or `&`.
                for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT] {
                    libc::signal(signal, libc::SIG_DFL);
                }
                #[cfg(target_os = "linux")]
                rustix::process::set_parent_process_death_signal(Some(Signal::KILL))?;
                Ok(())
            });
        }
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let (stdout, stderr) = (child.stdout.take().unwrap(), child.stderr.take().unwrap());
        let name = format!("{:?} {:?}", command.get_program(), command.get_args());
        let (stdout, stderr) = (Capture::new(stdout), Capture::new(stderr));
        Self { name, child, stdout, stderr, pace: Pace::default() }
    }

    /// Waiting for this process then lets paced workers go on.
    pub fn stepping(mut self, pace: &Pace) -> Self {
        self.pace = pace.clone();
        self
    }

    pub fn pid(&self) -> Pid {
        Pid::from_child(&self.child)
    }

    pub fn is_running(&mut self) -> bool {
        self.child.try_wait().unwrap().is_none()
    }

    /// Does nothing once the process has ended, since its id may then be another's.
    pub fn signal(&mut self, signal: Signal) {
        if self.is_running() {
            kill_process(self.pid(), signal).unwrap();
        }
    }

    pub fn log(&self) -> String {
        self.stderr.text()
    }

    #[track_caller]
    pub fn wait_for_log(&self, text: &str) {
        wait_for(&format!("{text:?} in the log"), || {
            self.pace.step();
            let has_ended = self.stderr.reader.is_finished();
            let is_there = self.log().contains(text);
            assert!(is_there || !has_ended, "the log has ended without {text:?}");
            is_there.then_some(())
        });
    }

    #[track_caller]
    pub fn wait_for_output(&self, text: &str) {
        wait_for(&format!("{text:?} in the output"), || {
            self.stdout.text().contains(text).then_some(())
        });
    }

    #[track_caller]
    pub fn wait(&mut self) -> Exit {
        let status = wait_for("the process to exit", || {
            self.pace.step();
            self.child.try_wait().unwrap()
        });
        let captures = [&self.stdout, &self.stderr];
        wait_for("its output to end", || {
            captures.iter().all(|c| c.reader.is_finished()).then_some(())
        });
        Exit { code: status.code(), stdout: self.stdout.text(), stderr: self.stderr.text() }
    }

    #[track_caller]
    pub fn end(&mut self, signal: Signal) -> Exit {
        self.signal(signal);
        self.wait()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
        if thread::panicking() {
            let log = self.log();
            let last: Vec<_> = log.lines().rev().take(25).collect();
            eprintln!(
                "--- {}\n{}",
                self.name,
                last.into_iter().rev().collect::<Vec<_>>().join("\n")
            );
        }
    }
}

impl Exit {
    /// The standard output of a process that exited 0.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.code, Some(0), "{self:#?}");
        self.stdout
    }

    /// Checks the exit code, that the error says `cause`, and that there was no panic.
    #[track_caller]
    pub fn refusal(self, code: i32, cause: &str) -> Self {
        assert_eq!(self.code, Some(code), "{self:#?}");
        let message = self.stderr.rsplit_once("error: ").map_or("", |(_, message)| message);
        assert!(message.contains(cause), "expected {cause:?} in {self:#?}");
        assert!(!self.stderr.contains("panicked at"), "{self:#?}");
        self
    }
}
