use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::harness::{Server, program, with};

/// A side view: the player walks right off a ledge, falls, and walks to the door.
const GRAVITY: &str = "
@----- -@---- --@--- ------ ------ ------ ------
##---- ##---- ##---- ##@--- ##---- ##---- ##----
##---D ##---D ##---D ##---D ##@--D ##-@-D ##--@D
###### ###### ###### ###### ###### ###### ######

------- ------- ------- ------- ------- ------- -------
@------ -@----- --@---- ---@--- ------- ------- -------
###---D ###---D ###---D ###---D ###@--D ###-@-D ###--@D
####### ####### ####### ####### ####### ####### #######";

fn frames(frames: &Value) -> Vec<Vec<String>> {
    serde_json::from_value(frames.clone()).unwrap()
}

/// Every 2x3x3 window of a playthrough, walled in and followed by a pause and a solved frame.
fn windows(mut frames: Vec<Vec<String>>) -> BTreeSet<String> {
    let height = frames[0].len();
    let width = frames[0][0].len();
    frames.push(frames.last().unwrap().clone());
    let at = |t: usize, y: usize, x: usize| match frames.get(t) {
        None => 'T',
        Some(rows) => rows.get(y.wrapping_sub(1)).and_then(|row| row.chars().nth(x.wrapping_sub(1))).unwrap_or('#'),
    };
    let window = |cell: usize| {
        let t = cell / width / height;
        let y = cell / width % height;
        let x = cell % width;
        (0..18).map(|place| at(t + place / 9, y + place / 3 % 3, x + place % 3)).collect()
    };
    (0..frames.len() * height * width).map(window).collect()
}

#[test]
fn each_game_has_each_grade_and_its_solution_is_a_shortest_one() {
    let server = Server::start(&[]);
    for ruleset in ["field", "maze", "sokoban"] {
        let mut longest_below = 2;
        for difficulty in ["easy", "medium", "hard", "expert"] {
            let lengths = (0..3).map(|seed| {
                let level = server
                    .job(&json!({"ruleset": ruleset, "revision": 1, "seed": seed, "difficulty": difficulty}))
                    .json();
                let board = json!({"ruleset": ruleset, "revision": 1, "board": level["board"]});
                let checked = server.post("/v1/check", &with(&board, json!({"solution": level["solution"]})));
                assert_eq!(checked.json()["valid"], true);
                let solved = server.post("/v1/solve", &board).json();
                let played = frames(&level["solution"]["frames"]);
                assert_eq!(solved["difficulty"], difficulty);
                assert_eq!(solved["solution"]["moves"].as_str().unwrap().len(), played.len() - 1);
                assert_eq!(level["stats"]["shortest_moves"], played.len() - 1);
                assert_eq!(played[0].concat().contains('#'), ruleset != "field");
                played.len() - 1
            });
            let lengths: BTreeSet<_> = lengths.collect();
            assert!(lengths.first() > Some(&longest_below), "{ruleset} {difficulty} {lengths:?}");
            longest_below = *lengths.last().unwrap();
        }
    }
}

#[test]
fn a_game_honours_its_options_and_cells() {
    let server = Server::start(&[]);
    let cells = json!([{"x": 0, "y": 0, "allow": ["player"]}, {"x": 2, "y": 2, "allow": ["#"]}]);
    let options = json!({"boxes": 3, "min_moves": 12, "steps": 15});
    let job = json!({"ruleset": "sokoban", "seed": 1, "size": "6x5", "cells": cells, "options": options});
    let level = server.job(&job).json();
    let played = frames(&level["solution"]["frames"]);
    assert!((13..=15).contains(&played.len()) && played[0].concat().matches(['$', '*']).count() == 3);
    assert!(played[0][0].starts_with(['@', '+']) && &played[0][2][2..3] == "#");
    assert_eq!(server.job(&level["job"]).json(), level);
    let svg = server.post("/v1/levels?format=svg&view=solution", &job).text();
    assert_eq!(svg.matches("<animateTransform").count(), 4);

    let options = |ruleset, options| server.job(&json!({"ruleset": ruleset, "revision": 1, "options": options}));
    options("maze", json!({"boxes": 1})).refuses("options.boxes", "leave `boxes` out");
    options("maze", json!({"steps": 9, "min_moves": 9})).refuses("options.steps", "raise `steps`");
    options("field", json!({"min_moves": 14})).problem(422, "unsatisfiable");
    server.job(&json!({"ruleset": "maze", "unique": true})).refuses("unique", "leave it out");
}

#[test]
fn the_real_rules_check_and_hint() {
    let server = Server::start(&[]);
    let ask = |route, fields| {
        let board = "; One box\n######\n#    #\n#@$ .#\n#    #\n######";
        server.post(route, &with(&json!({"ruleset": "sokoban", "board": board}), fields)).json()
    };
    let rule = |moves| ask("/v1/check", json!({"solution": moves}))["violations"][0]["rule"].clone();
    assert_eq!([rule("2R"), rule("R"), rule("RRR")], [Value::Null, json!("boxes_on_targets"), json!("legal_moves")]);
    let hint = |moves| {
        let hint = ask("/v1/hint", json!({"progress": {"moves": moves}}));
        json!([hint["kind"], hint["progress"]["moves"]])
    };
    assert_eq!(hint("u"), json!(["step", "udR"]));
    assert_eq!(hint("urDl"), json!(["mistake", "ur"]));
    assert_eq!(hint("Ruu"), json!(["mistake", "Ru"]));
    assert_eq!(hint("rr"), json!(["solved", "RR"]));
    let stuck = server.post("/v1/solve", &json!({"ruleset": "sokoban", "board": "$@."})).json();
    assert_eq!(stuck["solutions"], "none");
}

#[test]
fn a_callers_game_shows_only_the_windows_of_its_examples() {
    let server = Server::start(&[]);
    for seed in 0..5 {
        let options = json!({"examples": GRAVITY, "symmetry": "none", "min_moves": 6, "start": {"@": 1}});
        let level =
            server.job(&json!({"ruleset": "spacetime", "size": "9x5", "seed": seed, "options": options})).json();
        let examples = level["job"]["options"]["examples"].as_array().unwrap();
        let known: BTreeSet<_> = examples.iter().flat_map(|example| windows(frames(example))).collect();
        let played = frames(&level["solution"]["frames"]);
        assert!(played.len() > 6 && played.windows(2).all(|pair| pair[0] != pair[1]));
        assert!(played.iter().all(|rows| rows.concat().matches('@').count() == 1));
        assert!(windows(played).is_subset(&known), "{level}");
        assert_eq!(server.job(&level["job"]).json(), level);
    }
}

#[test]
fn a_given_first_frame_is_played_by_the_shortest_way() {
    let server = Server::start(&[]);
    let play = |start: Value| server.job(&json!({"ruleset": "spacetime", "options": {"start": start}}));
    let level = play(json!(["@-#-D", "--#--", "k----"])).json();
    assert_eq!((&level["stats"]["moves"], &level["stats"]["fewest_moves"]), (&json!(8), &json!(8)));
    assert_eq!(level["solution"]["frames"][8], json!(["--#-E", "--#--", "-----"]));
    play(json!(["@-#-D", "--#--", "k-#--"])).problem(422, "unsatisfiable");
    let unseen = play(json!(["@---D", "-----", "kkk--"])).problem(422, "unsatisfiable");
    assert!(unseen["detail"].as_str().unwrap().contains("never show what the start has around [0, 2]"), "{unseen}");
    play(json!({"Z": 1})).refuses("options.start", "the examples never show");
}

#[test]
fn bad_examples_are_explained() {
    let server = Server::start(&[]);
    let learn = |options: Value| server.job(&json!({"ruleset": "spacetime", "options": options}));
    learn(json!({"examples": [[["@-D"], ["-@"]]]})).refuses("options.examples[0][1]", "ragged");
    learn(json!({"examples": [[["@-D"], ["-@D"]]]})).refuses("options.pattern", "larger than the examples");
    learn(json!({"examples": []})).refuses("options.examples", "add a playthrough");
}

#[test]
fn the_mechanics_come_from_recorded_playthroughs() {
    let folder = tempfile::tempdir().unwrap();
    let board = folder.path().join("board.xsb");
    let file = folder.path().join("corridor.toml");
    std::fs::write(&board, "####\n@-$.\n####\n").unwrap();
    let recorded = program().arg("record").arg(&board).args(["--moves", "rR"]).output().unwrap();
    let recorded = String::from_utf8(recorded.stdout).unwrap();
    assert_eq!(recorded, "#### #### ####\n@-$. -@$. --@*\n#### #### ####\n\n");
    let generate = |playthroughs: &str| {
        let heading = "name = 'corridor'\nfamily = 'playfield'\nwalls_per_hundred_floors = 50";
        std::fs::write(&file, format!("{heading}\nplaythroughs = '''\n{playthroughs}'''")).unwrap();
        let job = ["generate", "--ruleset", "corridor", "--size", "4", "--seed", "1", "--max-backtracks", "300"];
        let output = program().arg("--rulesets-dir").arg(folder.path()).args(job).output().unwrap();
        String::from_utf8(output.stderr).unwrap()
    };
    // The rules allow many levels, but these two moves show too little for any.
    let refusal = generate(&recorded);
    assert!(refusal.contains("ran out of backtracks") || refusal.contains("no room"), "{refusal}");
    assert!(generate(&recorded.replace("-@$.", "@-$.")).contains("line 5: a playthrough makes one legal move"));
}

#[test]
fn short_input_that_would_expand_without_bound_is_refused() {
    let server = Server::start(&[]);
    let check = |board: Value, solution: Value| {
        server.post("/v1/check", &json!({"ruleset": "sokoban", "board": board, "solution": solution}))
    };
    check(json!("8192-\n".repeat(2000)), json!("r")).refuses("board", "1000 lines");
    check(json!({"rows": ["@63-", "62(64*|)64*"]}), json!("5000(rl)")).refuses("board", "at most 128");
    check(json!("@$.61-|63(64-|)#"), json!({"frames": vec![["-"]; 300]})).refuses("board", "1 to 64");
    check(json!("@$.61-|62(64-|)#"), json!({"frames": vec![["-"]; 300]})).refuses("solution", "too many frames");
    let wide = json!({"ruleset": "spacetime", "options": {"examples": [[["-".repeat(9000)]]]}});
    server.job(&wide).refuses("options.examples[0][0]", "64 a side");
}
