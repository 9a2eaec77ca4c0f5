//! `overlapping`: a map in which every n×n window occurs somewhere in a sample.
//!
//! The sample's windows, rotated and mirrored, are the patterns, each weighted by how often it occurs. Two patterns may
//! be adjacent if they agree where they overlap. WFC puts a pattern at each position, and the map is read off them.

mod patterns;
pub mod r1;

use std::sync::Arc;

pub use self::patterns::PatternOptions;
use super::art;
use super::constraints::map_options;
use super::sample::{Purpose, Reading, Sample, SampleSource, fixed};
use super::shared::board::{Board, Stats};
use super::shared::{MapPlan, Symbols};
use crate::family::{Description, Generated, MapFamily, NoSolution};
use crate::formats::{Art, TileMap};
use crate::level::{Error, Grid, Job, Layout, Result, Size, within};
use crate::wfc::{Budget, Random};

const SAMPLE: &str = "options.sample";

pub struct Overlapping;

map_options! {
    #[schema(as = OverlappingOptions)]
    pub struct Options {
        sample: SampleSource = SampleSource("village".into()),
        /// The side of a pattern.
        #[schema(minimum = 2, maximum = 5)]
        n: usize = 3,
        /// How many mirrors and turns of each window are learnt. Left out: 8, or 1 for a sample of whole tiles.
        #[schema(minimum = 1, maximum = 8)]
        symmetry: Option<usize> = None,
        /// Whether the sample wraps round.
        periodic_input: bool = true,
        /// Whether the map wraps round.
        periodic: bool = false,
        /// Whether the sample's last pattern fills the bottom row, and stands nowhere else.
        ground: bool = false,
    }
    with ground
}

pub struct Plan {
    map: MapPlan,
    sample: Sample,
    pattern_options: PatternOptions,
}

impl Options {
    fn read_sample(&mut self, budget: &mut Budget) -> Result<Sample> {
        self.sample.resolve(Reading { field: SAMPLE, grid: Grid::Square, purpose: Purpose::Learn }, budget)
    }

    fn pattern_options(&mut self, sample: &Sample) -> Result<PatternOptions> {
        let n = within("options.n", self.n, 2..=5)?;
        let is_square = sample.grid == Grid::Square;
        let default = if is_square && !sample.has_fixed_orientation { 8 } else { 1 };
        let symmetry = within("options.symmetry", *self.symmetry.get_or_insert(default), 1..=8)?;
        if symmetry > 1 && !is_square {
            let detail =
                format!("windows of {} are not rotated or mirrored; leave `symmetry` out", sample.grid.cells_name());
            return Err(Error::invalid("options.symmetry", detail));
        }
        if !self.periodic_input && !sample.parts.iter().any(|part| part.size.width.min(part.size.height) >= n) {
            let detail = format!("the sample holds no {n}x{n} window; enlarge it, lower `n`, or set `periodic_input`");
            return Err(Error::invalid(SAMPLE, detail));
        }
        Ok(PatternOptions { n, symmetry, periodic_input: self.periodic_input })
    }
}

impl MapFamily for Overlapping {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Stats = Stats;

    fn describe(&self) -> Description {
        r1::Overlapping.describe()
    }

    fn plan(&self, job: &mut Job<Options>, budget: &mut Budget) -> Result<Plan> {
        let sample = job.options.read_sample(budget)?;
        let pattern_options = job.options.pattern_options(&sample)?;
        let mirror_images = sample.mirror_images.clone();
        let symbols = Symbols { tiles: sample.tiles(), art: sample.art.clone(), mirror_images, ..Symbols::default() };
        fixed::fill_in_size(job, &symbols, sample.grid, budget)?;
        let sizes = r1::SIZES;
        let size = job.size.get_or_insert(Size::square(sizes.default)).within("size", pattern_options.n..=sizes.max)?;
        let layout = Layout { periodic: job.options.periodic, ..Layout::flat(sample.grid, size) };
        Ok(Plan { map: MapPlan::new(job, layout, Arc::new(symbols), budget)?, sample, pattern_options })
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        let Plan { map, sample, pattern_options } = plan;
        // These are the options for whole tiles. Larger windows keep the sample's mix as they are.
        let compiled = if pattern_options.n == 2 && pattern_options.symmetry == 1 {
            pattern_options.compile_calibrated(sample, map.chunk.is_some(), SAMPLE, budget)?
        } else {
            pattern_options.compile_sample(sample, SAMPLE, budget)?
        };
        let (board, stats) = map.generate(&compiled, random, budget)?;
        Ok(Generated { board, solution: NoSolution {}, stats })
    }

    fn tile_map(&self, board: &Board) -> TileMap {
        board.tile_map()
    }

    fn art(&self, mut options: Options, _: &Board, budget: &mut Budget) -> Result<Art> {
        let sample = options.read_sample(budget)?;
        let built_in = options.sample.0.as_str().and_then(|name| art::for_sample(name, &sample.legend));
        let colours = art::colours_by_name(sample.legend.iter().map(String::as_str), sample.grid);
        Ok(Art { colours, ..built_in.unwrap_or_else(|| sample.art.clone()) })
    }
}
