use std::io::{BufRead, BufReader};

use serde_json::{Value, json};

use crate::client::Reply;
use crate::harness::{Server, endless_job};

const ACCEPT: [(&str, &str); 1] = [("accept", "text/event-stream")];

fn events(reply: &Reply) -> Vec<(String, Value)> {
    assert_eq!((reply.status, reply.header("content-type")), (200, "text/event-stream"));
    let event = |text: &str| {
        let field = |name| text.lines().find_map(|line| line.strip_prefix(name)).unwrap();
        let name = field("event: ");
        let data = field("data: ");
        (name.to_owned(), serde_json::from_str(data).unwrap())
    };
    reply.text().split_terminator("\n\n").map(event).collect()
}

#[test]
fn progress_ends_in_the_same_level_or_problem_as_a_plain_request() {
    let server = Server::start(&[]);
    for (path, last) in [
        ("/v1/levels?ruleset=arena&seed=1&options.epochs=30", "level"),
        ("/v1/daily/maze?date=2026-01-01", "level"),
        ("/v1/levels?ruleset=flow&revision=1&seed=1&difficulty=expert&limits.max_backtracks=0", "problem"),
    ] {
        let mut events = events(&server.send("GET", path, &ACCEPT, b""));
        assert_eq!(events.pop().unwrap(), (last.to_owned(), serde_json::from_slice(&server.get(path).body).unwrap()));
        assert!(!events.is_empty() && events.iter().all(|(name, _)| name == "progress"));
    }
    server.send("GET", "/v1/levels?ruleset=flow&format=png", &ACCEPT, b"").refuses("format", "only text");
}

#[test]
fn events_go_only_to_a_caller_who_wants_nothing_more() {
    let server = Server::start(&[]);
    for (accept, expected) in [
        ("application/json, text/event-stream;q=0", "application/json"),
        ("Text/Event-Stream; Q=0.0", "application/json"),
        ("text/event-stream;q=0.5, application/json", "application/json"),
        ("text/event-stream;q=0.5, text/html", "text/event-stream"),
        ("application/json, text/event-stream", "text/event-stream"),
        ("text/*", "text/plain"),
        ("application/json;q=0, */*", "text/plain"),
    ] {
        for path in ["/v1/levels?ruleset=flow", "/v1/daily/flow"] {
            assert!(
                server.send("GET", path, &[("accept", accept)], b"").header("content-type").starts_with(expected),
                "{accept}"
            );
        }
    }
}

#[test]
fn an_event_source_that_reconnects_after_the_end_is_told_to_stop() {
    let server = Server::start(&[]);
    for path in [
        "/v1/levels?ruleset=flow",
        "/v1/daily/flow",
        "/v1/levels?ruleset=flow&revision=1&limits.max_backtracks=0&seed=1&difficulty=expert",
    ] {
        let stream = server.send("GET", path, &ACCEPT, b"").text();
        let id = stream.lines().rev().find_map(|line| line.strip_prefix("id: ")).unwrap();
        assert_eq!(server.send("GET", path, &[ACCEPT[0], ("last-event-id", id)], b"").status, 204);
    }
    assert_eq!(server.metric("generations_total"), 3.0);
}

#[test]
fn a_pack_sends_progress_while_a_level_is_made() {
    let body = json!({"job": endless_job(1, 4000), "count": 2}).to_string();
    let mut events = events(&Server::start(&[]).send("POST", "/v1/packs", &ACCEPT, body.as_bytes()));
    assert_eq!(events.pop().unwrap().1["code"], "timeout");
    assert!(!events.is_empty() && events.iter().all(|(name, data)| name == "progress" && data["done"] == 0));
}

#[test]
fn a_pack_counts_its_levels() {
    let body = json!({"job": {"ruleset": "flow", "seed": 1}, "count": 2}).to_string();
    let events = events(&Server::start(&[]).send("POST", "/v1/packs", &ACCEPT, body.as_bytes()));
    let seen: Vec<_> = events.iter().map(|(name, data)| format!("{name} {}", data["done"])).collect();
    assert_eq!(seen, ["progress 1", "level null", "progress 2", "level null"]);
}

#[test]
fn a_long_job_shows_its_progress_and_stops_when_its_watcher_leaves() {
    let server = Server::start(&[]);
    let arena =
        json!({"ruleset": "arena", "size": 40, "options": {"epochs": 100_000}, "limits": {"timeout_ms": 60_000}});
    for (job, rising) in [(arena, "done"), (endless_job(1, 60_000), "backtracks")] {
        let body = job.to_string();
        let headers = format!("Host: test\r\nAccept: text/event-stream\r\nContent-Length: {}", body.len());
        let stream = BufReader::new(server.open(&format!("POST /v1/levels HTTP/1.1\r\n{headers}\r\n\r\n{body}")));
        let mut counts = stream.lines().filter_map(|line| {
            serde_json::from_str::<Value>(line.unwrap().strip_prefix("data: ")?).unwrap()[rising].as_u64()
        });
        let first = counts.next().unwrap();
        assert!(counts.any(|later| later > first));
        server.await_metric("workers_busy", 1.0);
        drop(counts);
        server.await_metric("workers_busy", 0.0);
    }
}
