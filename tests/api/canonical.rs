//! A returned `job` is a fixed point, and means what the job that was sent meant.

use std::sync::LazyLock;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use puzzlewave::{Code, Generator};
use serde_json::{Value, json};

use crate::harness::{Server, with};

static GENERATOR: LazyLock<Generator> = LazyLock::new(Generator::new);

/// Each revision of each ruleset: a small job, and the names that its `weights` and `cells` may use.
static CASES: LazyLock<Vec<(Value, Vec<String>)>> = LazyLock::new(|| {
    let server = Server::start(&[]);
    let mut cases =
        vec![(clashing_names(), ["wall", "wall 0", "wall 1", "wall 1 0", "WALL_1"].map(String::from).into())];
    for ruleset in server.get("/v1/rulesets").json()["rulesets"].as_array().unwrap() {
        for revision in ruleset["revisions"].as_array().unwrap() {
            let path = format!("/v1/rulesets/{}?revision={revision}", ruleset["name"].as_str().unwrap());
            let description = server.get(&path).json();
            let mut job = with(&description["example"], json!({"revision": revision, "difficulty": null}));
            match ruleset["name"].as_str().unwrap() {
                "arena" => job["options"] = json!({"epochs": 2, "population": 4}),
                "spacetime" => job = with(&job, json!({"size": 4, "options": {"steps": 8}})),
                "graph" | "dungeon" => {}
                _ => job["size"] = 6.into(),
            }
            let board = server.job(&job).json()["board"].take();
            let tiles =
                description["tiles"].as_array().unwrap().iter().flat_map(|tile| [&tile["name"], &tile["group"]]);
            let names = tiles.chain(board["legend"].as_array().into_iter().flatten());
            cases.push((job, names.map(|name| name.as_str().unwrap().to_owned()).chain(["-".to_owned()]).collect()));
        }
    }
    cases
});

fn clashing_names() -> Value {
    let tiles = json!([{"name": "wall", "sockets": ["x", "y", "x", "y"], "turns": true}, {"name": "wall 1"}]);
    let pairs = ["wall", "wall 1 0"].map(|first| {
        ["wall", "wall 1 0"]
            .map(|second| [json!({"left": first, "right": second}), json!({"above": first, "below": second})])
    });
    json!({"ruleset": "tiled", "size": 6, "options": {"tileset": {"tiles": tiles, "neighbors": pairs.concat().concat()}}})
}

fn seeds() -> impl Strategy<Value = String> {
    let pieces = select(&["´", "¨", "˘", "‾", " ", "\u{a0}", "\u{2003}", "e", "\u{301}", "ﬁ", "４", "2", "x"][..]);
    vec(pieces, 1..5).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(6))]
    #[test]
    fn a_returned_job_gives_the_same_level_byte_for_byte(
        seed in seeds(),
        weights in vec((any::<Index>(), select(&[0.5, 2.0, 7.0][..])), 0..3),
        cells in vec((1_usize..3, select(&["allow", "deny"][..]), any::<[Index; 2]>()), 0..3),
    ) {
        let mut served = 0;
        for (job, names) in CASES.iter() {
            let weights: serde_json::Map<_, _> = weights.iter().map(|(name, weight)| (name.get(names).clone(), json!(weight))).collect();
            let rule = |(place, list, listed): &(usize, &str, [Index; 2])| {
                let place = if job["ruleset"] == "graph" { json!({"node": place}) } else { json!({"x": place, "y": 1}) };
                with(&place, json!({*list: listed.map(|name| name.get(names))}))
            };
            let cells: Vec<_> = cells.iter().map(rule).collect();
            for changes in [json!({"weights": weights, "cells": cells}), json!({"weights": weights}), json!({})] {
                let mut job = with(&with(job, changes), json!({"seed": format!("{seed}1"), "limits": {"max_backtracks": 3000, "timeout_ms": 600_000}}));
                match GENERATOR.generate(&job.to_string()) {
                    Ok(level) => {
                        job = with(&serde_json::from_str::<Value>(level.json()).unwrap()["job"], json!({"limits": job["limits"]}));
                        let again = GENERATOR.generate(&job.to_string()).unwrap();
                        prop_assert_eq!(again.json(), level.json());
                        served += 1;
                        break;
                    }
                    Err(error) => prop_assert_ne!(error.code, Code::Internal),
                }
            }
        }
        prop_assert!(served + 2 >= CASES.len());
    }
}

#[test]
fn jobs_that_differ_in_meaning_share_no_level() {
    let server = Server::start(&[]);
    let tiles_under = |rule: Value| {
        let cells: Vec<_> = (0..36).map(|cell| with(&rule, json!({"x": cell % 6, "y": cell / 6}))).collect();
        server.job(&with(&clashing_names(), json!({"seed": 1, "cells": cells}))).json()["stats"]["counts"].take()
    };
    assert_eq!(tiles_under(json!({"allow": ["wall"], "deny": ["wall 0"]})), json!([0, 36, 0]));
    assert_ne!(tiles_under(json!({"allow": ["wall 1"]}))[2], 0);
}

#[test]
fn an_accent_at_the_start_of_a_seed_is_kept() {
    let server = Server::start(&[]);
    for seed in ["´42", "¨x"] {
        let level = server.job(&json!({"ruleset": "flow", "seed": format!(" {seed} ")})).json();
        assert_eq!(level["job"]["seed"], seed);
        assert_eq!(server.job(&level["job"]).json(), level);
    }
}

#[test]
fn a_default_that_an_operators_file_hides_reads_back_as_the_default() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("village.txt"), "##..\n#...\n....\n....\n").unwrap();
    let server = Server::start(&["--rulesets-dir", folder.path().to_str().unwrap()]);
    for ruleset in ["overlapping", "dungeon"] {
        let job = json!({"ruleset": ruleset, "seed": 1});
        let level = server.job(&job).json();
        assert_eq!(level["board"], Server::start(&[]).job(&job).json()["board"]);
        assert_eq!(server.job(&level["job"]).json(), level);
    }
}
