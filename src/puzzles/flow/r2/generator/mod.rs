//! Makes a level of any Flow game, with one solution and the grade asked for.

mod fill;
mod first_fill;
mod ground;
mod level;
mod look;
mod shapes;
mod shortcut;
mod tally;
mod walk;

use self::fill::Fill;
use self::ground::Ground;
use self::level::Level;
use self::look::Look;
use self::shapes::ShapeWeights;
use self::shortcut::Shortcuts;
use self::tally::Pipes;
use super::grader;
use super::plan::Plan;
use crate::family::Grade;
use crate::level::{Difficulty, Result};
use crate::puzzles::flow::board::{Board, Solution};
use crate::puzzles::flow::graph_proof;
use crate::wfc::{Budget, Random};

pub fn generate(plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<(Board, Solution, Grade)> {
    let mut weights = ShapeWeights::new(plan);
    let mut crowding = 1.0;
    for round in 1_u64.. {
        budget.restart()?;
        if round % 16 == 0 {
            weights.fade();
        }
        let Some(ground) = Ground::draw(plan, random) else { continue };
        let look = Look::draw(plan, &weights, crowding, random);
        let Some(paths) = first_fill::paths(&ground, &weights, look.warps, random, budget)? else { continue };
        let mut fill =
            Fill::new(&ground, paths, Pipes::new(&ground, weights.shortfalls(), plan.min_length, look.shortest));
        let steps = (1.0 * (plan.open_cells() * plan.open_cells()) as f64) as usize;
        if !walk::anneal(&mut fill, &look, steps, random, budget)? {
            crowding *= 1.01;
            continue;
        }
        let mut shortcuts = Shortcuts::default();
        let mut groups = shortcuts.find(&fill, usize::MAX, budget)?;
        for _ in 0..(2.0 * plan.open_cells() as f64) as usize {
            let mut nodes: Vec<u16> = Vec::new();
            let mut allowed = groups.len();
            let mut moves = 1 + random.index(3);
            if groups.is_empty() {
                allowed = 2;
                let level = Level::new(&fill, &[])?;
                let hardest = plan.difficulty.unwrap_or(Difficulty::Expert);
                match grader::grade_up_to(&level.graph, &level.links, hardest, budget)? {
                    Some(grade)
                        if !grade.needs_search()
                            && plan.difficulty.is_none_or(|wanted| grade.difficulty == Some(wanted)) =>
                    {
                        let Some(rival) = graph_proof::other_joining(&level.graph, &level.links, budget)? else {
                            return Ok((level.board.clone(), level.solution(), grade));
                        };
                        nodes.extend(
                            (0..rival.len())
                                .filter(|&edge| level.links[edge] && !rival[edge])
                                .map(|edge| level.graph.edges[edge][0] as u16),
                        );
                    }
                    other => {
                        crowding *= if other.is_some() { 0.999 } else { 1.001 };
                        moves = 10;
                        nodes.extend(fill.paths.iter().flatten());
                    }
                }
            } else {
                nodes.extend(groups[random.index(groups.len())].iter().flat_map(|&flow| &fill.paths[flow]));
            }
            let mut next = fill.clone();
            if walk::stir(&mut next, &look, &nodes, moves, random, budget)? {
                let found = shortcuts.find(&next, allowed + 1, budget)?;
                if found.len() <= allowed {
                    (fill, groups) = (next, found);
                }
            }
        }
    }
    unreachable!()
}

/// A number from 0 up to 1.
fn fraction(random: &mut Random) -> f64 {
    (random.word() >> 11) as f64 / (1_u64 << 53) as f64
}
