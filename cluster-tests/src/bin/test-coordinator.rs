//! The `coordinator` program. Cargo rebuilds only a package's own programs for its tests, so this
//! twin is how they are sure never to run a stale one.

fn main() -> std::process::ExitCode {
    gapcount_coordinator::main()
}
