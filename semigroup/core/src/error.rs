//! The library's one error type.

use std::{fmt, io};

/// Why a request was refused or failed. The message names the cause.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error {
    kind: Kind,
    message: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Usage,
    Failure,
    ClosedPipe,
    Cancelled,
}

impl Error {
    /// The caller's input is at fault.
    #[doc(hidden)]
    pub fn usage(message: impl Into<String>) -> Self {
        Self { kind: Kind::Usage, message: message.into() }
    }

    pub(crate) fn failure(message: impl Into<String>) -> Self {
        Self { kind: Kind::Failure, message: message.into() }
    }

    pub(crate) fn overflow() -> Self {
        Self::failure("a count does not fit in 128 bits")
    }

    /// The same, said of an option.
    #[doc(hidden)]
    pub fn within(self, option: &str) -> Self {
        Self { message: format!("in {option}: {}", self.message), ..self }
    }

    pub(crate) fn cancelled() -> Self {
        Self { kind: Kind::Cancelled, message: "the count was cancelled".into() }
    }

    /// Whether the work was [cancelled](crate::Settings::cancel_on).
    pub fn is_cancelled(&self) -> bool {
        self.kind == Kind::Cancelled
    }

    /// Whether the input was at fault, so that trying the same again cannot help.
    pub fn is_usage(&self) -> bool {
        self.kind == Kind::Usage
    }

    #[doc(hidden)]
    pub fn is_closed_pipe(&self) -> bool {
        self.kind == Kind::ClosedPipe
    }
}

/// Refuses the caller's input if `condition` holds.
pub fn refuse_if(condition: bool, message: impl Into<String>) -> Result<(), Error> {
    if condition { Err(Error::usage(message)) } else { Ok(()) }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        let closed = error.kind() == io::ErrorKind::BrokenPipe;
        let kind = if closed { Kind::ClosedPipe } else { Kind::Failure };
        Self { kind, message: error.to_string() }
    }
}
