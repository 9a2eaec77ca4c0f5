//! How much one 10x10 Islands level differs from the next, when the seed chooses its character.

use serde_json::{Value, json};

use crate::measure::{heading, level, percentile, seeds};
use crate::puzzles::{GRADES, ISLANDS};

const SIDE: u64 = 10;

pub fn by_ruleset() {
    heading(&["Ruleset", "Clues", "Given cells", "A clue over 9", "No single cell", "Symmetric"]);
    for ruleset in ISLANDS.into_iter().filter(|&name| name != "yin-yang") {
        let parsed = |seed: u64| {
            let job = json!({"ruleset": ruleset, "size": SIDE, "difficulty": GRADES[seed as usize % GRADES.len()]});
            serde_json::from_str(level(&job, seed).expect("a level").json()).expect("JSON")
        };
        let levels: Vec<Value> = (0..seeds(400)).map(parsed).collect();
        let spread = |statistic: &str| {
            let mut values: Vec<_> = levels.iter().filter_map(|level| level["stats"][statistic].as_f64()).collect();
            let [lowest, median, highest] = [0.0, 0.5, 1.0].map(|share| percentile(&mut values, share));
            format!("{median} ({lowest} to {highest})")
        };
        let share = |holds: fn(&[Clue]) -> bool| {
            let count = levels.iter().filter(|level| holds(&clues_of(level))).count();
            format!("{:.0}%", 100.0 * count as f64 / levels.len() as f64)
        };
        let cells = [
            spread("island_count"),
            spread("given_cells"),
            share(|clues| clues.iter().any(|clue| clue.size > 9)),
            share(|clues| clues.iter().all(|clue| clue.size > 1)),
            share(is_symmetric),
        ];
        println!("| `{ruleset}` | {} |", cells.join(" | "));
    }
}

#[derive(serde::Deserialize)]
struct Clue {
    x: u64,
    y: u64,
    size: u64,
}

fn clues_of(level: &Value) -> Vec<Clue> {
    serde_json::from_value(level["board"]["clues"].clone()).expect("clues")
}

/// By a half turn, or from left to right.
fn is_symmetric(clues: &[Clue]) -> bool {
    let has_clue = |x, y| clues.iter().any(|clue| clue.x == x && clue.y == y);
    let opposite = |place| SIDE - 1 - place;
    clues.iter().all(|clue| has_clue(opposite(clue.x), opposite(clue.y)))
        || clues.iter().all(|clue| has_clue(opposite(clue.x), clue.y))
}
