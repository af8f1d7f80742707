//! Log lines on standard error, as text or JSON.

use std::io::{self, IsTerminal, Write};

use tracing::Level;
use tracing_subscriber::{filter::Targets, fmt, prelude::*};

use crate::warnings::WarningKeeper;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum LogFormat {
    Text,
    /// One object a line
    Json,
}

#[derive(Clone, Copy, Debug, clap::Args)]
pub struct LogOptions {
    /// How to write the log, which goes to standard error
    #[arg(
        long,
        value_name = "FORMAT",
        env = "GAPCOUNT_LOG_FORMAT",
        default_value = "text",
        global = true
    )]
    pub log_format: LogFormat,
}

impl LogOptions {
    /// Whether a person is watching, so that a progress bar is in place.
    pub fn is_interactive(self) -> bool {
        self.log_format == LogFormat::Text
            && io::stderr().is_terminal()
            && std::env::var_os("TERM").is_some_and(|terminal| terminal != "dumb")
    }

    pub(crate) fn install(self) {
        // Libraries stay silent: the SQL driver would log unknown parameters of a URL, and one of
        // them could be a misspelt password.
        let ours = Targets::new().with_target("gapcount", Level::INFO);
        let registry = tracing_subscriber::registry().with(ours).with(WarningKeeper);
        let lines = fmt::layer().with_target(false).log_internal_errors(false);
        match self.log_format {
            LogFormat::Json => {
                let json = lines.json().flatten_event(true).with_writer(io::stderr);
                registry.with(json).init();
            }
            LogFormat::Text if self.is_interactive() => {
                let text = lines.without_time().with_level(false);
                registry.with(text.with_writer(over_progress_bar)).init();
            }
            LogFormat::Text => registry.with(lines.with_writer(io::stderr)).init(),
        }
    }
}

/// Erases the current line, so that a message replaces the progress bar and the bar moves down.
fn over_progress_bar() -> io::StderrLock<'static> {
    let mut stderr = io::stderr().lock();
    let _ = stderr.write_all(b"\r\x1b[2K");
    stderr
}
