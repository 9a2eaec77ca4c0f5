//! The search for a level: change the room or a target, measure the best start, and keep what comes nearer the aim.

use super::aim::Aim;
use super::analysis::{Analysis, analyse};
use super::grid::Grid;
use super::plan::Plan;
use super::pulls::{Layout, PullSearch, Start};
use super::rooms::{RoomLayer, RoomPatterns};
use super::trim::{centred, without_idle_floor};
use crate::family::ScoreBands;
use crate::level::{Error, Result};
use crate::logic::cells::Cells;
use crate::logic::patch_search::{Patch, PatchSearch};
use crate::puzzles::playfield::rules::{Position, Room};
use crate::wfc::{Budget, Random, Topology};

/// Changes with no gain, before a room is given up.
const PATIENCE: usize = 150;
/// How much more than the least so far a change may cost, and be kept one time in three.
const SETBACK: usize = 6;
/// Of one search of pulls. A room that has more is measured only that far, which favours tight rooms.
const MAX_POSITIONS: usize = 5000;
const CHANGE_TRIES: usize = 10;
/// Levels of the wrong grade to take from one room.
const MAX_MISSES: usize = 6;

/// Even an easy level is failed by most careless tries. One with a single box has only its pushes away from the target.
const MIN_SCORE: f64 = 1.5;

pub struct Level {
    pub room: Room,
    pub start: Position,
    pub analysis: Analysis,
}

struct Generator<'a, const WORDS: usize> {
    plan: &'a Plan,
    bands: ScoreBands,
    grid: Grid<WORDS>,
    rooms: RoomLayer<'a>,
    pulls: PullSearch<WORDS>,
    random: &'a mut Random,
    budget: &'a mut Budget,
}

/// A layout, its best start, and how far the two are from the aim.
#[derive(Clone, Copy)]
struct Candidate<const WORDS: usize> {
    layout: Layout<WORDS>,
    start: Start<WORDS>,
    cost: usize,
}

pub fn generate<const WORDS: usize>(
    patterns: &RoomPatterns,
    bands: ScoreBands,
    plan: &Plan,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Level> {
    let topology = Topology::grid(&[plan.size.width, plan.size.height], false);
    let rooms = RoomLayer::new(patterns, &topology, plan.size, plan.wall_weight.clamp(0.25, 4.0));
    let mut generator = Generator::<WORDS> {
        plan,
        bands,
        grid: Grid::new(plan.size),
        rooms,
        pulls: PullSearch::default(),
        random,
        budget,
    };
    for failures in 0.. {
        let aim = Aim::new(plan, failures, generator.random);
        if let Some(level) = generator.try_room(aim)? {
            return Ok(level);
        }
        generator.budget.restart()?;
    }
    unreachable!("the budget ends the loop")
}

impl<const WORDS: usize> Generator<'_, WORDS> {
    /// Deepens one room until it meets the aim. If the score then misses the grade, the aim is moved towards it.
    fn try_room(&mut self, mut aim: Aim) -> Result<Option<Level>> {
        let mut layout = self.first_layout(&aim)?;
        for _ in 0..MAX_MISSES {
            let Some(candidate) = self.deepen(layout, &aim)? else { break };
            let level = self.finish(candidate)?;
            let difficulty = self.bands.difficulty(level.analysis.score);
            let is_trivial = aim.boxes > 1 && level.analysis.score < MIN_SCORE;
            let step = 1 + aim.pushes / 8;
            if difficulty > aim.difficulty {
                aim.pushes = aim.pushes.saturating_sub(step).max(aim.boxes + 2);
            } else if difficulty < aim.difficulty || is_trivial || level.analysis.moves.len() < self.plan.min_moves {
                aim.pushes += step;
            } else if level.analysis.is_shortest {
                return Ok(Some(level));
            }
            layout = candidate.layout;
            self.budget.restart()?;
        }
        Ok(None)
    }

    fn first_layout(&mut self, aim: &Aim) -> Result<Layout<WORDS>> {
        let size = self.plan.size;
        loop {
            let width = ((aim.area * size.width / size.height).isqrt() + self.random.index(3)).clamp(3, size.width);
            let height = (aim.area / width + self.random.index(2)).clamp(3, size.height);
            let span = |length: usize, side: usize| (side - length) / 2..=(side + length) / 2 - 1;
            let area = Patch { across: span(width, size.width), down: span(height, size.height) };
            let floor = self.rooms.fill(&self.grid, &area, self.random, self.budget)?;
            if floor.count() >= (aim.floor * 3 / 5).max(aim.boxes + 3) {
                let mut layout = Layout { floor, targets: Cells::NONE };
                self.add_targets(&mut layout, aim);
                return Ok(layout);
            }
            self.budget.restart()?;
        }
    }

    fn any_of(&mut self, cells: Cells<WORDS>) -> Option<usize> {
        cells.bits().nth(self.random.index(cells.count()))
    }

    /// Adds targets until there is one for each box.
    fn add_targets(&mut self, layout: &mut Layout<WORDS>, aim: &Aim) {
        while layout.targets.count() < aim.boxes {
            let free = layout.floor - layout.targets;
            let beside = free & self.grid.beside(layout.targets);
            let stays_near = aim.has_targets_together && !beside.is_empty() && self.random.index(8) > 0;
            let cell = self.any_of(if stays_near { beside } else { free }).expect("a room has more cells than boxes");
            layout.targets |= Cells::only(cell);
        }
    }

    /// A candidate that meets the aim, or `None` if the search is stuck short of it.
    fn deepen(&mut self, layout: Layout<WORDS>, aim: &Aim) -> Result<Option<Candidate<WORDS>>> {
        let first = self.measure(layout, aim)?;
        let mut search = PatchSearch::starting_from(first, first.cost, PATIENCE);
        while let Some(&kept) = search.next_try() {
            if kept.cost == 0 {
                return Ok(Some(kept));
            }
            let changed = self.change(kept.layout, aim)?;
            // The look is far quicker to judge than the depth.
            let Some(changed) = changed.filter(|&changed| aim.flaws(&self.grid, changed) <= kept.cost + SETBACK) else {
                continue;
            };
            let candidate = self.measure(changed, aim)?;
            let takes_setback = |least| candidate.cost <= least + SETBACK && self.random.index(3) == 0;
            search.offer_with_setbacks(candidate, candidate.cost, takes_setback);
        }
        Ok(None)
    }

    /// Another layout near this one. Most refills fail or change nothing that counts, so it takes a few tries.
    fn change(&mut self, layout: Layout<WORDS>, aim: &Aim) -> Result<Option<Layout<WORDS>>> {
        for _ in 0..CHANGE_TRIES {
            self.budget.backtrack()?;
            if let Some(changed) = self.try_change(layout, aim)?.filter(|&changed| changed != layout) {
                return Ok(Some(changed));
            }
        }
        Ok(None)
    }

    /// The layout with a target moved, or a patch of its room refilled.
    fn try_change(&mut self, mut layout: Layout<WORDS>, aim: &Aim) -> Result<Option<Layout<WORDS>>> {
        if self.random.index(5) == 0 {
            let moved = self.any_of(layout.targets).expect("there is a target");
            layout.targets = layout.targets - Cells::only(moved);
        } else {
            let flipped = self.any_of(self.grid.beside(layout.floor)).expect("there is floor");
            let floor = self.rooms.refill(layout.floor, flipped, self.random, self.budget)?;
            let Some(floor) = floor.filter(|&floor| floor.count() > aim.boxes + 2 && self.grid.is_joined(floor)) else {
                return Ok(None);
            };
            layout = Layout { floor, targets: layout.targets & floor };
        }
        self.add_targets(&mut layout, aim);
        Ok(Some(layout))
    }

    fn measure(&mut self, layout: Layout<WORDS>, aim: &Aim) -> Result<Candidate<WORDS>> {
        let grid = &self.grid;
        let starts = self.pulls.run(grid, layout, aim.pushes + 1 + aim.pushes / 5, MAX_POSITIONS, self.budget)?;
        // Floor far from every push is likely to be idle.
        let idle =
            |start: &Start<WORDS>| (layout.floor - grid.beside(start.touched)).count().saturating_sub(aim.floor / 8);
        let deepest = starts[starts.len() - 1].pushes;
        let deep = starts.iter().rev().take_while(|start| 3 * start.pushes >= 2 * deepest);
        let costs = deep.map(|start| (aim.shortfall(layout, start) + 2 * idle(start), start));
        let (cost, &start) = costs.min_by_key(|&(cost, _)| cost).expect("the deepest is among them");
        Ok(Candidate { layout, start, cost: cost + aim.flaws(grid, layout) })
    }

    /// Places the player, walls off the floor that the solution leaves idle, and scores the result.
    fn finish(&mut self, Candidate { layout, start, .. }: Candidate<WORDS>) -> Result<Level> {
        let off_targets = start.region - layout.targets;
        let player = self.any_of(if off_targets.is_empty() { start.region } else { off_targets });
        let position = Position { player: player.expect("a region has a cell"), boxes: start.boxes.bits().collect() };
        let layout = without_idle_floor(&self.grid, layout, &position, self.budget)?;
        let (room, start) = centred(self.plan.size, layout, &position);
        let analysis =
            analyse(&room, &start, self.budget)?.ok_or_else(|| Error::internal("a pulled level has no solution"))?;
        Ok(Level { room, start, analysis })
    }
}
