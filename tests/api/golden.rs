//! Every revision of every ruleset, pinned. A line of `golden.txt` may be added, but never changed: a
//! job that gives another level needs a new revision. docs/architecture.md says how.

use serde_json::Value;

use crate::harness::Server;

/// Each line is a hash of `board` and `solution`, and then a job or the path of a daily puzzle.
const GOLDEN: &str = include_str!("golden.txt");

fn assert_golden(flags: &[&str], callers: usize) {
    let server = Server::start(&[flags, &["--default-timeout-ms", "60000"]].concat());
    let differs = |line: &str| {
        let request = line.split_once(' ').unwrap().1;
        let reply = if request.starts_with('/') {
            server.get(request)
        } else {
            server.send("POST", "/v1/levels", &[], request.as_bytes())
        };
        let level = reply.json();
        assert!(
            request.contains("revision") || level["job"]["revision"] == 1,
            "{request} has moved on from revision 1"
        );
        let now = format!(
            "{} {request}",
            &blake3::hash(format!("{}{}", level["board"], level["solution"]).as_bytes()).to_hex()[..16]
        );
        (now != line).then_some(now)
    };
    let changed: Vec<String> = std::thread::scope(|scope| {
        let share = |first| {
            scope.spawn(move || GOLDEN.lines().skip(first).step_by(callers).filter_map(differs).collect::<Vec<_>>())
        };
        (0..callers).map(share).collect::<Vec<_>>().into_iter().flat_map(|caller| caller.join().unwrap()).collect()
    });
    assert!(changed.is_empty(), "these now give:\n{}", changed.join("\n"));
}

#[test]
fn levels_hold_with_one_worker_and_no_vector_instructions() {
    assert_golden(&["--workers", "1", "--vectors", "false"], 1);
}

#[test]
fn levels_hold_with_eight_workers() {
    assert_golden(&["--workers", "8"], 8);
}

#[test]
fn every_ruleset_revision_and_grade_is_pinned() {
    let jobs: Vec<Value> =
        GOLDEN.lines().filter_map(|line| serde_json::from_str(line.split_once(' ')?.1).ok()).collect();
    let server = Server::start(&[]);
    for ruleset in server.get("/v1/rulesets").json()["rulesets"].as_array().unwrap() {
        let name = ruleset["name"].as_str().unwrap();
        for revision in ruleset["revisions"].as_array().unwrap() {
            let described = server.get(&format!("/v1/rulesets/{name}?revision={revision}")).json();
            let offers = described["difficulties"].as_array().unwrap();
            for grade in offers.iter().map(|offer| &offer["difficulty"]).chain([&Value::Null]) {
                let pins =
                    |job: &Value| job["ruleset"] == name && job["revision"] == *revision && job["difficulty"] == *grade;
                assert!(jobs.iter().any(pins), "{name}, revision {revision}, {grade}");
            }
            assert!(offers.is_empty() || GOLDEN.contains(&format!("/v1/daily/{name}?")), "{name}");
        }
    }
}
