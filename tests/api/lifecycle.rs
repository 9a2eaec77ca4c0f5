use std::io::Read;
use std::net::TcpStream;

use crate::harness::{Server, endless_job, eventually, program, run};

fn rest_of(mut stream: TcpStream) -> String {
    let mut answer = String::new();
    stream.read_to_string(&mut answer).unwrap();
    answer
}

#[cfg(unix)]
fn terminate(server: &Server) {
    let status = std::process::Command::new("sh").args(["-c", &format!("kill -TERM {}", server.child.id())]).status();
    assert!(status.unwrap().success());
    server.logged("message", "draining");
}

#[cfg(unix)]
#[test]
fn sigterm_fails_readiness_but_keeps_serving() {
    let server = Server::start(&["--drain-delay-ms", "60000"]);
    terminate(&server);
    eventually("not ready", || (server.get("/readyz").status == 503).then_some(()));
    assert_eq!((server.get("/healthz").status, server.get("/v1/levels?ruleset=flow").status), (200, 200));
}

#[cfg(unix)]
#[test]
fn sigterm_answers_requests_in_progress_and_ends_despite_stragglers() {
    let mut server =
        Server::start(&["--drain-delay-ms", "0", "--drain-timeout-ms", "3000", "--header-timeout-ms", "600000"]);
    let _half_sent = server.open("GET /healthz HTTP/1.1\r\nHos");
    let in_progress = server.begin("/v1/levels", &endless_job(1, 1000));
    server.await_metric("workers_busy", 1.0);
    terminate(&server);
    assert!(rest_of(in_progress).starts_with("HTTP/1.1 504"));
    assert!(eventually("exit", || server.child.try_wait().unwrap()).success());
}

#[test]
fn slow_headers_and_bodies_are_cut_off() {
    let server = Server::start(&["--header-timeout-ms", "300", "--body-timeout-ms", "300"]);
    assert!(!rest_of(server.open("GET /healthz HTTP/1.1\r\nHos")).contains("200"));
    let answer = rest_of(server.open("POST /v1/levels HTTP/1.1\r\nHost: test\r\nContent-Length: 50\r\n\r\n{"));
    assert!(answer.starts_with("HTTP/1.1 408") && answer.contains("request_timeout"), "{answer}");
}

#[test]
fn settings_come_from_the_file_then_the_environment_then_flags() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "\u{feff}workers = 3\r\n").unwrap();
    let workers = |variable: &str, flags: &[&str]| {
        let mut command = program();
        command.arg("serve").arg("--config").arg(file.path()).env("PUZZLEWAVE_WORKERS", variable).args(flags);
        Server::from_command(command.env("PUZZLEWAVE_PORT", "tcp://service:80")).metric("workers ")
    };
    assert_eq!([workers("", &[]), workers("5", &[]), workers("5", &["--workers", "7"])], [3.0, 5.0, 7.0]);
}

#[test]
fn a_bad_setting_or_a_taken_port_stops_start_up_and_is_named() {
    let server = Server::start(&[]);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "queue = 1\nwokers = 2\n").unwrap();
    let cases = [
        (run(&["--listen", &server.address]), server.address.as_str()),
        (run(&["--listen", "8080"]), "set `listen` to"),
        (run(&["--workers", "1000"]), "--workers: `workers` is 1000; make it 0 to 256"),
        (
            program().env("PUZZLEWAVE_QUEUE", "lots").output().unwrap(),
            "PUZZLEWAVE_QUEUE: `queue` must be a whole number",
        ),
        (run(&["--config", file.path().to_str().unwrap()]), "line 2: unknown field `wokers`, did you mean `workers`?"),
        (run(&["--config", "absent.toml"]), "absent.toml: cannot be read"),
    ];
    for (output, expected) in cases {
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && message.contains(expected), "{message}");
    }
}

#[test]
fn requests_are_logged_with_an_id_that_is_safe_to_echo() {
    let server = Server::start(&[]);
    let id_for =
        |sent| server.send("GET", "/v1/rulesets", &[("x-request-id", sent)], b"").header("x-request-id").to_owned();
    assert_eq!(id_for("trace-17"), "trace-17");
    assert_eq!(server.logged("request_id", "trace-17")["status"], 200);
    let replaced = id_for("\"><script>");
    assert_eq!(replaced.len(), 16);
    assert_eq!(server.logged("request_id", &replaced)["path"], "/v1/rulesets");
}

#[test]
fn healthcheck_tells_a_live_server_from_a_dead_one() {
    let server = Server::start(&[]);
    let listen = server.address.replace("127.0.0.1", "0.0.0.0");
    assert_eq!(run(&["healthcheck", "--listen", &listen]).status.code(), Some(0));
    drop(server);
    assert_eq!(run(&["healthcheck", "--listen", &listen]).status.code(), Some(1));
}
