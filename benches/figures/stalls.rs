//! How long `/healthz` takes while callers send each route the bodies that cost it most.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::server::Server;

const CALLERS: usize = 6;
const DURATION: Duration = Duration::from_secs(3);

fn many_rules() -> Value {
    let tiles: Vec<_> =
        (0..500).map(|tile| json!({"name": format!("t{tile}"), "sockets": ["a", "a", "a", "a"]})).collect();
    let rule = |cell: usize| json!({"x": cell % 160, "y": cell / 160, "deny": [format!("t{}", cell % 500)]});
    let cells: Vec<_> = (0..25_000).map(rule).collect();
    json!({"ruleset": "tiled", "size": 160, "cells": cells, "options": {"tileset": {"tiles": tiles}}})
}

pub fn health_under_worst_bodies() {
    let numbers = vec![0; 500_000];
    let paths = json!({"paths": [vec![[0, 0]; 170_000]]});
    let cases = [
        ("/v1/levels", "500 tiles and 25,000 `cells`", many_rules()),
        ("/v1/levels", "500,000 numbers", json!({"ruleset": "flow", "options": {"holes": numbers}})),
        ("/v1/levels?format=png", "Flow 256x256", json!({"ruleset": "flow", "size": 256, "unique": false})),
        ("/v1/packs", "500 tiles and 25,000 `cells`", json!({"job": many_rules(), "count": 2})),
        ("/v1/packs", "Maps of 256x256", json!({"job": {"ruleset": "tiled", "size": 256}, "count": 5})),
        ("/v1/solve", "A megabyte of text", json!({"ruleset": "flow", "board": ".".repeat(1_000_000)})),
        ("/v1/check", "170,000 points", json!({"ruleset": "flow", "board": "A.A", "solution": paths})),
        ("/v1/hint", "170,000 points", json!({"ruleset": "flow", "board": "A.A", "progress": paths})),
    ];
    println!("| Route | Body | Median, ms | 99th percentile, ms |\n|---|---|---|---|");
    for (path, name, body) in cases {
        let server = Server::start(&["--daily-prepare", "false", "--max-timeout-ms", "3000"]);
        let times = probe_beside(&server, path, &body.to_string());
        println!("| `{path}` | {name} | {:.1} | {:.1} |", times[times.len() / 2], times[times.len() * 99 / 100]);
    }
}

/// The sorted milliseconds of each probe.
fn probe_beside(server: &Server, path: &str, body: &str) -> Vec<f64> {
    let is_over = AtomicBool::new(false);
    let mut times = Vec::new();
    std::thread::scope(|scope| {
        for _ in 0..CALLERS {
            scope.spawn(|| {
                while !is_over.load(Ordering::Relaxed) {
                    server.post(path, body);
                }
            });
        }
        let started = Instant::now();
        while started.elapsed() < DURATION {
            let sent = Instant::now();
            let is_answered = server.get("/healthz").is_some();
            times.push(if is_answered { sent.elapsed().as_secs_f64() * 1e3 } else { f64::INFINITY });
            std::thread::sleep(Duration::from_millis(5));
        }
        is_over.store(true, Ordering::Relaxed);
    });
    times.sort_by(f64::total_cmp);
    times
}
