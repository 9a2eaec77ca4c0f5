fn main() -> std::process::ExitCode {
    puzzlewave::run()
}
