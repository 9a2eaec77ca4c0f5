use serde_json::{Value, json};

use crate::grades::puzzle_rulesets;
use crate::harness::{Server, run, with};

pub fn with_channels(channels: &str) -> Server {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, channels).unwrap();
    Server::start(&["--config", file.path().to_str().unwrap()])
}

pub fn revealed(server: &Server, channel: &str, date: &str) -> Value {
    server.get(&format!("/v1/daily/{channel}?date={date}&include=solution")).json()
}

#[test]
fn each_puzzle_has_a_channel_that_keeps_its_secret_unless_asked() {
    let server = Server::start(&[]);
    for ruleset in puzzle_rulesets(&server) {
        let name = ruleset["name"].as_str().unwrap();
        let plain = server.get(&format!("/v1/daily/{name}?date=1999-12-31"));
        let full = revealed(&server, name, "1999-12-31");
        assert!(
            plain.json().get("solution").is_none() && !plain.text().contains(full["job"]["seed"].as_str().unwrap())
        );
        assert_eq!((&plain.json()["board"], &plain.json()["date"]), (&full["board"], &json!("1999-12-31")));
        assert_eq!(server.job(&full["job"]).json()["solution"], full["solution"]);
    }
    server.get("/v1/daily/flow?format=svg&view=solution").refuses("view", "include=solution");
    assert!(server.get("/v1/daily/flow?format=png&view=solution&include=solution").body.starts_with(b"\x89PNG"));
}

#[test]
fn the_seed_follows_the_secret_the_channel_and_the_date() {
    let server = Server::start(&[]);
    let twin = Server::start(&[]);
    let other = Server::start(&["--daily-secret", "hush"]);
    let seed = |server, channel, date| revealed(server, channel, date)["job"]["seed"].clone();
    let first = seed(&server, "flow", "2026-01-01");
    assert_eq!(first, seed(&twin, "Flow", "2026-1-1"));
    assert!(
        ![
            seed(&other, "flow", "2026-01-01"),
            seed(&server, "strimko", "2026-01-01"),
            seed(&server, "flow", "2026-01-02")
        ]
        .contains(&first)
    );
    server.logged("message", "daily_secret is the default");
    assert!(!json!(other.log()).to_string().contains("secret"));
}

#[test]
fn today_follows_the_zone_and_is_cached_until_its_midnight() {
    let server = Server::start(&[]);
    let east = server.get("/v1/daily/flow?tz=Pacific/Kiritimati");
    let west = server.get("/v1/daily/flow?tz=Etc/GMT+12");
    assert!(east.json()["date"].as_str() > west.json()["date"].as_str());
    assert_eq!(server.get(&format!("/v1/daily/flow?date={}", east.json()["date"].as_str().unwrap())).body, east.body);
    let clock = || std::time::UNIX_EPOCH.elapsed().unwrap().as_secs();
    let before = clock();
    let reply = server.get("/v1/daily/flow?tz=asia/seoul");
    let after = clock();
    let max_age: u64 = reply.header("cache-control").strip_prefix("public, max-age=").unwrap().parse().unwrap();
    assert!((before..=after + 1).any(|now| (now + max_age + 9 * 3600).is_multiple_of(86_400)));
}

#[test]
fn a_wrong_day_zone_or_channel_is_named() {
    let server = Server::start(&[]);
    server.get("/v1/daily/flow?date=9999-12-31").refuses("date", "too far ahead");
    server.get("/v1/daily/flow?date=2026-02-30").refuses("date", "like 2027-01-31");
    server.get("/v1/daily/flow?date=01/02/2026").refuses("date", "year first");
    server.get("/v1/daily/flow?tz=../../etc/passwd").refuses("tz", "Asia/Seoul");
    server.get("/v1/daily/flow?size=5").refuses("size", "unknown field");
    server.get("/v1/daily/chess").problem(404, "not_found");
}

#[test]
fn weekdays_and_changes_from_a_date_leave_past_days_alone() {
    let server = with_channels(
        r#"[[channels.flow]]
           from = 2026-03-02
           job = { ruleset = "flow", size = 6, difficulty = "easy" }
           weekdays.sun = { size = 7 }"#,
    );
    assert_eq!(revealed(&server, "flow", "2026-03-01"), revealed(&Server::start(&[]), "flow", "2026-03-01"));
    let jobs = ["2026-03-02", "2026-03-08"].map(|date| revealed(&server, "flow", date)["job"].clone());
    assert_eq!([&jobs[0]["size"], &jobs[1]["size"], &jobs[1]["difficulty"]], ["6x6", "7x7", "easy"]);
}

#[test]
fn a_day_whose_seed_runs_out_of_backtracks_takes_the_next() {
    let channel = |limit| {
        format!(
            "[channels.tight]\njob = {{ ruleset = 'flow', size = 7, difficulty = 'hard', limits.max_backtracks = {limit} }}"
        )
    };
    let tight = with_channels(&channel(20));
    let twin = with_channels(&channel(20));
    let loose = with_channels(&channel(100_000));
    let mut moved = 0;
    for date in (1..=9).map(|day| format!("2026-01-0{day}")) {
        let level = revealed(&tight, "tight", &date);
        assert!(level["effort"]["backtracks"].as_u64().unwrap() <= 20);
        assert_eq!(level, revealed(&twin, "tight", &date));
        moved += usize::from(level != revealed(&loose, "tight", &date));
    }
    assert!(moved > 0);
}

#[test]
fn today_and_tomorrow_are_made_ahead() {
    let server = Server::start(&["--daily-prepare", "true"]);
    server.logged("message", "daily puzzles prepared");
    let tomorrow = (jiff::Timestamp::now() + jiff::SignedDuration::from_hours(24)).to_string();
    for query in ["tz=Pacific/Kiritimati", "tz=Pacific/Pago_Pago", &format!("date={}", &tomorrow[..10])] {
        assert_eq!(server.get(&format!("/v1/daily/strimko?{query}")).header("x-cache"), "hit");
    }
}

#[test]
fn a_bad_channel_stops_start_up() {
    let output =
        run(&["--channels", r#"{"weekly": {"job": {"ruleset": "flow"}, "weekdays": {"friday": {"size": 99}}}}"#]);
    assert!(String::from_utf8_lossy(&output.stderr).contains("channels.weekly: friday's job: unique levels come in"));
    assert_eq!(output.status.code(), Some(2));
}

#[test]
fn the_channels_are_listed_with_the_last_date_on_offer() {
    let server = with_channels("[channels.commute]\njob = { ruleset = 'flow', revision = 2, size = 5 }");
    let list = server.get("/v1/daily").json();
    let channels = list["channels"].as_array().unwrap();
    assert!(channels.contains(&json!({"name": "commute", "ruleset": "flow", "revision": 2, "configured": true})));
    assert!(channels.contains(&json!({"name": "maze", "ruleset": "maze", "revision": 1, "configured": false})));
    let last: jiff::civil::Date = list["last_date"].as_str().unwrap().parse().unwrap();
    assert_eq!(server.get(&format!("/v1/daily/commute?date={last}")).status, 200);
    let beyond = last + jiff::Span::new().days(2);
    server.get(&format!("/v1/daily/commute?date={beyond}")).refuses("date", "too far ahead");
}

#[test]
fn a_check_or_a_hint_may_name_a_day_in_place_of_its_board() {
    let server = with_channels(
        "[channels.mixed]
         job = { ruleset = 'flow', size = 5 }
         weekdays.fri = { revision = 2 }
         weekdays.sat = { ruleset = 'strimko', size = 4 }",
    );
    for date in ["2026-01-01", "2026-01-02", "2026-01-03"] {
        let level = revealed(&server, "mixed", date);
        let day = json!({"channel": "mixed", "date": date});
        let named = with(&day, json!({"id": level["id"]}));
        let board =
            json!({"ruleset": level["job"]["ruleset"], "revision": level["job"]["revision"], "board": level["board"]});
        let answer = json!({"solution": level["solution"]});
        let verdict = server.post("/v1/check", &with(&day, answer.clone())).json();
        assert_eq!(verdict["valid"], true);
        assert_eq!(verdict, with(&server.post("/v1/check", &with(&board, answer)).json(), named.clone()));
        assert_eq!(server.post("/v1/hint", &day).json(), with(&server.post("/v1/hint", &board).json(), named));
    }
    let stale = json!({"channel": "mixed", "date": "2026-01-02", "solution": revealed(&server, "mixed", "2026-01-01")["solution"]});
    assert_eq!(server.post("/v1/check", &stale).json()["valid"], false);
    let today = |zone| server.post("/v1/hint", &json!({"channel": "mixed", "tz": zone})).json()["date"].to_string();
    assert!(today("Etc/GMT+12") < today("Pacific/Kiritimati"));
}

#[test]
fn a_question_about_a_wrong_day_names_the_field() {
    let server = Server::start(&[]);
    let hint = |request| server.post("/v1/hint", &request);
    hint(json!({"channel": "flow", "date": "9999-12-31"})).refuses("date", "too far ahead");
    hint(json!({"channel": "flow", "tz": "Mars"})).refuses("tz", "Asia/Seoul");
    hint(json!({"date": "2026-01-01"})).refuses("date", "add `channel`");
    hint(json!({"channel": "flow", "board": "A.A"})).refuses("board", "in place of");
    hint(json!({"channel": "flow", "progres": {}})).refuses("progres", "did you mean `progress`");
    assert_eq!(hint(json!({"channel": "chess"})).problem(404, "not_found")["field"], "channel");
    server.post("/v1/solve", &json!({"channel": "flow"})).refuses("channel", "include=solution");
}
