//! The time that each logic puzzle takes at each grade, and the scores that it gets.

use serde_json::json;

use crate::measure::{heading, level, milliseconds, percentile, seeds, stats};

pub const GRADES: [&str; 4] = ["easy", "medium", "hard", "expert"];
const FLOWS: [&str; 5] = ["flow", "flow-bridges", "flow-walls", "flow-warps", "flow-hex"];
pub const ISLANDS: [&str; 6] =
    ["nurikabe", "nurikabe-modern", "nurikabe-strict", "nurikabe-minimal", "nurikabe-orb", "yin-yang"];

/// Each cell is the median in ms, and the 99th percentile as a multiple of it.
fn table(cases: impl IntoIterator<Item = (&'static str, &'static str)>, seeds: u64) {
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
        println!("| `{ruleset}` | {size} | {} | {failures} |", cells.join(" | "));
    }
}

pub fn at_default_sizes() {
    let cases = FLOWS
        .map(|name| (name, "9x9"))
        .into_iter()
        .chain([("strimko", "6x6")])
        .chain(ISLANDS.map(|name| (name, "8x8")));
    table(cases, seeds(500));
}

pub fn at_larger_sizes() {
    table([("flow", "10x10"), ("strimko", "10x10")].into_iter().chain(ISLANDS.map(|name| (name, "12x12"))), seeds(100));
}

/// Nurikabe and Yin-Yang at the sizes that are published, and the variants at the smallest and the largest of those.
pub fn islands_by_size() {
    let sizes = |name| match name {
        "nurikabe" | "yin-yang" => &["10x10", "18x10", "24x14", "25x25"][..],
        _ => &["10x10", "25x25"],
    };
    table(ISLANDS.into_iter().flat_map(|name| sizes(name).iter().map(move |&size| (name, size))), seeds(20));
}

/// Each cell is the median score, and the lowest and highest.
pub fn scores_by_grade() {
    heading(&[&["Ruleset", "Size"][..], &GRADES].concat());
    for (ruleset, size) in [("strimko", "6x6")].into_iter().chain(ISLANDS.map(|name| (name, "10x10"))) {
        let cells = GRADES.map(|grade| {
            let job = json!({"ruleset": ruleset, "size": size, "difficulty": grade});
            let mut scores: Vec<_> = (0..seeds(100)).filter_map(|seed| stats(&job, seed)?["score"].as_f64()).collect();
            let [lowest, median, highest] = [0.0, 0.5, 1.0].map(|share| percentile(&mut scores, share));
            format!("{median} ({lowest} to {highest})")
        });
        println!("| `{ruleset}` | {size} | {} |", cells.join(" | "));
    }
}

/// Expert Flow at the sizes that are published.
pub fn flow_by_size() {
    heading(&["Size", "Median, ms", "Slowest, ms", "Flows: fewest, median, most", "Failures"]);
    for size in ["10x10", "15x15", "20x20", "36x20"] {
        let job = json!({"ruleset": "flow", "size": size, "difficulty": "expert"});
        let mut flows = Vec::new();
        let mut count_flows = |seed| flows.extend(stats(&job, seed).and_then(|stats| stats["flow_count"].as_f64()));
        let mut times: Vec<_> = (0..seeds(100)).map(|seed| milliseconds(|| count_flows(seed))).collect();
        let failures = times.len() - flows.len();
        let [median, slowest] = [0.5, 1.0].map(|share| percentile(&mut times, share));
        let flows = [0.0, 0.5, 1.0].map(|share| percentile(&mut flows, share).to_string()).join(", ");
        println!("| {size} | {median:.0} | {slowest:.0} | {flows} | {failures} |");
    }
}
