//! One caller's flood leaves room in the queue for the rest.

use std::io::Read;
use std::net::TcpStream;

use serde_json::{Value, json};

use crate::client::Reply;
use crate::harness::{Server, endless_job};

const FLOODER: (&str, &str) = ("authorization", "Bearer flooder");
const POLITE: (&str, &str) = ("authorization", "Bearer polite");

fn begin(server: &Server, (name, value): (&str, &str), path: &str, more_headers: &str, body: &Value) -> TcpStream {
    let body = body.to_string();
    let head = format!("POST {path} HTTP/1.1\r\nHost: test\r\nConnection: close\r\n{name}: {value}\r\n{more_headers}");
    server.open(&format!("{head}Content-Length: {}\r\n\r\n{body}", body.len()))
}

/// Sends `count` endless jobs, each once the last has its place.
fn flood(server: &Server, count: u32, send: impl Fn(Value) -> TcpStream) -> Vec<TcpStream> {
    let send_one = |seed| {
        let stream = send(endless_job(seed, 60_000));
        crate::harness::eventually("the job has a place", || {
            (server.metric("workers_busy") + server.metric("queue_depth") == f64::from(seed)).then_some(())
        });
        stream
    };
    (1..=count).map(send_one).collect()
}

fn small_job(server: &Server, caller: (&str, &str)) -> Reply {
    server.send("POST", "/v1/levels", &[caller], br#"{"ruleset": "flow", "size": 5}"#)
}

#[test]
fn a_lone_caller_fills_the_queue_and_loses_a_place_to_a_newcomer() {
    let addresses = [("x-forwarded-for", "192.0.2.1"), ("x-forwarded-for", "192.0.2.2")];
    let cases =
        [(["--api-keys", "flooder,polite"], [FLOODER, POLITE], 1), (["--trusted-proxies", "127.0.0.1"], addresses, 2)];
    for (flags, [flooder, polite], workers) in cases {
        let server = Server::start(&[&flags[..], &["--workers", &workers.to_string(), "--queue", "4"]].concat());
        let streams = flood(&server, workers + 4, |job| begin(&server, flooder, "/v1/levels", "", &job));
        small_job(&server, flooder).problem(503, "overloaded");
        assert_eq!(server.metric("queue_displaced_total"), 0.0);
        small_job(&server, polite).json();
        server.await_metric(r#"requests_total{route="/v1/levels",status="503"}"#, 2.0);
        assert_eq!(server.metric("queue_displaced_total"), 1.0);
        let is_refused = |mut stream: &TcpStream| {
            let mut status = [0; 12];
            stream.set_read_timeout(Some(std::time::Duration::from_millis(200))).unwrap();
            stream.read_exact(&mut status).is_ok() && &status == b"HTTP/1.1 503"
        };
        assert!(streams.iter().rev().any(is_refused));
        drop(streams);
        server.await_metric("workers_busy", 0.0);
        assert_eq!(server.metric("queue_depth"), 0.0);
    }
}

#[test]
fn a_streamed_job_counts_as_its_callers() {
    let server = Server::start(&["--api-keys", "flooder,polite", "--workers", "1", "--queue", "3"]);
    let _streams =
        flood(&server, 4, |job| begin(&server, FLOODER, "/v1/levels", "Accept: text/event-stream\r\n", &job));
    small_job(&server, FLOODER).problem(503, "overloaded");
    small_job(&server, POLITE).json();
}

#[test]
fn a_pack_counts_as_its_callers() {
    let server = Server::start(&["--api-keys", "flooder,polite", "--workers", "1", "--queue", "2"]);
    let send = |job| begin(&server, FLOODER, "/v1/packs", "", &json!({"job": job, "count": 1}));
    let _streams = flood(&server, 3, send);
    small_job(&server, FLOODER).problem(503, "overloaded");
    small_job(&server, POLITE).json();
}

#[test]
fn two_floods_settle_at_half_the_queue_each() {
    let server = Server::start(&["--api-keys", "flooder,polite", "--workers", "1", "--queue", "5"]);
    let _first = flood(&server, 6, |job| begin(&server, FLOODER, "/v1/levels", "", &job));
    let _second = [11, 12, 13].map(|seed| begin(&server, POLITE, "/v1/levels", "", &endless_job(seed, 60_000)));
    server.await_metric("queue_displaced_total", 3.0);
    for caller in [FLOODER, POLITE] {
        small_job(&server, caller).problem(503, "overloaded");
    }
}
