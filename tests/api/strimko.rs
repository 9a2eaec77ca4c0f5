//! Strimko's symmetric givens, and how its two revisions relate.

use serde_json::{Value, json};

use crate::harness::{Server, run, with};
use crate::symmetry::{SYMMETRIES, has_symmetry};

fn given_places(level: &Value) -> Vec<[usize; 2]> {
    let givens: Vec<Vec<usize>> = serde_json::from_value(level["board"]["givens"].clone()).unwrap();
    let places = (0..givens.len()).flat_map(|y| (0..givens.len()).map(move |x| [x, y]));
    places.filter(|&[x, y]| givens[y][x] != 0).collect()
}

#[test]
fn givens_have_the_symmetry_asked_for() {
    let server = Server::start(&[]);
    let cases = [
        json!({"size": 3}),
        json!({"size": 4, "difficulty": "easy"}),
        json!({"size": 5, "difficulty": "expert"}),
        json!({"size": 8, "difficulty": "hard", "cells": [{"x": 1, "y": 2, "allow": [3]}]}),
        json!({"size": 7, "unique": false}),
    ];
    for symmetry in SYMMETRIES {
        for case in &cases {
            let job = with(case, json!({"ruleset": "strimko", "seed": 1, "options": {"symmetry": symmetry}}));
            let level = server.job(&job).json();
            assert_eq!(level["job"]["options"], job["options"]);
            assert!(has_symmetry(&level["board"], &given_places(&level), symmetry), "{job}");
        }
    }
}

#[test]
fn a_symmetry_that_cannot_be_had_is_refused() {
    let server = Server::start(&[]);
    let job = json!({"ruleset": "strimko", "size": 4, "difficulty": "expert", "options": {"symmetry": "mirror"}});
    server.job(&job).refuses("options.symmetry", "5x5");
    server.job(&with(&job, json!({"options": {"symmetry": "quarter_turn"}}))).refuses("options.symmetry", "half_turn");
    let unasked = server.job(&with(&job, json!({"seed": 1, "options": {}}))).json();
    assert_eq!(unasked["job"]["revision"], 2);
}

#[test]
fn the_command_line_takes_a_symmetry() {
    let printed = run(&["generate", "--ruleset", "strimko", "--seed", "1", "--option", "symmetry=Half-Turn"]);
    let level: Value = serde_json::from_slice(&printed.stdout).unwrap();
    assert_eq!(level["job"]["options"]["symmetry"], "half_turn");
    assert!(has_symmetry(&level["board"], &given_places(&level), "half_turn"));
}

#[test]
fn both_revisions_give_a_board_one_grade_and_only_the_second_a_score() {
    let server = Server::start(&[]);
    for seed in 0..20 {
        let level = server.job(&json!({"ruleset": "strimko", "revision": 1, "seed": seed})).json();
        let solved = server.post("/v1/solve", &json!({"ruleset": "strimko", "board": level["board"]})).json();
        assert_eq!(solved["difficulty"], level["stats"]["difficulty"], "seed {seed}");
        assert!(solved["score"].as_f64().unwrap() > 0.0);
        assert!(level["stats"].get("score").is_none());
    }
}
