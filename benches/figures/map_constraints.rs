//! How the time of a map with a network grows with its area.

use std::hint::black_box;

use serde_json::{Value, json};

use crate::measure::{heading, level, race};

/// Each has about ten times the cells of the last.
const SIDES: [usize; 3] = [26, 81, 256];

pub fn by_size() {
    let tree = json!({"sockets": ["road"], "loops": false});
    let all = json!({"paths": tree, "mirror": "x", "max_run": {"road": 3}, "separation": {"crossing": 5}});
    let jobs: [(&str, &str, Value); 7] = [
        ("`roads`, no constraint", "tiled", json!({})),
        ("`roads`, `connected`", "tiled", json!({"connected": ["road", "bend", "fork", "crossing", "house"]})),
        ("`roads`, `paths`", "tiled", json!({"paths": {"sockets": ["road"]}})),
        ("`roads`, a tree", "tiled", json!({"paths": tree})),
        ("`roads`, a tree with `mirror`, `max_run` and `separation`", "tiled", all),
        ("`isles`, `paths`", "tiled", json!({"grid": "hex", "paths": {"sockets": ["road"]}})),
        ("`caves`, `connected`", "overlapping", json!({"sample": "caves", "connected": ["."]})),
    ];
    heading(&["Whole level", "26x26, ms", "81x81, ms", "Ratio", "256x256, ms", "Ratio"]);
    for (name, ruleset, options) in jobs {
        let [mut small, mut medium, mut large] = SIDES.map(|side| {
            let job = json!({"ruleset": ruleset, "size": side, "options": options});
            move |seed| drop(black_box(level(&job, seed).expect("a map")))
        });
        let [small, medium, large] = race(1, [&mut small, &mut medium, &mut large]);
        println!("| {name} | {small:.1} | {medium:.1} | {:.1} | {large:.0} | {:.1} |", medium / small, large / medium);
    }
}
