use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::harness::{Server, with};

type Point = (i64, i64);

fn points(list: &Value) -> Vec<Point> {
    serde_json::from_value(list.clone()).unwrap()
}

/// Checks a level with none of the service's code, and returns its paths.
pub fn playable_paths(level: &Value) -> Vec<Vec<Point>> {
    let board = &level["board"];
    let paths: Vec<Vec<Point>> = serde_json::from_value(level["solution"]["paths"].clone()).unwrap();
    for (index, path) in paths.iter().enumerate() {
        assert_eq!(points(&board["endpoints"][index]), [path[0], path[path.len() - 1]]);
        assert!(
            path.len() >= 3
                && path.windows(2).all(|pair| (pair[0].0 - pair[1].0).abs() + (pair[0].1 - pair[1].1).abs() == 1)
        );
        assert_eq!(level["stats"]["lengths"][index], path.len());
    }
    let width = board["width"].as_i64().unwrap();
    let height = board["height"].as_i64().unwrap();
    let mut expected: Vec<_> =
        (0..width).flat_map(|x| (0..height).map(move |y| (x, y))).chain(points(&board["bridges"])).collect();
    let mut covered = [paths.concat(), points(&board["holes"])].concat();
    expected.sort_unstable();
    covered.sort_unstable();
    assert_eq!(covered, expected);
    paths
}

fn plain(size: impl Into<Value>, seed: u32) -> Value {
    json!({"ruleset": "flow", "revision": 1, "size": size.into(), "seed": seed, "unique": false})
}

#[test]
fn flow_counts_are_near_table_iv_and_no_level_has_a_loop() {
    let server = Server::start(&[]);
    for (weights, paper, tolerance) in
        [(json!({}), 22.17, 0.1), (json!({"corner": 50}), 13.63, 0.2), (json!({"straight": 50}), 5.66, 0.3)]
    {
        let flows =
            |seed| playable_paths(&server.job(&with(&plain(10, seed), json!({"weights": weights}))).json()).len();
        let mean = (0..1000).map(flows).sum::<usize>() as f64 / 1000.0;
        assert!((mean / paper - 1.0).abs() < tolerance, "{weights}: {mean}");
    }
}

#[test]
fn boards_run_from_3_to_256_and_need_not_be_square() {
    let server = Server::start(&[]);
    for size in ["3x3", "3x256", "256x4", "256x256"] {
        for weights in [json!({}), json!({"straight": 50}), json!({"corner": 50})] {
            let level = server.job(&with(&plain(size, 1), json!({"weights": weights}))).json();
            assert_eq!(format!("{}x{}", level["board"]["width"], level["board"]["height"]), size);
            playable_paths(&level);
        }
    }
}

#[test]
fn cells_weights_and_options_hold() {
    let server = Server::start(&[]);
    for seed in 0..20 {
        let paths = |changes| playable_paths(&server.job(&with(&plain(9, seed), changes)).json());
        let ruled = paths(json!({"cells": [{"x": 4, "y": 4, "allow": ["end"]}, {"x": 0, "y": 0, "deny": "end"}]}));
        let ends: BTreeSet<_> = ruled.iter().flat_map(|path| [path[0], path[path.len() - 1]]).collect();
        assert!(ends.contains(&(4, 4)) && !ends.contains(&(0, 0)));
        assert!(
            paths(json!({"weights": {"corner": 0}}))
                .iter()
                .all(|path| path.iter().all(|p| p.0 == path[0].0) || path.iter().all(|p| p.1 == path[0].1))
        );
        assert!(paths(json!({"options": {"max_flows": 4}})).len() <= 4);
        assert_eq!(paths(json!({"options": {"min_flows": 23, "max_flows": 23}})).len(), 23);
        assert!(paths(json!({"options": {"min_length": 8}})).iter().all(|path| path.len() >= 8));
        assert!(!paths(json!({"options": {"holes": [[2, 3]]}})).concat().contains(&(2, 3)));
        assert_eq!(paths(json!({"options": {"holes": 10}})).concat().len(), 71);
    }
}

#[test]
fn unique_levels_keep_to_cells_and_options_too() {
    let server = Server::start(&["--default-timeout-ms", "60000"]);
    for seed in 0..5 {
        let paths = |changes| {
            playable_paths(&server.job(&with(&json!({"ruleset": "flow", "revision": 1, "seed": seed}), changes)).json())
        };
        assert!(
            paths(json!({"cells": [{"x": 4, "y": 4, "allow": ["end"]}]})).iter().any(|path| [
                path[0],
                path[path.len() - 1]
            ]
            .contains(&(4, 4)))
        );
        assert!(paths(json!({"options": {"max_flows": 6}})).len() <= 6);
        assert!(paths(json!({"options": {"min_flows": 18}})).len() >= 18);
        assert!(paths(json!({"options": {"min_length": 7}})).iter().all(|path| path.len() >= 7));
        assert_eq!(paths(json!({"options": {"holes": 6}, "difficulty": "hard"})).concat().len(), 75);
        assert!(paths(json!({"weights": {"end": 50}})).len() > 18);
        assert!(paths(json!({"size": 12, "difficulty": "hard"})).len() <= 12);
        assert!(paths(json!({"size": 10, "difficulty": "expert"})).len() <= 8);
    }
}

#[test]
fn bridges_follow_their_weight_and_every_level_has_one() {
    let server = Server::start(&[]);
    for unique in [true, false] {
        let bridges = |weight: f64| -> Vec<_> {
            let job = |seed| json!({"ruleset": "flow-bridges", "revision": 1, "size": 8, "seed": seed, "unique": unique, "weights": {"bridge": weight}});
            (0..20).map(|seed| playable_paths(&server.job(&job(seed)).json()).concat().len() - 64).collect()
        };
        let few = bridges(0.01);
        let many = bridges(2.0);
        assert!(!few.contains(&0) && many.iter().sum::<usize>() > 2 * few.iter().sum::<usize>(), "{few:?} {many:?}");
        assert_eq!(bridges(0.0), [0; 20]);
    }
}

#[test]
fn an_impossible_job_is_proved_so() {
    let server = Server::start(&[]);
    let cases = [
        json!({"cells": [{"x": 0, "y": 0, "allow": ["straight"]}]}),
        json!({"weights": {"end": 0}}),
        json!({"options": {"min_flows": 6}}),
        json!({"options": {"holes": [[1, 0], [0, 1]]}}),
    ];
    for changes in cases {
        for unique in [false, true] {
            server
                .job(&with(&with(&plain(4, 1), json!({"unique": unique})), changes.clone()))
                .problem(422, "unsatisfiable");
        }
    }
}

#[test]
fn text_shows_the_board_or_the_solution() {
    let server = Server::start(&[]);
    let job = with(&plain(3, 1), json!({"options": {"holes": [[1, 1], [1, 2]], "max_flows": 1}}));
    assert_eq!(server.post("/v1/levels?format=text", &job).text(), "...\n.#.\nA#A\n");
    assert_eq!(server.post("/v1/levels?format=text&view=solution", &job).text(), "┌─┐\n│#│\nA#A\n");
}
