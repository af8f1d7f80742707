fn main() -> std::process::ExitCode {
    gapcount_coordinator::main()
}
