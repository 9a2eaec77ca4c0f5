//! Revision 2 of Flow, and the games that came with it.

use serde_json::{Value, json};

use crate::harness::{Server, run, with};

/// Each game, and the field that its boards add.
const GAMES: [(&str, &str); 3] = [("flow-walls", "walls"), ("flow-warps", "warps"), ("flow-hex", "grid")];

#[test]
fn a_job_gets_revision_2_unless_only_revision_1_can_honour_it() {
    let server = Server::start(&[]);
    for ruleset in ["flow", "flow-bridges"] {
        let job = json!({"ruleset": ruleset, "size": 7, "seed": 1});
        let level = server.job(&job).json();
        assert!(level["job"]["revision"] == 2 && level["stats"]["score"].is_number());
        let plain = with(&job, json!({"unique": false}));
        assert_eq!(server.job(&plain).json()["job"]["revision"], 1);
        server.job(&with(&plain, json!({"revision": 2}))).refuses("unique", "leave");
    }
}

#[test]
fn each_game_has_its_own_boards_and_the_others_refuse_them() {
    let server = Server::start(&[]);
    for (ruleset, field) in GAMES {
        let job = json!({"ruleset": ruleset, "size": 7, "seed": 1});
        let level = server.job(&job).json();
        assert!(level["job"]["revision"] == 1 && level["board"].get(field).is_some(), "{level}");
        let text = json!(server.post("/v1/levels?format=text", &job).text());
        let others = GAMES.iter().map(|&(other, _)| (other, 1)).filter(|&(other, _)| other != ruleset);
        for (other, revision) in others.chain([("flow", 1), ("flow", 2), ("flow-bridges", 2)]) {
            for board in [&level["board"], &text] {
                let request = json!({"ruleset": other, "revision": revision, "board": board});
                let check = with(&request, json!({"solution": level["solution"]}));
                for (route, request) in [("/v1/solve", &request), ("/v1/hint", &request), ("/v1/check", &check)] {
                    server.post(route, request).refuses(&format!("board.{field}"), ruleset);
                }
            }
        }
    }
}

#[test]
fn a_solution_holds_in_any_order_and_direction() {
    let server = Server::start(&[]);
    for (ruleset, _) in GAMES {
        let level = server.job(&json!({"ruleset": ruleset, "size": 7, "seed": 2})).json();
        let backwards = |list: &Value| list.as_array().unwrap().iter().rev().cloned().collect::<Vec<_>>();
        let paths: Vec<_> = backwards(&level["solution"]["paths"]).iter().map(backwards).collect();
        let request = json!({"ruleset": ruleset, "board": level["board"], "solution": {"paths": paths}});
        assert_eq!(server.post("/v1/check", &request).json()["valid"], true);
        assert_eq!(server.post("/v1/hint", &request).json()["kind"], "solved");
    }
}

#[test]
fn a_board_that_makes_no_sense_is_named() {
    let server = Server::start(&[]);
    let board = json!({"width": 4, "height": 4, "endpoints": [[[0, 0], [3, 0]]]});
    for (ruleset, changes, field, mend) in [
        ("flow-walls", json!({"walls": [[[0, 0], [2, 2]]]}), "board.walls[0]", "share a side"),
        ("flow-warps", json!({"warps": [[[1, 1], [3, 1]]]}), "board.warps[0]", "rim"),
        ("flow-hex", json!({"grid": "hex", "bridges": [[1, 1]]}), "board.bridges", "leave them out"),
        ("flow-hex", json!({}), "board.grid", "add"),
    ] {
        server.post("/v1/solve", &json!({"ruleset": ruleset, "board": with(&board, changes)})).refuses(field, mend);
    }
}

#[test]
fn the_solve_command_tells_the_games_by_their_text() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let rulesets = ["flow", "flow-walls", "flow-warps", "flow-hex"];
    let text =
        |ruleset| run(&["generate", "--ruleset", ruleset, "--size", "7", "--seed", "1", "--format", "text"]).stdout;
    std::fs::write(&file, rulesets.map(text).join(&b'\n')).unwrap();
    let printed = String::from_utf8(run(&["solve", file.path().to_str().unwrap()]).stdout).unwrap();
    assert_eq!(printed.lines().count(), rulesets.len(), "{printed}");
    for (line, ruleset) in printed.lines().zip(rulesets) {
        let answer: Value = serde_json::from_str(line).unwrap();
        assert_eq!([&answer["ruleset"], &answer["solutions"]], [ruleset, "unique"]);
    }
}

fn daily(server: &Server, channel: &str, date: &str) -> Value {
    server.get(&format!("/v1/daily/{channel}?date={date}&include=solution")).json()
}

#[test]
fn an_operators_file_hides_the_game_that_came_to_have_its_name() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name, text| std::fs::write(folder.path().join(name), text).unwrap();
    write("a.toml", "name = 'heir'\nextends = 'flow-hex'");
    write("b.toml", "name = 'flow-hex'\nextends = 'flow'\nweights = { corner = 3 }");
    write("twin.toml", "name = 'twin'\nextends = 'flow'\nweights = { corner = 3 }");
    write("c.toml", "name = 'flow-walls'\nextends = 'strimko'");
    let server = Server::start(&["--rulesets-dir", folder.path().to_str().unwrap()]);
    let board = |ruleset| server.job(&json!({"ruleset": ruleset, "size": 7, "seed": 1})).json()["board"].clone();
    assert_eq!(["flow-hex", "heir"].map(board), ["twin"; 2].map(board));
    assert!(daily(&server, "flow-walls", "2026-01-01")["board"].get("streams").is_some());
    assert!(board("flow-warps").get("warps").is_some());
}

#[test]
fn an_operators_channel_hides_the_games_own_unless_it_begins_with_that_game() {
    let channels = json!({
        "flow-walls": {"from": "2026-03-01", "job": {"ruleset": "flow", "size": 5}},
        "flow-hex": {"from": "2026-03-01", "job": {"ruleset": "flow-hex", "size": 7}},
    });
    let server = Server::start(&["--channels", &channels.to_string()]);
    for date in ["2026-02-28", "2026-03-01"] {
        assert_eq!(daily(&server, "flow-walls", date)["job"]["ruleset"], "flow");
    }
    assert_eq!(daily(&server, "flow-hex", "2026-02-28"), daily(&Server::start(&[]), "flow-hex", "2026-02-28"));
    assert_eq!(daily(&server, "flow-hex", "2026-03-01")["job"]["size"], "7x7");
}
