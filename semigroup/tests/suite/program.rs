//! Runs the `semigroup` command as a user does.

use std::process::{Command, Output};

/// `line` holds the arguments, as a shell would take them. `GAPCOUNT_TEST_RUNNER` may name an
/// emulator, since an emulated test cannot start a program of its own kind.
pub fn run(line: &str) -> Output {
    let runner = std::env::var("GAPCOUNT_TEST_RUNNER").ok();
    let mut words = runner
        .into_iter()
        .chain([env!("CARGO_BIN_EXE_semigroup").into()])
        .chain(shlex::split(line).unwrap());
    Command::new(words.next().unwrap()).args(words).output().unwrap()
}

#[track_caller]
pub fn printed(line: &str) -> String {
    let output = run(line);
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
pub fn assert_refused(line: &str, cause: &str) {
    let output = run(line);
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{line}: {message}");
    assert!(message.contains(cause), "{line}: {message}");
}
