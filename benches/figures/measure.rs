//! Timing and tables.

use std::sync::LazyLock;
use std::time::Instant;

use puzzlewave::{Error, Generator, Level};
use serde_json::Value;

static GENERATOR: LazyLock<Generator> = LazyLock::new(Generator::new);

/// `SEEDS=10000 cargo bench` tries that many in place of the usual number.
pub fn seeds(usual: u64) -> u64 {
    std::env::var("SEEDS").ok().and_then(|seeds| seeds.parse().ok()).unwrap_or(usual)
}

pub fn seeded(job: &Value, seed: u64) -> String {
    let mut job = job.clone();
    job["seed"] = seed.into();
    job.to_string()
}

/// By the path that the service takes, and under its default limits.
pub fn level(job: &Value, seed: u64) -> Result<Level, Error> {
    GENERATOR.generate(&seeded(job, seed))
}

/// `None` if the job fails.
pub fn stats(job: &Value, seed: u64) -> Option<Value> {
    Some(serde_json::from_str::<Value>(level(job, seed).ok()?.json()).expect("JSON")["stats"].take())
}

pub fn milliseconds(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64() * 1e3
}

pub fn percentile(values: &mut [f64], share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[((values.len() - 1) as f64 * share).round() as usize]
}

/// Each contender's mean time for a seed, in ms: the median over rounds in which they take turns,
/// so that a noisy moment hits all alike.
pub fn race<const COUNT: usize>(seeds_per_round: u64, mut contenders: [&mut dyn FnMut(u64); COUNT]) -> [f64; COUNT] {
    const ROUNDS: u64 = 9;
    let mut times = [const { Vec::new() }; COUNT];
    for round in 0..ROUNDS {
        for (contender, times) in contenders.iter_mut().zip(&mut times) {
            let seeds = round * seeds_per_round..(round + 1) * seeds_per_round;
            times.push(milliseconds(|| seeds.for_each(contender)) / seeds_per_round as f64);
        }
    }
    times.map(|mut times| percentile(&mut times, 0.5))
}

pub fn heading(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
