//! Chunks of endless worlds beside lone maps of their size.

use std::hint::black_box;

use serde_json::{Value, json};

use crate::measure::{heading, level, milliseconds, race, seeds};

const FAR: i64 = 1_000_000_000_000;

fn chunk_of(job: &Value, x: i64, y: i64) -> Value {
    let mut job = job.clone();
    job["options"]["chunk"] = json!([x, y]);
    job
}

fn jobs() -> Vec<(&'static str, Value)> {
    let mut jobs = Vec::new();
    for size in [8, 16, 32, 128] {
        for name in ["village", "crypt", "caves", "ruins"] {
            jobs.push((name, json!({"ruleset": "overlapping", "size": size, "options": {"sample": name}})));
        }
        for name in ["roads", "isles"] {
            jobs.push((name, json!({"ruleset": "tiled", "size": size, "options": {"tileset": name}})));
        }
    }
    for size in ["12x12x6", "32x32x6"] {
        jobs.push(("town", json!({"ruleset": "tiled", "size": size, "options": {"tileset": "town"}})));
    }
    jobs
}

/// The first chunk of a set of rules pays for its survey.
pub fn beside_lone_maps() {
    heading(&["Rules", "Size", "First chunk, ms", "Lone map, ms", "Chunk near", "Chunk far", "Failed"]);
    for (name, job) in jobs() {
        let make = |job: &Value, seed| drop(black_box(level(job, seed).expect("a map")));
        let first = milliseconds(|| make(&chunk_of(&job, 0, 0), 0));
        let is_large = job["size"] == 128;
        let [lone, near, far] = race(
            if is_large { 1 } else { 10 },
            [&mut |seed| make(&job, seed), &mut |seed| make(&chunk_of(&job, seed as i64, 0), 0), &mut |seed| {
                make(&chunk_of(&job, FAR + seed as i64, -FAR), 0);
            }],
        );
        let chunks = seeds(100) as i64 / if is_large { 10 } else { 1 };
        let failed = (0..chunks).filter(|at| level(&chunk_of(&job, at % 100 - 50, at / 100 - 50), 1).is_err()).count();
        let size = job["size"].to_string().replace('"', "");
        let [near, far] = [near, far].map(|time| time / lone);
        println!("| `{name}` | {size} | {first:.1} | {lone:.2} | {near:.1}x | {far:.1}x | {failed} of {chunks} |");
    }
}
