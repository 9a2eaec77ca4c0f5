//! Generated levels against the rule checker and the solver, and what the seed and a job's wishes do to them.

use serde_json::{Value, json};

use crate::family::{Description, Family, FromFiles, Generated, Puzzle, Solutions};
use crate::formats::TomlFile;
use crate::level::{Difficulty, Result, Symmetry, input};
use crate::puzzles::islands::board::Board;
use crate::puzzles::islands::r2::Islands;
use crate::wfc::{Budget, Random};

const NAMES: [&str; 5] = ["nurikabe", "nurikabe-modern", "nurikabe-strict", "nurikabe-minimal", "nurikabe-orb"];

fn ruleset(name: &str) -> Islands {
    let &(path, text) = Islands::BUILT_IN.iter().find(|(path, _)| *path == format!("r2/{name}.toml")).unwrap();
    Islands::load(Description::default(), &[TomlFile { path: path.to_owned(), text: text.to_owned() }]).unwrap()
}

/// A level that has passed the rule check.
fn generate(name: &str, mut job: Value, seed: u8) -> Result<Generated<Islands>> {
    let ruleset = ruleset(name);
    job["ruleset"] = json!(name);
    let plan = ruleset.plan(&mut input::read(&job)?, &mut Budget::unlimited())?;
    let level = ruleset.generate(&plan, &mut Random::new(&[seed]), &mut Budget::new(500_000))?;
    assert_eq!(ruleset.check(&level.board, &level.solution)?, []);
    Ok(level)
}

fn sizes(board: &Board) -> impl Iterator<Item = usize> {
    board.clues.iter().map(|clue| clue.size.unwrap())
}

fn has_symmetry(board: &Board, symmetry: Symmetry) -> bool {
    let points: Vec<_> = board.clues.iter().map(|clue| clue.point()).collect();
    points.iter().all(|&point| points.contains(&symmetry.partner(board.size(), point)))
}

/// How often `text` occurs in the rows of a few 9x9 Nurikabe with these weights.
fn count_in_rows(weights: &Value, text: &str) -> usize {
    let job = json!({"size": 9, "difficulty": "medium", "weights": weights});
    let rows = (0..4).flat_map(|seed| generate("nurikabe", job.clone(), seed).unwrap().solution.rows);
    rows.map(|row| row.matches(text).count()).sum()
}

#[test]
fn each_grade_has_one_solution_and_the_score_that_solving_gives() {
    for name in NAMES {
        for difficulty in Difficulty::ALL {
            let level = generate(name, json!({"size": "8x7", "difficulty": difficulty}), 0).unwrap();
            let solved = ruleset(name).solve(&level.board, &mut Budget::unlimited()).unwrap();
            assert_eq!((solved.solutions, solved.solution), (Solutions::Unique, Some(level.solution)), "{name}");
            assert_eq!((solved.grade.difficulty, solved.grade.score), (Some(difficulty), level.stats.grade.score));
            assert!(name != "nurikabe" || level.board.givens.concat().bytes().all(|symbol| symbol == b'?'));
        }
    }
}

#[test]
fn the_seed_chooses_the_character() {
    let job = json!({"size": 10, "difficulty": "hard"});
    let boards: Vec<_> = (0..24).map(|seed| generate("nurikabe", job.clone(), seed).unwrap().board).collect();
    let is_in_some =
        |holds: fn(&Board) -> bool| (1..boards.len()).contains(&boards.iter().filter(|&board| holds(board)).count());
    assert!(is_in_some(|board| has_symmetry(board, Symmetry::HalfTurn)));
    assert!(is_in_some(|board| sizes(board).any(|size| size > 9)));
    assert!(is_in_some(|board| sizes(board).all(|size| size > 1)));
}

#[test]
fn symmetry_holds_on_odd_and_even_sides_and_beside_holes() {
    for name in NAMES {
        for (symmetry, size, holes) in [(Symmetry::HalfTurn, "8x8", 0), (Symmetry::Mirror, "7x8", 2)] {
            let job = json!({"size": size, "difficulty": "medium", "options": {"symmetry": symmetry, "holes": holes}});
            let board = generate(name, job, 1).unwrap().board;
            assert!(has_symmetry(&board, symmetry), "{name} {symmetry}");
            assert_eq!(board.givens.concat().matches('x').count(), holes);
        }
    }
}

#[test]
fn islands_keep_their_bounds() {
    for seed in 0..4 {
        let job = json!({"size": 8, "difficulty": "hard", "options": {"min_island": 3, "max_island": 5}});
        assert!(sizes(&generate("nurikabe", job, seed).unwrap().board).all(|size| (3..=5).contains(&size)));
    }
}

#[test]
fn weights_change_the_pattern() {
    let walls = |empty: f64| count_in_rows(&json!({"empty": empty}), "#");
    assert!(10 * walls(0.01) > 12 * walls(100.0));
    let long_walls = |group: &str| count_in_rows(&json!({group: 30}), "####");
    assert!(2 * long_walls("straight") > 3 * long_walls("corner"));
}

#[test]
fn a_wish_out_of_reach_is_refused_with_what_would_work() {
    for (name, job, mend) in [
        ("nurikabe", json!({"size": 20, "options": {"min_island": 3}}), "2 or less"),
        ("nurikabe", json!({"options": {"max_island": 2}}), "3 or more"),
        ("nurikabe", json!({"weights": {"tee": 0}}), "nurikabe-strict"),
        ("nurikabe-minimal", json!({"options": {"max_island": 4}}), "8 or more"),
        ("nurikabe-strict", json!({"size": 25, "options": {"symmetry": "mirror"}}), "24x14"),
    ] {
        let error = generate(name, job, 0).err().unwrap();
        assert!(error.to_string().contains(mend), "{error}");
    }
}
