use serde_json::{Value, json};

use crate::harness::{Server, with};

fn job(options: Value) -> Value {
    json!({"ruleset": "arena", "size": 12, "seed": 1, "options": with(&json!({"epochs": 40}), options)})
}

fn names(layer: &Value) -> Vec<&str> {
    let cells = layer["cells"].as_array().unwrap().iter().flat_map(|row| row.as_array().unwrap());
    cells.map(|cell| layer["legend"][cell.as_u64().unwrap() as usize].as_str().unwrap()).collect()
}

#[test]
fn every_method_has_one_spawn_and_only_wfc_keeps_to_the_example() {
    let server = Server::start(&[]);
    for method in ["genetic_wfc", "no_reencode", "wfc_only", "ga", "ga_penalized"] {
        let level = server.job(&job(json!({"method": method, "epochs": 10}))).json();
        assert_eq!(names(&level["board"]).iter().filter(|&&name| name == "spawn").count(), 1);
        assert_eq!(level["stats"]["misplaced"] == 0, !method.starts_with("ga"), "{method}");
        let stat = |name: &str| level["stats"][name].as_f64().unwrap();
        assert!((stat("fitness") - (stat("novelty") + stat("safety") - stat("complexity"))).abs() < 1e-5);
        assert_eq!(server.job(&level["job"]).json(), level);
    }
}

#[test]
fn the_search_follows_the_players_wishes() {
    let server = Server::start(&[]);
    let stats = |options| server.job(&job(options)).json()["stats"].take();
    for score in ["novelty", "safety", "complexity"] {
        let [less, more] = [-1, 1].map(|weight| {
            let fitness = with(&json!({"novelty": 0, "safety": 0, "complexity": 0}), json!({score: weight}));
            stats(json!({"fitness": fitness}))[score].as_f64().unwrap()
        });
        assert!(less + 0.03 < more, "{score}: {less} and {more}");
    }
    let curve: Vec<(usize, f64)> = serde_json::from_value(stats(json!({}))["curve"].take()).unwrap();
    assert!(curve.is_sorted_by(|a, b| a.1 <= b.1) && curve[0].1 < curve[39].1, "{curve:?}");
}

#[test]
fn idle_workers_change_neither_the_arena_nor_its_effort() {
    let [alone, helped] = ["1", "4"].map(|workers| Server::start(&["--workers", workers]));
    for method in ["genetic_wfc", "no_reencode", "ga_penalized"] {
        let job = job(json!({"method": method}));
        assert_eq!(alone.job(&job).json(), helped.job(&job).json());
    }
}

#[test]
fn a_dress_seed_changes_only_the_look() {
    let server = Server::start(&[]);
    let [mut first, mut second] = [1, 2].map(|seed| server.job(&job(json!({"dress_seed": seed}))).json());
    let modules = first["job"]["options"]["modules"].as_array().unwrap();
    for (block, asset) in names(&first["board"]).into_iter().zip(names(&first["board"]["dressed"])) {
        let module = modules.iter().find(|module| module["name"] == block.split(' ').next().unwrap()).unwrap();
        assert!(module["assets"].as_array().unwrap().iter().any(|known| known["name"] == asset));
    }
    assert_ne!(first["board"]["dressed"].take(), second["board"]["dressed"].take());
    assert!(["board", "solution", "stats"].iter().all(|part| first[part] == second[part]));
}

#[test]
fn a_callers_modules_are_learnt_with_air_and_border_filled_in() {
    let server = Server::start(&[]);
    let modules = json!([{"name": "ramp", "height": 1, "stairs": true}, {"name": "deck", "height": 1}]);
    let own = |examples| job(json!({"modules": modules, "examples": examples}));
    let ramp = json!({"cells": [{"x": 5, "y": 5, "allow": ["ramp"]}]});
    let level = server.job(&with(&own(json!([[". . . . .", ". ramp> deck", "", ".", ". . S", "."]])), ramp)).json();
    let cells = names(&level["board"]);
    let ramps = cells.iter().enumerate().filter_map(|(cell, name)| Some((cell, name.strip_prefix("ramp ")?)));
    let tops: Vec<_> = ramps
        .map(|(cell, turn)| cells[[cell + 1, cell - 12, cell - 1, cell + 12][turn.parse::<usize>().unwrap()]])
        .collect();
    assert!(!tops.is_empty() && tops.iter().all(|&top| top == "deck"), "{cells:?}");
    server.job(&own(json!([["S rump"]]))).refuses("options.examples[0]", "did you mean");
    server.job(&own(json!([["deck"]]))).refuses("options.examples", "no example has a spawn");
    let clashing = json!([{"name": "r", "height": 1, "stairs": true}, {"name": "rv"}]);
    server.job(&job(json!({"modules": clashing}))).refuses("options.modules[0]", "rename one");
    server.job(&own(json!([["S"]]))).problem(422, "unsatisfiable");
}

#[test]
fn absurd_jobs_are_refused_and_long_ones_time_out() {
    let server = Server::start(&[]);
    server.job(&job(json!({"epochs": 1_000_000_000}))).refuses("options.epochs", "1 to 100000");
    server.job(&job(json!({"population": 1_000_000}))).refuses("options.population", "2 to 1000");
    server.job(&with(&job(json!({"epochs": 100_000})), json!({"limits": {"timeout_ms": 50}}))).problem(504, "timeout");
}
