fn main() -> std::process::ExitCode {
    gapcount_worker::main(None)
}
