use serde_json::{Value, json};

use crate::harness::{Server, run, with};

fn flow(board: &str, more: Value) -> Value {
    with(&json!({"ruleset": "flow", "board": board}), more)
}

fn strimko(more: Value) -> Value {
    with(&json!({"ruleset": "strimko", "board": "A1 B. C.\nA. B. C.\nA2 B. C1"}), more)
}

fn broken_rules(server: &Server, request: &Value) -> Vec<Value> {
    let verdict = server.post("/v1/check", request).json();
    assert_eq!(verdict["valid"], verdict["violations"] == json!([]));
    verdict["violations"].as_array().unwrap().iter().map(|violation| violation["rule"].clone()).collect()
}

#[test]
fn solve_counts_by_the_players_rule() {
    let server = Server::start(&[]);
    // The first must run beside itself to fill the board.
    for (board, expected) in
        [("A..\nA..", "unique"), ("A..\n...\n..A", "multiple"), ("AB\nBA", "none"), ("A.\n.A", "none")]
    {
        let solved = server.post("/v1/solve", &flow(board, json!({}))).json();
        assert_eq!(solved["solutions"], expected, "{board}");
        assert_eq!(
            (solved["solution"].is_null(), solved["difficulty"].is_null()),
            (expected == "none", expected != "unique")
        );
    }
    for (board, expected) in [("A1 B1\nA. B.", "none"), ("A. B.\nA. B.", "multiple")] {
        assert_eq!(server.post("/v1/solve", &strimko(json!({"board": board}))).json()["solutions"], expected);
    }
}

#[test]
fn solve_without_proof_neither_counts_nor_grades() {
    let server = Server::start(&[]);
    let unproved = |board| flow(board, json!({"prove": false}));
    let cases = [
        (unproved("A..\nA.."), "at_least_one"),
        (unproved("A..\n...\n..A"), "at_least_one"),
        (unproved("AB\nBA"), "none"),
        (strimko(json!({"board": "A1 B.\nA. B.", "prove": false})), "at_least_one"),
        (strimko(json!({"board": "A1 B1\nA. B.", "prove": false})), "none"),
    ];
    for (request, expected) in cases {
        let solved = server.post("/v1/solve", &request).json();
        assert_eq!(solved["solutions"], expected, "{request}");
        assert_eq!(solved["solution"].is_null(), expected == "none");
        assert!(solved["difficulty"].is_null() && solved["techniques"].is_null());
    }
    assert_eq!(server.post("/v1/solve", &flow("A.A", json!({"prove": true}))).json()["solutions"], "unique");
    server.post("/v1/hint", &unproved("A.A")).refuses("prove", "leave it out");

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "A..A\nB..B\n").unwrap();
    let printed = run(&["solve", "--no-prove", "--ruleset", "flow", file.path().to_str().unwrap()]).stdout;
    assert_eq!(serde_json::from_slice::<Value>(&printed).unwrap()["solutions"], "at_least_one");
}

#[test]
fn check_judges_by_the_rules_and_names_them() {
    let server = Server::start(&[]);
    let rules = |board, paths| broken_rules(&server, &flow(board, json!({"solution": {"paths": paths}})));
    assert!(rules("A.\nA.", json!([[[0, 1], [1, 1], [1, 0], [0, 0]]])).is_empty());
    assert_eq!(rules("A.\nA.", json!([[[0, 0], [0, 1]]])), ["empty_cell"]);
    assert_eq!(rules("A.A", json!([[[0, 0], [1, 0]]])), ["pair_not_joined", "empty_cell"]);
    assert_eq!(rules("A#A", json!([[[0, 0], [2, 0]]])), ["broken_path"]);
    assert_eq!(rules("A#A", json!([[[0, 0], [1, 0], [2, 0]]])), ["path_in_hole"]);
    let crossing = json!([[[1, 0], [1, 1], [1, 2]], [[0, 1], [1, 1], [2, 1]]]);
    assert_eq!(rules("#A#\nB.B\n#A#", crossing.clone()), ["shared_cell"]);
    assert!(rules("#A#\nB+B\n#A#", crossing).is_empty());
    assert!(
        rules("#A#\nA+B\n#B#", json!([[[1, 0], [1, 1], [0, 1]], [[2, 1], [1, 1], [1, 2]]]))
            .contains(&json!("turn_on_bridge"))
    );
    let rules = |grid| broken_rules(&server, &strimko(json!({"solution": {"grid": grid}})));
    assert!(rules(json!([[1, 2, 3], [3, 1, 2], [2, 3, 1]])).is_empty());
    assert_eq!(rules(json!([[3, 1, 2], [1, 2, 3], [2, 3, 1]])), ["given_changed"]);
    assert_eq!(rules(json!([[1, 2, 3], [3, 2, 0], [2, 3, 1]])), ["repeat_in_column", "repeat_in_stream", "empty_cell"]);
}

#[test]
fn a_hint_finds_the_first_mistake_and_favours_no_solution() {
    let server = Server::start(&[]);
    let hint = |board, paths| server.post("/v1/hint", &flow(board, json!({"progress": {"paths": paths}}))).json();
    let wrong = hint("A..A\nB..B", json!([[[0, 0], [1, 0], [1, 1], [2, 1]]]));
    assert_eq!(
        (&wrong["kind"], &wrong["cells"], &wrong["progress"]["paths"][0]),
        (&json!("mistake"), &json!([[1, 1]]), &json!([[0, 0], [1, 0]]))
    );
    assert_eq!(hint("A..A\nB..B", json!([[[0, 0], [2, 0]]]))["kind"], "mistake");
    for second in [[1, 0], [0, 1]] {
        assert_eq!(hint("A..\n...\n..A", json!([[[0, 0], second]]))["kind"], "step");
    }
    let wrong =
        server.post("/v1/hint", &strimko(json!({"progress": {"grid": [[0, 2, 0], [0, 0, 3], [0, 0, 0]]}}))).json();
    assert_eq!((&wrong["kind"], &wrong["cells"]), (&json!("mistake"), &json!([[2, 1]])));
    server.post("/v1/hint", &flow("AB\nBA", json!({}))).problem(422, "unsatisfiable");
}

#[test]
fn a_malformed_board_or_answer_is_named() {
    let server = Server::start(&[]);
    let board = |endpoints| json!({"board": {"width": 3, "height": 3, "endpoints": endpoints}});
    let cases = [
        ("solve", flow("", board(json!([[[0, 0], [3, 0]]]))), "board.endpoints[0]", "outside"),
        ("solve", flow("", board(json!([[[0, 0], [0, 0]]]))), "board.endpoints[0]", "used twice"),
        ("solve", flow("", board(json!([[[0, 0]]]))), "board.endpoints[0]", "a list of 2"),
        ("solve", flow("", board(json!([[[0, -1], [1, 1]]]))), "board.endpoints[0][0][1]", "0 or more"),
        ("solve", flow("", json!({"board": {"width": 1e15, "height": 1e15}})), "board", "1 to 64"),
        ("check", flow("A.A", json!({})), "solution", "missing"),
        ("check", flow("A.A", json!({"solution": {"paths": [[[9, 9]]]}})), "solution.paths[0][0]", "outside"),
        (
            "hint",
            flow("A.A", json!({"progress": {"paths": [[[0, 0]], [[1, 0]], [[2, 0]]]}})),
            "progress.paths",
            "one for each",
        ),
        ("solve", strimko(json!({"board": "A. A.\nA. B."})), "board.streams[0]", "give it 2"),
        ("solve", strimko(json!({"board": "A3 A.\nB. B."})), "board.givens", "use 1 to 2"),
        ("check", strimko(json!({"solution": {"grid": [[1]]}})), "solution.grid", "3 rows of 3"),
    ];
    for (route, request, field, mend) in cases {
        server.post(&format!("/v1/{route}"), &request).refuses(field, mend);
    }
}

#[test]
fn solving_runs_under_the_budget() {
    let server = Server::start(&[]);
    let level = server
        .job(&json!({"ruleset": "flow", "size": 64, "seed": 1, "unique": false, "weights": {"straight": 20}}))
        .json();
    server
        .post("/v1/solve", &json!({"ruleset": "flow", "board": level["board"], "limits": {"timeout_ms": 20}}))
        .problem(504, "timeout");
    server.await_metric("workers_busy", 0.0);
}

#[test]
fn the_solve_command_reads_text_links_and_levels() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (ruleset, format) in [
        ("flow", "text"),
        ("flow", "puzzlink"),
        ("flow-bridges", "json"),
        ("strimko", "text"),
        ("nurikabe", "text"),
        ("nurikabe", "puzzlink"),
        ("yin-yang", "text"),
        ("yin-yang", "puzzlink"),
    ] {
        let generate = |format| run(&["generate", "--ruleset", ruleset, "--seed", "1", "--format", format]).stdout;
        std::fs::write(&file, generate(format)).unwrap();
        let solved: Value = serde_json::from_slice(&run(&["solve", file.path().to_str().unwrap()]).stdout).unwrap();
        assert_eq!(solved["solution"], serde_json::from_slice::<Value>(&generate("json")).unwrap()["solution"]);
    }
}
