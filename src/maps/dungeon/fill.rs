//! Fills an area of any shape from a style's sample, by overlapping WFC.
//!
//! Each cell holds the 3x3 pattern that is centred on it. To close a building, the parts of a pattern that overhang the
//! area are pinned to the style's ground. A ragged outline suits plain ground best, so the weight of the patterns that
//! show nothing else is steered until the area is about as dense as the sample.

use std::sync::Arc;

use super::board::{FLOOR, WALL};
use super::style::Style;
use super::terrain::{block, inner_cells};
use crate::level::{Error, Result, Size};
use crate::maps::overlapping::PatternOptions;
use crate::maps::shared::compiled::Compiled;
use crate::wfc::{Budget, Conflict, Outcome, Random, Search, Topology, Wave, Weights, bits};

const PATTERN_OPTIONS: PatternOptions = PatternOptions { n: 3, symmetry: 8, periodic_input: true };
const CENTRE: usize = 4;
const MAX_FILLS: usize = 6;
/// A fill is kept at once if its density is within this share of the sample's.
const TOLERANCE: f64 = 0.2;
const PINNED_BACKTRACK_LIMIT: u64 = 60;
/// A square of about a segment's size, on which pins are tried out.
const TRIAL_SIZE: Size = Size::square(18);
/// If pins leave less than this share of a sample's features, they would change its look.
const MIN_CLOSABLE_SHARE: f64 = 0.8;

/// A style, with its patterns.
pub struct Filler<'a> {
    pub style: &'a Style,
    compiled: Arc<Compiled>,
    /// For each cell of a pattern, the patterns that have ground there. Empty if nothing is pinned: caves need no ends,
    /// and some samples have none, as their walls or corridors go on for ever.
    pins: Vec<Vec<u64>>,
}

impl<'a> Filler<'a> {
    pub fn new(style: &'a Style, random: &mut Random, budget: &mut Budget) -> Result<Self> {
        let compiled = PATTERN_OPTIONS.compile_sample(&style.sample, &style.field, budget)?;
        let mut filler = Self { style, compiled, pins: Vec::new() };
        if let Some(ground) = style.ground {
            let count = style.terrain.len();
            let symbols = bits::set_of(count, (0..count).filter(|&symbol| style.terrain[symbol] == ground));
            filler.pins = (0..9).map(|view| filler.compiled.showing(&symbols, view)).collect();
            if !filler.can_close(random, budget)? {
                filler.pins.clear();
            }
        }
        Ok(filler)
    }

    /// The terrain of each cell of `area`, which lists inner cells in rising order.
    pub fn fill(&self, size: Size, area: &[usize], random: &mut Random, budget: &mut Budget) -> Result<Vec<u8>> {
        if area.is_empty() {
            return Ok(Vec::new());
        }
        let topology = topology(size, area);
        if !self.pins.is_empty() {
            let search = self.pinned_search(size, area, &topology, budget)?;
            if let Some(cells) = self.closest_fill(search, PINNED_BACKTRACK_LIMIT, random, budget)? {
                return Ok(cells);
            }
        }
        self.closest_fill(self.search(&topology), u64::MAX, random, budget)?.ok_or_else(|| {
            let field = &self.style.field;
            Error::invalid(field, format!("the windows of `{field}` do not fit together; draw its blank cells"))
        })
    }

    fn terrain_at(&self, pattern: usize, view: usize) -> u8 {
        self.style.terrain[usize::from(self.compiled.symbols_of(pattern)[view])]
    }

    /// Whether terrain looks like the ground, and so does not count towards density.
    fn is_plain(&self, kind: u8) -> bool {
        (kind == WALL) != (self.style.ground == Some(FLOOR))
    }

    /// The sample's frequencies, with those of plain patterns multiplied by `factor`.
    fn frequencies(&self, factor: f64) -> Vec<f64> {
        let weight = |(pattern, &frequency): (usize, &f64)| {
            let is_plain = (0..9).all(|view| self.is_plain(self.terrain_at(pattern, view)));
            if is_plain { frequency * factor } else { frequency }
        };
        self.compiled.frequencies.iter().enumerate().map(weight).collect()
    }

    fn search<'b>(&'b self, topology: &'b Topology) -> Search<'b> {
        Search::new(&self.compiled.model, topology, Weights::new(&self.compiled.frequencies))
    }

    fn pinned_search<'b>(
        &'b self,
        size: Size,
        area: &[usize],
        topology: &'b Topology,
        budget: &mut Budget,
    ) -> Result<Search<'b>> {
        let mut search = self.search(topology);
        for (index, &cell) in area.iter().enumerate() {
            for (near, patterns) in block(size, cell).into_iter().zip(&self.pins) {
                if area.binary_search(&near).is_err() {
                    search.allow(index, patterns);
                }
                budget.work(10 + patterns.len())?;
            }
        }
        Ok(search)
    }

    /// Whether most of the sample's features are still possible somewhere in a pinned square.
    fn can_close(&self, random: &mut Random, budget: &mut Budget) -> Result<bool> {
        let area: Vec<_> = inner_cells(TRIAL_SIZE).collect();
        let topology = topology(TRIAL_SIZE, &area);
        let features = self.frequencies(0.0);
        let mut possible = bits::set_of(features.len(), []);
        // Only the propagated pins are wanted, so the attempt is ended before its first choice.
        let look = |wave: &mut Wave| {
            for cell in 0..wave.cells() {
                possible.iter_mut().zip(wave.domain(cell)).for_each(|(possible, word)| *possible |= word);
            }
            Err(Conflict)
        };
        let _ = self.pinned_search(TRIAL_SIZE, &area, &topology, budget)?.attempt(look, 0, random, budget)?;
        let kept: f64 = bits::members(&possible).map(|pattern| features[pattern]).sum();
        Ok(kept > MIN_CLOSABLE_SHARE * features.iter().sum::<f64>())
    }

    /// Of a few fills, the one whose density is nearest to the sample's.
    fn closest_fill(
        &self,
        mut search: Search<'_>,
        backtrack_limit: u64,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Vec<u8>>> {
        let mut factor = 1.0;
        let mut best = None;
        let mut least_miss = f64::INFINITY;
        for _ in 0..MAX_FILLS {
            if search.attempt(|_| Ok(()), backtrack_limit, random, budget)? != Outcome::Collapsed {
                break;
            }
            let cells: Vec<_> = search.each_pattern().map(|pattern| self.terrain_at(pattern, CENTRE)).collect();
            let density = cells.iter().filter(|&&kind| !self.is_plain(kind)).count() as f64 / cells.len() as f64;
            let excess = density - self.style.density;
            if excess.abs() < least_miss {
                least_miss = excess.abs();
                best = Some(cells);
            }
            if least_miss <= TOLERANCE * self.style.density {
                break;
            }
            factor *= if excess > 0.0 { 2.0 } else { 0.4 };
            search.set_weights(vec![Weights::new(&self.frequencies(factor))], Vec::new());
        }
        Ok(best)
    }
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
