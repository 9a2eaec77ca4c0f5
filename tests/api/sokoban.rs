//! Revision 2 of Sokoban.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::harness::{Server, with};

fn rows(value: &Value) -> Vec<Vec<char>> {
    value.as_array().unwrap().iter().map(|row| row.as_str().unwrap().chars().collect()).collect()
}

fn cells_with(rows: &[Vec<char>], symbols: &str) -> BTreeSet<usize> {
    rows.concat()
        .into_iter()
        .enumerate()
        .filter(|(_, symbol)| symbols.contains(*symbol))
        .map(|(cell, _)| cell)
        .collect()
}

fn idle_share(level: &Value) -> f64 {
    let frames = level["solution"]["frames"].as_array().unwrap();
    let used: BTreeSet<_> = frames.iter().flat_map(|frame| cells_with(&rows(frame), "@+$*")).collect();
    1.0 - used.len() as f64 / cells_with(&rows(&level["board"]["rows"]), "-.@+$*").len() as f64
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

#[test]
fn each_grade_is_deep_and_leaves_little_floor_idle() {
    let server = Server::start(&["--default-timeout-ms", "60000"]);
    for (difficulty, pushes, box_changes) in [("easy", 5, 1), ("medium", 9, 3), ("hard", 17, 5), ("expert", 28, 8)] {
        let job = |seed| json!({"ruleset": "sokoban", "seed": seed, "difficulty": difficulty});
        let levels: Vec<_> = (0..7).map(|seed| server.job(&job(seed)).json()).collect();
        let usual = |name: &str| median(levels.iter().map(|level| level["stats"][name].as_f64().unwrap()));
        assert!(usual("pushes") >= pushes.into() && usual("box_changes") >= box_changes.into(), "{difficulty}");
        assert!(median(levels.iter().map(idle_share)) <= 0.1, "{difficulty}");
        for level in &levels {
            assert_eq!((&level["job"]["revision"], &level["stats"]["difficulty"]), (&json!(2), &json!(difficulty)));
            // Revision 1's solver works on the board as it stands.
            let request = json!({"ruleset": "sokoban", "revision": 1, "board": level["board"]});
            let shortest = server.post("/v1/solve", &request).json()["solution"]["moves"].as_str().unwrap().len();
            assert_eq!(level["solution"]["moves"].as_str().unwrap().len(), shortest);
        }
    }
}

#[test]
fn grade_and_score_belong_to_the_board() {
    let server = Server::start(&[]);
    for seed in 0..4 {
        let level = server.job(&json!({"ruleset": "sokoban", "seed": seed, "size": "9x6"})).json();
        let mut board = rows(&level["board"]["rows"]);
        for symmetry in 0..8 {
            let lines: Vec<String> = board.iter().map(|row| row.iter().collect()).collect();
            let solved = server.post("/v1/solve", &json!({"ruleset": "sokoban", "board": {"rows": lines}})).json();
            assert_eq!(
                [&solved["score"], &solved["difficulty"]],
                [&level["stats"]["score"], &level["stats"]["difficulty"]]
            );
            if symmetry % 2 == 0 {
                board.reverse();
            } else {
                board = (0..board[0].len()).map(|x| board.iter().map(|row| row[x]).collect()).collect();
            }
        }
    }
}

#[test]
fn the_score_counts_choices_and_not_length() {
    let server = Server::start(&[]);
    let score = |board: &str| {
        server.post("/v1/solve", &json!({"ruleset": "sokoban", "board": board})).json()["score"].as_f64().unwrap()
    };
    // Every push is forced, so only giving up can fail: 0.98 to the power of 20.
    assert_eq!(score("@$-------------------."), 0.6);
    assert_eq!(score("@*"), 0.0);
    assert!(score("8#|#3-4#|#3-$-2#|2#-#@-2#|2#.-$3#|2#.#-3#|2#3-3#|8#") > 4.0);
}

#[test]
fn options_and_weights_hold_at_the_ends_of_their_ranges() {
    let server = Server::start(&["--default-timeout-ms", "60000"]);
    let level = |fields| server.job(&with(&json!({"ruleset": "sokoban", "revision": 2, "seed": 1}), fields)).json();
    for (size, difficulty, boxes, min_moves) in
        [(4, "easy", 1, 0), (5, "medium", 3, 40), (6, "expert", 4, 72), (16, "medium", 2, 0), (11, "hard", 6, 0)]
    {
        let level =
            level(json!({"size": size, "difficulty": difficulty, "options": {"boxes": boxes, "min_moves": min_moves}}));
        assert_eq!(cells_with(&rows(&level["board"]["rows"]), "$*").len(), boxes);
        assert!(level["stats"]["shortest_moves"].as_u64().unwrap() >= min_moves);
        assert_eq!((&level["board"]["width"], &level["stats"]["difficulty"]), (&json!(size), &json!(difficulty)));
    }
    let walls = |wall: u32| {
        let level = |seed| level(json!({"seed": seed, "difficulty": "easy", "weights": {"wall": wall}}));
        (0..12).map(|seed| cells_with(&rows(&level(seed)["board"]["rows"]), "#").len()).sum::<usize>()
    };
    assert!(walls(3) < walls(300));
}

#[test]
fn what_revision_2_cannot_make_is_refused_or_left_to_revision_1() {
    let server = Server::start(&[]);
    let job = |fields| server.job(&with(&json!({"ruleset": "sokoban", "seed": 1}), fields));
    job(json!({"options": {"boxes": 7}})).refuses("options.boxes", "1 to 6");
    job(json!({"size": 17})).refuses("size", "16");
    job(json!({"size": 5, "options": {"boxes": 5}})).refuses("options.boxes", "at most 3 boxes");
    job(json!({"difficulty": "easy", "options": {"boxes": 6}})).refuses("options.boxes", "1 to 3 boxes");
    job(json!({"size": 4, "difficulty": "expert"})).refuses("difficulty", "6x6");
    job(json!({"difficulty": "easy", "options": {"min_moves": 50}})).refuses("options.min_moves", "at most 20");
    job(json!({"revision": 2, "options": {"steps": 12}})).refuses("options.steps", "only revision 1");
    job(json!({"cells": [{"x": 40, "y": 0, "allow": ["wall"]}]})).refuses("cells[0]", "outside");
    for fields in [json!({"options": {"steps": 12}}), json!({"size": 4, "difficulty": "medium"})] {
        assert_eq!(job(fields).json()["job"]["revision"], 1);
    }
}
