//! The prover and the solver against brute force, and the reader against boards as people keep them.

use proptest::prelude::*;

use super::*;
use crate::level::{Point, Side};
use crate::puzzles::flow::network::Network;
use crate::puzzles::flow::proof;

/// Counts every way to join the pairs from `flow` on: all of them, and those that fill the board.
fn joinings(network: &Network, pairs: &[[usize; 2]], at: usize, used: &mut [bool]) -> [usize; 2] {
    let Some(&[_, goal]) = pairs.first() else {
        return [1, usize::from(network.nodes.iter().zip(used).all(|(node, used)| *used || node.links < 2))];
    };
    let mut total = [0; 2];
    for next in Side::each(network.nodes[at].exits).map(|side| network.nodes[at].next(side)) {
        let mut found = [0; 2];
        if next == goal {
            found = joinings(network, &pairs[1..], pairs.get(1).map_or(0, |pair| pair[0]), used);
        } else if network.nodes[next].dot.is_none() && !std::mem::replace(&mut used[next], true) {
            found = joinings(network, pairs, next, used);
            used[next] = false;
        }
        total = [total[0] + found[0], total[1] + found[1]];
    }
    total
}

fn brute_force(board: &Board) -> [usize; 2] {
    let network = solve::network(board).unwrap();
    let pairs: Vec<_> = board.endpoints.iter().map(|pair| pair.map(|point| board.size().cell(point))).collect();
    joinings(&network, &pairs, pairs[0][0], &mut vec![false; network.nodes.len()])
}

fn bridges() -> Flow {
    let file = |&(path, text): &(&str, &str)| TomlFile { path: path.to_owned(), text: text.to_owned() };
    let files: Vec<_> = Flow::BUILT_IN.iter().map(file).collect();
    Flow { about: Default::default(), tiles: tiles::read(&files).unwrap() }
}

fn agrees_with_brute_force(flow: &Flow, board: &Board) -> Result<(), TestCaseError> {
    let [any, full] = brute_force(board);
    let budget = &mut Budget::unlimited();
    let solved = flow.solve(board, budget).unwrap();
    prop_assert_eq!(solved.solutions, [Solutions::None, Solutions::Unique, Solutions::Multiple][full.min(2)]);
    if let Some(solution) = solved.solution {
        prop_assert_eq!(rules::check(board, &solution).unwrap(), []);
        let network = solve::network(board).unwrap();
        let layout = solver::complete(&network, &[], budget).unwrap().unwrap();
        prop_assert_eq!(proof::is_only_joining(&network, &layout, u64::MAX, budget).unwrap(), Some(any == 1));
        prop_assert!(any > 1 || !shortcut::has_shortcut(&network, &layout, budget).unwrap());
    }
    Ok(())
}

proptest! {
    #[test]
    fn solving_scattered_dots_agrees_with_brute_force(
        cells in Just((0..20).collect::<Vec<usize>>()).prop_shuffle(), pairs in 1..4_usize, holes in 0..3_usize, bridge: bool,
    ) {
        let mut points = cells.iter().map(|cell| Point(cell % 5, cell / 5));
        let endpoints = (0..pairs).map(|_| [points.next().unwrap(), points.next().unwrap()]).collect();
        let holes = points.by_ref().take(holes).collect();
        let board = Board { width: 5, height: 4, endpoints, holes, bridges: points.take(usize::from(bridge)).collect(), ..Board::default() };
        agrees_with_brute_force(&bridges(), &board)?;
    }

    #[test]
    fn proofs_of_generated_levels_agree_with_brute_force(seed: u64, unique: bool, holes in 0..3, min_bridges in 0..2) {
        let job = json!({"ruleset": "", "size": "6x5", "unique": unique, "weights": {"end": 0.2}, "options": {"holes": holes, "min_bridges": min_bridges}});
        let flow = bridges();
        let plan = flow.plan(&mut crate::level::input::read(&job).unwrap(), &mut Budget::unlimited()).unwrap();
        let level = flow.generate(&plan, &mut Random::new(&seed.to_le_bytes()), &mut Budget::unlimited()).unwrap();
        agrees_with_brute_force(&flow, &level.board)?;
        prop_assert!(!unique || brute_force(&level.board) == [1, 1]);
    }

    #[test]
    fn no_text_makes_the_reader_panic(text in "(numlin/[0-9]{1,2}/[0-9]/)?[-+#.AB0-3gz ,x;é\r\n]{0,40}") {
        prop_assert!(read::read(&text, None).map_or_else(|error| error.field.is_some(), |board| board.contents().is_ok()));
    }
}

#[test]
fn boards_as_people_keep_them_read_alike() {
    let expected = read::read("A..B\n.C..\nAC.B\n", None).unwrap();
    let forms = [
        "A..B\r\n.C..\r\nAC.B",
        "A..B\r.C..\rAC.B\r",
        "4 3\nA..B  \n.C..\t\nAC.B\n\n\n",
        "; level 1\n\n4x3\n  r..g\n  .b..\n  rb.g",
        "1 0 0 12\n0 3 0 0\n1 3 0 12",
        "A,-,-,B\n-,C,-,-\nA,C,-,B",
        "https://puzz.link/p?numlin/4/3/1h2g3h13g2\n",
        "http://pzv.jp/p.html?numlin_edit/4/3/1h2g3h13g2&source=chat",
    ];
    for form in forms {
        assert_eq!(read::read(form, None).as_ref(), Ok(&expected), "{form}");
    }
}

#[test]
fn a_malformed_board_says_where() {
    let cases = [
        ("A.A\nB.\n..B", "line 2 has 2 cells"),
        ("A.A\nB..", "`B` stands once, first at [0, 1]"),
        ("5 5\nA.A", "the first line says 5x5"),
        ("...", "no dots"),
        ("numlin/2/1/111", "more cells"),
        ("nurikabe/2/1/11", "a `nurikabe` puzzle"),
        ("numlin/99999/99999/", "1 to 256"),
    ];
    for (text, expected) in cases {
        assert!(read::read(text, None).unwrap_err().detail.contains(expected), "{text}");
    }
}

#[test]
fn turned_mirrored_and_relettered_boards_are_alike() {
    let fingerprint = |text| bridges().fingerprint(&read::read(text, None).unwrap()).unwrap();
    for alike in ["B.A\nB.A\n..#", "..#\nA.B\nA.B", "AA.\n...\nBB#", "A.B\nA.B\n#.."] {
        assert_eq!(fingerprint(alike), fingerprint("A.B\nA.B\n..#"), "{alike}");
    }
    assert_eq!(fingerprint("A.A\nBB."), fingerprint("AB\n.B\nA."));
    assert_ne!(fingerprint("A.B\nB.A\n..#"), fingerprint("A.B\nA.B\n..#"));
}
