//! Each named pattern, on the smallest board that shows it.

use super::super::techniques::*;
use super::*;
use crate::family::Technique;
use crate::puzzles::islands::board::Solution;
use crate::puzzles::islands::text;

/// Rows are parted by `/`.
fn board(rows: &str) -> Board {
    text::read(&rows.replace('/', "\n")).unwrap()
}

/// The cells to which `technique` first gives `colour`, when the tiers take turns, easiest first.
fn found_by(technique: &Technique, colour: Colour, laws: &[Law], rows: &str) -> Vec<Point> {
    let board = board(rows);
    let laws = Laws::of(laws);
    let mask = BoardMask::<2>::new(board.size(), |_| false);
    let clues = Clues::of(&mask, laws, &board, &board.given_symbols(laws).unwrap());
    let mut state = SolverState::new(&clues).unwrap();
    state.steps = Some(Vec::new());
    while state.easiest_round(&Tier::ALL).unwrap().is_some() {
        if let Some(step) =
            state.steps.iter().flatten().find(|step| step.technique == technique && step.colour == colour)
        {
            return step.cells.bits().map(|cell| mask.point(cell)).collect();
        }
    }
    Vec::new()
}

#[test]
fn a_two_in_a_corner_walls_the_cell_across_from_it() {
    let found = found_by(&LAST_CELL_CORNER, Colour::Wall, NURIKABE, "2 ? ? ?/? ? ? ?/? ? ? ?/? ? ? 6");
    assert_eq!(found, [Point(1, 1)]);
}

#[test]
fn a_wall_passes_through_the_one_gap_between_its_parts() {
    let found = found_by(&BOTTLENECK, Colour::Wall, &[WallsJoined], "# ? . ? ?/? ? ? ? ?/? ? . ? #");
    assert_eq!(found, [Point(1, 1), Point(2, 1), Point(3, 1)]);
}

#[test]
fn an_island_leaves_a_pocket_that_is_too_small() {
    let found = found_by(&WAY_TO_ROOM, Colour::Island, &[Law::Clues], "5 ? # ? ?/? ? ? ? ?/# # # ? ?");
    assert_eq!(found, [Point(1, 1), Point(2, 1)]);
}

#[test]
fn an_island_takes_the_one_route_to_a_cell_that_needs_it() {
    let found =
        found_by(&ONLY_ROUTE, Colour::Island, &[Law::Clues], "? ? ? ? ?/? ? ? ? ?/? 4 ? . ?/? ? ? ? ?/? ? ? ? ?");
    assert_eq!(found, [Point(2, 2)]);
}

#[test]
fn a_hint_names_the_counting_that_puts_a_cell_out_of_reach() {
    let board = board("? ? ? ?/? 3 ? ?/? ? . ?/? ? ? ?");
    let progress = Solution { rows: ["#??#", "????", "???#", "#?##"].map(String::from).into() };
    let laws = Laws::of(&[Law::Clues]);
    let mut last = hint(laws, &board, Some(progress), &mut Budget::unlimited()).unwrap();
    while last.technique == Some(OUT_OF_REACH.name) {
        last = hint(laws, &board, Some(last.progress), &mut Budget::unlimited()).unwrap();
    }
    assert_eq!(last.technique, Some(NO_CELLS_TO_SPARE.name));
}

#[test]
fn three_corners_of_one_colour_decide_the_cell_beside_the_fourth() {
    let found = found_by(&THREE_CORNERS, Colour::Island, YIN_YANG, "? ? ? ? ?/? # ? # ?/? # ? . ?/? ? ? ? ?");
    assert_eq!(found, [Point(2, 2)]);
}

#[test]
fn a_wrong_mark_is_taken_back() {
    let progress = Solution { rows: ["??.", "???", "???"].map(String::from).into() };
    let hint = hint(Laws::of(NURIKABE), &board("? ? ?/? 1 ?/? ? ?"), Some(progress), &mut Budget::unlimited()).unwrap();
    assert_eq!(hint.reason, format!("No solution has island at {}.", Point(2, 0)));
    assert_eq!(hint.progress.rows, ["???"; 3]);
}

#[test]
fn the_count_of_walls_solves_a_huge_island_inside_another() {
    let mut rows = vec![vec!["?"; 9]; 9];
    rows[1][1] = "33";
    rows[2][2] = "25";
    let rows: Vec<_> = rows.iter().map(|row| row.join(" ")).collect();
    let solved = solve::solve(Laws::of(NURIKABE), &board(&rows.join("/")), &mut Budget::unlimited()).unwrap();
    assert_eq!(solved.solutions, Solutions::Unique);
    assert_eq!(solved.solution.unwrap().rows[5], ".#.....#.");
}

#[test]
fn the_largest_board_is_solved() {
    // Ones on every other cell of every other row leave a grid of wall.
    let row =
        |y: usize| (0..50).map(|x| if x % 2 == 1 && y % 2 == 1 { "1" } else { "?" }).collect::<Vec<_>>().join(" ");
    let grade = grade_of(Laws::of(NURIKABE), &board(&(0..50).map(row).collect::<Vec<_>>().join("/")));
    assert_eq!(grade.difficulty, Some(Difficulty::Easy));
}
