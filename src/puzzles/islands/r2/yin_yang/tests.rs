//! Generated levels against the rule checker and the solver, and what a job's wishes do to them.

use serde_json::{Value, json};

use crate::family::{Description, Family, FromFiles, Generated, Puzzle, Solutions};
use crate::formats::TomlFile;
use crate::level::{Code, Difficulty, Result, Symmetry, input};
use crate::puzzles::islands::board::{ISLAND, WALL};
use crate::puzzles::islands::r2::Islands;
use crate::wfc::{Budget, Random};

fn ruleset() -> Islands {
    let &(path, text) = Islands::BUILT_IN.iter().find(|(path, _)| path.ends_with("yin-yang.toml")).unwrap();
    Islands::load(Description::default(), &[TomlFile { path: path.to_owned(), text: text.to_owned() }]).unwrap()
}

/// A level that has passed the rule check.
fn generate(mut job: Value, seed: u8) -> Result<Generated<Islands>> {
    let ruleset = ruleset();
    job["ruleset"] = json!("yin-yang");
    let plan = ruleset.plan(&mut input::read(&job)?, &mut Budget::unlimited())?;
    let level = ruleset.generate(&plan, &mut Random::new(&[seed]), &mut Budget::new(100_000))?;
    assert_eq!(ruleset.check(&level.board, &level.solution)?, []);
    Ok(level)
}

#[test]
fn each_grade_has_one_solution_and_the_score_that_solving_gives() {
    for (seed, difficulty) in (0..8).zip(Difficulty::ALL.into_iter().cycle()) {
        let level = generate(json!({"size": "9x8", "difficulty": difficulty}), seed).unwrap();
        let solved = ruleset().solve(&level.board, &mut Budget::unlimited()).unwrap();
        assert_eq!((solved.solutions, solved.solution), (Solutions::Unique, Some(level.solution)));
        assert_eq!((solved.grade.difficulty, solved.grade.score), (Some(difficulty), level.stats.grade.score));
    }
}

#[test]
fn givens_are_symmetric_even_beside_holes() {
    for (seed, symmetry) in (0..6).zip([Symmetry::HalfTurn, Symmetry::Mirror].into_iter().cycle()) {
        let options = json!({"symmetry": symmetry, "holes": seed});
        let board = generate(json!({"size": "9x8", "difficulty": "medium", "options": options}), seed).unwrap().board;
        let symbols = board.givens.concat().into_bytes();
        let is_given = |cell: usize| [WALL, ISLAND].contains(&symbols[cell]);
        assert!((0..symbols.len()).all(|cell| is_given(cell) == is_given(symmetry.partner_cell(board.size(), cell))));
    }
}

#[test]
fn the_weight_of_straight_tiles_sets_the_length_of_corridors() {
    let straight_cells = |weight: f64| -> usize {
        let in_level = |seed| {
            let level = generate(json!({"size": 10, "unique": false, "weights": {"straight": weight}}), seed).unwrap();
            let cells = level.solution.rows.concat().into_bytes();
            let is_straight = |cell: &usize| {
                let [left, right, above, below] = [cell - 1, cell + 1, cell - 10, cell + 10].map(|next| cells[next]);
                left == right && above == below && left != above
            };
            (10..90).filter(|cell| (1..9).contains(&(cell % 10))).filter(is_straight).count()
        };
        (0..5).map(in_level).sum()
    };
    assert!(straight_cells(100.0) > 2 * straight_cells(0.1));
}

#[test]
fn a_cell_keeps_its_rule() {
    let cells = json!([{"x": 3, "y": 3, "allow": ["wall-cross-right-left-down-up"]}]);
    for seed in 0..5 {
        let rows = generate(json!({"size": 8, "difficulty": "easy", "cells": cells}), seed).unwrap().solution.rows;
        assert_eq!([&rows[2][2..5], &rows[3][2..5], &rows[4][2..5]], [".#.", "###", ".#."]);
    }
}

#[test]
fn a_board_with_no_pattern_is_proved_to_have_none() {
    let wall_of_holes: Vec<_> = (0..6).map(|y| [2, y]).collect();
    let error = generate(json!({"size": 6, "options": {"holes": wall_of_holes}}), 0).err().unwrap();
    assert_eq!(error.code, Code::Unsatisfiable);
}

#[test]
fn a_wish_that_cannot_be_met_names_its_field() {
    let left_edge: Vec<_> = (0..6).flat_map(|y| [[0, y], [1, y]]).collect();
    for (job, field) in [
        (json!({"size": 6, "options": {"symmetry": "mirror", "holes": left_edge}}), "options.symmetry"),
        (json!({"options": {"max_island": 5}}), "options.max_island"),
        (json!({"weights": {"corner": 0}}), "weights.corner"),
        (json!({"size": 4, "difficulty": "expert"}), "difficulty"),
        (json!({"size": 12, "options": {"symmetry": "mirror", "holes": 21}}), "options.holes"),
        (json!({"size": 26}), "size"),
    ] {
        assert_eq!(generate(job, 0).err().unwrap().field.as_deref(), Some(field));
    }
}
