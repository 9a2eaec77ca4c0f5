use std::collections::BTreeSet;
use std::io::Read;

use serde_json::{Value, json};

use crate::harness::{Server, eventually, run};

fn lines(server: &Server, job: &Value, count: usize) -> Vec<Value> {
    let reply = server.post("/v1/packs", &json!({"job": job, "count": count}));
    assert_eq!((reply.status, reply.header("content-type")), (200, "application/x-ndjson"), "{}", reply.text());
    reply.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The least of a square board's eight images.
pub fn least_image(board: &Value) -> BTreeSet<BTreeSet<(i64, i64)>> {
    let pairs: Vec<[(i64, i64); 2]> = serde_json::from_value(board["endpoints"].clone()).unwrap();
    let last = board["width"].as_i64().unwrap() - 1;
    let image = |turns, mirrored: bool| {
        let moved = |(x, y)| (0..turns).fold((if mirrored { last - x } else { x }, y), |(x, y), _| (last - y, x));
        pairs.iter().map(|pair| pair.map(moved).into()).collect()
    };
    (0..8).map(|symmetry| image(symmetry / 2, symmetry % 2 == 1)).min().unwrap()
}

#[test]
fn a_pack_that_runs_out_of_distinct_levels_says_so_last() {
    let server = Server::start(&[]);
    let mut lines = lines(&server, &json!({"ruleset": "flow", "revision": 1, "size": 4, "seed": 1}), 1000);
    let last = lines.pop().unwrap();
    assert_eq!(
        (&last["code"], &last["delivered"], &last["requested"]),
        (&json!("exhausted"), &json!(lines.len()), &json!(1000))
    );
    assert!(lines.len() > 10);
    assert_eq!(lines.iter().map(|level| least_image(&level["board"])).collect::<BTreeSet<_>>().len(), lines.len());
}

#[test]
fn a_pack_is_the_same_from_the_server_and_the_command_line_and_each_level_stands_alone() {
    let server = Server::start(&[]);
    let levels = lines(&server, &json!({"ruleset": "strimko", "seed": "spring"}), 5);
    assert_eq!(server.job(&levels[3]["job"]).json(), levels[3]);
    let flags = ["generate", "--ruleset", "strimko", "--seed", "spring", "--count", "5"];
    assert_eq!(
        String::from_utf8(run(&flags).stdout).unwrap(),
        levels.iter().map(|level| format!("{level}\n")).collect::<String>()
    );
    let folder = tempfile::tempdir().unwrap();
    assert!(run(&[&flags[..], &["--format", "svg", "-o", folder.path().to_str().unwrap()]].concat()).status.success());
    assert_eq!(
        std::fs::read(folder.path().join("0004.svg")).unwrap(),
        server.post("/v1/levels?format=svg", &levels[3]["job"]).body
    );
}

#[test]
fn a_pack_of_tmx_maps_takes_a_file_for_each() {
    let job = json!({"ruleset": "tiled", "size": 6, "seed": 1});
    let reply = Server::start(&[]).post("/v1/packs?format=tmx", &json!({"job": job, "count": 2}));
    reply.refuses("format", "cannot share one reply");
    let refusal = run(&["generate", "--ruleset", "tiled", "--count", "2", "--format", "tmx"]).stderr;
    assert!(String::from_utf8(refusal).unwrap().contains("name a folder with --output"));
}

#[test]
fn a_pack_streams_and_stops_when_its_caller_leaves() {
    let server = Server::start(&["--default-timeout-ms", "60000"]);
    let mut stream = server
        .begin("/v1/packs", &json!({"job": {"ruleset": "flow", "size": 14, "difficulty": "expert"}, "count": 1000}));
    stream.read_exact(&mut [0; 2000]).unwrap();
    drop(stream);
    eventually("the pack stops", || {
        let made = server.metric("generations_total");
        std::thread::sleep(std::time::Duration::from_millis(200));
        (server.metric("workers_busy") == 0.0 && server.metric("generations_total") == made).then_some(())
    });
    assert!(server.metric("generations_total") < 100.0);
}

#[test]
fn a_bad_pack_gets_its_own_status() {
    let server = Server::start(&[]);
    let pack = |job: Value, count: u32| server.post("/v1/packs", &json!({"job": job, "count": count}));
    pack(json!({"ruleset": "flow"}), 0).refuses("count", "1 to 1000");
    pack(json!({"ruleset": "flow", "sead": 1}), 2).refuses("job.sead", "`seed`");
    pack(json!({"ruleset": "flow", "size": 4, "weights": {"end": 0}}), 2).problem(422, "unsatisfiable");
}

#[test]
fn a_pack_comes_in_each_format_that_can_hold_many_levels() {
    let server = Server::start(&[]);
    let request = json!({"job": {"ruleset": "sokoban", "size": 6, "seed": 1}, "count": 3});
    for format in ["text", "xsb"] {
        let flags =
            ["generate", "--ruleset", "sokoban", "--size", "6", "--seed", "1", "--count", "3", "--format", format];
        assert_eq!(server.post(&format!("/v1/packs?format={format}"), &request).text().as_bytes(), run(&flags).stdout);
    }
    server.post("/v1/packs?format=png", &request).refuses("format", "post each level's `job`");
    server.post("/v1/solve?format=text", &json!({})).refuses("format", "leave it out");
    server.post("/v1/solve?ruleset=flow", &json!({})).refuses("ruleset", "put it in the body");
}
