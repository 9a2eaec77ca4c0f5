//! `tiled`: a map of whole tiles, each beside tiles that its tile set allows.
//!
//! A tile set comes as sockets, listed pairs, an example grid (`tileset`) or Gumin's XML (`gumin`). Each form is
//! reduced to variants (a tile, rotated or mirrored) and the pairs of them that may be adjacent along each axis. WFC
//! then puts one variant in each cell.

mod gumin;
pub mod tileset;

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::json;

use self::tileset::{TileSet, TileSetSource};
use super::pictures::{Pictures, Target};
use crate::family::{Description, Generated, MapFamily, NoSolution, Sizes};
use crate::formats::{Art, TileMap};
use crate::level::{Grid, Job, Result, Size};
use crate::maps::shared::board::{Board, Stats, describe};
use crate::maps::shared::compiled::Compiled;
use crate::maps::shared::r1::collapse::{MapConstraints, Problem};
use crate::maps::shared::r1::options::{job_constraints, map_options};
use crate::wfc::{Budget, Random};

pub(super) const SIZES: Sizes = Sizes { min: 1, max: 256, default: 24, square: false };

const MAX_PICTURE_SIDE: usize = 64;

pub struct Tiled;

map_options! {
    #[schema(as = TiledOptions)]
    pub struct Options {
        tileset: TileSetSource = TileSetSource::Text("roads".to_owned()),
        /// One of the subsets of a tile set in XML.
        #[serde(skip_serializing_if = "Option::is_none")]
        subset: Option<String> = None,
        /// Square PNGs of one size in base64, for PNG output: by a tile's name, or a variant's.
        pictures: BTreeMap<String, String> = BTreeMap::new(),
        /// Whether the map wraps round.
        periodic: bool = false,
    }
    with border
}

pub struct Plan {
    size: Size,
    periodic: bool,
    set: Arc<TileSet>,
    constraints: MapConstraints,
}

impl Options {
    fn read_pictures<'a>(&self, set: &'a TileSet, budget: &mut Budget) -> Result<Pictures<'a>> {
        let target = Target {
            grid: Grid::Square,
            tiles: &set.tiles,
            transforms: &set.transforms,
            has_subset: self.subset.is_some(),
            longest_side: MAX_PICTURE_SIDE,
        };
        Pictures::read(&self.pictures, target, budget)
    }
}

impl MapFamily for Tiled {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Stats = Stats;

    fn describe(&self) -> Description {
        let example = json!({"ruleset": "tiled", "size": 16, "seed": 42, "options": {"tileset": "roads", "border": {"all": ["grass"]}}});
        describe("tiled", "Tiled", "Each tile stands beside tiles that its tile set allows.", SIZES, example)
    }

    fn plan(&self, job: &mut Job<Options>, budget: &mut Budget) -> Result<Plan> {
        let size = job.size.get_or_insert(Size::square(SIZES.default)).within("size", SIZES.min..=SIZES.max)?;
        let set = job.options.tileset.resolve(job.options.subset.as_deref(), budget)?;
        let mut constraints = job_constraints(job, &set.tiles, size, false)?;
        job.options.read_pictures(&set, budget)?;
        job.options.constraints().add_to(&mut constraints, &set.tiles, size)?;
        Ok(Plan { size, periodic: job.options.periodic, set, constraints })
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        let legend: Vec<_> = plan.set.tiles.0.iter().map(|tile| tile.name.clone()).collect();
        let compiled = Compiled::of_tiles(legend.len(), 2, &plan.set.pairs)?;
        let symbols =
            Problem::on_grid(&compiled, &plan.constraints, plan.size, plan.periodic)?.solve(&legend, random, budget)?;
        let stats = Stats::of(&symbols, legend.len(), legend.len());
        Ok(Generated { board: Board::new(plan.size, legend, &symbols), solution: NoSolution {}, stats })
    }

    fn tile_map(&self, board: &Board) -> TileMap {
        board.tile_map()
    }

    fn art(&self, mut options: Options, _: &Board, budget: &mut Budget) -> Result<Art> {
        let set = options.tileset.resolve(options.subset.as_deref(), budget)?;
        options.read_pictures(&set, budget)?.laid_over(Art::default(), budget)
    }
}
