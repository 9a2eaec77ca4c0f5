//! Mixed traffic at ten times the server's capacity, for ten minutes: its memory, and what callers get.

use std::collections::BTreeMap;
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use crate::load::{self, Outcome, busy_connections};
use crate::measure::{heading, percentile, seeded};
use crate::server::Server;

const MINUTES: usize = 10;
const MINUTE: Duration = Duration::from_secs(60);
/// More than the queue holds, so that the flood keeps its rate while some of its requests wait.
const CONNECTIONS: usize = 256;

/// Twenty requests: each a path, with a job unless it is a GET.
fn mix() -> Vec<(&'static str, Option<Value>)> {
    let levels = "/v1/levels";
    let shares = [
        ("/v1/daily/flow", None, 3),
        (levels, Some(json!({"ruleset": "flow", "difficulty": "hard"})), 5),
        (levels, Some(json!({"ruleset": "nurikabe", "size": 10})), 2),
        (levels, Some(json!({"ruleset": "sokoban", "difficulty": "hard"})), 2),
        (levels, Some(json!({"ruleset": "dungeon"})), 2),
        ("/v1/levels?format=png", Some(json!({"ruleset": "overlapping"})), 2),
        (levels, Some(json!({"ruleset": "overlapping", "size": 256, "options": {"sample": "crypt"}})), 1),
        ("/v1/levels?format=png", Some(json!({"ruleset": "overlapping", "size": 256})), 1),
        (levels, Some(json!({"ruleset": "tiled", "size": 256})), 1),
        (levels, Some(json!({"ruleset": "flow", "size": 256, "unique": false})), 1),
    ];
    shares.into_iter().flat_map(|(path, job, share)| vec![(path, job); share]).collect()
}

pub fn ten_times_capacity() {
    let server = Server::start(&[]);
    let mix = mix();
    // Every job has a new seed, so the cache fills and then evicts.
    let send = |duration, rate, connections, first_seed: u64| {
        load::send(duration, rate, connections, |agent, number| {
            // The stride spreads the large maps among the rest.
            let (path, job) = &mix[7 * number as usize % mix.len()];
            let url = format!("{}{path}", server.url);
            match job {
                Some(job) => agent.post(url).send(seeded(job, first_seed + u64::from(number))),
                None => agent.get(url).call(),
            }
        })
    };
    let trial = MINUTE / 3;
    let capacity = send(trial, f64::INFINITY, busy_connections(), 0).len() as f64 / trial.as_secs_f64();
    let duration = MINUTE * MINUTES as u32;
    let (outcomes, memory) = thread::scope(|scope| {
        let flood = scope.spawn(|| send(duration, 10.0 * capacity, CONNECTIONS, 1 << 32));
        let memory = [(); MINUTES].map(|()| format!("{:.0}", most_memory_in_a_minute(&server)));
        (flood.join().expect("the flood ends"), memory)
    });
    let rate = outcomes.len() as f64 / duration.as_secs_f64();
    println!("Capacity: {capacity:.0} a second. Sent: {rate:.0} a second.");
    println!("The most memory in each minute: {} MB. Peak: {:.0} MB.\n", memory.join(", "), server.peak_memory());
    print_by_status(&outcomes);
}

fn most_memory_in_a_minute(server: &Server) -> f64 {
    let sample = |_| {
        thread::sleep(Duration::from_secs(1));
        server.memory()
    };
    (0..MINUTE.as_secs()).map(sample).fold(0.0, f64::max)
}

fn print_by_status(outcomes: &[Outcome]) {
    let mut times = BTreeMap::<_, Vec<_>>::new();
    outcomes.iter().for_each(|outcome| times.entry(outcome.status).or_default().push(outcome.milliseconds));
    heading(&["Status", "Requests", "Median, ms", "99th percentile, ms", "Slowest, ms"]);
    for (status, mut times) in times {
        let status = status.map_or("No reply".to_owned(), |status| status.to_string());
        let [median, slow, slowest] = [0.5, 0.99, 1.0].map(|share| percentile(&mut times, share));
        println!("| {status} | {} | {median:.1} | {slow:.0} | {slowest:.0} |", times.len());
    }
}
