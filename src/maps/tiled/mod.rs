//! `tiled`: a map of whole tiles, each beside tiles that its tile set allows.
//!
//! Each form of tile set is reduced to variants (a tile, rotated or mirrored) and the pairs of them that may be
//! adjacent along each axis of the grid. WFC then puts one variant in each square, hex or cube.

mod pictures;
pub mod r1;
pub mod tileset;

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use self::pictures::{MAX_PICTURE_SIDE, Pictures, Target};
use self::tileset::{TileSet, TileSetSource};
use super::constraints::map_options;
use super::sample::fixed;
use super::shared::MapPlan;
use super::shared::board::{Board, Stats};
use crate::family::{Description, Generated, MapFamily, NoSolution};
use crate::formats::{Art, TileMap};
use crate::level::{Error, Format, Grid, Job, Layout, Result, Size};
use crate::wfc::{Budget, Random};

const DEFAULT_GROUND: Size = Size::square(12);
const DEFAULT_DEPTH: usize = 6;
const MAX_DEPTH: usize = 64;
const MAX_CUBES: usize = 64 * 64 * 64;

pub struct Tiled;

/// The shape of the cells. Hexes are pointed at the top, and odd rows stand half a cell to the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = MapGrid)]
enum GridOption {
    Square,
    Hex,
}

map_options! {
    #[schema(as = TiledOptions)]
    pub struct Options {
        /// Left out: `roads` for squares, `isles` for hexes, and `town` for cubes.
        tileset: Option<TileSetSource> = None,
        /// One of the subsets of a tile set in Gumin's XML, or one of the terrain sets of a Tiled file.
        #[serde(skip_serializing_if = "Option::is_none")]
        subset: Option<String> = None,
        /// Left out: squares, unless the tile set is a Tiled file or a built-in one that has another grid.
        #[serde(skip_serializing_if = "Option::is_none")]
        grid: Option<GridOption> = None,
        /// PNGs of one size in base64, by a tile's name or a variant's. Only a hex's need not be square. A cube's covers
        /// each face, or is a MagicaVoxel model in place of a PNG.
        pictures: BTreeMap<String, String> = BTreeMap::new(),
        /// Whether rows and columns wrap round.
        periodic: bool = false,
    }
}

pub struct Plan {
    map: MapPlan,
    set: Arc<TileSet>,
}

impl Options {
    /// Reads the tile set, and leaves it and `grid` canonical.
    fn read_tileset(&mut self, has_depth: bool, budget: &mut Budget) -> Result<Arc<TileSet>> {
        let grid = match (self.grid, has_depth) {
            (Some(GridOption::Hex), true) => {
                return Err(Error::invalid(
                    "options.grid",
                    "only squares stack in layers; leave out `grid`, or give `size` two sides",
                ));
            }
            (Some(GridOption::Hex), false) => Grid::HEX,
            (_, true) => Grid::Cube,
            (_, false) => Grid::Square,
        };
        let source = self.tileset.get_or_insert_with(|| TileSetSource::default_for(grid));
        let set = source.resolve(grid, self.subset.as_deref(), self.chunk.is_some(), budget)?;
        let cells = set.grid.cells_name();
        let is_hex = matches!(set.grid, Grid::Hex(_));
        if self.grid.is_some_and(|grid| (grid == GridOption::Hex) != is_hex) {
            return Err(Error::invalid("options.grid", format!("the tile set is one of {cells}; leave `grid` out")));
        }
        if has_depth && set.grid != Grid::Cube {
            return Err(Error::invalid("size", format!("the tile set is one of {cells}; give `size` two sides")));
        }
        self.grid = is_hex.then_some(GridOption::Hex);
        Ok(set)
    }

    fn read_pictures<'a>(&self, set: &'a TileSet, budget: &mut Budget) -> Result<Pictures<'a>> {
        let target = Target {
            grid: set.grid,
            tiles: &set.symbols.tiles,
            transforms: &set.transforms,
            has_subset: self.subset.is_some(),
            longest_side: MAX_PICTURE_SIDE,
        };
        Pictures::read(&self.pictures, target, budget)
    }
}

/// Checks the job's size, and fills it in.
fn layout_of(job: &mut Job<Options>, grid: Grid) -> Result<Layout> {
    if grid == Grid::Cube && job.size.is_none() {
        job.size = Some(DEFAULT_GROUND);
        job.depth = Some(DEFAULT_DEPTH);
    }
    let sizes = r1::SIZES;
    let size = job.size.get_or_insert(Size::square(sizes.default)).within("size", sizes.min..=sizes.max)?;
    if grid == Grid::Cube && job.depth.is_none() {
        return Err(Error::invalid(
            "size",
            format!("the tile set is one of cubes; give `size` three sides, such as \"{size}x6\""),
        ));
    }
    let depth = job.depth.unwrap_or(1);
    if !(1..=MAX_DEPTH).contains(&depth) || size.cells() * depth > MAX_CUBES {
        let detail =
            format!("`size` is {size}x{depth}; give it 1 to {MAX_DEPTH} layers, and at most {MAX_CUBES} cells");
        return Err(Error::invalid("size", detail));
    }
    Ok(Layout { grid, size, depth, periodic: job.options.periodic })
}

impl MapFamily for Tiled {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Stats = Stats;

    const HAS_DEPTH: bool = true;

    fn describe(&self) -> Description {
        let mut description = r1::Tiled.describe();
        description.formats.push(Format::Vox);
        description
    }

    fn plan(&self, job: &mut Job<Options>, budget: &mut Budget) -> Result<Plan> {
        let set = job.options.read_tileset(job.depth.is_some(), budget)?;
        fixed::fill_in_size(job, &set.symbols, set.grid, budget)?;
        let layout = layout_of(job, set.grid)?;
        job.options.read_pictures(&set, budget)?;
        let mut map = MapPlan::new(job, layout, Arc::clone(&set.symbols), budget)?;
        set.pin_boundary(&mut map);
        Ok(Plan { map, set })
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        let (board, stats) = plan.map.generate(&plan.set.compiled, random, budget)?;
        Ok(Generated { board, solution: NoSolution {}, stats })
    }

    fn tile_map(&self, board: &Board) -> TileMap {
        board.tile_map()
    }

    fn art(&self, mut options: Options, board: &Board, budget: &mut Budget) -> Result<Art> {
        let set = options.read_tileset(!board.layers.is_empty(), budget)?;
        options.read_pictures(&set, budget)?.laid_over(pictures::own_art(&set), budget)
    }
}
