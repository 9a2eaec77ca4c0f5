//! Runs WFC on one area of a world, under the job's weights and local constraints.

use super::FIELD;
use super::region::{Area, Region};
use crate::level::{Error, Grid, Layout, Result, Size, Stagger};
use crate::maps::constraints::{MapConstraints, Problem};
use crate::maps::shared::MapPlan;
use crate::maps::shared::compiled::Compiled;
use crate::wfc::{Budget, Conflict, Outcome, Random, Wave};

/// Keeps the wave of the largest usual block within that of the largest lone map.
const MAX_PATTERNS_TIMES_LAYERS: usize = 8_000;
/// A search gives up after one backtrack for this many cells, which bounds a chunk's time.
const CELLS_PER_BACKTRACK: usize = 2;
const MIN_BACKTRACK_LIMIT: usize = 32;
/// Most rules fill a background with no backtrack at all. Those that need many are quicker to fill block by block.
const MAX_BACKTRACK_LIMIT: usize = 1_000;

/// An area with every cell decided, or why there is none.
pub type Filling = Result<Region, Outcome>;

pub struct Filler<'a> {
    compiled: &'a Compiled,
    grid: Grid,
    /// Only those that hold alike everywhere.
    constraints: MapConstraints,
    /// For each layer, the tiles that it is kept to, if any.
    layer_pins: Vec<Option<Vec<u64>>>,
}

impl<'a> Filler<'a> {
    /// The plan's only pins are those of whole layers of cubes.
    pub fn new(compiled: &'a Compiled, plan: &MapPlan) -> Result<Self> {
        let MapPlan { layout, constraints, .. } = plan;
        let patterns = compiled.model.patterns();
        if patterns * layout.depth > MAX_PATTERNS_TIMES_LAYERS {
            let most = MAX_PATTERNS_TIMES_LAYERS / layout.depth;
            let detail = format!(
                "the rules have {patterns} patterns, and a world of this depth takes {most}; \
                 make the rules simpler, or leave `chunk` out"
            );
            return Err(Error::invalid(FIELD, detail));
        }
        Ok(Self {
            compiled,
            grid: layout.grid,
            constraints: local(constraints),
            layer_pins: (0..layout.depth).map(|z| constraints.pins.get(&(z * layout.size.cells())).cloned()).collect(),
        })
    }

    /// The same rules, with every tile that may occur as likely as any other.
    pub fn with_equal_weights(&self) -> Self {
        let mut constraints = local(&self.constraints);
        constraints.weights.iter_mut().for_each(|weight| *weight = f64::from(*weight > 0.0));
        Self { constraints, layer_pins: self.layer_pins.clone(), ..*self }
    }

    /// Spells out all that a filling depends on.
    pub fn cache_key(&self) -> Vec<u8> {
        let MapConstraints { weights, heuristic, max_runs, separations, .. } = &self.constraints;
        let mut key = format!("{:?}", (self.grid, heuristic, max_runs, separations, &self.layer_pins)).into_bytes();
        key.extend(self.compiled.model.fingerprint().as_bytes());
        key.extend(weights.iter().chain(&self.compiled.frequencies).flat_map(|weight| weight.to_le_bytes()));
        key.extend(self.compiled.symbols.iter().flat_map(|symbol| symbol.to_le_bytes()));
        key
    }

    /// How many patterns the wave starts with in one column and row, through all layers.
    pub fn patterns_per_place(&self) -> usize {
        self.compiled.model.patterns() * self.layer_pins.len()
    }

    /// The thickness of a block's rim: as far as any rule reaches.
    pub fn rim(&self) -> usize {
        let runs = self.constraints.max_runs.iter().map(|&(_, longest)| longest);
        runs.fold(self.least_period() - 1, usize::max).max(1)
    }

    /// In a map that repeats sooner, a tile could stand too near its own copy.
    pub fn least_period(&self) -> usize {
        self.constraints.separations.iter().map(|&(_, distance)| distance).fold(1, usize::max)
    }

    /// The least move along each axis that keeps the grid's stagger.
    pub fn steps(&self) -> [usize; 2] {
        match self.grid.stagger() {
            None => [1, 1],
            Some(Stagger { columns: true, .. }) => [2, 1],
            Some(Stagger { columns: false, .. }) => [1, 2],
        }
    }

    /// A map that wraps round.
    pub fn fill_torus(&self, size: Size, random: &mut Random, budget: &mut Budget) -> Result<Filling> {
        let area = Area::at_origin(size);
        self.fill(area, Layout { size, periodic: true, ..self.layout(area) }, |_| None, random, budget)
    }

    /// A map with open edges, in which some cells are `given` their patterns.
    pub fn fill_around(
        &self,
        area: Area,
        given: impl Fn(usize) -> Option<u16>,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Filling> {
        self.fill(area, self.layout(area), given, random, budget)
    }

    /// The block with a new inside, or as it was if the search gives up.
    pub fn refill(&self, block: Region, random: &mut Random, budget: &mut Budget) -> Result<Region> {
        let rim = self.rim();
        let given = |cell| block.area.is_in_rim(cell, rim).then(|| block.patterns[cell]);
        Ok(self.fill_around(block.area, given, random, budget)?.unwrap_or(block))
    }

    /// Verifies a finished region, independently of the searches that made it.
    pub fn check(&self, region: &Region) -> Result<()> {
        let patterns: Vec<_> = region.patterns.iter().map(|&pattern| usize::from(pattern)).collect();
        Problem::new(self.compiled, &self.constraints, self.layout(region.area))?.check(&patterns)
    }

    fn fill(
        &self,
        area: Area,
        layout: Layout,
        given: impl Fn(usize) -> Option<u16>,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Filling> {
        let pin = |wave: &mut Wave| -> Result<(), Conflict> {
            for cell in 0..wave.cells() {
                match (given(cell), &self.layer_pins[cell / area.size.cells()]) {
                    (Some(pattern), _) => wave.assign(cell, pattern.into())?,
                    (None, Some(tiles)) => wave.keep(cell, tiles)?,
                    (None, None) => {}
                }
            }
            Ok(())
        };
        let backtrack_limit =
            (layout.cells() / CELLS_PER_BACKTRACK).clamp(MIN_BACKTRACK_LIMIT, MAX_BACKTRACK_LIMIT) as u64;
        let problem = Problem::new(self.compiled, &self.constraints, layout)?;
        let found = problem.attempt(pin, backtrack_limit, random, budget)?;
        Ok(found.map(|patterns| Region { area, patterns: patterns.iter().map(|&pattern| pattern as u16).collect() }))
    }

    /// The map with open edges whose wave is `area`. One that starts on an odd line has the other stagger.
    fn layout(&self, area: Area) -> Layout {
        let from_origin = |stagger: Stagger| {
            let first_line = area.origin[usize::from(!stagger.columns)];
            Stagger { even: stagger.shifts(first_line), ..stagger }
        };
        let grid = match self.grid {
            Grid::Hex(stagger) => Grid::Hex(from_origin(stagger)),
            Grid::Diamond(stagger) => Grid::Diamond(from_origin(stagger)),
            Grid::Square | Grid::Cube => self.grid,
        };
        let overhang = if grid == Grid::Square { self.compiled.side - 1 } else { 0 };
        let size = Size { width: area.size.width + overhang, height: area.size.height + overhang };
        Layout { depth: self.layer_pins.len(), ..Layout::flat(grid, size) }
    }
}

fn local(constraints: &MapConstraints) -> MapConstraints {
    MapConstraints {
        weights: constraints.weights.clone(),
        heuristic: constraints.heuristic,
        max_runs: constraints.max_runs.clone(),
        separations: constraints.separations.clone(),
        ..MapConstraints::default()
    }
}
