//! The solver against brute force, and the readers against boards as people keep them.

use proptest::prelude::*;
use serde_json::json;

use super::*;
use crate::level::{Point, input};
use crate::puzzles::islands::board::{Clue, ISLAND, OPEN, WALL, rows_of};
use crate::puzzles::islands::laws::Law;

const NAMES: [&str; 6] =
    ["nurikabe", "nurikabe-modern", "nurikabe-strict", "nurikabe-minimal", "nurikabe-orb", "yin-yang"];

static RULESETS: std::sync::LazyLock<[Islands; 6]> = std::sync::LazyLock::new(|| {
    let file = |name: &str| {
        let &(path, text) = Islands::BUILT_IN.iter().find(|(path, _)| *path == format!("{name}.toml")).unwrap();
        TomlFile { path: path.to_owned(), text: text.to_owned() }
    };
    NAMES.map(|name| Islands::load(Description::default(), &[file(name)]).unwrap())
});

/// Tries every colouring of the open cells against the rule checker.
fn agrees_with_brute_force(ruleset: &Islands, board: &Board) -> Result<usize, TestCaseError> {
    let mut symbols = board.given_symbols(ruleset.game.laws).unwrap();
    let is_marked = |cell| {
        board
            .clues
            .iter()
            .map(|clue| clue.point())
            .chain(board.orbs.clone())
            .any(|point| board.size().cell(point) == cell)
    };
    let open: Vec<_> = (0..symbols.len()).filter(|&cell| symbols[cell] == OPEN).collect();
    let (marked, open): (Vec<_>, Vec<_>) = open.into_iter().partition(|&cell| is_marked(cell));
    marked.into_iter().for_each(|cell| symbols[cell] = ISLAND);
    let colouring = |code: usize| {
        open.iter().enumerate().for_each(|(index, &cell)| symbols[cell] = [WALL, ISLAND][code >> index & 1]);
        Solution { rows: rows_of(&symbols, board.width) }
    };
    let all: Vec<_> = (0..1 << open.len())
        .map(colouring)
        .filter(|solution| ruleset.check(board, solution).unwrap().is_empty())
        .collect();
    let solved = ruleset.solve(board, &mut Budget::unlimited()).unwrap();
    prop_assert_eq!(solved.solutions, [Solutions::None, Solutions::Unique, Solutions::Multiple][all.len().min(2)]);
    prop_assert!(solved.solution.is_none_or(|solution| all.contains(&solution)));
    Ok(all.len())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(150))]

    #[test]
    fn scattered_clues_agree_with_brute_force(
        index in 0..6_usize, width in 1..5_usize, sizes in prop::collection::vec(1..6_usize, 0..3), givens in "[?????????#.x]{12}",
        cells in Just((0..12).collect::<Vec<usize>>()).prop_shuffle(),
    ) {
        let ruleset = &RULESETS[index];
        let mut points = cells.into_iter().filter(|&cell| givens.as_bytes()[cell] != b'x').map(|cell| Point(cell % width, cell / width));
        let clues = sizes.into_iter().filter(|_| ruleset.game.laws.has(Law::Clues)).zip(points.by_ref());
        let clues: Vec<_> = clues.map(|(size, Point(x, y))| Clue { x, y, size: Some(size) }).collect();
        let orbs = points.take(if ruleset.game.laws.has(Law::Orbs) { clues.len() } else { 0 }).collect();
        let mut board = Board { width, height: 12 / width, clues, orbs, givens: rows_of(givens.as_bytes(), width) };
        agrees_with_brute_force(ruleset, &board)?;
        for index in 0..board.clues.len() {
            board.clues[index].size = None;
            agrees_with_brute_force(ruleset, &board)?;
        }
    }

    #[test]
    fn generated_levels_agree_with_brute_force(index in 0..6_usize, seed: u64, unique: bool, holes in 0..4) {
        let ruleset = &RULESETS[index];
        let job = json!({"ruleset": "", "size": 4, "unique": unique, "options": {"holes": holes}});
        let plan = ruleset.plan(&mut input::read(&job).unwrap(), &mut Budget::unlimited()).unwrap();
        let level = ruleset.generate(&plan, &mut Random::new(&seed.to_le_bytes()), &mut Budget::new(2_000_000)).unwrap();
        let solutions = agrees_with_brute_force(ruleset, &level.board)?;
        let expected = if unique { 1..2 } else { 1..usize::MAX };
        prop_assert!(expected.contains(&solutions));
    }

    #[test]
    fn no_text_makes_a_reader_panic(index in 0..6_usize, text in "((nurikabe|yinyang)/[0-9]{1,2}/[0-9]/)?[-?#.xo0-3gz é\r\n]{0,30}") {
        let solved = RULESETS[index].read_board(&text).and_then(|board| RULESETS[index].solve(&board, &mut Budget::unlimited()));
        prop_assert!(solved.err().is_none_or(|error| error.field.is_some()));
    }
}

#[test]
fn links_are_read_and_written_as_puzz_link_does() {
    let [nurikabe, .., yin_yang] = &*RULESETS;
    let board = nurikabe.read_board("nurikabe/5/5/l4g4m4g4l").unwrap();
    assert_eq!(
        board.clues.iter().map(|clue| (clue.x, clue.y, clue.size.unwrap())).collect::<Vec<_>>(),
        [(1, 1, 4), (3, 1, 4), (1, 3, 4), (3, 3, 4)]
    );
    assert_eq!(nurikabe.puzzlink(&board).unwrap(), "https://puzz.link/p?nurikabe/5/5/l4g4m4g4l\n");
    let board = yin_yang.read_board("https://puzz.link/p?yinyang/6/6/f00926a00916").unwrap();
    assert_eq!(board.givens[..3], [".#????", "???.??", "??#?#?"]);
    assert_eq!(yin_yang.puzzlink(&board).unwrap(), "https://puzz.link/p?yinyang/6/6/f00926a00916\n");
}

#[test]
fn a_dot_is_an_open_cell_on_a_board_of_clues_alone() {
    let expected = RULESETS[0].read_board("2 ? ?\n? ? 1\n").unwrap();
    for form in ["2..\r\n..1", "3 2\n2 - -\n- - 1", "2,0,0\n0,0,1"] {
        assert_eq!(RULESETS[0].read_board(form).as_ref(), Ok(&expected), "{form}");
    }
    assert_eq!(RULESETS[0].read_board("2.?\n??1").unwrap().givens, ["?.?", "???"]);
}

#[test]
fn a_board_wider_than_any_generated_is_solved() {
    let row = |cells: &str| format!("{}1\n", cells.repeat(12));
    let text = format!("{}{}", format!("{}{}\n", row("1?"), "?".repeat(25)).repeat(12), row("1?"));
    let solved = RULESETS[0].solve(&RULESETS[0].read_board(&text).unwrap(), &mut Budget::unlimited()).unwrap();
    assert_eq!((solved.solutions, solved.solution.unwrap().rows[23].as_str()), (Solutions::Unique, &*"#".repeat(25)));
}
