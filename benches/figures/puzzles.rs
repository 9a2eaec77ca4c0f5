//! The time that each logic puzzle takes at each grade.

use serde_json::json;

use crate::measure::{heading, level, milliseconds, percentile, seeds};

const GRADES: [&str; 4] = ["easy", "medium", "hard", "expert"];
const ISLANDS: [&str; 6] =
    ["nurikabe", "nurikabe-modern", "nurikabe-strict", "nurikabe-minimal", "nurikabe-orb", "yin-yang"];

/// Each cell is the median in ms, and the 99th percentile as a multiple of it.
fn table(cases: impl IntoIterator<Item = (&'static str, usize)>, seeds: u64) {
    heading(&[&["Ruleset", "Size"][..], &GRADES, &["Failures"]].concat());
    for (ruleset, size) in cases {
        let mut failures = 0;
        let cells = GRADES.map(|grade| {
            let job = json!({"ruleset": ruleset, "size": size, "difficulty": grade});
            let time = |seed| milliseconds(|| failures += usize::from(level(&job, seed).is_err()));
            let mut times: Vec<_> = (0..seeds).map(time).collect();
            let median = percentile(&mut times, 0.5);
            format!("{median:.1} (×{:.1})", percentile(&mut times, 0.99) / median)
        });
        println!("| `{ruleset}` | {size}x{size} | {} | {failures} |", cells.join(" | "));
    }
}

pub fn at_default_sizes() {
    table(
        [("flow", 9), ("flow-bridges", 9), ("strimko", 6)].into_iter().chain(ISLANDS.map(|name| (name, 8))),
        seeds(500),
    );
}

pub fn at_larger_sizes() {
    table([("flow", 10), ("flow", 14), ("strimko", 10)].into_iter().chain(ISLANDS.map(|name| (name, 12))), seeds(100));
}
