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

/// Sokoban at 8x8 and Maze at 24x24, at each grade.
pub fn playfields_by_grade() {
    heading(&[&["Ruleset", "Grade"][..], &FIGURES, &["Moves", "Pushes", "Box changes", "Score"]].concat());
    for (ruleset, size) in [("sokoban", 8), ("maze", 24)] {
        for grade in ["easy", "medium", "hard", "expert"] {
            let Run { levels, figures } =
                run(&json!({"ruleset": ruleset, "size": size, "difficulty": grade}), seeds(100));
            let medians = ["shortest_moves", "pushes", "box_changes", "score"].map(|name| {
                let mut values: Vec<_> =
                    levels.iter().map(|level| level["stats"][name].as_f64().unwrap_or_default()).collect();
                percentile(&mut values, 0.5).to_string()
            });
            println!("| `{ruleset}` {size}x{size} | {grade} | {figures} | {} |", medians.join(" | "));
        }
    }
}

/// `spacetime` learns each game from the playthroughs of its ruleset file, and the real rules then judge each level.
pub fn beside_spacetime_paper() {
    // The paper's time, success and effective length.
    let cases = [
        ("field", include_str!("../../config/rulesets/field.toml"), 6, 10, ["6 min", "50%", "9.8"]),
        ("maze", include_str!("../../config/rulesets/maze.toml"), 6, 10, ["199 min", "50%", "3.2"]),
        ("sokoban", include_str!("../../config/rulesets/sokoban.toml"), 4, 7, ["41 min", "80%", "2.9"]),
    ];
    let judge = Server::start(&["--daily-prepare", "false"]);
    heading(&[&["T×Y×X"][..], &FIGURES, &["Paper's time", "Success", "Moves", "Legal"]].concat());
    for (game, file, size, steps, [time, success, length]) in cases {
        let file: toml::Table = toml::from_str(file).expect("TOML");
        let start = if game == "sokoban" { json!({"@+": 1, "$*": 1, ".*+": 1}) } else { json!({"@": 1, "D": 1}) };
        let corners = file.get("corners").and_then(toml::Value::as_bool);
        let options = json!({"examples": file["playthroughs"].as_str(), "corners": corners, "symmetry": "top_down", "steps": steps, "start": start});
        let Run { levels, figures } =
            run(&json!({"ruleset": "spacetime", "size": size, "options": options}), seeds(200));
        let mean = |measure: &dyn Fn(&Value) -> f64| levels.iter().map(measure).sum::<f64>() / levels.len() as f64;
        let is_legal = |level: &Value| {
            let request = json!({"ruleset": game, "board": {"rows": level["board"]["rows"]}, "solution": {"frames": level["solution"]["frames"]}});
            let reply = judge.post("/v1/check", &request.to_string());
            reply.is_some_and(|reply| serde_json::from_slice::<Value>(&reply).expect("JSON")["valid"] == true)
        };
        println!(
            "| {game} {steps}x{size}x{size} | {figures} | {time} | {:.0}% ({success}) | {:.1} ({length}) | {:.0}% |",
            100.0 * levels.len() as f64 / seeds(200) as f64,
            mean(&|level| level["stats"]["moves"].as_f64().unwrap_or_default()),
            100.0 * mean(&|level| is_legal(level).into()),
        );
    }
}
