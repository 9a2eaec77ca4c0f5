//! Flow's six statistics beside Table IV of the puzzle paper.

use serde_json::{Value, json};

use crate::measure::{heading, level};

const SEEDS: u64 = 1000;
const STATISTICS: [&str; 6] = ["longest", "shortest", "range", "mean", "std_dev", "flow_count"];
const TABLE_IV: [(&str, &str, u32, [f64; 6]); 3] = [
    ("Equal", "end", 1, [10.20, 3.00, 7.20, 4.54, 1.91, 22.17]),
    ("Straights at 50", "straight", 50, [40.43, 3.80, 36.63, 15.23, 14.00, 5.66]),
    ("Corners at 50", "corner", 50, [18.25, 3.00, 15.24, 7.47, 4.50, 13.63]),
];

pub fn beside_paper() {
    heading(&[&["Weights"][..], &STATISTICS].concat());
    for (name, group, weight, paper) in TABLE_IV {
        let job = json!({"ruleset": "flow", "size": 10, "unique": false, "weights": {group: weight}});
        let parsed = |seed| serde_json::from_str(level(&job, seed).expect("a level").json()).expect("JSON");
        let levels: Vec<Value> = (0..SEEDS).map(parsed).collect();
        let mean = |statistic| {
            levels.iter().filter_map(|level| level["stats"][statistic].as_f64()).sum::<f64>() / SEEDS as f64
        };
        let cells: Vec<_> =
            STATISTICS.iter().zip(paper).map(|(name, paper)| format!("{:.2} ({paper:.2})", mean(name))).collect();
        println!("| {name} | {} |", cells.join(" | "));
    }
}
