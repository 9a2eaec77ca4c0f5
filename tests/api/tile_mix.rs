//! A map that is learnt from a drawing has about the drawing's mix of tiles.

use serde_json::{Map, Value, json};

use crate::harness::{Server, with};

const ISLAND: &str = include_str!("../../docs/maps/tiled/island.tmx");
const SEEDS: usize = 8;

fn server() -> Server {
    Server::start(&["--default-timeout-ms", "60000"])
}

fn job(ruleset: &str, options: Value) -> Value {
    json!({"ruleset": ruleset, "size": 24, "seed": 0, "options": options})
}

fn numbers(list: &Value) -> Vec<f64> {
    serde_json::from_value(list.clone()).unwrap()
}

/// A value for each tile of a level's legend, as a job's `weights`.
fn by_name(level: &Value, values: &[f64]) -> Map<String, Value> {
    let names = level["board"]["legend"].as_array().unwrap().iter().map(|name| name.as_str().unwrap().to_owned());
    names.zip(values.iter().map(|&value| value.into())).collect()
}

/// The share of the cells of several maps that would have to change to give the mix of `drawn`.
fn distance(server: &Server, job: &Value, drawn: &[f64]) -> f64 {
    let mut counts = vec![0.0; drawn.len()];
    for seed in 0..SEEDS {
        let level = server.job(&with(job, json!({"seed": seed}))).json();
        counts.iter_mut().zip(numbers(&level["stats"]["counts"])).for_each(|(sum, count)| *sum += count);
    }
    let [made_cells, drawn_cells] = [&counts[..], drawn].map(|counts| counts.iter().sum::<f64>());
    counts.iter().zip(drawn).map(|(made, drawn)| (made / made_cells - drawn / drawn_cells).abs()).sum::<f64>() / 2.0
}

/// The level that is the drawing itself.
fn redrawn(server: &Server, drawing: &Value, size: &str) -> Value {
    server.job(&with(&job("tiled", json!({"tileset": drawing, "fixed": drawing})), json!({"size": size}))).json()
}

#[test]
fn maps_and_worlds_keep_the_mix_of_a_tiled_map() {
    let server = server();
    let island = json!({"tiled": ISLAND});
    let drawing = redrawn(&server, &island, "20x14");
    let drawn = numbers(&drawing["stats"]["counts"]);
    let lone = job("tiled", json!({"tileset": island}));
    let by_counts = distance(&server, &with(&lone, json!({"weights": by_name(&drawing, &drawn)})), &drawn);
    assert!(by_counts > 0.3, "{by_counts}");
    let chunk = job("tiled", json!({"tileset": island, "chunk": [3, -2]}));
    let windows = job("overlapping", json!({"sample": island, "n": 2}));
    for (name, job) in [("lone", lone), ("chunk", chunk), ("windows", windows)] {
        let distance = distance(&server, &job, &drawn);
        assert!(distance < 0.2, "{name}: {distance}");
    }
}

#[test]
fn an_example_keeps_its_mix_and_reports_the_weights_that_it_used() {
    let server = server();
    let rows =
        json!(["..........", ".a--b.....", ".[##].a-b.", ".[##].[#].", ".[##].c_d.", ".c__d.....", ".........."]);
    let drawn = numbers(&redrawn(&server, &rows, "10x7")["stats"]["counts"]);
    let job = job("tiled", json!({"tileset": {"example": rows}}));
    let distance = distance(&server, &job, &drawn);
    assert!(distance < 0.15, "{distance}");

    let level = server.job(&job).json();
    let weights = by_name(&level, &numbers(&level["stats"]["weights"]));
    assert_eq!(server.job(&with(&job, json!({"weights": weights}))).json()["board"], level["board"]);
    let without = server.job(&with(&job, json!({"weights": {"#": 0}}))).json();
    assert_eq!(by_name(&without, &numbers(&without["stats"]["weights"]))["a 0"], weights["a 0"]);
    assert_eq!(by_name(&without, &numbers(&without["stats"]["counts"]))["# 0"], 0.0);
}
