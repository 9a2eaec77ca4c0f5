//! Checks a job for Field, Maze or Sokoban.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Game;
use super::depths::MAX_BOXES;
use crate::family::SizeRange;
use crate::level::{CellSets, Code, Difficulty, Error, Job, Result, Size, Tiles, within};
use crate::puzzles::playfield::rules::{BOX_ON_TARGET, DOOR, FLOOR, LEGEND, PLAYER, WALL};
use crate::puzzles::spacetime::{MIN_MOVES, most_moves};

const MAX_STEPS: usize = 128;
/// With no `steps`, a level may take this many moves more than it must, and at least `USUAL_MOVES`.
const SPARE_MOVES: usize = 12;
const USUAL_MOVES: usize = 24;

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = PlayfieldOptions)]
pub struct Options {
    /// The most frames, the board's included.
    #[schema(minimum = 4, maximum = 128)]
    steps: Option<usize>,
    /// The fewest moves that the shortest solution may have. It never has under 3.
    #[schema(minimum = 0, maximum = 127)]
    min_moves: Option<usize>,
    /// Sokoban only. Left out, 2, or 1 on a board under 25 cells.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 1, maximum = 3)]
    boxes: Option<usize>,
}

pub struct Plan {
    pub size: Size,
    /// Those of the shortest solution.
    pub moves: RangeInclusive<usize>,
    pub boxes: usize,
    pub has_walls: bool,
    pub difficulty: Option<Difficulty>,
    /// For each symbol, in a solved frame.
    pub weights: Vec<f64>,
    pub cells: CellSets,
}

impl Plan {
    pub fn new(game: &Game, job: &mut Job<Options>) -> Result<Self> {
        if job.unique.take() == Some(true) {
            return Err(Error::invalid(
                "unique",
                "a player can always waste moves, so no level is unique; leave it out",
            ));
        }
        let sizes = game.sizes();
        let size = job.size.get_or_insert(Size::square(sizes.default)).within("size", sizes.min..=sizes.max)?;
        SizeRange::check(|grade| game.reach(grade), job.difficulty, size, 0)?;
        let boxes = match (game.has_boxes, &mut job.options.boxes) {
            (true, boxes) => {
                within("options.boxes", *boxes.get_or_insert(if size.cells() < 25 { 1 } else { 2 }), 1..=MAX_BOXES)?
            }
            (false, None) => 0,
            (false, Some(_)) => {
                return Err(Error::invalid("options.boxes", "this game has no boxes; leave `boxes` out"));
            }
        };
        let moves = moves(game, job, size)?;
        let weights = weights(game, job, size, boxes)?;
        let named = game.tiles();
        let mut cells = named.resolve_cells(&mut job.cells, size)?;
        // A game's tiles are only some of the legend.
        for allowed in cells.values_mut() {
            let symbols = crate::wfc::bits::ones(allowed[0]).map(|tile| game.symbols()[tile]);
            allowed[0] = symbols.fold(0, |set, symbol| set | 1 << symbol);
        }
        Ok(Self { size, moves, boxes, has_walls: game.has_walls(), difficulty: job.difficulty, weights, cells })
    }
}

fn moves(game: &Game, job: &mut Job<Options>, size: Size) -> Result<RangeInclusive<usize>> {
    let Options { steps, min_moves, .. } = &mut job.options;
    let asked = within("options.min_moves", min_moves.unwrap_or(0), 0..=MAX_STEPS - 1)?.max(MIN_MOVES);
    let band = game.thresholds.band(job.difficulty);
    if asked > *band.end() {
        let detail = format!("this grade takes at most {} moves; lower `min_moves`, or raise the grade", band.end());
        return Err(Error::invalid("options.min_moves", detail));
    }
    *min_moves = Some(asked);
    let fewest = asked.max(*band.start());
    let usual = (fewest + SPARE_MOVES).max(USUAL_MOVES).min(*band.end()).min(MAX_STEPS - 1);
    let most = most_moves(within("options.steps", *steps.get_or_insert(usual + 1), 4..=MAX_STEPS)?, fewest)?;
    let longest = match (game.has_boxes, game.has_walls()) {
        (true, _) => MAX_STEPS,
        (false, true) => size.cells() * 3 / 4,
        (false, false) => size.width + size.height - 3,
    };
    if fewest > longest {
        let detail = format!("no {size} level takes over {longest} moves; lower `min_moves`, or raise `size`");
        return Err(Error::new(Code::Unsatisfiable, detail).at("options.min_moves"));
    }
    Ok(fewest..=most.min(*band.end()).min(longest))
}

fn weights(game: &Game, job: &mut Job<Options>, size: Size, boxes: usize) -> Result<Vec<f64>> {
    let scenery: Tiles = game.weighted();
    let given = scenery.resolve_weights(&mut job.weights)?;
    if given.contains(&0.0) {
        return Err(Error::invalid("weights", "a level has both walls and floor; give each a weight above 0"));
    }
    let mut weights = vec![0.0; LEGEND.len()];
    let [wall, floor] = given.try_into().unwrap_or([0.0, 1.0]);
    // Likely enough to be placed while there is still room, and so anywhere on the board.
    let piece = 3.0 * (wall + floor) / size.cells() as f64;
    for (symbol, weight) in
        [(WALL, wall), (FLOOR, floor), (PLAYER, piece), (DOOR, piece), (BOX_ON_TARGET, piece * boxes as f64)]
    {
        weights[usize::from(symbol)] = weight;
    }
    Ok(weights)
}
