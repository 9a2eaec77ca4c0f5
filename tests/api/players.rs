//! What a player key opens, and what it must not see.

use jiff::tz::Offset;
use jiff::{Timestamp, ToSpan};
use serde_json::{Value, json};

use crate::client::Reply;
use crate::harness::{Server, program};

const FULL: (&str, &str) = ("authorization", "Bearer studio");
const PLAYER: (&str, &str) = ("authorization", "Bearer app");
const DAY: &str = "/v1/daily/flow?date=2024-05-06";

fn start(flags: &[&str]) -> Server {
    let mut command = program();
    command.env("PUZZLEWAVE_API_KEYS", "studio").env("PUZZLEWAVE_PLAYER_KEYS", "old-app, app");
    Server::from_command(command.args(flags))
}

fn get(server: &Server, key: (&str, &str), path: &str) -> Reply {
    server.send("GET", path, &[key], b"")
}

fn post(server: &Server, key: (&str, &str), path: &str, body: &Value) -> Reply {
    server.send("POST", path, &[key], body.to_string().as_bytes())
}

fn names(object: &Value) -> Vec<&str> {
    object.as_object().unwrap().keys().map(String::as_str).collect()
}

#[test]
fn a_player_key_opens_only_days_checks_and_hints() {
    let server = start(&[]);
    let spec = server.get("/openapi.json").json();
    let mut open = Vec::new();
    for (path, methods) in spec["paths"].as_object().unwrap().iter().filter(|(path, _)| path.starts_with("/v1")) {
        for method in names(methods) {
            let reply = server.send(&method.to_uppercase(), &path.replace(['{', '}'], ""), &[PLAYER], b"");
            if reply.status == 403 {
                reply.problem(403, "forbidden");
            } else {
                open.push(path.as_str());
            }
        }
    }
    open.sort_unstable();
    assert_eq!(open, ["/v1/check", "/v1/daily/{channel}", "/v1/daily/{channel}/file", "/v1/hint"]);
    get(&server, PLAYER, "/v1/nowhere").problem(403, "forbidden");
}

#[test]
fn player_keys_alone_close_the_server() {
    let server = Server::start(&["--player-keys", "app"]);
    server.get(DAY).problem(401, "unauthorized");
    get(&server, PLAYER, "/v1/levels?ruleset=flow").problem(403, "forbidden");
    get(&server, PLAYER, DAY).json();
}

#[test]
fn a_player_sees_the_board_and_its_grade_and_nothing_of_the_solution() {
    let jobs = json!({
        "flow": {"size": 5, "options": {"max_flows": 6}, "weights": {"straight": 2}},
        "strimko": {"size": 4},
        "nurikabe": {"size": 5},
        "sokoban": {"difficulty": "easy"},
        "maze": {"difficulty": "easy"},
    });
    let mut channels = json!({});
    for (ruleset, job) in jobs.as_object().unwrap() {
        for revision in [1, 2] {
            let job = crate::harness::with(job, json!({"ruleset": ruleset, "revision": revision}));
            channels[format!("{ruleset}-{revision}")] = json!([{"job": job}]);
        }
    }
    let server = start(&["--channels", &channels.to_string()]);
    for channel in names(&channels) {
        let path = format!("/v1/daily/{channel}?date=2024-05-06");
        let full = get(&server, FULL, &format!("{path}&include=solution")).json();
        let level = get(&server, PLAYER, &path).json();
        assert_eq!(names(&level), ["channel", "date", "id", "job", "board", "stats", "effort"]);
        for field in ["/board", "/id", "/job/ruleset", "/job/revision", "/stats/difficulty", "/stats/score"] {
            assert_eq!(level.pointer(field), full.pointer(field), "{channel} {field}");
        }
        let shown = ["ruleset", "revision", "size", "difficulty", "unique", "score", "flow_count"];
        assert!([&level["job"], &level["stats"]].into_iter().flat_map(names).all(|name| shown.contains(&name)));
        assert_eq!(get(&server, PLAYER, &path.replace('?', "/file?")).json(), level);
        let events = server.send("GET", &path, &[PLAYER, ("accept", "text/event-stream")], b"").text();
        assert_eq!(events.trim_end().rsplit("data: ").next().unwrap(), level.to_string());
        let answer = json!({"channel": channel, "date": "2024-05-06", "solution": full["solution"]});
        assert_eq!(post(&server, PLAYER, "/v1/check", &answer).json()["valid"], true);
    }
}

#[test]
fn no_format_or_stream_shows_a_player_the_solution() {
    let server = start(&[]);
    for day in [DAY.to_owned(), DAY.replace('?', "/file?")] {
        for format in ["json", "text", "svg", "png"] {
            let path = format!("{day}&format={format}");
            assert_eq!(get(&server, FULL, &format!("{path}&include=solution&view=solution")).status, 200);
            for accept in ["*/*", "text/event-stream"] {
                for asked in ["include=solution", "view=solution", "Include=SOLUTION&view=solution"] {
                    let reply = server.send("GET", &format!("{path}&{asked}"), &[PLAYER, ("accept", accept)], b"");
                    reply.problem(403, "forbidden");
                }
            }
            let is_same = get(&server, PLAYER, &path).body == get(&server, FULL, &path).body;
            assert_eq!(is_same, format != "json", "{path}");
        }
    }
}

#[test]
fn no_cache_mixes_up_a_players_reply_and_a_full_one() {
    let server = start(&[]);
    let full = get(&server, FULL, DAY);
    let player = server.send("GET", DAY, &[PLAYER, ("if-none-match", full.header("etag"))], b"");
    assert!(full.text().contains("lengths") && player.status == 200 && !player.text().contains("lengths"));
    assert_eq!(get(&server, FULL, DAY).body, full.body);
    let unchanged = server.send("GET", DAY, &[PLAYER, ("if-none-match", player.header("etag"))], b"");
    assert_eq!(unchanged.status, 304);
    for reply in [full, player, unchanged] {
        assert!(reply.header("cache-control").starts_with("private"));
        assert!(reply.header("vary").starts_with("Accept") && reply.header("vary").ends_with(", Authorization"));
    }
}

#[test]
fn a_player_gets_only_days_that_have_begun() {
    let server = start(&[]);
    let today = Offset::constant(14).to_datetime(Timestamp::now()).date();
    let ask = |key, days: i32| {
        let date = (today + days.days()).to_string();
        let answer = json!({"channel": "strimko", "date": date, "solution": {"grid": []}});
        [
            get(&server, key, &format!("/v1/daily/strimko?date={date}&tz=Pacific/Kiritimati")),
            get(&server, key, &format!("/v1/daily/strimko/file?date={date}&format=svg")),
            post(&server, key, "/v1/hint", &json!({"channel": "strimko", "date": date})),
            post(&server, key, "/v1/check", &answer),
        ]
    };
    assert_eq!(ask(PLAYER, 0).map(|reply| reply.status), [200; 4]);
    assert_eq!(ask(FULL, 2).map(|reply| reply.status), [200; 4]);
    for reply in [2, 400].into_iter().flat_map(|days| ask(PLAYER, days)) {
        assert_eq!(reply.problem(403, "forbidden")["field"], "date");
    }
}

#[test]
fn hints_can_be_withheld_from_players() {
    let server = start(&["--player-hints", "false"]);
    for request in [json!({"ruleset": "flow", "board": "A.A\nB.B"}), json!({"channel": "strimko"})] {
        post(&server, PLAYER, "/v1/hint", &request).problem(403, "forbidden");
        post(&server, FULL, "/v1/hint", &request).json();
    }
    let blank = json!({"ruleset": "flow", "board": "A.A\nB.B", "solution": {"paths": [[], []]}});
    let verdict = post(&server, PLAYER, "/v1/check", &blank).json();
    assert_eq!(names(&verdict), ["valid", "violations", "ruleset"]);
}
