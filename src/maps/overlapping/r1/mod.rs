//! `overlapping`: a map in which every n×n window occurs somewhere in a sample.
//!
//! The sample's windows, rotated and mirrored, are the patterns, each weighted by how often it occurs. Two patterns may
//! be adjacent if they agree where they overlap. WFC puts a pattern at each position, and the map is read off them.

use serde_json::json;

use super::PatternOptions;
use crate::family::{Description, Generated, MapFamily, NoSolution, Sizes};
use crate::formats::TileMap;
use crate::level::{Job, Result, Size, within};
use crate::maps::shared::board::{Board, Stats, describe};
use crate::maps::shared::r1::collapse::{MapConstraints, Problem};
use crate::maps::shared::r1::options::{job_constraints, map_options};
use crate::maps::shared::r1::sample::{MAX_SIDE, Sample, SampleSource};
use crate::wfc::{Budget, Random};

pub(super) const SIZES: Sizes = Sizes { min: 2, max: 256, default: 48, square: false };
const SAMPLE: &str = "options.sample";

pub struct Overlapping;

map_options! {
    #[schema(as = OverlappingOptions)]
    pub struct Options {
        sample: SampleSource = SampleSource::Name("village".to_owned()),
        /// The side of a pattern.
        #[schema(minimum = 2, maximum = 5)]
        n: usize = 3,
        /// How many mirrors and turns of each window are learnt.
        #[schema(minimum = 1, maximum = 8)]
        symmetry: usize = 8,
        /// Whether the sample wraps round.
        periodic_input: bool = true,
        /// Whether the map wraps round.
        periodic: bool = false,
        /// Whether the sample's last pattern fills the bottom row, and stands nowhere else.
        ground: bool = false,
    }
    with border
}

pub struct Plan {
    size: Size,
    periodic: bool,
    sample: Sample,
    pattern_options: PatternOptions,
    constraints: MapConstraints,
}

impl MapFamily for Overlapping {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Stats = Stats;

    fn describe(&self) -> Description {
        let example = json!({"ruleset": "overlapping", "size": 32, "seed": 42, "options": {"sample": ["....", ".###", ".#,#", ".###"], "n": 2}});
        describe(
            "overlapping",
            "Overlapping",
            "Every n×n window of the map stands somewhere in the sample.",
            SIZES,
            example,
        )
    }

    fn plan(&self, job: &mut Job<Options>, budget: &mut Budget) -> Result<Plan> {
        let options = &mut job.options;
        let sample = options.sample.resolve(SAMPLE, budget)?;
        let n = within("options.n", options.n, 2..=5)?;
        if !options.periodic_input {
            sample.size.within(SAMPLE, n..=MAX_SIDE)?;
        }
        let pattern_options = PatternOptions {
            n,
            symmetry: within("options.symmetry", options.symmetry, 1..=8)?,
            periodic_input: options.periodic_input,
        };
        let size = job.size.get_or_insert(Size::square(SIZES.default)).within("size", n..=SIZES.max)?;
        let tiles = sample.tiles();
        let mut constraints =
            MapConstraints { ground: job.options.ground, ..job_constraints(job, &tiles, size, false)? };
        let Options { periodic, .. } = &job.options;
        job.options.constraints().add_to(&mut constraints, &tiles, size)?;
        Ok(Plan { size, periodic: *periodic, sample, pattern_options, constraints })
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        let compiled = plan.pattern_options.compile(&plan.sample, SAMPLE, budget)?;
        let legend = &plan.sample.legend;
        let symbols =
            Problem::on_grid(&compiled, &plan.constraints, plan.size, plan.periodic)?.solve(legend, random, budget)?;
        let stats = Stats::of(&symbols, legend.len(), compiled.model.patterns());
        Ok(Generated { board: Board::new(plan.size, legend.clone(), &symbols), solution: NoSolution {}, stats })
    }

    fn tile_map(&self, board: &Board) -> TileMap {
        board.tile_map()
    }
}
