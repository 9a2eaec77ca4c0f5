fn main() -> std::process::ExitCode {
    puzzlewave::cli::run()
}
