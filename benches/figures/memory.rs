//! The server's resident memory, as Linux reports it.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Duration;

pub fn idle() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_puzzlewave"));
    let mut server =
        command.args(["--listen", "127.0.0.1:0"]).stderr(Stdio::piped()).spawn().expect("the server starts");
    let mut log = BufReader::new(server.stderr.take().expect("the log is piped")).lines();
    log.find(|line| line.as_ref().is_ok_and(|line| line.contains("listening")));
    std::thread::sleep(Duration::from_secs(2));
    let status = std::fs::read_to_string(format!("/proc/{}/status", server.id())).unwrap_or_default();
    let kilobytes =
        status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.trim_end_matches("kB").trim().parse::<f64>().ok());
    match kilobytes {
        Some(kilobytes) => println!("Idle server: {:.1} MB resident", kilobytes * 1024.0 / 1e6),
        None => println!("Idle server: not measured, since this system has no /proc"),
    }
    server.kill().and_then(|()| server.wait()).expect("the server stops");
}
