//! A period's `days`: rerolls, and jobs and boards set by hand.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::daily::{revealed, with_channels};
use crate::daily_command::daily;
use crate::grades::puzzle_rulesets;
use crate::harness::{Server, with};

pub const CHANNEL: &str =
    "[[channels.mine]]\njob = { ruleset = 'flow', revision = 2, size = 5, difficulty = 'easy' }\n";

fn with_days(days: &str) -> Server {
    with_channels(&format!("{CHANNEL}{days}"))
}

#[test]
fn each_reroll_gives_its_day_another_board_and_etag_and_moves_no_other_day() {
    let plain = with_days("");
    let day =
        |server: &Server, date: &str, format: &str| server.get(&format!("/v1/daily/mine?date={date}&format={format}"));
    let mut boards = HashSet::from([day(&plain, "2026-01-31", "text").text()]);
    for days in ["days.'2026-01-31' = { reroll = 1 }", "days.2026-01-31.reroll = 2"] {
        let rerolled = with_days(days);
        assert!(boards.insert(day(&rerolled, "2026-01-31", "text").text()));
        for format in ["json", "svg"] {
            let old = day(&plain, "2026-01-31", format);
            let path = format!("/v1/daily/mine?date=2026-01-31&format={format}");
            assert_eq!(rerolled.send("GET", &path, &[("if-none-match", old.header("etag"))], b"").status, 200);
        }
        for date in ["2026-01-24", "2026-01-30", "2026-02-01"] {
            assert_eq!(revealed(&rerolled, "mine", date), revealed(&plain, "mine", date));
        }
        let level = revealed(&rerolled, "mine", "2026-01-31");
        assert_eq!(plain.job(&level["job"]).json()["board"], level["board"]);
    }
    let undone = with_days("days.2026-01-31.reroll = 0");
    assert_eq!(revealed(&undone, "mine", "2026-01-31"), revealed(&plain, "mine", "2026-01-31"));
}

/// A swapped day is in operators' archives too, so no release may change this seed.
#[test]
fn a_reroll_keeps_its_level() {
    let level = revealed(&with_days("days.2026-01-31.reroll = 2"), "mine", "2026-01-31");
    assert_eq!(level["job"]["seed"], "48d8168747dca46e9f09b4a298208c19");
}

#[test]
fn a_player_gets_no_more_of_a_swapped_day_than_of_any_other() {
    let days = "days.2026-01-02.reroll = 1\ndays.2026-01-03.job.seed = 'hush'\ndays.2026-01-04.board = \"A.A\\nB.B\"";
    let server = with_channels(&format!("player_keys = ['player']\n{CHANNEL}{days}"));
    for day in 1..=4 {
        let path = format!("/v1/daily/mine?date=2026-01-0{day}");
        let level = server.send("GET", &path, &[("authorization", "Bearer player")], b"").json().to_string();
        assert!(["solution", "seed", "lengths"].iter().all(|secret| !level.contains(secret)), "{level}");
    }
}

#[test]
fn a_reroll_past_the_last_different_board_says_so() {
    let tiny = "[channels.tiny]\njob = { ruleset = 'flow', size = 3, unique = false }\ndays.2026-01-31.reroll = 100";
    let problem = with_channels(tiny).get("/v1/daily/tiny?date=2026-01-31").problem(422, "exhausted");
    assert!(problem["detail"].as_str().unwrap().contains("lower `reroll`"));
}

#[test]
fn a_period_of_only_days_keeps_a_built_in_channel_as_it_is() {
    let plain = Server::start(&[]);
    let server = with_channels("[channels.strimko.days]\n2026-01-31 = { reroll = 1 }");
    assert_ne!(revealed(&server, "strimko", "2026-01-31")["board"], revealed(&plain, "strimko", "2026-01-31")["board"]);
    assert_eq!(revealed(&server, "strimko", "2026-02-01"), revealed(&plain, "strimko", "2026-02-01"));
}

#[test]
fn a_days_job_changes_the_usual_one_or_names_a_ruleset_and_stands_alone() {
    let server = with_days(
        "days.2026-01-01.job = { size = 6 }
         days.2026-01-02.job = { ruleset = 'flow', size = 6, seed = 'new year' }
         days.2026-01-03.job = { ruleset = 'strimko', size = 4 }
         days.2026-01-04.job = { seed = 0 }",
    );
    let job = |date| revealed(&server, "mine", date)["job"].clone();
    assert_eq!(
        job("2026-01-01"),
        with(&job("2026-01-01"), json!({"size": "6x6", "difficulty": "easy", "revision": 2}))
    );
    let chosen = server.job(&json!({"ruleset": "flow", "revision": 2, "size": 6, "seed": "new year"})).json();
    assert_eq!(
        revealed(&server, "mine", "2026-01-02"),
        with(&chosen, json!({"channel": "mine", "date": "2026-01-02"}))
    );
    assert!(!server.get("/v1/daily/mine?date=2026-01-02").text().contains("new year"));
    assert_eq!(job("2026-01-03"), with(&job("2026-01-03"), json!({"ruleset": "strimko", "revision": 1})));
    assert_eq!(job("2026-01-04")["seed"], "0");
}

#[test]
fn a_board_set_by_hand_is_served_like_the_generated_level_that_it_came_from() {
    let maker = Server::start(&["--default-timeout-ms", "60000"]);
    let mut days = json!({});
    let mut made = Vec::new();
    let mut dates = jiff::civil::date(2020, 1, 1).series(jiff::Span::new().days(1));
    for ruleset in puzzle_rulesets(&maker) {
        for revision in ruleset["revisions"].as_array().unwrap() {
            let game = json!({"ruleset": ruleset["name"], "revision": revision});
            let job = with(&game, json!({"size": 6, "seed": 1}));
            let date = dates.next().unwrap().to_string();
            days[&date] = with(&game, json!({"board": maker.post("/v1/levels?format=text", &job).text()}));
            made.push((date, job));
        }
    }
    let server =
        Server::start(&["--channels", &json!({"set": {"job": {"ruleset": "flow"}, "days": days}}).to_string()]);
    for (date, job) in made {
        let generated = maker.job(&job).json();
        let level = revealed(&server, "set", &date);
        let fields = |object: &Value| object.as_object().unwrap().keys().cloned().collect::<HashSet<_>>();
        assert_eq!(fields(&level["stats"]), fields(&generated["stats"]), "{job}");
        for measure in ["difficulty", "score", "longest", "island_sizes", "given_cells", "shortest_moves"] {
            assert_eq!(level["stats"][measure], generated["stats"][measure], "{measure} of {job}");
        }
        let answer = json!({"channel": "set", "date": date, "solution": generated["solution"]});
        assert_eq!(server.post("/v1/check", &answer).json()["valid"], true, "{job}");
        assert_eq!(server.get(&format!("/v1/daily/set?date={date}")).json().get("solution"), None);
        assert_eq!(server.get(&format!("/v1/daily/set?date={date}&format=text")).text(), days[&date]["board"]);
    }
}

#[test]
fn a_board_set_by_hand_may_be_text_a_link_or_a_table_and_comes_in_every_format() {
    let server = with_days(
        "days.2026-01-01.board = '''
            A.A
            B.B
         '''
         days.2026-01-02.board = 'https://puzz.link/p?numlin/3/2/1g12g2'
         days.2026-01-03.board = { width = 3, height = 2, endpoints = [[[0, 0], [2, 0]], [[0, 1], [2, 1]]] }",
    );
    let level = revealed(&server, "mine", "2026-01-01");
    assert_eq!(level["solution"]["paths"], json!([[[0, 0], [1, 0], [2, 0]], [[0, 1], [1, 1], [2, 1]]]));
    assert_eq!(
        level["job"],
        json!({"ruleset": "flow", "revision": 2, "size": "3x2", "difficulty": "easy", "options": {}})
    );
    assert!(level["stats"]["score"].is_number());
    for date in ["2026-01-02", "2026-01-03"] {
        assert_eq!(revealed(&server, "mine", date), with(&level, json!({"date": date})));
    }
    for (format, start) in [("svg", "<svg"), ("png", "\u{fffd}PNG"), ("puzzlink", "http"), ("text", "A")] {
        assert!(server.get(&format!("/v1/daily/mine?date=2026-01-01&format={format}")).text().starts_with(start));
    }
}

#[test]
fn a_bad_day_is_named() {
    let later = "\n[[channels.mine]]\nfrom = 2026-01-31\njob = { ruleset = 'flow' }";
    for (days, problem) in [
        ("days.2026-01-31 = { reroll = 1, board = 'A.A' }", "day 2026-01-31: give exactly one of"),
        ("days.2026-01-31 = {}", "day 2026-01-31: give exactly one of"),
        ("days.2026-01-31 = 1", "day 2026-01-31: give exactly one of"),
        ("days.2026-01-31.rerol = 1", "day 2026-01-31: unknown field `rerol`"),
        ("days.2026-01-31.reroll = -1", "day 2026-01-31: `reroll` must be a whole number"),
        ("days.2026-01-31.reroll = 101", "day 2026-01-31: `reroll` is 101"),
        ("days.2026-01-31 = { reroll = 1, revision = 1 }", "day 2026-01-31: `ruleset` and `revision` go beside"),
        ("days.2026-01-31.job.size = 99", "day 2026-01-31: "),
        ("days.2026-02-30.reroll = 1", "days: `2026-02-30` is not a date"),
        ("days.2026-01-31.reroll = 1\ndays.2026-1-31.reroll = 2", "day 2026-01-31: it is given again"),
        ("days.2026-01-31 = { reroll = 1 }\ndays.2026-01-31 = { reroll = 2 }", "line 4: duplicate key `2026-01-31`"),
        ("from = 2026-02-01\ndays.2026-01-31.reroll = 1", "day 2026-01-31: its period begins later"),
        (&format!("days.2026-01-31.reroll = 1{later}"), "day 2026-01-31: another period begins on 2026-01-31"),
        (
            "days.2026-01-31.board = \"A..\\n...\\n..A\"",
            "day 2026-01-31: read as `flow`: the board is not unique: it has",
        ),
        ("days.2026-01-31.board = \"A.\\nA.\"", "leaves cells empty"),
        ("days.2026-01-31.board = \"AB\\nBA\"", "has no solution"),
        ("days.2026-01-31 = { ruleset = 'sokoban', board = '@.$-' }", "has no solution"),
        ("days.2026-01-31 = { ruleset = 'sokoban', board = '@-*' }", "solved before the first move"),
        ("days.2026-01-31 = { ruleset = 'dungeon', board = '#' }", "not a puzzle"),
    ] {
        let output = daily(&format!("{CHANNEL}{days}"), &["--check"]);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(message.contains(problem), "{days}: {message}");
        assert_eq!(output.status.code(), Some(2), "{days}");
    }
}

#[test]
fn caches_keep_a_coming_day_for_five_minutes_and_no_day_for_longer_than_the_setting() {
    let lifetime = |server: &Server, query: &str| -> u64 {
        let reply = server.get(&format!("/v1/daily/mine?{query}"));
        reply.header("cache-control").rsplit('=').next().unwrap().parse().unwrap()
    };
    let server = with_days("");
    let coming = format!("date={}", server.get("/v1/daily").json()["last_date"].as_str().unwrap());
    assert_eq!([lifetime(&server, &coming), lifetime(&server, "date=2020-01-01")], [300, 86_400]);
    let brief = with_channels(&format!("daily_max_age_seconds = 60\n{CHANNEL}"));
    assert_eq!([lifetime(&brief, &coming), lifetime(&brief, "date=2020-01-01")], [60, 60]);
    assert!(lifetime(&brief, "tz=Asia/Seoul") <= 60);
}
