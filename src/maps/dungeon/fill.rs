//! Fills an area of any shape from a style's sample, by overlapping WFC.
//!
//! Each cell holds the 3x3 pattern that is centred on it. To close a building, the parts of a pattern that overhang the
//! area are pinned to the style's ground. A ragged outline suits plain ground best, so the weight of the patterns that
//! show nothing else is steered until the area is about as dense as the sample.

use super::board::WALL;
use super::style::Style;
use super::terrain::block;
use crate::level::{Error, Result, Size};
use crate::maps::overlapping::PatternOptions;
use crate::maps::shared::compiled::Compiled;
use crate::wfc::{Budget, Outcome, Random, Search, Topology, Weights, bits};

const PATTERN_OPTIONS: PatternOptions = PatternOptions { n: 3, symmetry: 8, periodic_input: true };
const CENTRE: usize = 4;
const MAX_FILLS: usize = 6;
/// A fill is kept at once if its density is within this share of the sample's.
const TOLERANCE: f64 = 0.2;
/// With less than this share of the sample's density, the pins have left the style no room.
const MIN_PINNED_SHARE: f64 = 0.3;
const PINNED_BACKTRACK_LIMIT: u64 = 60;

/// The terrain of each cell of `area`, which lists inner cells in rising order.
pub fn fill(size: Size, area: &[usize], style: &Style, random: &mut Random, budget: &mut Budget) -> Result<Vec<u8>> {
    if area.is_empty() {
        return Ok(Vec::new());
    }
    let compiled = PATTERN_OPTIONS.compile_sample(&style.sample, &style.field, budget)?;
    let filler = Filler { size, area, style, compiled: &compiled, topology: topology(size, area) };
    if let Some(ground) = style.ground
        && let Some(pinned) = filler.closest_fill(Some(ground), random, budget)?
        && filler.density(&pinned) >= MIN_PINNED_SHARE * style.density
    {
        return Ok(pinned);
    }
    // Caves need no ends, and some samples have none: their walls or corridors go on for ever.
    filler.closest_fill(None, random, budget)?.ok_or_else(|| {
        let detail = format!("the windows of `{}` do not fit together; draw its blank cells", style.field);
        Error::invalid(&style.field, detail)
    })
}

fn topology(size: Size, area: &[usize]) -> Topology {
    let mut edges = Vec::new();
    for (index, &cell) in area.iter().enumerate() {
        for (axis, stride) in [1, size.width].into_iter().enumerate() {
            edges.extend(area.binary_search(&(cell + stride)).map(|next| (index, next, axis)));
        }
    }
    Topology::along_axes(area.len(), edges.into_iter())
}

struct Filler<'a> {
    size: Size,
    area: &'a [usize],
    style: &'a Style,
    compiled: &'a Compiled,
    topology: Topology,
}

impl Filler<'_> {
    fn terrain_at(&self, pattern: usize, view: usize) -> u8 {
        self.style.terrain[usize::from(self.compiled.symbols_of(pattern)[view])]
    }

    /// The terrain that does not count towards density.
    fn plain(&self) -> u8 {
        self.style.ground.unwrap_or(WALL)
    }

    fn density(&self, cells: &[u8]) -> f64 {
        cells.iter().filter(|&&kind| kind != self.plain()).count() as f64 / cells.len() as f64
    }

    /// The sample's frequencies, with those of plain patterns multiplied by `factor`.
    fn weights(&self, factor: f64) -> Weights {
        let weight = |(pattern, &frequency): (usize, &f64)| {
            let is_plain = (0..9).all(|view| self.terrain_at(pattern, view) == self.plain());
            if is_plain { frequency * factor } else { frequency }
        };
        Weights::new(&self.compiled.frequencies.iter().enumerate().map(weight).collect::<Vec<_>>())
    }

    fn pin_surroundings(&self, search: &mut Search<'_>, ground: u8, budget: &mut Budget) -> Result<()> {
        let terrain = &self.style.terrain;
        let symbols = bits::set_of(terrain.len(), (0..terrain.len()).filter(|&symbol| terrain[symbol] == ground));
        let showing_ground: Vec<_> = (0..9).map(|view| self.compiled.showing(&symbols, view)).collect();
        for (index, &cell) in self.area.iter().enumerate() {
            for (near, patterns) in block(self.size, cell).into_iter().zip(&showing_ground) {
                if self.area.binary_search(&near).is_err() {
                    search.allow(index, patterns);
                }
                budget.work(10 + patterns.len())?;
            }
        }
        Ok(())
    }

    /// Of a few fills, the one whose density is nearest to the sample's.
    fn closest_fill(&self, ground: Option<u8>, random: &mut Random, budget: &mut Budget) -> Result<Option<Vec<u8>>> {
        let mut factor = 1.0;
        let mut search = Search::new(&self.compiled.model, &self.topology, self.weights(factor));
        let mut backtrack_limit = u64::MAX;
        if let Some(ground) = ground {
            self.pin_surroundings(&mut search, ground, budget)?;
            backtrack_limit = PINNED_BACKTRACK_LIMIT;
        }
        let mut best = None;
        let mut least_miss = f64::INFINITY;
        for _ in 0..MAX_FILLS {
            if search.attempt(|_| Ok(()), backtrack_limit, random, budget)? != Outcome::Collapsed {
                break;
            }
            let cells: Vec<_> = search.each_pattern().map(|pattern| self.terrain_at(pattern, CENTRE)).collect();
            let excess = self.density(&cells) - self.style.density;
            if excess.abs() < least_miss {
                least_miss = excess.abs();
                best = Some(cells);
            }
            if least_miss <= TOLERANCE * self.style.density {
                break;
            }
            factor *= if excess > 0.0 { 2.0 } else { 0.4 };
            search.set_weights(vec![self.weights(factor)], Vec::new());
        }
        Ok(best)
    }
}
