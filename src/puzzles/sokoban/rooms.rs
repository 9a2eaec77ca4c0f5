//! Lays rooms by overlapping WFC, so that every 3x3 window of one stands in the ruleset's sample rooms.

use std::sync::Arc;

use super::grid::Grid;
use crate::level::{Point, Result, Size};
use crate::logic::cells::Cells;
use crate::logic::patch_search::Patch;
use crate::maps::overlapping::PatternOptions;
use crate::maps::shared::compiled::Compiled;
use crate::maps::shared::r1::Sample;
use crate::wfc::{Budget, Conflict, Outcome, Random, Search, Stop, Topology, Wave, Weights, bits};

const PATTERN_OPTIONS: PatternOptions = PatternOptions { n: 3, symmetry: 8, periodic_input: true };
/// The place of a window's middle cell. The wave has one window for each cell of the board.
const MIDDLE: usize = 4;
/// For each side, the places of a window that lie beyond its middle cell.
const BEYOND: [[usize; 3]; 4] = [[2, 5, 8], [0, 3, 6], [6, 7, 8], [0, 1, 2]];
const MAX_BACKTRACKS: u64 = 10;
/// How far a refilled patch may reach from its middle, and the side of the square of windows that overlap it.
const PATCH_REACH: usize = 1;
const PATCH_WINDOWS: usize = 2 * PATCH_REACH + 3;

/// The windows of the sample rooms.
pub struct RoomPatterns {
    compiled: Arc<Compiled>,
    /// For each place of a window, the patterns that have wall there.
    walls: Vec<Vec<u64>>,
    patch_topology: Topology,
}

impl RoomPatterns {
    /// The sample's first symbol is wall.
    pub fn learn(sample: &Sample) -> Result<Self> {
        let compiled = PATTERN_OPTIONS.compile(sample, "rooms", &mut Budget::unlimited())?;
        let walls = (0..compiled.views()).map(|place| compiled.showing(&[1], place)).collect();
        Ok(Self { compiled, walls, patch_topology: Topology::grid(&[PATCH_WINDOWS; 2], false) })
    }
}

pub struct RoomLayer<'a> {
    size: Size,
    whole: Search<'a>,
    /// A wave of only the windows round a patch, which is far quicker to pin than the whole board's.
    patch: Search<'a>,
    walls: &'a [Vec<u64>],
}

impl<'a> RoomLayer<'a> {
    /// `wall_weight` is that of a wall against a floor cell.
    pub fn new(patterns: &'a RoomPatterns, topology: &'a Topology, size: Size, wall_weight: f64) -> Self {
        let RoomPatterns { compiled, walls, patch_topology } = patterns;
        // The root keeps solid wall, which is most of a sample, from crowding out every other window.
        let weight = |(pattern, frequency): (usize, &f64)| {
            frequency.sqrt() * if bits::contains(&walls[MIDDLE], pattern) { wall_weight } else { 1.0 }
        };
        let weights: Vec<_> = compiled.frequencies.iter().enumerate().map(weight).collect();
        let mut whole = Search::new(&compiled.model, topology, Weights::new(&weights));
        for (cell, side) in size.rim() {
            BEYOND[side as usize].into_iter().for_each(|place| whole.allow(cell, &walls[place]));
        }
        Self { size, whole, patch: Search::new(&compiled.model, patch_topology, Weights::new(&weights)), walls }
    }

    /// The largest room of a fill that has all its floor in `area`.
    pub fn fill<const WORDS: usize>(
        &mut self,
        grid: &Grid<WORDS>,
        area: &Patch,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Cells<WORDS>, Stop> {
        let wall = &self.walls[MIDDLE];
        let pin = |wave: &mut Wave| area.outside(grid.size).try_for_each(|cell| wave.keep(cell, wall));
        if self.whole.attempt(pin, MAX_BACKTRACKS, random, budget)? != Outcome::Collapsed {
            return Ok(Cells::NONE);
        }
        let is_floor = |&(_, pattern): &(usize, usize)| !bits::contains(wall, pattern);
        let mut left: Cells<WORDS> =
            self.whole.each_pattern().enumerate().filter(is_floor).map(|(cell, _)| cell).collect();
        let mut largest = Cells::NONE;
        while let Some(first) = left.first() {
            let room = grid.flood(Cells::only(first), left);
            largest = if room.count() > largest.count() { room } else { largest };
            left = left - room;
        }
        Ok(largest)
    }

    /// `floor` with wall and floor swapped in the cell `flipped`, and the cells round it filled again to fit.
    pub fn refill<const WORDS: usize>(
        &mut self,
        mut floor: Cells<WORDS>,
        flipped: usize,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Cells<WORDS>>, Stop> {
        // Places are counted from the corner of the first window, which may lie off the board.
        const CENTRE: usize = PATCH_REACH + 2;
        let Self { size, walls, .. } = *self;
        let Point(left, top) = size.point(flipped);
        let cell_at = |x: usize, y: usize| {
            let point = Point((left + x).checked_sub(CENTRE)?, (top + y).checked_sub(CENTRE)?);
            size.contains(point).then(|| size.cell(point))
        };
        // Small patches keep most of what made the room deep.
        let mut span = || CENTRE - random.index(PATCH_REACH + 1)..=CENTRE + random.index(PATCH_REACH + 1);
        let across = span();
        let down = span();
        let is_wall = |x, y| match cell_at(x, y) {
            None => Some(true),
            Some(cell) if cell == flipped => Some(floor.has(cell)),
            Some(cell) => (!across.contains(&x) || !down.contains(&y)).then(|| !floor.has(cell)),
        };
        let pin = |wave: &mut Wave| {
            let mut allowed = Vec::new();
            for window in 0..PATCH_WINDOWS * PATCH_WINDOWS {
                wave.domain(window).clone_into(&mut allowed);
                for (place, walls) in walls.iter().enumerate() {
                    let Some(is_wall) = is_wall(window % PATCH_WINDOWS + place % 3, window / PATCH_WINDOWS + place / 3)
                    else {
                        continue;
                    };
                    allowed
                        .iter_mut()
                        .zip(walls)
                        .for_each(|(word, walls)| *word &= if is_wall { *walls } else { !walls });
                }
                wave.keep(window, &allowed)?;
            }
            Ok::<_, Conflict>(())
        };
        if self.patch.attempt(pin, MAX_BACKTRACKS, random, budget)? != Outcome::Collapsed {
            return Ok(None);
        }
        for (window, pattern) in self.patch.each_pattern().enumerate() {
            let Some(cell) = cell_at(window % PATCH_WINDOWS + 1, window / PATCH_WINDOWS + 1).map(Cells::only) else {
                continue;
            };
            floor = if bits::contains(&walls[MIDDLE], pattern) { floor - cell } else { floor | cell };
        }
        Ok(Some(floor))
    }
}
