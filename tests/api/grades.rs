//! What every puzzle ruleset promises, asked of each that the server lists.

use serde_json::{Value, json};

use crate::harness::{Server, with};

pub fn puzzle_rulesets(server: &Server) -> Vec<Value> {
    let mut rulesets = server.get("/v1/rulesets").json()["rulesets"].as_array().unwrap().clone();
    rulesets.retain(|ruleset| !ruleset["techniques"].as_array().unwrap().is_empty());
    assert!(rulesets.len() >= 3);
    rulesets
}

fn smallest_side(offer: &Value) -> u64 {
    (offer["min_side"].as_u64().unwrap()..).find(|side| side * side >= offer["min_cells"].as_u64().unwrap()).unwrap()
}

#[test]
fn each_level_has_one_solution_and_the_grade_asked_for() {
    let server = Server::start(&["--default-timeout-ms", "60000"]);
    for ruleset in puzzle_rulesets(&server) {
        for offer in ruleset["difficulties"].as_array().unwrap() {
            for (size, seed) in
                [smallest_side(offer), 9].into_iter().flat_map(|size| (0..4).map(move |seed| (size, seed)))
            {
                let job =
                    json!({"ruleset": ruleset["name"], "size": size, "seed": seed, "difficulty": offer["difficulty"]});
                let level = server.job(&job).json();
                assert_eq!(
                    (&level["job"]["unique"], &level["stats"]["difficulty"]),
                    (&json!(true), &offer["difficulty"]),
                    "{job}"
                );
                let needs = |rung: &&Value| level["stats"]["techniques"].get(rung["name"].as_str().unwrap()).is_some();
                assert_eq!(
                    ruleset["techniques"].as_array().unwrap().iter().rfind(needs).unwrap()["difficulty"],
                    offer["difficulty"]
                );
                let solved =
                    server.post("/v1/solve", &json!({"ruleset": ruleset["name"], "board": level["board"]})).json();
                let mut expected = json!({"ruleset": ruleset["name"], "solutions": "unique", "solution": level["solution"], "difficulty": offer["difficulty"], "techniques": level["stats"]["techniques"]});
                if let Some(score) = level["stats"].get("score") {
                    expected["score"] = score.clone();
                }
                assert_eq!(solved, expected, "{job}");
            }
        }
    }
}

#[test]
fn following_hints_solves_a_level_without_search() {
    let server = Server::start(&[]);
    for ruleset in puzzle_rulesets(&server) {
        let level = server.job(&with(&ruleset["example"], json!({"size": 7, "difficulty": "hard"}))).json();
        let mut request = json!({"ruleset": ruleset["name"], "board": level["board"]});
        let mut steps = 0;
        loop {
            let hint = server.post("/v1/hint", &request).json();
            if hint["kind"] == "solved" {
                break;
            }
            steps += 1;
            assert!(hint["kind"] == "step" && hint["technique"] != "search" && steps < 60, "{hint}");
            request["progress"] = hint["progress"].clone();
        }
        let check = json!({"ruleset": ruleset["name"], "board": level["board"], "solution": request["progress"]});
        assert_eq!(
            server.post("/v1/check", &check).json(),
            json!({"ruleset": ruleset["name"], "valid": true, "violations": []})
        );
    }
}

#[test]
fn a_level_as_text_or_a_link_can_be_sent_back() {
    let server = Server::start(&[]);
    for ruleset in puzzle_rulesets(&server) {
        let level = server.job(&ruleset["example"]).json();
        for format in ["text", "puzzlink"]
            .into_iter()
            .filter(|&format| ruleset["formats"].as_array().unwrap().contains(&json!(format)))
        {
            let board = server.post(&format!("/v1/levels?format={format}"), &ruleset["example"]).text();
            let solved = server.post("/v1/solve", &json!({"ruleset": ruleset["name"], "board": board})).json();
            assert_eq!(solved["solution"], level["solution"], "{board}");
        }
    }
}

#[test]
fn a_grade_or_proof_that_a_size_cannot_have_is_refused_with_those_that_can() {
    let server = Server::start(&[]);
    server
        .job(&json!({"ruleset": "flow", "revision": 1, "size": 4, "difficulty": "expert"}))
        .refuses("difficulty", "5x5 to 20x20");
    server.job(&json!({"ruleset": "strimko", "size": 3, "difficulty": "hard"})).refuses("difficulty", "4x4 to 10x10");
    server.job(&json!({"ruleset": "flow", "revision": 1, "size": 21})).refuses("size", "set `unique` to false");
    server.job(&json!({"ruleset": "strimko", "size": "5x6"})).refuses("size", "square");
    server.job(&json!({"ruleset": "strimko", "weights": {"1": 5}})).refuses("weights", "leave them out");
    server
        .job(&json!({"ruleset": "flow", "options": {"min_bridges": 1}}))
        .refuses("options.min_bridges", "flow-bridges");
}

#[test]
fn strimko_fills_the_largest_board_and_honours_cells() {
    let server = Server::start(&[]);
    let job = |cells| json!({"ruleset": "strimko", "size": 10, "seed": 1, "cells": cells});
    assert_eq!(server.job(&job(json!([{"x": 2, "y": 1, "allow": [7]}]))).json()["solution"]["grid"][1][2], 7);
    server
        .job(&job(json!([{"x": 2, "y": 1, "allow": [7]}, {"x": 5, "y": 1, "allow": [7]}])))
        .problem(422, "unsatisfiable");
}
