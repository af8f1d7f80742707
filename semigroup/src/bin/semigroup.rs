fn main() -> std::process::ExitCode {
    gapcount::cli::main()
}
