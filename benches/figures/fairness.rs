//! What a polite caller sees beside one that sends ten times the server's capacity.

use std::sync::atomic::{AtomicU32, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::measure::{heading, percentile};
use crate::server::Server;

const DURATION: Duration = Duration::from_secs(15);
/// More than the queue holds, so that the flood keeps its rate while some of its requests wait.
const FLOOD_CONNECTIONS: usize = 160;
const POLITE_CONNECTIONS: usize = 4;
/// The polite caller's share of the capacity.
const POLITE_SHARE: f64 = 0.2;

type Header = (&'static str, &'static str);

struct Outcome {
    is_success: bool,
    milliseconds: f64,
}

pub fn polite_beside_flood() {
    let keys = [("authorization", "Bearer flood"), ("authorization", "Bearer polite")];
    let addresses = [("x-forwarded-for", "192.0.2.1"), ("x-forwarded-for", "192.0.2.2")];
    let cases = [
        ("One key for both", ["--api-keys", "flood"], [keys[0]; 2], "0"),
        ("Two keys", ["--api-keys", "flood,polite"], keys, "0"),
        ("Two keys, one worker", ["--api-keys", "flood,polite"], keys, "1"),
        ("Two addresses", ["--trusted-proxies", "127.0.0.1"], addresses, "0"),
    ];
    // It has no seed, so no request is a cache hit.
    let job = json!({"ruleset": "flow", "size": 9, "difficulty": "hard"});
    heading(&[
        "Callers",
        "Capacity, per second",
        "Flood, per second",
        "Flood's success",
        "Polite requests",
        "Polite success",
        "Its median, ms",
        "Its 99th percentile, ms",
    ]);
    for (name, flags, [flooder, polite], workers) in cases {
        let server = Server::start(&[&flags[..], &["--daily-prepare", "false", "--workers", workers]].concat());
        let busy_connections = 4 * thread::available_parallelism().map_or(1, usize::from);
        let capacity =
            send(&server, flooder, &job, f64::INFINITY, busy_connections).len() as f64 / DURATION.as_secs_f64();
        let (flood, polite) = thread::scope(|scope| {
            let flood = scope.spawn(|| send(&server, flooder, &job, 10.0 * capacity, FLOOD_CONNECTIONS));
            let polite = send(&server, polite, &job, POLITE_SHARE * capacity, POLITE_CONNECTIONS);
            (flood.join().expect("the flood ends"), polite)
        });
        let flood_rate = flood.len() as f64 / DURATION.as_secs_f64();
        let [flood_success, polite_success] = [&flood, &polite].map(|outcomes| success_percent(outcomes));
        let served = polite.iter().filter(|outcome| outcome.is_success);
        let mut times: Vec<_> = served.map(|outcome| outcome.milliseconds).collect();
        let [median, slow] =
            [0.5, 0.99].map(|share| if times.is_empty() { f64::NAN } else { percentile(&mut times, share) });
        println!(
            "| {name} | {capacity:.0} | {flood_rate:.0} | {flood_success:.1}% | {} | {polite_success:.1}% | {median:.0} | {slow:.0} |",
            polite.len()
        );
    }
}

fn success_percent(outcomes: &[Outcome]) -> f64 {
    100.0 * outcomes.iter().filter(|outcome| outcome.is_success).count() as f64 / outcomes.len() as f64
}

/// Sends `job` at `rate` a second, on whichever connection is free. Nothing is retried.
fn send(server: &Server, (name, value): Header, job: &Value, rate: f64, connections: usize) -> Vec<Outcome> {
    let url = format!("{}/v1/levels", server.url);
    let body = job.to_string();
    let started = Instant::now();
    let sent = AtomicU32::new(0);
    let connection = || {
        let agent: ureq::Agent = ureq::Agent::config_builder().proxy(None).http_status_as_error(false).build().into();
        let mut outcomes = Vec::new();
        loop {
            let due = Duration::from_secs_f64(f64::from(sent.fetch_add(1, Ordering::Relaxed)) / rate);
            if due.max(started.elapsed()) >= DURATION {
                return outcomes;
            }
            thread::sleep(due.saturating_sub(started.elapsed()));
            let began = Instant::now();
            let reply = agent.post(&url).header(name, value).send(&body);
            let is_success =
                reply.is_ok_and(|mut reply| reply.body_mut().read_to_vec().is_ok() && reply.status() == 200);
            outcomes.push(Outcome { is_success, milliseconds: began.elapsed().as_secs_f64() * 1e3 });
        }
    };
    thread::scope(|scope| {
        let threads: Vec<_> = (0..connections).map(|_| scope.spawn(connection)).collect();
        threads.into_iter().flat_map(|thread| thread.join().expect("a connection ends")).collect()
    })
}
