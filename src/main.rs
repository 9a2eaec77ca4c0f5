/// The system's gives a job's memory back at once, and the next job then spends a fifth of its time on fresh pages.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    puzzlewave::run()
}
