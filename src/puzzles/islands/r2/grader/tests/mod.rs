//! Checks the techniques against the rules, on boards drawn at random, and each pattern on a board of its own.

mod patterns;

use super::solver_state::Tier;
use super::*;
use crate::family::{Grade, Solutions};
use crate::level::{Difficulty, Point, Size};
use crate::logic::cells::Cells;
use crate::puzzles::islands::board::{Board, rows_of};
use crate::puzzles::islands::clues::{ANY_SIZE, Clues};
use crate::puzzles::islands::laws::Law::{self, *};
use crate::puzzles::islands::laws::{Colour, Laws};
use crate::puzzles::islands::mask::BoardMask;
use crate::puzzles::islands::r2::{hint::hint, solve};
use crate::puzzles::islands::rules;
use crate::wfc::{Budget, Random};

type Set = Cells<2>;

const NURIKABE: &[Law] = &[Law::Clues, WallsJoined, NoWallSquare];
const YIN_YANG: &[Law] = &[WallsJoined, IslandsJoined, NoWallSquare, NoIslandSquare];
const GAMES: [&[Law]; 6] = [
    NURIKABE,
    &[Law::Clues, WallsJoined, NoIslandSquare],
    &[Law::Clues, WallsJoined, NoWallSquare, NoJunction],
    &[Law::Clues, WallsOfThree],
    &[Law::Clues, Orbs, NoIslandSquare],
    YIN_YANG,
];

fn any_of(cells: Set, random: &mut Random) -> usize {
    cells.bits().nth(random.index(cells.count())).unwrap()
}

fn keeps_rules(clues: &Clues<'_, 2>, walls: Set) -> bool {
    rules::check(clues.laws, &clues.to_board(), &clues.rows([walls, clues.mask.all - walls])).unwrap().is_empty()
}

/// Colours cells at random until that gives a pattern which keeps the laws.
fn pattern(mask: &BoardMask<2>, laws: Laws, random: &mut Random) -> Set {
    let blank = Clues::blank(mask, laws.of_pattern());
    loop {
        let mut state = SolverState::new(&blank).unwrap();
        while state.follow(&Tier::ALL, &mut Budget::unlimited()).unwrap() {
            if state.open().is_empty() {
                return state.of(Colour::Wall);
            }
            let colour = if random.index(5) < 3 { Colour::Wall } else { Colour::Island };
            state.assume(colour, Cells::only(any_of(state.open(), random))).unwrap();
        }
    }
}

/// Clues, now and then a `?`, and the walls of one of their solutions.
fn puzzle<'a>(mask: &'a BoardMask<2>, laws: Laws, random: &mut Random) -> (Clues<'a, 2>, Set) {
    let mut walls = pattern(mask, laws, random);
    let mut clues = Clues::blank(mask, laws);
    let land = mask.all - walls;
    for island in mask.groups(land, land).filter(|_| laws.has(Law::Clues)) {
        if laws.has(Orbs) && island.is_single() {
            walls |= island;
            continue;
        }
        clues.numbers.push((any_of(island, random), if random.index(12) == 0 { ANY_SIZE } else { island.count() }));
        if laws.has(Orbs) {
            clues.orbs |= Cells::only(any_of(island, random));
        }
    }
    clues.numbers.sort_unstable();
    assert!(keeps_rules(&clues, walls));
    (clues, walls)
}

fn deduced<'a>(clues: &Clues<'a, 2>, ceiling: Difficulty, walls: Option<Set>) -> SolverState<'a, 2> {
    let mut state = SolverState::new(clues).unwrap();
    deduce(&mut state, Goal { ceiling, cells: clues.mask.all, walls }, &mut Budget::unlimited()).unwrap();
    state
}

/// Calls `check` with puzzles of every game that have just enough given cells for the techniques to finish them.
fn for_each_level(count: usize, mut check: impl FnMut(&Clues<'_, 2>, Set)) {
    let random = &mut Random::new(b"levels");
    for (index, laws) in GAMES.into_iter().cycle().take(count * GAMES.len()).enumerate() {
        let mask = BoardMask::new(Size { width: 7, height: 6 }, |cell| index % 7 == 0 && cell == index % 42);
        let (mut clues, walls) = puzzle(&mask, Laws::of(laws), random);
        loop {
            let state = deduced(&clues, Difficulty::Expert, None);
            assert!(!state.is_broken(), "{:?}", clues.to_board());
            assert_eq!(state.known() & walls, state.of(Colour::Wall), "{:?}", clues.to_board());
            if state.open().is_empty() {
                break;
            }
            let cell = any_of(state.open(), random);
            clues.givens[usize::from(!walls.has(cell))] |= Cells::only(cell);
        }
        check(&clues, walls);
    }
}

fn grade_of(laws: Laws, board: &Board) -> Grade {
    solve::solve(laws, board, &mut Budget::unlimited()).unwrap().grade
}

/// One of the board's eight images.
fn image(board: &Board, symmetry: u8) -> Board {
    let (size @ Size { width, height }, sources) = board.size().image(symmetry);
    let moved = |point| size.point(sources.iter().position(|&source| source == board.size().cell(point)).unwrap());
    let symbols = board.givens.concat().into_bytes();
    let givens = rows_of(&sources.iter().map(|&source| symbols[source]).collect::<Vec<_>>(), width);
    let mut image = Board { width, height, givens, ..board.clone() };
    image.orbs.iter_mut().for_each(|orb| *orb = moved(*orb));
    for clue in &mut image.clues {
        Point(clue.x, clue.y) = moved(clue.point());
    }
    image
}

#[test]
fn the_count_agrees_with_trying_every_colouring() {
    let random = &mut Random::new(b"counts");
    let mut answers = Vec::new();
    for (index, laws) in GAMES.into_iter().cycle().take(120).enumerate() {
        let mask = BoardMask::new(Size { width: 4, height: 3 }, |cell| cell == index % 23);
        let (mut clues, _) = puzzle(&mask, Laws::of(laws), random);
        if let Some((_, size)) = clues.numbers.first_mut().filter(|_| index % 5 < 2) {
            *size = 1 + random.index(5);
        }
        let free: Vec<_> = (mask.all - clues.clue_cells() - clues.orbs).bits().collect();
        let colouring = |choice: usize| (0..free.len()).filter(|at| choice >> at & 1 == 1).map(|at| free[at]).collect();
        let all = (0..1 << free.len()).map(colouring).filter(|&walls| keeps_rules(&clues, walls));
        let expected = [Solutions::None, Solutions::Unique, Solutions::Multiple][all.take(2).count()];
        let (solutions, walls) = solve::count(&clues, &mut Budget::unlimited()).unwrap();
        assert_eq!(solutions, expected, "{:?}", clues.to_board());
        assert!(walls.is_none_or(|walls| keeps_rules(&clues, walls)));
        answers.push(solutions);
    }
    assert!([Solutions::None, Solutions::Unique, Solutions::Multiple].iter().all(|answer| answers.contains(answer)));
}

#[test]
fn the_grade_is_the_lowest_ceiling_that_finishes_the_board() {
    let mut grades = Vec::new();
    for_each_level(20, |clues, walls| {
        let finishes = |&ceiling: &Difficulty| deduced(clues, ceiling, Some(walls)).open().is_empty();
        let grade = grade(clues, walls, &mut Budget::unlimited()).unwrap();
        assert!(!grade.needs_search());
        assert_eq!(grade.difficulty, Difficulty::ALL.into_iter().find(finishes), "{:?}", clues.to_board());
        assert!(grade.techniques.keys().all(|&name| ladder(clues.laws).iter().any(|rung| rung.name == name)));
        grades.extend(grade.difficulty);
    });
    assert!(Difficulty::ALL.iter().all(|grade| grades.contains(grade)));
}

#[test]
fn turning_or_mirroring_a_board_keeps_its_grade_score_and_techniques() {
    for_each_level(8, |clues, _| {
        let board = clues.to_board();
        let grade = grade_of(clues.laws, &board);
        assert!(grade.score.is_some());
        for symmetry in 1..8 {
            assert_eq!(
                format!("{:?}", grade_of(clues.laws, &image(&board, symmetry))),
                format!("{grade:?}"),
                "{board:?}"
            );
        }
    });
}

#[test]
fn hints_finish_a_board_with_no_technique_above_its_grade() {
    for_each_level(4, |clues, walls| {
        let board = clues.to_board();
        let ceiling = grade_of(clues.laws, &board).difficulty.unwrap();
        let mut last = hint(clues.laws, &board, None, &mut Budget::unlimited()).unwrap();
        while last.technique.is_some() {
            let rung = ladder(clues.laws).into_iter().find(|rung| Some(rung.name) == last.technique);
            assert!(rung.unwrap().difficulty <= ceiling, "{board:?}");
            last = hint(clues.laws, &board, Some(last.progress), &mut Budget::unlimited()).unwrap();
        }
        assert_eq!(last.progress, clues.rows([walls, clues.mask.all - walls]));
    });
}
