//! Strimko beside the jigsaw Solo of Simon Tatham's puzzle collection, which is Debian's `sgt-puzzles`.

use std::process::Command;

use serde_json::json;

use crate::measure::{heading, level, race};

const PUZZLES: u64 = 40;

pub fn beside_strimko() {
    let solo = |kind: &str, count: u64, seed: u64| {
        let arguments = ["--generate".to_owned(), count.to_string(), format!("{kind}#{seed}")];
        let output = ["sgt-solo", "/usr/games/sgt-solo"]
            .iter()
            .find_map(|path| Command::new(path).args(&arguments).output().ok());
        output.is_some_and(|output| output.status.success())
    };
    if !solo("4j", 1, 0) {
        return println!("Not measured: `sgt-solo` is not installed.");
    }
    heading(&["Size", "Grades", "Solo, ms", "Strimko, ms", "Ratio"]);
    let grades = [
        ("Basic", "db", "easy"),
        ("Intermediate", "di", "medium"),
        ("Advanced", "da", "hard"),
        ("Extreme", "de", "expert"),
    ];
    for (size, (theirs, code, ours)) in [7, 9].into_iter().flat_map(|size| grades.map(|grade| (size, grade))) {
        let job = json!({"ruleset": "strimko", "size": size, "difficulty": ours});
        let kind = format!("{size}ja{code}");
        // Starting the program is timed apart, and taken off.
        let [start, peer, own] = race(
            1,
            [
                &mut |round| assert!(solo("4j", 1, round)),
                &mut |round| assert!(solo(&kind, PUZZLES, round)),
                &mut |round| (0..PUZZLES).for_each(|seed| drop(level(&job, round * PUZZLES + seed).expect("a level"))),
            ],
        );
        let [peer, own] = [peer - start, own].map(|total| total / PUZZLES as f64);
        println!("| {size}x{size} | {theirs}, {ours} | {peer:.2} | {own:.2} | {:.1} |", peer / own);
    }
}
