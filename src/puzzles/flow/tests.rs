use serde_json::{Value, json};

use super::board::{Board, Solution};
use super::graph::Graph;
use super::grid::Grid;
use super::solver::Outcome;
use super::variant::Variant;
use super::{fingerprint, graph_proof, read, rules, text};
use crate::family::Solutions;
use crate::level::{Point, Size};
use crate::wfc::{Budget, Random};

const WALLS: &str = "\
+-----------+
| A   . | B |
|---        |
| A   .   B |
+-----------+
";
const WARPS: &str = "\
+-^---------+
< A   B   . >
|           |
| B   .   . |
|           |
| .   .   A |
+-v---------+
";
const HEX: &str = "A . B\n . A .\nC C B\n";

fn board(changes: Value) -> Board {
    let mut board = json!({"width": 3, "height": 2, "endpoints": [[[0, 0], [2, 0]], [[0, 1], [2, 1]]]});
    crate::level::input::overlay(&mut board, changes);
    serde_json::from_value(board).unwrap()
}

fn random_board(variant: Variant, random: &mut Random) -> Board {
    let size = Size { width: 3 + random.index(2), height: 3 + random.index(2) };
    let mut points: Vec<_> = (0..size.cells()).map(|cell| size.point(cell)).collect();
    random.shuffle(&mut points);
    let endpoints = (0..=random.index(3)).map(|flow| [points[2 * flow], points[2 * flow + 1]]).collect();
    let holes = points.iter().copied().skip(6).take(random.index(2)).collect();
    let mut board = Board { width: size.width, height: size.height, endpoints, holes, ..Board::default() };
    for point @ Point(x, y) in (0..size.cells()).map(|cell| size.point(cell)) {
        let (list, others, odds) = match variant {
            Variant::Walls => (&mut board.walls, [0, 1].map(|way| Grid::Square.step(size, point, way)), 8),
            Variant::Warps => {
                let ends =
                    [(x == 0).then_some(Point(size.width - 1, y)), (y == 0).then_some(Point(x, size.height - 1))];
                (&mut board.warps, ends, 3)
            }
            Variant::Hex => return Board { grid: Grid::Hex, ..board },
        };
        let pairs = others.into_iter().flatten().map(|other| [point, other]);
        list.extend(
            pairs.filter(|pair| random.index(odds) == 0 && !board.holes.iter().any(|hole| pair.contains(hole))),
        );
    }
    board
}

/// How many joinings go on from `node` of this flow: in all, and filling the board.
fn joinings(graph: &Graph, flow: usize, node: usize, is_used: &mut [bool]) -> [usize; 2] {
    is_used[node] = true;
    let mut counts = [0; 2];
    if node != graph.dots[flow][1] {
        for next in graph.exits(node).map(|(_, exit)| exit.node as usize) {
            if !is_used[next] && graph.nodes[next].dot.is_none_or(|dot| dot == flow) {
                let [any, full] = joinings(graph, flow, next, is_used);
                counts = [counts[0] + any, counts[1] + full];
            }
        }
    } else if let Some(&[start, _]) = graph.dots.get(flow + 1) {
        counts = joinings(graph, flow + 1, start, is_used);
    } else {
        counts = [1, usize::from(graph.nodes.iter().zip(&*is_used).all(|(node, &used)| used || node.degree == 0))];
    }
    is_used[node] = false;
    counts
}

#[test]
fn the_proofs_agree_with_brute_force() {
    let random = &mut Random::new(b"proofs");
    let budget = &mut Budget::unlimited();
    let mut only_joinings = 0;
    for variant in [Variant::Walls, Variant::Warps, Variant::Hex].repeat(700) {
        let board = random_board(variant, random);
        let graph = Graph::of(&board).unwrap();
        let [any, full] = joinings(&graph, 0, graph.dots[0][0], &mut vec![false; graph.nodes.len()]);
        let (solutions, links) = graph_proof::count(&graph, budget).unwrap();
        assert_eq!(solutions, [Solutions::None, Solutions::Unique, Solutions::Multiple][full.min(2)], "{board:?}");
        let Some(links) = links else { continue };
        assert_eq!(rules::check(&board, &graph.solution(&links)).unwrap(), []);
        let other = graph_proof::other_joining(&graph, &links, budget).unwrap();
        assert_eq!(matches!(other, Outcome::Exhausted), any == 1, "{board:?}");
        only_joinings += usize::from(any == 1);
    }
    assert!(only_joinings > 0);
}

#[test]
fn text_is_read_back_as_it_was_written() {
    for (written, variant) in [(WALLS, Variant::Walls), (WARPS, Variant::Warps), (HEX, Variant::Hex)] {
        let board = read::read(written, Some(variant)).unwrap();
        assert_eq!(text::write(&board, None), written);
        let untidy = format!("Level 3\n{written}\n; by Ann").replace('\n', " \r\n  ");
        assert_eq!(read::read(&untidy, Some(variant)).unwrap(), board);
        assert!(read::read(written, None).unwrap_err().detail.contains("use `flow-"));
    }
    let random = &mut Random::new(b"text");
    for variant in [Variant::Walls, Variant::Warps, Variant::Hex].repeat(50) {
        let board = random_board(variant, random);
        let read = read::read(&text::write(&board, None), Some(variant)).unwrap();
        assert_eq!((&read.walls, &read.warps), (&board.walls, &board.warps));
        assert_eq!(fingerprint::of(&read), fingerprint::of(&board));
    }
}

#[test]
fn a_mistyped_drawing_is_refused_with_its_line() {
    for (text, variant, expected) in [
        (WALLS.replace("|---", "| - "), Variant::Walls, "line 3 cannot have ' ' at place 2"),
        (WALLS.replace(". | B", ". B"), Variant::Walls, "line 2 is not as wide"),
        (WALLS.repeat(2), Variant::Walls, "several boards"),
        (WARPS.replace('>', "|"), Variant::Warps, "line 2 cannot have '|'"),
        (" A . B\n. A .\n C C B\n".to_owned(), Variant::Hex, "the first row is indented"),
    ] {
        let error = read::read(&text, Some(variant)).unwrap_err();
        assert!(error.detail.contains(expected), "{}", error.detail);
    }
}

#[test]
fn a_board_that_makes_no_sense_is_refused() {
    for (changes, field, expected) in [
        (json!({"walls": [[[0, 0], [1, 1]]]}), "walls[0]", "not neighbours"),
        (json!({"walls": [[[0, 0], [0, 0]]]}), "walls[0]", "not neighbours"),
        (json!({"walls": [[[2, 0], [3, 0]]]}), "walls[0]", "[3, 0]"),
        (json!({"walls": [[[0, 0], [1, 0]], [[1, 0], [0, 0]]]}), "walls[1]", "twice"),
        (json!({"warps": [[[0, 0], [1, 0]]]}), "warps[0]", "two ends"),
        (json!({"warps": [[[0, 0], [2, 1]]]}), "warps[0]", "two ends"),
        (json!({"warps": [[[1, 0], [1, 1]]]}), "warps[0]", "too close"),
        (json!({"height": 3, "warps": [[[1, 0], [1, 2]]], "holes": [[1, 2]]}), "warps[0]", "hole"),
        (json!({"grid": "hex", "bridges": [[1, 0]]}), "bridges", "hexes have no"),
    ] {
        let error = board(changes).contents().unwrap_err();
        assert_eq!(error.field, Some(format!("board.{field}")));
        assert!(error.detail.contains(expected), "{}", error.detail);
    }
}

#[test]
fn a_path_steps_only_between_neighbours() {
    let broken = |changes, paths| -> Vec<_> {
        let solution: Solution = serde_json::from_value(json!({"paths": paths})).unwrap();
        rules::check(&board(changes), &solution).unwrap().iter().map(|violation| violation.rule).collect()
    };
    let straight = json!([[[2, 1], [1, 1], [0, 1]], [[0, 0], [1, 0], [2, 0]]]);
    assert_eq!(broken(json!({"walls": [[[1, 0], [0, 0]]]}), &straight), ["path_through_wall"]);
    let warped = json!([[[0, 0], [2, 0]], [[0, 1], [1, 1], [2, 1]]]);
    assert!(broken(json!({"holes": [[1, 0]], "warps": [[[2, 0], [0, 0]]]}), &warped).is_empty());
    assert_eq!(broken(json!({"holes": [[1, 0]]}), &warped), ["broken_path"]);
    let slanted = json!([[[0, 0], [0, 1], [1, 0], [1, 1], [2, 0], [2, 1]]]);
    assert!(broken(json!({"grid": "hex", "endpoints": [[[0, 0], [2, 1]]]}), &slanted).is_empty());
    assert_eq!(broken(json!({"endpoints": [[[0, 0], [2, 1]]]}), &slanted), ["broken_path"]);
}

#[test]
fn a_fingerprint_sees_walls_warps_and_hexes_but_not_a_mirror() {
    let print = |changes| fingerprint::of(&board(changes)).unwrap();
    assert_eq!(print(json!({"walls": [[[0, 0], [1, 0]]]})), print(json!({"walls": [[[2, 1], [1, 1]]]})));
    assert_ne!(print(json!({"walls": [[[0, 0], [1, 0]]]})), print(json!({"walls": [[[1, 0], [1, 1]]]})));
    assert_eq!(print(json!({"warps": [[[0, 0], [2, 0]]]})), print(json!({"warps": [[[2, 1], [0, 1]]]})));
    let hexes = |pair| print(json!({"grid": "hex", "endpoints": [pair]}));
    assert_eq!(hexes([[0, 0], [1, 0]]), hexes([[2, 1], [1, 1]]));
    assert_ne!(hexes([[0, 0], [1, 0]]), hexes([[2, 0], [1, 0]]));
}
