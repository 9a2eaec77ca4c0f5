//! What revision 2 of the Islands rulesets adds: symmetry, bounds on islands, large boards and a score.

use serde_json::{Value, json};

use crate::harness::{Server, run, with};
use crate::symmetry::{SYMMETRIES, has_symmetry};

const RULESETS: [&str; 6] =
    ["nurikabe", "nurikabe-modern", "nurikabe-strict", "nurikabe-minimal", "nurikabe-orb", "yin-yang"];
const GRADES: [&str; 4] = ["easy", "medium", "hard", "expert"];

fn start() -> Server {
    Server::start(&["--default-timeout-ms", "60000"])
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

fn rows(rows: &Value) -> Vec<&[u8]> {
    rows.as_array().unwrap().iter().map(|row| row.as_str().unwrap().as_bytes()).collect()
}

fn clue_sizes(level: &Value) -> Vec<usize> {
    level["board"]["clues"].as_array().unwrap().iter().map(|clue| number(&clue["size"])).collect()
}

/// The places of the clues, or of the givens on a board that has none.
fn clue_places(board: &Value) -> Vec<[usize; 2]> {
    let clues = board["clues"].as_array().unwrap();
    if !clues.is_empty() {
        return clues.iter().map(|clue| [number(&clue["x"]), number(&clue["y"])]).collect();
    }
    let givens = rows(&board["givens"]);
    let places = (0..givens.len()).flat_map(|y| (0..givens[0].len()).map(move |x| [x, y]));
    places.filter(|&[x, y]| givens[y][x] != b'?').collect()
}

/// The board with its rows and columns swapped if `is_rotated`, and then left and right. Both make a quarter turn.
fn image(board: &Value, is_rotated: bool) -> Value {
    let [old_width, old_height] = ["width", "height"].map(|side| number(&board[side]));
    let [width, height] = if is_rotated { [old_height, old_width] } else { [old_width, old_height] };
    let moved = |x: usize, y: usize| if is_rotated { [width - 1 - y, x] } else { [width - 1 - x, y] };
    let mut givens = vec![vec!['?'; width]; height];
    for (y, row) in rows(&board["givens"]).into_iter().enumerate() {
        for (x, &symbol) in row.iter().enumerate() {
            let [x, y] = moved(x, y);
            givens[y][x] = char::from(symbol);
        }
    }
    let givens: Vec<_> = givens.iter().map(String::from_iter).collect();
    let move_clue = |clue: &Value| {
        let [x, y] = moved(number(&clue["x"]), number(&clue["y"]));
        json!({"x": x, "y": y, "size": clue["size"]})
    };
    let move_orb = |orb: &Value| moved(number(&orb[0]), number(&orb[1]));
    let clues: Vec<_> = board["clues"].as_array().unwrap().iter().map(move_clue).collect();
    let orbs: Vec<_> = board["orbs"].as_array().unwrap().iter().map(move_orb).collect();
    json!({"width": width, "height": height, "givens": givens, "clues": clues, "orbs": orbs})
}

#[test]
fn clues_have_the_symmetry_asked_for() {
    let server = start();
    for ruleset in RULESETS {
        for symmetry in SYMMETRIES {
            for size in ["10x10", "9x7"] {
                let job = json!({"ruleset": ruleset, "size": size, "seed": 1, "options": {"symmetry": symmetry}});
                let level = server.job(&job).json();
                assert_eq!(level["job"]["options"]["symmetry"], symmetry);
                assert!(has_symmetry(&level["board"], &clue_places(&level["board"]), symmetry), "{job}");
            }
        }
    }
}

#[test]
fn islands_keep_within_their_bounds() {
    let server = start();
    for [min, max] in [[1, 4], [2, 6], [3, 12]] {
        for seed in 0..3 {
            let options = json!({"min_island": min, "max_island": max});
            let job = json!({"ruleset": "nurikabe", "size": 10, "seed": seed, "options": options});
            let sizes = clue_sizes(&server.job(&job).json());
            assert!(!sizes.is_empty() && sizes.iter().all(|size| (min..=max).contains(size)), "{job}: {sizes:?}");
        }
    }
}

#[test]
fn the_seed_chooses_a_character_and_nurikabe_has_no_givens() {
    let server = start();
    let job = |seed: usize| json!({"ruleset": "nurikabe", "size": 10, "seed": seed, "difficulty": GRADES[seed % 4]});
    let levels: Vec<_> = (0..40).map(|seed| server.job(&job(seed)).json()).collect();
    let assert_some_but_not_all = |name: &str, holds: &dyn Fn(&Value) -> bool| {
        let count = levels.iter().filter(|level| holds(level)).count();
        assert!((1..levels.len()).contains(&count), "{count} levels have {name}");
    };
    assert_some_but_not_all("a clue over 9", &|level| clue_sizes(level).iter().any(|&size| size > 9));
    assert_some_but_not_all("a single cell", &|level| clue_sizes(level).contains(&1));
    assert_some_but_not_all("a symmetry", &|level| {
        SYMMETRIES.iter().any(|symmetry| has_symmetry(&level["board"], &clue_places(&level["board"]), symmetry))
    });
    for level in &levels {
        assert!(rows(&level["board"]["givens"]).concat().iter().all(|&cell| cell == b'?'), "{}", level["job"]);
    }
}

#[test]
fn the_weight_of_empty_cells_changes_the_number_of_walls() {
    let server = start();
    let walls = |weight: f64| {
        let job = |seed| json!({"ruleset": "nurikabe", "size": 10, "seed": seed, "weights": {"empty": weight}});
        (0..8).map(|seed| number(&server.job(&job(seed)).json()["stats"]["wall_cells"])).sum::<usize>()
    };
    let [many, few] = [0.01, 100.0].map(walls);
    assert!(5 * many > 6 * few, "{many} and {few}");
}

#[test]
fn rotating_or_mirroring_a_board_changes_neither_grade_nor_score() {
    let server = start();
    for ruleset in RULESETS {
        for grade in GRADES {
            let level = server.job(&json!({"ruleset": ruleset, "size": "9x8", "seed": 2, "difficulty": grade})).json();
            assert!(level["stats"]["score"].is_number());
            for is_rotated in [true, false] {
                let request = json!({"ruleset": ruleset, "board": image(&level["board"], is_rotated)});
                let solved = server.post("/v1/solve", &request).json();
                assert_eq!(solved["difficulty"], grade, "{request}");
                assert_eq!(solved["score"], level["stats"]["score"], "{request}");
            }
        }
    }
}

#[test]
fn levels_come_at_the_sizes_that_magazines_print() {
    let server = start();
    for (ruleset, size) in [("nurikabe", "18x10"), ("nurikabe", "25x25"), ("yin-yang", "24x14")] {
        let level = server.job(&json!({"ruleset": ruleset, "size": size, "seed": 1, "difficulty": "easy"})).json();
        let solved = server.post("/v1/solve", &json!({"ruleset": ruleset, "board": level["board"]})).json();
        assert_eq!(level["job"]["size"], size);
        assert_eq!(solved["solutions"], "unique");
        assert_eq!(solved["solution"], level["solution"]);
    }
}

#[test]
fn a_board_of_fifty_a_side_is_solved() {
    // Single cells two apart, from the corner: all else is wall.
    let symbol = |x: usize, y: usize| if x.is_multiple_of(2) && y.is_multiple_of(2) { '1' } else { '?' };
    let board: Vec<String> = (0..50).map(|y| (0..50).map(|x| symbol(x, y)).collect()).collect();
    let solved = start().post("/v1/solve", &json!({"ruleset": "nurikabe", "board": board.join("\n")})).json();
    let expected: Vec<_> = board.iter().map(|row| row.replace('1', ".").replace('?', "#")).collect();
    assert_eq!(solved["solutions"], "unique");
    assert_eq!(solved["solution"]["rows"], json!(expected));
}

#[test]
fn a_wish_that_cannot_be_met_is_refused_with_what_would_work() {
    let server = start();
    let job = json!({"ruleset": "nurikabe", "size": 6});
    let ask = |options: Value| server.job(&with(&job, json!({"options": options})));
    server.job(&with(&job, json!({"size": 26}))).refuses("size", "25");
    ask(json!({"min_island": 5, "max_island": 3})).refuses("options.min_island", "3 or less");
    ask(json!({"min_island": 35})).refuses("options.min_island", "");
    ask(json!({"max_island": 0})).refuses("options.max_island", "");
    ask(json!({"symmetry": "diagonal"})).refuses("options.symmetry", "half_turn");
    server.job(&json!({"ruleset": "yin-yang", "options": {"max_island": 5}})).refuses("options.max_island", "leave");
}

#[test]
fn the_command_line_takes_the_options() {
    let flags = ["generate", "--ruleset", "nurikabe", "--size", "10", "--seed", "1"];
    let options = ["--option", "symmetry=half_turn", "--option", "min_island=2"];
    let level: Value = serde_json::from_slice(&run(&[&flags[..], &options].concat()).stdout).unwrap();
    assert!(has_symmetry(&level["board"], &clue_places(&level["board"]), "half_turn"));
    assert!(!clue_sizes(&level).contains(&1));
}
