//! What a polite caller sees beside one that sends ten times the server's capacity.

use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use crate::load::{self, Outcome, busy_connections};
use crate::measure::{heading, percentile};
use crate::server::Server;

const DURATION: Duration = Duration::from_secs(15);
/// More than the queue holds, so that the flood keeps its rate while some of its requests wait.
const FLOOD_CONNECTIONS: usize = 160;
const POLITE_CONNECTIONS: usize = 4;
/// The polite caller's share of the capacity.
const POLITE_SHARE: f64 = 0.2;

type Header = (&'static str, &'static str);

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
        let capacity =
            send(&server, flooder, &job, f64::INFINITY, busy_connections()).len() as f64 / DURATION.as_secs_f64();
        let (flood, polite) = thread::scope(|scope| {
            let flood = scope.spawn(|| send(&server, flooder, &job, 10.0 * capacity, FLOOD_CONNECTIONS));
            let polite = send(&server, polite, &job, POLITE_SHARE * capacity, POLITE_CONNECTIONS);
            (flood.join().expect("the flood ends"), polite)
        });
        let flood_rate = flood.len() as f64 / DURATION.as_secs_f64();
        let [flood_success, polite_success] = [&flood, &polite].map(|outcomes| success_percent(outcomes));
        let served = polite.iter().filter(|outcome| outcome.is_success());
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
    100.0 * outcomes.iter().filter(|outcome| outcome.is_success()).count() as f64 / outcomes.len() as f64
}

fn send(server: &Server, (name, value): Header, job: &Value, rate: f64, connections: usize) -> Vec<Outcome> {
    let url = format!("{}/v1/levels", server.url);
    let body = job.to_string();
    load::send(DURATION, rate, connections, |agent, _| agent.post(&url).header(name, value).send(&body))
}
