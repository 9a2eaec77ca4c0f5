//! The time that each graded puzzle takes.

use serde_json::{Value, json};

use crate::measure::{heading, level, milliseconds, percentile};

const GRADES: [&str; 4] = ["easy", "medium", "hard", "expert"];

/// `SEEDS=1000 cargo bench` tries more of them.
fn seeds() -> u64 {
    std::env::var("SEEDS").ok().and_then(|seeds| seeds.parse().ok()).unwrap_or(100)
}

/// One row for each ruleset and size. `measure` is a figure of a level, whose median is shown too.
fn table(cases: &[(&str, usize)], measure: fn(&Value) -> f64) {
    heading(&[&["Ruleset", "Size"][..], &GRADES, &["Failures"]].concat());
    for &(ruleset, size) in cases {
        let mut failures = 0;
        let cells = GRADES.map(|grade| {
            let (job, mut times, mut measures) =
                (json!({"ruleset": ruleset, "size": size, "difficulty": grade}), Vec::new(), Vec::new());
            for seed in 0..seeds() {
                let mut made = None;
                times.push(milliseconds(|| made = level(&job, seed).ok()));
                failures += usize::from(made.is_none());
                measures.extend(made.map(|json| measure(&serde_json::from_slice(&json).expect("JSON"))));
            }
            format!(
                "{:.1} / {:.0} ({})",
                percentile(&mut times, 0.5),
                percentile(&mut times, 0.99),
                percentile(&mut measures, 0.5)
            )
        });
        println!("| `{ruleset}` | {size}x{size} | {} | {failures} |", cells.join(" | "));
    }
}

pub fn flow() {
    let cases = [("flow", 7), ("flow", 10), ("flow", 14), ("flow-bridges", 7), ("flow-bridges", 10)];
    table(&cases, |level| level["stats"]["flow_count"].as_f64().unwrap_or_default());
}

pub fn strimko() {
    table(&[("strimko", 7), ("strimko", 9), ("strimko", 10)], |level| {
        let rows = level["board"]["givens"].as_array().into_iter().flatten();
        rows.filter_map(Value::as_array).flatten().filter(|&given| given != 0).count() as f64
    });
}

pub fn islands() {
    let rulesets = ["nurikabe", "nurikabe-modern", "nurikabe-strict", "nurikabe-minimal", "nurikabe-orb", "yin-yang"];
    let cases: Vec<_> = rulesets.into_iter().flat_map(|ruleset| [(ruleset, 10), (ruleset, 12)]).collect();
    table(&cases, |level| level["stats"]["given_cells"].as_f64().unwrap_or_default());
}
