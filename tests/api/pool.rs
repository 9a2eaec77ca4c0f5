use std::io::Read;
use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::json;

use crate::harness::{Server, endless_job, with};

#[test]
fn a_full_queue_refuses_while_hits_health_and_small_checks_go_on() {
    let server = Server::start(&["--workers", "1", "--queue", "1"]);
    let cached = json!({"ruleset": "flow", "seed": "cached"});
    let level = server.job(&cached).json();
    let _running = server.begin("/v1/levels", &endless_job(1, 60_000));
    server.await_metric("workers_busy", 1.0);
    let _waiting = server.begin("/v1/levels", &endless_job(2, 60_000));
    server.await_metric("queue_depth", 1.0);
    let refused = server.job(&json!({"ruleset": "flow", "seed": 3}));
    refused.problem(503, "overloaded");
    assert_eq!(refused.header("retry-after"), "1");
    assert_eq!(server.job(&cached).header("x-cache"), "hit");
    assert_eq!(server.post("/v1/levels?format=text", &cached).status, 200);
    assert_eq!((server.get("/healthz").status, server.get("/readyz").status), (200, 200));
    let check = json!({"ruleset": "flow", "board": level["board"], "solution": level["solution"]});
    assert_eq!(server.post("/v1/check", &check).json()["valid"], true);
    let large = json!({"width": 33, "height": 33, "endpoints": [[[0, 0], [0, 1]]]});
    server.post("/v1/check", &with(&check, json!({"board": large}))).problem(503, "overloaded");
}

#[test]
fn a_timeout_frees_the_worker() {
    let server = Server::start(&["--workers", "1"]);
    assert_eq!(server.job(&endless_job(1, 100)).problem(504, "timeout")["field"], "limits.timeout_ms");
    server.await_metric("workers_busy", 0.0);
    server.job(&json!({"ruleset": "flow"})).json();
}

#[test]
fn the_timeout_includes_the_wait() {
    let server = Server::start(&["--workers", "1"]);
    let _running = server.begin("/v1/levels", &endless_job(1, 60_000));
    server.await_metric("workers_busy", 1.0);
    server.job(&endless_job(2, 100)).problem(504, "timeout");
    server.await_metric("queue_depth", 0.0);
    assert_eq!(server.metric("workers_busy"), 1.0);
}

#[test]
fn work_goes_on_until_its_last_caller_leaves() {
    let server = Server::start(&["--workers", "2"]);
    let first = server.begin("/v1/levels", &endless_job(1, 60_000));
    server.await_metric("workers_busy", 1.0);
    let second = server.begin("/v1/levels", &endless_job(1, 60_000));
    server.job(&endless_job(1, 300)).problem(504, "timeout");
    drop(first);
    server.await_metric(r#"requests_total{route="/v1/levels",status="499"}"#, 1.0);
    assert_eq!((server.metric("workers_busy"), server.metric("generations_total")), (1.0, 0.0));
    drop(second);
    server.await_metric("workers_busy", 0.0);
    assert_eq!(server.metric("generations_total"), 1.0);
}

#[test]
fn one_callers_short_timeout_does_not_fail_another() {
    let server = Server::start(&[]);
    let job = |timeout_ms| json!({"ruleset": "flow", "size": 256, "seed": 1, "unique": false, "limits": {"timeout_ms": timeout_ms}});
    let mut hasty = server.begin("/v1/levels", &job(3));
    assert_eq!(server.job(&job(60_000)).status, 200);
    let mut answer = String::new();
    hasty.read_to_string(&mut answer).unwrap();
    assert!(answer.starts_with("HTTP/1.1 504"), "{answer:.60}");
}

#[test]
fn long_jobs_and_packs_use_every_worker_but_let_short_jobs_by() {
    for workers in [1, 2] {
        let server = Server::start(&["--workers", &workers.to_string(), "--default-timeout-ms", "60000"]);
        let _jobs = [1, 2, 3].map(|seed| server.begin("/v1/levels", &endless_job(seed, 60_000)));
        // A pack that came first would take the idle workers.
        server.await_metric("queue_depth", f64::from(3 - workers));
        let _packs =
            [4, 5].map(|seed| server.begin("/v1/packs", &json!({"job": endless_job(seed, 60_000), "count": 10})));
        server.await_metric("queue_depth", f64::from(5 - workers));
        assert_eq!(server.metric("workers_busy"), f64::from(workers));
        server.job(&json!({"ruleset": "strimko"})).json();
        // This one outlasts its own first turn.
        server.job(&json!({"ruleset": "flow", "size": 256, "unique": false})).json();
        assert_eq!(server.metric("generations_total"), 2.0);
    }
}

#[test]
fn a_paused_job_whose_caller_leaves_is_stopped() {
    let server = Server::start(&["--workers", "1"]);
    let jobs = [1, 2, 3].map(|seed| server.begin("/v1/levels", &endless_job(seed, 60_000)));
    server.await_metric("queue_depth", 2.0);
    // By the time this has had several turns, so has each of the others.
    server.job(&json!({"ruleset": "flow", "size": 256, "unique": false})).json();
    drop(jobs);
    server.await_metric("generations_total", 4.0);
    server.await_metric("workers_busy", 0.0);
    assert_eq!(server.metric("queue_depth"), 0.0);
}

#[test]
fn a_stream_of_short_jobs_does_not_starve_a_long_one() {
    let server = Server::start(&["--workers", "1"]);
    let is_done = AtomicBool::new(false);
    let flow = |size| json!({"ruleset": "flow", "size": size, "unique": false, "limits": {"timeout_ms": 60_000}});
    std::thread::scope(|scope| {
        for _ in 0..6 {
            scope.spawn(|| {
                (0..100_000).take_while(|_| !is_done.load(Ordering::Relaxed)).for_each(|_| drop(server.job(&flow(40))))
            });
        }
        let status = server.job(&flow(200)).status;
        is_done.store(true, Ordering::Relaxed);
        assert_eq!(status, 200);
    });
}

#[test]
fn planning_counts_against_the_timeout() {
    let tiles: Vec<_> =
        (0..500).map(|tile| json!({"name": format!("tile{tile}"), "sockets": ["a", "a", "a", "a"]})).collect();
    let rule = |cell: usize| json!({"x": cell % 160, "y": cell / 160, "deny": [format!("tile{}", cell % 500)]});
    let cells: Vec<_> = (0..20_000).map(rule).collect();
    // The border is refused only at the end of planning.
    let options = json!({"tileset": {"tiles": tiles}, "border": {"all": ["nowhere"]}});
    let job = json!({"ruleset": "tiled", "size": 160, "cells": cells, "options": options});
    let server = Server::start(&["--default-timeout-ms", "60000"]);
    server.job(&job).refuses("options.border.all", "unknown tile");
    server.job(&crate::harness::with(&job, json!({"limits": {"timeout_ms": 1}}))).problem(504, "timeout");
}
