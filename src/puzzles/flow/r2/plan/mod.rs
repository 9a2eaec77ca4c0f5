//! Checks a Flow job.

mod limits;

use std::ops::RangeInclusive;

use serde::Deserialize;

use self::limits::{check_holes, check_size};
pub use self::limits::{oblongs, sizes_for};
use crate::level::{Difficulty, Error, Holes, Job, Result, Size, Tiles, within};
use crate::puzzles::flow::grid::Grid;
use crate::puzzles::flow::options::Options;

pub const DEFAULT_SIDE: usize = 9;
const LARGE_CELLS: usize = 260;
const SHORTEST_FLOW: usize = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Game {
    #[default]
    Plain,
    Bridges,
    Walls,
    Warps,
    Hex,
}

impl Game {
    pub fn grid(self) -> Grid {
        if self == Self::Hex { Grid::Hex } else { Grid::Square }
    }
}

/// What a ruleset file says.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub game: Game,
    /// A shape of pipe takes the weight of the tile with its name, such as `corner-left-up`, or else of the tile that
    /// is named `end`, `corner` or `straight`. Bridges take that of `bridge`.
    pub tiles: Tiles,
}

/// A checked Flow job, with its defaults filled in.
pub struct Plan {
    pub game: Game,
    pub size: Size,
    /// The ruleset's tiles, with the job's weights.
    pub tiles: Tiles,
    pub holes: Holes,
    pub flows: RangeInclusive<usize>,
    pub min_length: usize,
    pub min_bridges: usize,
    pub difficulty: Option<Difficulty>,
}

impl Plan {
    pub fn new(rules: &Rules, job: &mut Job<Options>) -> Result<Self> {
        let game = rules.game;
        if !job.resolve_unique()? {
            return Err(Error::invalid("unique", "these levels always have one solution; leave out `unique`"));
        }
        if !job.cells.is_empty() {
            return Err(Error::invalid("cells", "these levels take no rules for cells; leave out `cells`"));
        }
        let difficulty = job.difficulty;
        let reach = sizes_for(game, None);
        let size =
            job.size.get_or_insert(Size::square(DEFAULT_SIDE)).within("size", reach.min_side..=reach.max_side)?;
        let mut tiles = rules.tiles.clone();
        for (tile, weight) in tiles.0.iter_mut().zip(rules.tiles.resolve_weights(&mut job.weights)?) {
            tile.weight = weight;
        }
        if let Some((name, _)) = job.weights.iter().find(|(_, weight)| weight.0 == 0.0) {
            let detail = "these levels cannot keep a tile out; give it a weight above 0";
            return Err(Error::invalid(format!("weights.{name}"), detail));
        }
        let options = &mut job.options;
        options.holes.resolve(size, &Default::default())?;
        check_size(game, difficulty, size, options.holes.count())?;
        check_holes(game, difficulty, &options.holes, size)?;
        let min_length = *options.min_length.get_or_insert(SHORTEST_FLOW);
        within("options.min_length", min_length, SHORTEST_FLOW..=(size.cells().isqrt() * 2 / 3).clamp(4, 7))?;
        let min_bridges = min_bridges(game, options, size)?;
        let holes = options.holes.clone();
        let plan = Self { game, size, tiles, holes, flows: 1..=size.cells(), min_length, min_bridges, difficulty };
        Ok(Self { flows: plan.flow_bounds(options)?, ..plan })
    }

    /// Bounds that lie far from the usual number leave too few levels of the grade.
    fn flow_bounds(&self, options: &Options) -> Result<RangeInclusive<usize>> {
        let usual = self.usual_flows();
        let (fewest, most) = match self.difficulty {
            _ if self.is_large() => (1.6, 1.2),
            None => (0.75, 1.6),
            Some(Difficulty::Easy) => (0.9, 1.6),
            Some(Difficulty::Medium) => (0.8, 1.3),
            Some(Difficulty::Hard | Difficulty::Expert) => (0.95, 1.25),
        };
        let cells = self.size.cells();
        let max =
            within("options.max_flows", options.max_flows.unwrap_or(cells), (fewest * usual).round() as usize..=cells)?;
        let most = ((most * usual) as usize).min(self.most_flows_that_fit());
        Ok(within("options.min_flows", options.min_flows.unwrap_or(1), 1..=most.min(max))?..=max)
    }

    pub fn most_flows_that_fit(&self) -> usize {
        2 * self.open_cells() / (2 * self.min_length + 3)
    }

    pub fn open_cells(&self) -> usize {
        self.size.cells() - self.holes.count()
    }

    /// Whether the time that a proof takes is what limits the level.
    pub fn is_large(&self) -> bool {
        self.open_cells() > LARGE_CELLS
    }

    /// The number of flows that suits the grade. It follows the side until flows would grow too long to be unique.
    pub fn usual_flows(&self) -> f64 {
        let (per_side, longest_mean) = match self.difficulty {
            Some(Difficulty::Easy) => (1.02, 9.8),
            None | Some(Difficulty::Medium) => (0.98, 13.0),
            Some(Difficulty::Hard) => (0.7, 19.0),
            Some(Difficulty::Expert) => (0.7, 20.0),
        };
        let cells = self.open_cells() as f64;
        let by_game = match self.game {
            Game::Plain | Game::Bridges | Game::Walls => 1.0,
            Game::Warps | Game::Hex => 1.2,
        };
        // Hexes have more neighbours, so a long path can hardly keep from touching itself.
        let longest_mean = if self.game == Game::Hex { f64::min(longest_mean, 12.0) } else { longest_mean };
        // The largest boards are proved in time only if their flows are short.
        by_game * (per_side * cells.sqrt()).max(cells / longest_mean).max((cells - 260.0) / 7.0)
    }

    /// The weight of the tile with this name, if there is one.
    pub fn weight(&self, name: &str) -> Option<f64> {
        self.tiles.0.iter().find(|tile| tile.name == name).map(|tile| tile.weight)
    }
}

fn min_bridges(game: Game, options: &mut Options, size: Size) -> Result<usize> {
    if game == Game::Bridges {
        return within("options.min_bridges", *options.min_bridges.get_or_insert(1), 0..=size.cells() / 16);
    }
    if options.min_bridges.take().unwrap_or(0) > 0 {
        return Err(Error::invalid("options.min_bridges", "this ruleset has no bridge tile; use `flow-bridges`"));
    }
    Ok(0)
}
