use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use serde_json::json;

use crate::harness::{Server, endless_job, eventually, program, run};

fn rest_of(mut stream: TcpStream) -> String {
    let mut answer = String::new();
    stream.read_to_string(&mut answer).unwrap();
    answer
}

#[cfg(unix)]
pub fn terminate(server: &Server) {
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

#[cfg(unix)]
#[test]
fn work_that_outlasts_the_drain_is_refused_so_that_it_can_be_retried() {
    let server = Server::start(&["--drain-delay-ms", "0", "--drain-timeout-ms", "100", "--workers", "3"]);
    let plain = server.begin("/v1/levels", &endless_job(1, 60_000));
    let unsent = server.open("POST /v1/solve HTTP/1.1\r\nHost: test\r\nContent-Length: 50\r\n\r\n{");
    let streams = [("levels", endless_job(2, 60_000)), ("packs", json!({"job": endless_job(3, 60_000), "count": 2}))]
        .map(|(route, body)| {
            let body = body.to_string();
            let headers = format!("Host: test\r\nAccept: text/event-stream\r\nContent-Length: {}", body.len());
            let mut stream = server.open(&format!("POST /v1/{route} HTTP/1.1\r\n{headers}\r\n\r\n{body}"));
            stream.read_exact(&mut [0; 12]).unwrap();
            stream
        });
    server.await_metric("workers_busy", 3.0);
    terminate(&server);
    for answer in [plain, unsent].map(rest_of) {
        assert!(answer.starts_with("HTTP/1.1 503") && answer.contains("retry-after: 1"), "{answer}");
    }
    for answer in streams.map(rest_of) {
        assert!(
            answer.contains("event: problem") && answer.contains("shutting down") && answer.ends_with("0\r\n\r\n"),
            "{answer}"
        );
    }
}

const PROBE: &str = "GET /healthz HTTP/1.1\r\nHost: test\r\n\r\n";

#[test]
fn an_idle_connection_outlives_the_header_timeout_but_not_its_own() {
    let server = Server::start(&["--header-timeout-ms", "500"]);
    let mut idle = server.open(PROBE);
    idle.read_exact(&mut [0; 12]).unwrap();
    // Once a later connection has been cut off, the header timeout has passed for this one too.
    rest_of(server.open("GET /healthz HTTP/1.1\r\nHos"));
    idle.write_all(format!("{PROBE}GET /healthz HTTP/1.1\r\nConnection: close\r\n\r\n").as_bytes()).unwrap();
    assert_eq!(rest_of(idle).matches("HTTP/1.1 200").count(), 2);
    let impatient = Server::start(&["--idle-timeout-ms", "100", "--header-timeout-ms", "600000"]);
    assert!(rest_of(impatient.open(PROBE)).ends_with("ok\n"));
}

#[test]
fn a_caller_who_stops_reading_loses_the_connection() {
    let server = Server::start(&["--send-timeout-ms", "200", "--max-connections", "1"]);
    let tiles: Vec<_> = (0..100).map(|tile| format!("{tile:🟩<64}")).collect();
    let job = json!({"ruleset": "graph", "options": {"nodes": 20, "tiles": tiles, "forbid": []}});
    let mut unread = server.begin("/v1/packs", &json!({"job": job, "count": 1000}));
    unread.read_exact(&mut [0; 12]).unwrap();
    // The one place is free again.
    assert!(server.metric("generations_total") < 1000.0);
}

#[cfg(target_os = "linux")]
#[test]
fn a_burst_of_connections_waits_in_the_backlog() {
    let server = Server::start(&["--max-connections", "1"]);
    let address = server.address.parse().unwrap();
    // With a full backlog a connection is never answered, so the timeout only ends a failing test.
    let burst: Vec<_> = (0..500)
        .map(|_| TcpStream::connect_timeout(&address, Duration::from_secs(8)))
        .take_while(Result::is_ok)
        .collect();
    assert_eq!(burst.len(), 500);
}

#[test]
fn the_series_of_server_errors_start_at_zero() {
    let metrics = Server::start(&[]).get("/metrics").text();
    assert!(metrics.contains("puzzlewave_requests_total{route=\"/v1/levels\",status=\"500\"} 0"), "{metrics}");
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
        (run(&["--redis-url", "redis+sentinel://127.0.0.1:1/main"]), "Sentinel are not supported"),
        (run(&["--redis-url", "redis://127.0.0.1:1,127.0.0.1:2"]), "Sentinel are not supported"),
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
