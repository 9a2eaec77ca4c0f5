//! Packs with `stages` and `order`, and packs on several workers.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::harness::{Server, endless_job, run, with};
use crate::packs::least_image;

fn lines(server: &Server, request: &Value) -> Vec<Value> {
    let reply = server.post("/v1/packs", request);
    assert_eq!(reply.status, 200, "{}", reply.text());
    reply.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn campaign() -> Value {
    json!({"job": {"ruleset": "flow", "seed": "spring"}, "order": "rising", "stages": [
        {"count": 6, "size": 5, "difficulty": "easy"},
        {"count": 4, "size": 6, "difficulty": "medium"},
    ]})
}

fn score(level: &Value) -> f64 {
    level["stats"]["score"].as_f64().unwrap()
}

fn seeds(levels: &[Value]) -> Vec<&str> {
    levels.iter().map(|level| level["job"]["seed"].as_str().unwrap()).collect()
}

#[test]
fn each_stage_rises_in_score_and_each_level_replays_from_its_job() {
    let server = Server::start(&[]);
    let levels = lines(&server, &campaign());
    let unsorted = lines(&server, &with(&campaign(), json!({"order": null})));
    assert_ne!(seeds(&levels), seeds(&unsorted));
    assert_eq!(seeds(&unsorted)[6..8], ["spring/1/1", "spring/1/2"]);
    for (stage, (range, side, grade)) in [(0..6, 5, "easy"), (6..10, 6, "medium")].into_iter().enumerate() {
        let mut expected = unsorted[range.clone()].to_vec();
        expected.sort_by(|one, other| score(one).total_cmp(&score(other)));
        assert_eq!(seeds(&levels[range.clone()]), seeds(&expected));
        for (place, level) in levels[range].iter().enumerate() {
            assert_eq!((&level["board"]["width"], &level["stats"]["difficulty"]), (&json!(side), &json!(grade)));
            assert_eq!(*level, with(&server.job(&level["job"]).json(), json!({"stage": stage, "place": place})));
        }
    }
}

#[test]
fn every_puzzle_with_a_score_can_rise_and_others_are_refused() {
    let server = Server::start(&["--default-timeout-ms", "60000"]);
    let request = |job: &Value| json!({"job": with(job, json!({"seed": 1})), "count": 3, "order": "rising"});
    for (ruleset, size) in [("flow-walls", 5), ("strimko", 4), ("nurikabe", 5), ("sokoban", 6), ("maze", 7)] {
        let levels = lines(&server, &request(&json!({"ruleset": ruleset, "size": size})));
        assert!(levels.len() == 3 && levels.iter().map(score).is_sorted(), "{ruleset}");
    }
    for job in [
        json!({"ruleset": "flow", "revision": 1}),
        json!({"ruleset": "flow", "unique": false}),
        json!({"ruleset": "strimko", "unique": false}),
        json!({"ruleset": "nurikabe", "unique": false}),
        json!({"ruleset": "dungeon"}),
    ] {
        server.post("/v1/packs", &request(&job)).refuses("order", "no score");
    }
}

#[test]
fn a_stage_is_laid_over_the_job() {
    let server = Server::start(&[]);
    let job = json!({"ruleset": "flow", "Size": 6, "seed": "a", "weights": {"straight": 3, "corner": 2},
                     "options": {"min_flows": 4, "max_flows": 9}});
    let stages = json!([
        {"count": 1, "size": 5, "weights": {"corner": 4}, "options": {"Max-Flows": 8}},
        {"count": "1", "size": null, "seed": "b"},
    ]);
    let levels = lines(&server, &json!({"job": job, "stages": stages}));
    let first = json!({"ruleset": "flow", "size": 5, "seed": "a/0/1", "weights": {"straight": 3, "corner": 4},
                       "options": {"min_flows": 4, "max_flows": 8}});
    assert_eq!(levels[0]["job"], server.job(&first).json()["job"]);
    assert_eq!(levels[1]["job"], server.job(&with(&job, json!({"seed": "b/1"}))).json()["job"]);
    let games =
        json!({"job": {"size": 5}, "stages": [{"count": 1, "ruleset": "flow"}, {"count": 1, "ruleset": "strimko"}]});
    assert_eq!(lines(&server, &games)[1]["job"]["ruleset"], "strimko");
    server.post("/v1/packs?format=puzzlink", &games).refuses("format", "`strimko` has no");
}

#[test]
fn a_bad_stage_is_named_before_any_level_is_made() {
    let server = Server::start(&[]);
    let good = json!({"count": 1});
    let pack = |job: Value, stages: Value| server.post("/v1/packs", &json!({"job": job, "stages": stages}));
    for (stage, field, words) in [
        (json!({"count": 1, "size": 1}), "stages[2].size", "stages[2]"),
        (json!({"count": 1, "sise": 5}), "stages[2].sise", "`size`"),
        (json!({"count": 1, "size": 5, "Size": 6}), "stages[2].size", "twice"),
        (json!({"count": 1, "options": 3}), "stages[2].options", "an object"),
        (json!({"count": 1, "options": {"flws": 3}}), "stages[2].options.flws", "unknown"),
        (json!({"count": 1, "limits": {"timeout_ms": 0}}), "stages[2].limits.timeout_ms", "make it 1"),
        (json!({"count": 1, "seed": ""}), "stages[2].seed", "text of 1"),
        (json!({"count": 0}), "stages[2].count", "1 to 1000"),
        (json!({"size": 5}), "stages[2].count", "missing"),
        (json!(30), "stages[2]", "an object"),
        (json!({"count": 999}), "stages", "1001 levels"),
    ] {
        pack(json!({"ruleset": "flow"}), json!([good, good, stage])).refuses(field, words);
    }
    pack(json!({"ruleset": "flow", "sead": 1}), json!([good])).refuses("job.sead", "`seed`");
    pack(json!({"ruleset": "flow"}), json!([])).refuses("stages", "1 to 1000");
    pack(json!({"ruleset": "flow"}), json!(vec![&good; 1001])).refuses("stages", "1001 stages");
    pack(json!({"ruleset": "flow"}), Value::Null).refuses("count", "missing");
    server.post("/v1/packs", &with(&campaign(), json!({"count": 3}))).refuses("count", "leave out");
    server.post("/v1/packs", &with(&campaign(), json!({"order": "risng"}))).refuses("order", "`rising`");
    assert_eq!(server.metric("generations_total"), 0.0);
}

#[test]
fn stages_share_no_level_and_end_alike_on_any_number_of_workers() {
    let request = json!({"job": {"ruleset": "flow", "revision": 1, "size": 4, "seed": 1, "options": {"max_flows": 3}},
                         "stages": [{"count": 8}, {"count": 900}, {"count": 5, "size": "4x5"}]});
    let [mut levels, in_parallel] = ["1", "5"].map(|workers| lines(&Server::start(&["--workers", workers]), &request));
    assert_eq!(levels, in_parallel);
    let last = levels.pop().unwrap();
    assert_eq!(
        ["code", "field", "delivered", "requested"].map(|name| last[name].clone()),
        [json!("exhausted"), json!("stages[1].count"), json!(levels.len()), json!(913)]
    );
    assert!(levels.len() > 10);
    assert_eq!(levels.iter().map(|level| least_image(&level["board"])).collect::<BTreeSet<_>>().len(), levels.len());
}

#[test]
fn a_pack_with_a_count_has_the_levels_of_its_seeds_in_order() {
    let server = Server::start(&["--workers", "4"]);
    let job = json!({"ruleset": "flow", "revision": 1, "size": 4, "seed": "a"});
    let levels = lines(&server, &json!({"job": job, "count": 12}));
    let made = server.metric("generations_total");
    let all = (1..=made as usize).map(|number| server.job(&with(&job, json!({"seed": format!("a/{number}")}))).json());
    let mut seen = BTreeSet::new();
    assert_eq!(levels, all.filter(|level| seen.insert(least_image(&level["board"]))).collect::<Vec<_>>());
    assert_eq!(levels[11]["job"]["seed"], format!("a/{made}"));
}

#[test]
fn a_pack_takes_idle_workers_but_no_place_in_the_queue() {
    let server = Server::start(&["--workers", "3", "--default-timeout-ms", "60000"]);
    let pack = server.begin("/v1/packs", &json!({"job": endless_job(1, 60_000), "count": 10}));
    server.await_metric("workers_busy", 3.0);
    assert_eq!(server.metric("queue_depth"), 0.0);
    server.job(&json!({"ruleset": "strimko", "size": 4})).json();
    drop(pack);
    server.await_metric("workers_busy", 0.0);
}

#[test]
fn progress_counts_levels_that_wait_to_be_sorted() {
    let body = with(&campaign(), json!({"stages": [{"count": 2, "size": 5}, {"count": 1, "size": 5}]})).to_string();
    let reply =
        Server::start(&[]).send("POST", "/v1/packs", &[("accept", "text/event-stream")], body.as_bytes()).text();
    let data = reply.lines().filter_map(|line| serde_json::from_str::<Value>(line.strip_prefix("data: ")?).ok());
    let mut seen: Vec<_> = data
        .filter(|data| data["done"] != 0)
        .map(|data| match data.get("done") {
            Some(done) => format!("{done} of {}", data["total"]),
            None => format!("level {}.{}", data["stage"], data["place"]),
        })
        .collect();
    // A slow level repeats the last progress.
    seen.dedup();
    seen.dedup_by(|next, last| next == "2 of 3" && last == "level 0.1");
    assert_eq!(seen, ["1 of 3", "2 of 3", "level 0.0", "level 0.1", "3 of 3", "level 1.0"]);
    assert_eq!(reply.matches("id: end").count(), 1);
}

#[test]
fn the_command_line_makes_the_same_campaign_from_a_file_or_flags() {
    let expected = Server::start(&[]).post("/v1/packs", &campaign()).text();
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("campaign.json");
    std::fs::write(&file, with(&campaign(), json!({"job": {"ruleset": "flow", "seed": 1}})).to_string()).unwrap();
    let flags = "--ruleset flow --seed spring --order rising";
    for arguments in [
        format!("'{}' --seed spring --workers 1", file.display()),
        format!("{flags} --stage 6,5x5,easy --stage count=4,size=6,difficulty=medium --workers 4"),
        format!(r#"{flags} --stage '6:Easy 5' --stage '{{"count": 4, "size": 6, "difficulty": "medium"}}'"#),
    ] {
        let output = generate(&arguments);
        assert_eq!(String::from_utf8(output.stdout).unwrap(), expected, "{}", String::from_utf8_lossy(&output.stderr));
    }
    std::fs::write(&file, expected).unwrap();
    assert!(run(&["solve", file.to_str().unwrap()]).status.success());
}

#[test]
fn the_command_line_names_a_bad_stage() {
    for (stage, words) in
        [("3,1x1", "stages[1]: "), ("5x5,easy", "`stages[1].count`"), ("3,5,6", "twice"), ("3,size=", "NAME=VALUE")]
    {
        let output = generate(&format!("--ruleset flow --stage 1 --stage {stage}"));
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && output.stdout.is_empty() && message.contains(words), "{message}");
    }
}

fn generate(arguments: &str) -> std::process::Output {
    let words = shlex::split(&format!("generate {arguments}")).unwrap();
    run(&words.iter().map(String::as_str).collect::<Vec<_>>())
}
