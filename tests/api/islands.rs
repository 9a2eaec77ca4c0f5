use serde_json::{Value, json};

use crate::harness::{Server, with};

const GIVEN_SHARES: [(&str, f64); 6] = [
    ("nurikabe", 0.0),
    ("nurikabe-modern", 0.2),
    ("nurikabe-strict", 0.2),
    ("nurikabe-minimal", 0.2),
    ("nurikabe-orb", 0.2),
    ("yin-yang", 0.35),
];

fn each_revision_of_each_ruleset() -> impl Iterator<Item = (&'static str, u32)> {
    GIVEN_SHARES.into_iter().flat_map(|(ruleset, _)| [(ruleset, 1), (ruleset, 2)])
}

fn rows(rows: &Value) -> Vec<Vec<u8>> {
    rows.as_array().unwrap().iter().map(|row| row.as_str().unwrap().bytes().collect()).collect()
}

#[test]
fn hard_levels_of_revision_1_have_few_givens_and_few_small_islands() {
    let server = Server::start(&["--default-timeout-ms", "60000"]);
    for ((ruleset, share), seed) in GIVEN_SHARES.into_iter().flat_map(|case| (0..3).map(move |seed| (case, seed))) {
        let level = server
            .job(&json!({"ruleset": ruleset, "revision": 1, "size": 12, "difficulty": "hard", "seed": seed}))
            .json();
        assert!(
            rows(&level["board"]["givens"]).concat().iter().filter(|&&cell| cell != b'?').count() as f64
                <= share * 144.0,
            "{ruleset}"
        );
        let sizes: Vec<_> = level["board"]["clues"]
            .as_array()
            .unwrap()
            .iter()
            .map(|clue| clue["size"].as_u64().unwrap() as usize)
            .collect();
        assert_eq!(sizes.is_empty(), ruleset == "yin-yang");
        assert!(
            sizes.iter().sum::<usize>() >= 3 * sizes.len() && sizes.iter().all(|&size| size <= 48),
            "{ruleset}: {sizes:?}"
        );
        assert!(4 * sizes.iter().filter(|&&size| size == 1).count() <= sizes.len(), "{ruleset}: {sizes:?}");
    }
}

#[test]
fn weights_change_the_shapes() {
    let server = Server::start(&["--default-timeout-ms", "60000"]);
    for (ruleset, revision) in each_revision_of_each_ruleset() {
        let drawn = if ["nurikabe-modern", "nurikabe-orb"].contains(&ruleset) { b'.' } else { b'#' };
        let straights_per_corner = |favoured: &str| {
            let mut straights = 0.0;
            let mut corners = 0.0;
            for seed in 0..10 {
                let job = json!({"ruleset": ruleset, "revision": revision, "seed": seed, "difficulty": "easy", "weights": {favoured: 30}});
                let grid = rows(&server.job(&job).json()["solution"]["rows"]);
                let is_drawn = |x: usize, y: usize| grid.get(y).and_then(|row| row.get(x)) == Some(&drawn);
                for (x, y) in (0..64).map(|cell| (cell % 8, cell / 8)).filter(|&(x, y)| is_drawn(x, y)) {
                    let across = usize::from(is_drawn(x + 1, y)) + usize::from(is_drawn(x.wrapping_sub(1), y));
                    let down = usize::from(is_drawn(x, y + 1)) + usize::from(is_drawn(x, y.wrapping_sub(1)));
                    straights += f64::from(across + down == 2 && across != 1);
                    corners += f64::from(across == 1 && down == 1);
                }
            }
            straights / corners
        };
        let [straight, corner] = ["straight", "corner"].map(straights_per_corner);
        assert!(straight > 1.5 * corner, "{ruleset} {revision}: {straight} and {corner}");
    }
}

#[test]
fn boards_may_be_oblong_with_holes_and_cell_rules() {
    let server = Server::start(&["--default-timeout-ms", "60000"]);
    for (ruleset, revision) in each_revision_of_each_ruleset() {
        let job = json!({"ruleset": ruleset, "revision": revision, "size": "9x6", "seed": 1});
        let level = server.job(&with(&job, json!({"options": {"holes": [[0, 0], [4, 3]]}}))).json();
        for grid in [rows(&level["board"]["givens"]), rows(&level["solution"]["rows"])] {
            assert_eq!((grid.len(), grid[0].len(), grid[0][0], grid[3][4]), (6, 9, b'x', b'x'));
        }
        let level = server.job(&with(&job, json!({"options": {"holes": 5}}))).json();
        assert_eq!(rows(&level["solution"]["rows"]).concat().iter().filter(|&&cell| cell == b'x').count(), 5);
        let grid = rows(
            &server.job(&with(&job, json!({"cells": [{"x": 3, "y": 0, "allow": ["straight"]}]}))).json()["solution"]["rows"],
        );
        assert!(grid[0][2] == grid[0][3] && grid[0][3] == grid[0][4] && grid[0][3] != grid[1][3], "{job}");
        server
            .job(&with(&job, json!({"cells": [{"x": 0, "y": 0, "allow": ["straight"]}]})))
            .problem(422, "unsatisfiable");
    }
}

#[test]
fn check_names_each_law() {
    let server = Server::start(&[]);
    let cases = [
        ("nurikabe", "1??\n???", [".##", "###"], "wall_square"),
        ("nurikabe", "?2?\n???", ["#.#", "#.#"], "walls_apart"),
        ("nurikabe", "1??\n???", ["..#", "###"], "island_size"),
        ("nurikabe", "2??\n???", ["..#", "#.#"], "island_size"),
        ("nurikabe", "1??\n???", [".#.", "###"], "clue_count"),
        ("nurikabe", "1?#\n???", [".#.", "###"], "given_changed"),
        ("nurikabe-modern", "4??\n???", ["..#", "..#"], "island_square"),
        ("nurikabe-strict", "1?1\n???", [".#.", "###"], "wall_junction"),
        ("nurikabe-minimal", "2??\n???", ["..#", "###"], "wall_not_three"),
        ("nurikabe-orb", "2??\n???", ["..#", "###"], "orb_count"),
        ("nurikabe-orb", "2??\n??o", ["..#", "###"], "clue_covered"),
        ("yin-yang", "???\n???", [".#.", "###"], "islands_apart"),
        ("yin-yang", "???\n???", ["..?", "###"], "empty_cell"),
    ];
    for (ruleset, board, rows, rule) in cases {
        let verdict =
            server.post("/v1/check", &json!({"ruleset": ruleset, "board": board, "solution": {"rows": rows}})).json();
        assert!(
            verdict["violations"].as_array().unwrap().iter().any(|violation| violation["rule"] == rule),
            "{rule}: {verdict}"
        );
    }
}

#[test]
fn contradictions_have_no_solution_and_malformed_boards_are_named() {
    let server = Server::start(&[]);
    let solve = |board: Value| server.post("/v1/solve", &json!({"ruleset": "nurikabe", "board": board}));
    for board in ["22?\n???", "999 ?\n? ?", "1??\n???\n???"] {
        assert_eq!(solve(json!(board)).json()["solutions"], "none");
    }
    let board = |changes| with(&json!({"width": 2, "height": 2}), changes);
    solve(board(json!({"clues": [{"x": 2, "y": 0, "size": 1}]}))).refuses("board.clues[0]", "outside");
    solve(board(json!({"clues": [{"x": 0, "y": 0, "size": 0}]}))).refuses("board.clues[0].size", "1 or more");
    solve(board(json!({"givens": ["??", "?"]}))).refuses("board.givens[1]", "give it 2");
    solve(board(json!({"givens": ["??", "?é"]}))).refuses("board.givens[1]", "`#` for wall");
    solve(board(json!({"orbs": [[0, 0]]}))).refuses("board.orbs[0]", "no orbs");
    solve(board(json!({"width": 51}))).refuses("board", "1 to 50");
    let hint = server
        .post("/v1/hint", &json!({"ruleset": "nurikabe", "board": "1?\n??", "progress": {"rows": ["?.", "#?"]}}))
        .json();
    assert_eq!((&hint["kind"], &hint["cells"]), (&json!("mistake"), &json!([[1, 0]])));
}
