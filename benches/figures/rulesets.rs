//! Time, failures and peak memory, each from a fresh server with no cache.

use serde_json::{Value, json};

use crate::measure::{heading, percentile, seeded, seeds};
use crate::server::Server;

struct Run {
    levels: Vec<Value>,
    /// The cells for the median, the 99th percentile, the failures and the memory.
    figures: String,
}

const FIGURES: [&str; 4] = ["Median, ms", "99th percentile, ms", "Failures", "Peak MB"];

/// One job goes first untimed, so that its model is learnt.
fn run(job: &Value, seeds: u64) -> Run {
    let server = Server::start(&["--cache-mb", "0", "--daily-prepare", "false"]);
    server.level(&seeded(job, u64::MAX));
    let (levels, mut times): (Vec<_>, Vec<_>) = (0..seeds).filter_map(|seed| server.level(&seeded(job, seed))).unzip();
    let median = percentile(&mut times, 0.5);
    let tail = percentile(&mut times, 0.99);
    let failures = seeds as usize - levels.len();
    Run {
        levels: levels.iter().map(|level| serde_json::from_str(level).expect("JSON")).collect(),
        figures: format!("{median:.2} | {tail:.1} | {failures} | {:.0}", server.peak_memory()),
    }
}

pub fn each_by_default() {
    let idle = Server::start(&[]);
    std::thread::sleep(std::time::Duration::from_secs(3));
    println!("An idle server has peaked at {:.0} MB, with its daily puzzles prepared.\n", idle.peak_memory());
    heading(&[&["Ruleset", "Size"][..], &FIGURES].concat());
    for name in idle.rulesets().iter().filter_map(|ruleset| ruleset["name"].as_str()) {
        let Run { levels, figures } = run(&json!({"ruleset": name}), seeds(if name == "arena" { 20 } else { 100 }));
        println!("| `{name}` | {} | {figures} |", levels[0]["job"]["size"].as_str().unwrap_or_default());
    }
}

/// The paper's success, time, effective length, trivial share and share with extra players follow each job.
pub fn beside_spacetime_paper() {
    let cases = [
        ("field", 6, json!({"steps": 10}), Some(["50%", "6 min", "9.8", "0%", "100%"])),
        ("maze", 6, json!({"steps": 10}), Some(["50%", "199 min", "3.2", "60%", "60%"])),
        ("sokoban", 4, json!({"steps": 7}), Some(["80%", "41 min", "2.9", "75%", "60%"])),
        ("maze", 10, json!({"steps": 24, "min_moves": 14}), None),
        ("sokoban", 6, json!({"steps": 20, "min_moves": 12, "boxes": 2}), None),
    ];
    heading(&[&["T×Y×X"][..], &FIGURES, &["Paper's time", "Success", "Moves", "Trivial", "Extra players"]].concat());
    for (ruleset, size, options, paper) in cases {
        let Run { levels, figures } = run(&json!({"ruleset": ruleset, "size": size, "options": options}), seeds(200));
        let mean = |measure: &dyn Fn(&Value) -> f64| levels.iter().map(measure).sum::<f64>() / levels.len() as f64;
        let share = |holds: &dyn Fn(&Value) -> bool| format!("{:.0}%", 100.0 * mean(&|level| holds(level).into()));
        let moves = |level: &Value| level["stats"]["shortest_moves"].as_f64().unwrap_or_default();
        let ours = [
            (0, format!("{:.0}%", 100.0 * levels.len() as f64 / seeds(200) as f64)),
            (2, format!("{:.1}", mean(&moves))),
            (3, share(&|level| moves(level) <= 2.0)),
            (4, share(&|level| level["board"]["rows"].to_string().matches(['@', '+']).count() > 1)),
        ];
        let cells = ours.map(|(index, ours)| paper.map_or(ours.clone(), |paper| format!("{ours} ({})", paper[index])));
        let time = paper.map_or("", |paper| paper[1]);
        println!("| `{ruleset}` {}x{size}x{size} | {figures} | {time} | {} |", options["steps"], cells.join(" | "));
    }
}
