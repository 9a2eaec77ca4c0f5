//! Overlapping and tiled maps beside the `wfc` crate, and dungeons.

use std::collections::BTreeMap;
use std::hint::black_box;

use peer::wrap::WrapNone;
use rand08::SeedableRng;
use serde_json::{Value, json};

use crate::engine::peer_rules;
use crate::measure::{heading, level, race};

const SAMPLES: [(&str, &str); 3] = [
    ("village", include_str!("../../config/rulesets/samples/village.txt")),
    ("crypt", include_str!("../../config/rulesets/samples/crypt.txt")),
    ("caves", include_str!("../../config/rulesets/samples/caves.txt")),
];
/// The peer cannot backtrack. After this many contradictions its time is counted as a success's.
const PEER_ATTEMPTS: usize = 20;

/// Every 3x3 window of a sample that wraps round, in all eight images, and how often each stands.
fn windows(sample: &str) -> BTreeMap<[u8; 9], u32> {
    let rows: Vec<_> = sample.lines().map(str::as_bytes).collect();
    let mut counts: BTreeMap<_, _> = BTreeMap::new();
    for (x, y) in (0..rows.len()).flat_map(|y| (0..rows[0].len()).map(move |x| (x, y))) {
        let mut window: [u8; 9] =
            std::array::from_fn(|at| rows[(y + at / 3) % rows.len()][(x + at % 3) % rows[0].len()]);
        for image in 0..8 {
            *counts.entry(window).or_default() += 1;
            window = std::array::from_fn(|at| {
                window[if image % 2 == 0 { at / 3 * 3 + 2 - at % 3 } else { at % 3 * 3 + at / 3 }]
            });
        }
    }
    counts
}

fn compare(name: &str, rules: &peer::GlobalStats, wave_side: u32, job: &Value, seeds: u64) {
    let mut context = peer::Context::new();
    let mut wave = peer::Wave::new(peer::Size::new(wave_side, wave_side));
    let mut peer = |seed| {
        let mut random = rand08::rngs::SmallRng::seed_from_u64(seed);
        let mut run = peer::RunBorrow::new_wrap(&mut context, &mut wave, rules, WrapNone, &mut random);
        black_box((0..PEER_ATTEMPTS).any(|_| run.collapse(&mut random).is_ok()));
    };
    let [peer, ours] = race(seeds, [&mut peer, &mut |seed| drop(black_box(level(job, seed).expect("a map")))]);
    println!("| {name} | {peer:.1} | {ours:.1} | {:.1} |", peer / ours);
}

pub fn beside_wfc_crate() {
    heading(&["Map (patterns)", "`wfc` crate, ms", "Whole level, ms", "Ratio"]);
    for (name, sample) in SAMPLES {
        let (patterns, weights): (Vec<_>, Vec<_>) = windows(sample).into_iter().unzip();
        let overlap = |axis: usize, first: usize, second: usize| {
            let stride = [1, 3][axis];
            (0..9).filter(|at| at / stride % 3 < 2).all(|at| patterns[first][at + stride] == patterns[second][at])
        };
        let job = json!({"ruleset": "overlapping", "size": 48, "options": {"sample": name}});
        compare(&format!("`{name}` 48x48 ({})", patterns.len()), &peer_rules(&weights, overlap), 46, &job, 3);
    }
    // `roads` has one variant for each set of sides, and its weights follow the shape.
    let weights: Vec<_> = (0..16_u8)
        .map(|sides| if [3, 12].contains(&sides) { 20 } else { [80, 1, 5, 2, 2][sides.count_ones() as usize] })
        .collect();
    let roads = peer_rules(&weights, |axis, first, second| first >> (2 * axis) & 1 == second >> (2 * axis + 1) & 1);
    compare("`roads` 200x200 (16)", &roads, 200, &json!({"ruleset": "tiled", "size": 200}), 1);
    let [dungeon] =
        race(10, [&mut |seed| drop(black_box(level(&json!({"ruleset": "dungeon"}), seed).expect("a dungeon")))]);
    println!("| `dungeon` 80x25 | | {dungeon:.1} | |");
}
