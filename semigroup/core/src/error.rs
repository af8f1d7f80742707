//! The library's one error type.

use std::{fmt, io};

/// Why a request was refused or failed. The message names the cause.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error {
    cause: Cause,
    message: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Cause {
    Usage,
    Failure,
    ClosedPipe,
    Cancelled,
}

impl Error {
    /// The caller's input is at fault.
    #[doc(hidden)]
    pub fn usage(message: impl Into<String>) -> Self {
        Self { cause: Cause::Usage, message: message.into() }
    }

    pub(crate) fn failure(message: impl Into<String>) -> Self {
        Self { cause: Cause::Failure, message: message.into() }
    }

    pub(crate) fn overflow() -> Self {
        Self::failure("a count does not fit in 128 bits")
    }

    pub(crate) fn sum_overflow() -> Self {
        Self::usage("the sum for --mean or --variance overflows 128 bits; scale it down")
    }

    /// The same, said of an option.
    #[doc(hidden)]
    pub fn within(self, option: &str) -> Self {
        Self { message: format!("in {option}: {}", self.message), ..self }
    }

    pub(crate) fn cancelled() -> Self {
        Self { cause: Cause::Cancelled, message: "the count was cancelled".into() }
    }

    /// Whether the work was [cancelled](crate::Settings::cancel_on).
    pub fn is_cancelled(&self) -> bool {
        self.cause == Cause::Cancelled
    }

    /// Whether the input was at fault, so that trying the same again cannot help.
    pub fn is_usage(&self) -> bool {
        self.cause == Cause::Usage
    }

    #[doc(hidden)]
    pub fn is_closed_pipe(&self) -> bool {
        self.cause == Cause::ClosedPipe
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
        let cause = if closed { Cause::ClosedPipe } else { Cause::Failure };
        Self { cause, message: error.to_string() }
    }
}
