use super::solver_state::{Mark, SolverState};
use super::standard_board::{StandardBoard, each};
use super::survey::Survey;
use super::*;
use crate::family::Technique;
use crate::level::Point;
use crate::puzzles::flow::board::{Board, CellContent, Solution};
use crate::puzzles::flow::graph::Links;
use crate::puzzles::flow::grid::Grid;
use crate::puzzles::flow::r2::hint::hint;
use crate::puzzles::flow::{graph_proof, read, rules};
use crate::wfc::Random;

fn budget() -> Budget {
    Budget::new(1_000_000)
}

/// Boards without dots: plain, with bridges, with walls, with warps, of hexes, and a hexagon of hexes.
fn grounds() -> [Board; 6] {
    let plain = Board { width: 7, height: 7, ..Board::default() };
    let hexes = Board { grid: Grid::Hex, ..plain.clone() };
    let is_outside = |&Point(x, y): &Point| (x + 3).abs_diff(y / 2 + 5) > 3 || (x + y - y / 2).abs_diff(5) > 3;
    let outside = (0..49).map(|cell| plain.size().point(cell)).filter(is_outside).collect();
    [
        Board { width: 8, holes: vec![Point(2, 2)], ..plain.clone() },
        Board { bridges: vec![Point(2, 3), Point(4, 4)], ..plain.clone() },
        Board { walls: vec![[Point(1, 1), Point(2, 1)], [Point(4, 3), Point(4, 4)]], ..plain.clone() },
        Board { warps: vec![[Point(0, 2), Point(6, 2)], [Point(3, 0), Point(3, 6)]], ..plain },
        Board { holes: outside, ..hexes.clone() },
        Board { height: 6, ..hexes },
    ]
}

/// Joins cells at random into paths that never run beside themselves, if that leaves no cell alone.
fn try_fill(ground: &Board, random: &mut Random) -> Option<(Board, Solution)> {
    let mut contents = vec![CellContent::Open; ground.size().cells()];
    ground.holes.iter().for_each(|&hole| contents[ground.size().cell(hole)] = CellContent::Hole);
    ground.bridges.iter().for_each(|&bridge| contents[ground.size().cell(bridge)] = CellContent::Bridge);
    let graph = Graph::new(ground, &contents);
    let mut links = vec![false; graph.edges.len()];
    let mut owners: Vec<_> = (0..graph.nodes.len()).collect();
    let degree = |links: &[bool], node| graph.exits(node).filter(|(_, exit)| links[exit.edge as usize]).count();
    for _ in 0..4 * links.len() {
        let edge = random.index(links.len());
        let [kept, lost] = graph.edges[edge].map(|node| owners[node]);
        let is_between = |nodes: &&[usize; 2]| [[kept, lost], [lost, kept]].contains(&nodes.map(|node| owners[node]));
        let has_room = graph.edges[edge].iter().all(|&node| degree(&links, node) < 2);
        if has_room && kept != lost && graph.edges.iter().filter(is_between).count() == 1 {
            links[edge] = true;
            owners.iter_mut().filter(|owner| **owner == lost).for_each(|owner| *owner = kept);
        }
    }
    let ends = (0..graph.nodes.len()).filter(|&node| graph.nodes[node].degree > 0 && degree(&links, node) < 2);
    let paths = ends.map(|end| graph.path_from(end, &links)).filter(|path| path.first() <= path.last());
    let point = |node: usize| graph.size.point(graph.nodes[node].cell);
    let paths: Vec<Vec<_>> = paths.map(|path| path.into_iter().map(point).collect()).collect();
    let board =
        Board { endpoints: paths.iter().map(|path| [path[0], path[path.len() - 1]]).collect(), ..ground.clone() };
    board.contents().is_ok().then_some((board, Solution { paths }))
}

/// Solved boards of every game. Not all have only one solution.
fn samples(each_game: usize) -> Vec<(Board, Solution)> {
    let mut random = Random::new(b"grader");
    let mut samples = Vec::new();
    for ground in grounds() {
        samples.extend(std::iter::repeat_with(|| try_fill(&ground, &mut random)).flatten().take(each_game));
    }
    samples
}

fn linked(board: &Board, solution: &Solution) -> (Graph, Links) {
    let graph = Graph::of(board).unwrap();
    let mut links = vec![false; graph.edges.len()];
    for step in solution.paths.iter().flat_map(|path| path.windows(2)) {
        links[graph.edge_between(graph.size.cell(step[0]), graph.size.cell(step[1])).unwrap()] = true;
    }
    (graph, links)
}

fn graded(board: &Board, solution: &Solution) -> String {
    let (graph, links) = linked(board, solution);
    format!("{:?}", grade(&graph, &links, &mut budget()).unwrap())
}

/// The board with its cells moved, and its pairs in the opposite order and direction.
fn moved(board: &Board, solution: &Solution, to: impl Fn(Point) -> Point) -> (Board, Solution) {
    let points = |points: &Vec<Point>| points.iter().map(|&point| to(point)).collect();
    let pairs = |pairs: &[[Point; 2]]| pairs.iter().rev().map(|&[one, other]| [to(other), to(one)]).collect();
    let cells = (0..board.size().cells()).map(|cell| board.size().point(cell));
    let cells: Vec<_> = cells.filter(|point| !board.holes.contains(point)).map(&to).collect();
    let width = cells.iter().map(|point| point.0 + 1).max().unwrap();
    let height = cells.iter().map(|point| point.1 + 1).max().unwrap();
    let holes = (0..width * height).map(|cell| Point(cell % width, cell / width)).filter(|cell| !cells.contains(cell));
    let (endpoints, walls, warps) = (pairs(&board.endpoints), pairs(&board.walls), pairs(&board.warps));
    let (bridges, holes) = (points(&board.bridges), holes.collect());
    let board = Board { width, height, endpoints, bridges, holes, walls, warps, grid: board.grid };
    (board, Solution { paths: solution.paths.iter().map(points).collect() })
}

#[test]
fn grade_and_score_survive_turning_mirroring_and_relabelling() {
    for (mut board, mut solution) in samples(8) {
        let expected = graded(&board, &solution);
        // Two mirrorings in turn, about neighbouring axes, go through every symmetry of the grid.
        for step in 0..2 * board.grid.directions() {
            let Board { height, grid, .. } = board;
            let last_row = height - height % 2;
            (board, solution) = moved(&board, &solution, |Point(x, y)| match (grid, step % 2) {
                (Grid::Square, 0) => Point(y, x),
                (Grid::Square, _) => Point(x, height - 1 - y),
                (Grid::Hex, 0) => {
                    let row = x + height / 2 - y / 2;
                    Point(y + row / 2, row)
                }
                (Grid::Hex, _) => Point(x, last_row - y),
            });
            assert_eq!(graded(&board, &solution), expected, "{board:?}");
        }
    }
}

#[test]
fn no_technique_objects_to_part_of_a_solution() {
    let mut random = Random::new(b"parts");
    for (board, solution) in samples(20) {
        let (graph, links) = linked(&board, &solution);
        let image = StandardBoard::new(&graph, &links);
        assert!(image.keeps_apart());
        let mut state = SolverState::new(&image, random.index(2) == 0);
        let is_true = |mark: &Mark| (image.nodes[mark.node].solution & (1 << mark.direction) != 0) == mark.is_drawn;
        while !state.is_finished() {
            assert!(state.follow(usize::MAX).is_ok() && state.steps.iter().all(|step| is_true(&step.mark)));
            assert_eq!(Survey::default().fault(&state), None, "{board:?}");
            assert!(Survey::default().useless_links(&state).iter().all(is_true));
            let node = random.index(image.nodes.len());
            if let Some(direction) = each(state.marks[node].open).next() {
                let is_drawn = is_true(&Mark { node, direction, is_drawn: true });
                assert!(state.take(Mark { node, direction, is_drawn }, &Technique::SEARCH).is_ok());
            }
        }
    }
}

#[test]
fn a_survey_names_what_is_wrong() {
    for (text, expected) in [
        ("A..#...\n...#...\n...#..A", "cut_off"),
        ("A..#...\n...#...\n..A#...", "dead_pocket"),
        ("..A..\n.....\nB...B\n.....\n..A..", "rim_route"),
        (".......\n.A.#.B.\n...#...\n.B.#.A.\n...#...", "narrow_gap"),
    ] {
        let graph = Graph::of(&read::read(text, None).unwrap()).unwrap();
        let image = StandardBoard::new(&graph, &vec![false; graph.edges.len()]);
        assert_eq!(Survey::default().fault(&SolverState::new(&image, false)).map(|fault| fault.name), Some(expected));
    }
}

#[test]
fn each_grade_has_a_small_board_and_the_score_rises_with_it() {
    for (text, difficulty, score) in [
        ("A..B...\nCD...E.\n.....F.\n.D.E...\n.G.A..H\nC.G..B.\nF...H..", Difficulty::Easy, 6.1),
        ("ABC....\n...DE..\n.......\n...AC..\n.B.D...\n...F.E.\nF......", Difficulty::Medium, 9.6),
        ("AB....C\n.....B.\nC....D.\n..E....\n.D..A..\n.E.....\n.......", Difficulty::Hard, 14.4),
        ("...A...\n.B...C.\n.C.....\n.......\n..D....\n.....B.\n....AD.", Difficulty::Expert, 16.5),
    ] {
        let graph = Graph::of(&read::read(text, None).unwrap()).unwrap();
        let links = graph_proof::complete(&graph, &[], &mut budget()).unwrap().unwrap();
        let grade = grade(&graph, &links, &mut budget()).unwrap();
        assert_eq!((grade.difficulty, grade.score, grade.needs_search()), (Some(difficulty), Some(score), false));
    }
}

#[test]
fn a_ceiling_only_cuts_the_grading_short() {
    for (board, solution) in samples(8) {
        let (graph, links) = linked(&board, &solution);
        let whole = grade(&graph, &links, &mut budget()).unwrap();
        for hardest in Difficulty::ALL {
            let expected = Some(&whole).filter(|whole| !whole.needs_search() && whole.difficulty <= Some(hardest));
            let found = grade_or_open_nodes(&graph, &links, hardest, &mut budget()).unwrap().ok();
            assert_eq!(format!("{found:?}"), format!("{expected:?}"));
        }
    }
}

#[test]
fn a_path_that_runs_beside_itself_is_graded_without_uniqueness() {
    let board = read::read("A.\nA.", None).unwrap();
    let solution = Solution { paths: vec![vec![Point(0, 0), Point(1, 0), Point(1, 1), Point(0, 1)]] };
    let (graph, links) = linked(&board, &solution);
    let techniques = grade(&graph, &links, &mut budget()).unwrap().techniques;
    assert_eq!(techniques.into_keys().collect::<Vec<_>>(), ["only_way"]);
}

#[test]
fn hints_solve_every_game_a_stretch_at_a_time() {
    for (board, _) in samples(3) {
        let mut progress = Solution::default();
        for given in 0.. {
            let next = hint(&board, progress, &mut budget()).unwrap();
            progress = next.progress;
            if next.cells.is_empty() {
                break;
            }
            assert!(next.technique.is_some() && given < board.size().cells() / 2, "{}", next.reason);
            assert!(next.reason.contains(&board.endpoints[next.flow.unwrap()][0].to_string()));
            progress.paths.reverse();
        }
        assert!(rules::check(&board, &progress).unwrap().is_empty());
    }
}

#[test]
fn a_hint_names_its_flow_and_joins_two_pieces_or_takes_a_mistake_back() {
    let board = read::read("A...A\nB...B", None).unwrap();
    let ask = |paths| hint(&board, Solution { paths }, &mut budget()).unwrap();
    let top: Vec<_> = (0..5).map(|x| Point(x, 0)).collect();
    let step = ask(vec![vec![Point(4, 1), Point(3, 1)], top.clone(), vec![Point(0, 1), Point(1, 1)]]);
    assert_eq!((step.flow, &step.cells[..]), (Some(1), &[Point(3, 1), Point(2, 1), Point(1, 1)][..]));
    assert!(step.reason.starts_with("Flow B, with dots at [0, 1] and [4, 1], goes on from [3, 1] to [1, 1]"));
    assert_eq!(step.progress.paths, [top, (0..5).rev().map(|x| Point(x, 1)).collect()]);
    let mistake = ask(vec![vec![Point(0, 1), Point(1, 1), Point(1, 0)]]);
    assert_eq!((mistake.technique, mistake.flow, mistake.cells), (None, Some(1), vec![Point(1, 0)]));
}
