use serde_json::{Value, json};

use super::generate;
use crate::family::Grade;
use crate::level::{Difficulty, Job, Result, Tile, Tiles};
use crate::puzzles::flow::board::{Board, Solution};
use crate::puzzles::flow::graph::{Graph, Links};
use crate::puzzles::flow::options::Options;
use crate::puzzles::flow::r2::plan::{Game, Plan, Rules};
use crate::puzzles::flow::solver::Outcome;
use crate::puzzles::flow::{graph_proof, rules};
use crate::wfc::{Budget, Random};

const GAMES: [Game; 5] = [Game::Plain, Game::Bridges, Game::Walls, Game::Warps, Game::Hex];

fn plan(game: Game, mut job: Value) -> Result<Plan> {
    let tile = |name: &str| Tile { name: name.to_owned(), group: name.to_owned(), weight: 1.0 };
    job["ruleset"] = json!("flow");
    let mut job: Job<Options> = serde_json::from_value(job).unwrap();
    Plan::new(&Rules { game, tiles: Tiles(["end", "corner", "straight"].map(tile).into()) }, &mut job)
}

fn level(game: Game, job: Value, seed: u8) -> (Board, Solution, Grade) {
    generate(&plan(game, job).unwrap(), &mut Random::new(&[seed]), &mut Budget::new(100_000)).unwrap()
}

fn is_unique(board: &Board, solution: &Solution) -> bool {
    let graph = Graph::of(board).unwrap();
    let mut links: Links = vec![false; graph.edges.len()];
    for step in solution.paths.iter().flat_map(|path| path.windows(2)) {
        links[graph.edge_between(graph.size.cell(step[0]), graph.size.cell(step[1])).unwrap()] = true;
    }
    matches!(graph_proof::other_joining(&graph, &links, &mut Budget::unlimited()).unwrap(), Outcome::Exhausted)
}

#[test]
fn every_game_has_unique_levels_of_every_grade() {
    for game in GAMES {
        for difficulty in Difficulty::ALL {
            let (board, solution, grade) = level(game, json!({"size": 8, "difficulty": difficulty}), 0);
            assert!(rules::check(&board, &solution).unwrap().is_empty(), "{game:?} {difficulty}");
            assert!(is_unique(&board, &solution), "{game:?} {difficulty}");
            assert_eq!(grade.difficulty, Some(difficulty));
        }
    }
}

#[test]
fn every_wall_and_warp_matters() {
    for seed in 0..3 {
        let (board, solution, _) = level(Game::Walls, json!({}), seed);
        assert!(board.walls.len() >= 3);
        for wall in 0..board.walls.len() {
            let mut without = board.clone();
            without.walls.remove(wall);
            assert!(!is_unique(&without, &solution));
        }
        let (board, solution, _) = level(Game::Warps, json!({}), seed);
        let steps: Vec<_> = solution.paths.iter().flat_map(|path| path.windows(2)).collect();
        assert!(board.warps.len() >= 3);
        assert!(board.warps.iter().all(|warp| steps.iter().any(|step| warp.iter().all(|end| step.contains(end)))));
    }
}

#[test]
fn options_hold() {
    let options = json!({"holes": 3, "min_flows": 8, "max_flows": 9, "min_length": 5, "min_bridges": 3});
    let (board, solution, _) = level(Game::Bridges, json!({"options": options}), 0);
    assert_eq!(board.holes.len(), 3);
    assert!(board.bridges.len() >= 3);
    assert!((8..=9).contains(&solution.paths.len()));
    assert!(solution.paths.iter().all(|path| path.len() >= 5));
}

#[test]
fn weights_shape_the_level() {
    let corners = |weights: Value| -> usize {
        let paths = (0..4).flat_map(|seed| level(Game::Plain, json!({"weights": weights}), seed).1.paths);
        paths.map(|path| path.windows(3).filter(|run| run[0].0 != run[2].0 && run[0].1 != run[2].1).count()).sum()
    };
    assert!(2 * corners(json!({"corner": 10})) > 3 * corners(json!({"straight": 10})));
}

#[test]
fn jobs_beyond_the_generator_are_refused() {
    for job in [
        json!({"unique": false}),
        json!({"weights": {"corner": 0}}),
        json!({"options": {"max_flows": 2}}),
        json!({"options": {"min_flows": 25}}),
        json!({"options": {"holes": [[1, 0]]}}),
    ] {
        assert!(plan(Game::Plain, job.clone()).is_err(), "{job}");
    }
}
