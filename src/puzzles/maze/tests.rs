use serde_json::{Value, json};

use super::{Maze, aim};
use crate::family::{Description, Family, FromFiles, Generated, Puzzle, Solutions};
use crate::formats::TomlFile;
use crate::level::{Difficulty, Job, Point, Result, Size};
use crate::puzzles::playfield::board::Board;
use crate::wfc::{Budget, Random};

fn maze() -> Maze {
    let (path, text) = Maze::BUILT_IN[0];
    Maze::load(Description::default(), &[TomlFile { path: path.to_owned(), text: text.to_owned() }]).unwrap()
}

fn job(mut fields: Value) -> Job<super::Options> {
    fields["ruleset"] = "maze".into();
    serde_json::from_str(&fields.to_string()).unwrap()
}

fn generate(fields: Value, seed: u8) -> Result<Generated<Maze>> {
    let maze = maze();
    let mut budget = Budget::new(200_000);
    let plan = maze.plan(&mut job(fields), &mut budget)?;
    maze.generate(&plan, &mut Random::new(&[seed]), &mut budget)
}

fn board(rows: &[&str]) -> Board {
    Board::read(&rows.join("\n"), false).unwrap()
}

/// The board's symbols, row by row.
fn symbols(board: &Board) -> (Size, Vec<u8>) {
    (Size { width: board.rows[0].len(), height: board.rows.len() }, board.rows.concat().into_bytes())
}

fn assert_is_maze(board: &Board, loops: usize) {
    let (size, symbols) = symbols(board);
    let shown = board.text(None);
    let is_floor = |cell: usize| symbols[cell] != b'#';
    let floor: Vec<_> = (0..size.cells()).filter(|&cell| is_floor(cell)).collect();
    let floor_around = |cell: usize| size.around(cell).filter(|&next| is_floor(next)).count();
    let steps = floor.iter().map(|&cell| floor_around(cell)).sum::<usize>() / 2;
    assert_eq!(size.regions(is_floor).len(), 1, "{shown}");
    assert_eq!(steps + 1 - floor.len(), loops, "{shown}");
    let is_free = |wall: &&Vec<usize>| wall.iter().all(|&cell| size.around(cell).count() == 4);
    assert_eq!(size.regions(|cell| !is_floor(cell)).iter().filter(is_free).count(), loops, "{shown}");
    assert!(floor.iter().all(|&cell| symbols[cell] == b'-' || floor_around(cell) == 1), "{shown}");

    let corners = (0..size.cells() - size.width).filter(|cell| cell % size.width + 1 < size.width);
    let floor_in_square = |cell| [0, 1, size.width, size.width + 1].iter().filter(|&&to| is_floor(cell + to)).count();
    let squares: Vec<_> = corners.map(floor_in_square).collect();
    let has_two_seams = size.width.is_multiple_of(2) && size.height.is_multiple_of(2);
    assert!(!squares.contains(&4), "{shown}");
    assert!(squares.iter().filter(|&&floor| floor == 0).count() <= usize::from(has_two_seams), "{shown}");
}

#[test]
fn the_floor_is_a_tree_between_thin_joined_walls() {
    for width in (5..=14).chain([33, 64]) {
        for (seed, height) in [5, 6, 11, 12, 24].into_iter().enumerate() {
            let level = generate(json!({"size": format!("{width}x{height}")}), (width + seed) as u8).unwrap();
            assert_eq!((level.board.width, level.board.height), (width, height));
            assert_is_maze(&level.board, 0);
        }
    }
}

#[test]
fn loops_are_counted_exactly() {
    for (size, loops) in [("5x5", 1), ("6x6", 1), ("12x9", 3), ("12x12", 8), ("24x24", 20)] {
        for seed in 0..4 {
            assert_is_maze(&generate(json!({"size": size, "options": {"loops": loops}}), seed).unwrap().board, loops);
        }
    }
}

#[test]
fn each_grade_comes_at_each_size_and_the_solver_agrees() {
    let maze = maze();
    for offer in maze.describe().difficulties {
        let side = offer.sizes.min_side;
        for (seed, size) in [format!("{side}"), format!("{side}x64"), "24".into(), "64".into()].iter().enumerate() {
            let level = generate(json!({"size": size, "difficulty": offer.difficulty}), seed as u8).unwrap();
            let solved = maze.solve(&level.board, &mut Budget::unlimited()).unwrap();
            assert_eq!(level.stats.difficulty, offer.difficulty);
            assert_eq!(
                (solved.grade.difficulty, solved.grade.score),
                (Some(offer.difficulty), Some(level.stats.score))
            );
            assert_eq!(solved.solution.unwrap().moves, level.solution.moves);
            assert_eq!(level.solution.frames.len(), level.stats.shortest_moves + 1);
            assert!(json!({"board": level.board, "solution": level.solution}).to_string().len() < 1 << 20);
            assert_eq!(maze.check(&level.board, &level.solution).unwrap(), []);
        }
    }
}

#[test]
fn an_experts_way_is_long_and_indirect() {
    for (seed, size) in (0..24).zip(["9", "10", "24", "30x12"].into_iter().cycle()) {
        let level = generate(json!({"size": size, "difficulty": "expert"}), seed).unwrap();
        let (size, symbols) = symbols(&level.board);
        let [Point(x, y), door] = [b'@', b'D'].map(|end| size.point(symbols.iter().position(|&at| at == end).unwrap()));
        let moves = level.solution.moves.len();
        assert!(2 * moves >= 5 * (x.abs_diff(door.0) + y.abs_diff(door.1)) && moves >= 3 * size.width);
    }
}

#[test]
fn the_largest_options_can_be_had() {
    for grade in Difficulty::ALL.map(Some).into_iter().chain([None]) {
        for size in [aim::sizes(grade).min_side, 10, 24].map(Size::square) {
            for loops in [0, aim::max_loops(size, grade)] {
                let min_moves = aim::max_min_moves(size, grade, loops);
                let options = json!({"loops": loops, "min_moves": min_moves});
                let level = generate(json!({"size": size, "difficulty": grade, "options": options}), 0).unwrap();
                assert!(level.solution.moves.len() >= min_moves);
                assert_is_maze(&level.board, loops);
            }
        }
    }
}

#[test]
fn the_longest_way_that_a_job_may_ask_for_still_has_its_frames() {
    let level = generate(json!({"size": 64, "options": {"min_moves": 225}}), 0).unwrap();
    assert!(level.solution.frames.len() > 225);
    assert!(generate(json!({"size": 64, "options": {"min_moves": 226}}), 0).is_err());
}

#[test]
fn the_score_counts_moves_detours_and_wrong_turns() {
    let solve = |rows| maze().solve(&board(rows), &mut Budget::unlimited()).unwrap();
    assert_eq!(solve(&["@----D"]).grade.score, Some(0.4));
    assert_eq!(solve(&["@#D", "-#-", "---"]).grade.score, Some(1.5));
    assert_eq!(solve(&["@----D", "##-###"]).grade.score, Some(2.4));
    assert_eq!(solve(&["@D"]).grade.score, Some(0.0));
    let shut = solve(&["@#D"]);
    assert_eq!((shut.solutions, shut.grade.difficulty, shut.grade.score), (Solutions::None, None, None));
}

#[test]
fn rotating_or_mirroring_changes_no_grade_or_score() {
    let with_loops = generate(json!({"size": "17x12", "options": {"loops": 9}}), 0).unwrap().board;
    let open = board(&["@---#--", "-#---#-", "---#--D", "-#---#-", "---#D--"]);
    for original in [with_loops, open] {
        let (size, symbols) = symbols(&original);
        let grades = (0..8).map(|symmetry| {
            let (seen, cells) = size.image(symmetry);
            let rows = cells.chunks(seen.width).map(|row| row.iter().map(|&cell| char::from(symbols[cell])).collect());
            let image = Board { rows: rows.collect(), ..Board::default() };
            let grade = maze().solve(&image, &mut Budget::unlimited()).unwrap().grade;
            (grade.difficulty.unwrap(), grade.score.unwrap())
        });
        let grades: Vec<_> = grades.collect();
        assert!(grades.iter().all(|grade| *grade == grades[0]), "{grades:?}");
    }
}

#[test]
fn weights_shape_the_corridors() {
    let long_runs = |weights| {
        let level = generate(json!({"size": 31, "weights": weights}), 0).unwrap();
        let (size, symbols) = symbols(&level.board);
        let starts_run = |cell: usize, stride| (0..7).all(|step| symbols.get(cell + step * stride) == Some(&b'-'));
        (0..size.cells()).filter(|&cell| starts_run(cell, 1) || starts_run(cell, size.width)).count()
    };
    assert!(long_runs(json!({"straight": 100})) > 3 * long_runs(json!({"bend": 100})));
}

#[test]
fn what_cannot_be_honoured_is_refused_by_its_field() {
    for (fields, field, words) in [
        (json!({"size": 4}), "size", "5 to 64"),
        (json!({"size": 8, "difficulty": "expert"}), "difficulty", "9x9"),
        (json!({"size": 9, "options": {"loops": 8}}), "options.loops", "at most 5"),
        (json!({"size": 24, "difficulty": "easy", "options": {"min_moves": 80}}), "options.min_moves", "at most 36"),
        (json!({"options": {"steps": 30}}), "options.steps", "leave `steps` out"),
        (json!({"options": {"boxes": 1}}), "options.boxes", "leave `boxes` out"),
        (json!({"cells": [{"x": 0, "y": 0, "allow": ["#"]}]}), "cells", "leave `cells` out"),
        (json!({"weights": {"fork": 0}}), "weights", "above 0"),
        (json!({"unique": true}), "unique", "leave it out"),
    ] {
        let error = generate(fields, 0).err().unwrap();
        assert!(error.field.as_deref() == Some(field) && error.detail.contains(words), "{error:?}");
    }
}

#[test]
fn a_planned_job_is_a_fixed_point() {
    let canonical = |fields| {
        let mut job = job(fields);
        maze().plan(&mut job, &mut Budget::unlimited()).unwrap();
        json!(job)
    };
    let first = canonical(json!({"weights": {"bend": 2.5}, "unique": false, "options": {"min_moves": 1}}));
    assert_eq!(first["options"], json!({"min_moves": 3, "loops": 0}));
    assert_eq!(canonical(first.clone()), first);
}
