//! Flow paths as players draw them: in any order, from either dot, and in two pieces.

use serde_json::{Value, json};

use crate::harness::Server;

const BOARD: &str = "A..A\nB..B";

fn check(server: &Server, board: &str, paths: Value) -> Value {
    server.post("/v1/check", &json!({"ruleset": "flow", "board": board, "solution": {"paths": paths}})).json()
}

fn hint(server: &Server, revision: u32, paths: Value) -> Value {
    let request = json!({"ruleset": "flow", "revision": revision, "board": BOARD, "progress": {"paths": paths}});
    server.post("/v1/hint", &request).json()
}

fn row(y: usize, xs: &[usize]) -> Value {
    xs.iter().map(|x| json!([x, y])).collect()
}

#[test]
fn a_right_answer_is_valid_however_it_was_drawn() {
    let server = Server::start(&[]);
    for paths in [
        json!([row(1, &[3, 2, 1, 0]), row(0, &[0, 1, 2, 3])]),
        json!([[], row(1, &[0, 1, 2, 3]), [], row(0, &[3, 2, 1, 0])]),
        json!([row(0, &[0, 1]), row(1, &[0, 1, 2, 3]), row(0, &[3, 2, 1])]),
        json!([row(0, &[3]), row(1, &[0, 1, 2, 3]), row(0, &[0, 1, 2, 3])]),
    ] {
        assert_eq!(check(&server, BOARD, paths.clone())["valid"], true, "{paths}");
        for revision in [1, 2] {
            assert_eq!(hint(&server, revision, paths.clone())["kind"], "solved", "{paths}");
        }
    }
}

#[test]
fn loose_pieces_do_not_make_a_solution() {
    let server = Server::start(&[]);
    let rule = |board, paths| check(&server, board, paths)["violations"][0]["rule"].clone();
    assert_eq!(rule("AA\n..", json!([row(0, &[0, 1]), row(1, &[0, 1])])), "stray_path");
    assert_eq!(rule("A..A", json!([row(0, &[0, 1]), row(0, &[3, 2])])), "pair_not_joined");
}

#[test]
fn hints_keep_every_piece_and_join_them() {
    let server = Server::start(&[]);
    let mut paths = json!([row(1, &[3, 2]), row(0, &[1, 0]), row(0, &[3, 2])]);
    // Three of the six links are drawn.
    for _ in 0..3 {
        let step = hint(&server, 1, paths);
        assert_eq!(step["kind"], "step", "{step}");
        paths = step["progress"]["paths"].clone();
    }
    assert_eq!(paths, json!([row(0, &[0, 1, 2, 3]), row(1, &[3, 2, 1, 0])]));
}

#[test]
fn of_two_paths_that_collide_the_wrong_one_is_taken_back() {
    let server = Server::start(&[]);
    for revision in [1, 2] {
        let mistake = hint(&server, revision, json!([[[0, 0], [1, 0], [1, 1]], row(1, &[0, 1, 2, 3])]));
        assert_eq!(mistake["kind"], "mistake");
        assert_eq!(mistake["progress"]["paths"], json!([row(0, &[0, 1]), row(1, &[0, 1, 2, 3])]));
    }
}
