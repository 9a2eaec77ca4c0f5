//! Learns the overlapping model: every n×n window of a sample, and how often it occurs.
//!
//! On a staggered grid, a window is n×n in lattice coordinates, and so a rhombus.

use std::collections::HashMap;
use std::sync::Arc;

use crate::family::Memoized;
use crate::level::{Error, Grid, Layout, Result};
use crate::maps::sample::{Sample, SamplePart};
use crate::maps::shared::calibration::Learnt;
use crate::maps::shared::compiled::Compiled;
use crate::maps::shared::r1;
use crate::wfc::{Budget, Model};

const MAX_PATTERNS: usize = 20_000;

/// How patterns are extracted from a sample.
#[derive(Clone, Copy, Debug)]
pub struct PatternOptions {
    pub n: usize,
    /// How many of these to learn: a window, its mirror, its quarter turn anticlockwise, that one's mirror, and so on.
    pub symmetry: usize,
    pub periodic_input: bool,
}

impl PatternOptions {
    pub fn compile(self, sample: &r1::Sample, field: &str, budget: &mut Budget) -> Result<Arc<Compiled>> {
        self.compile_sample(&sample.into(), field, budget)
    }

    /// Windows with a blank cell are left out.
    pub fn compile_sample(self, sample: &Sample, field: &str, budget: &mut Budget) -> Result<Arc<Compiled>> {
        Compiled::memoized(&self.cache_key(sample), || self.learn(sample, field, budget))
    }

    /// The same, with frequencies under which a map has about the sample's mix of patterns.
    pub fn compile_calibrated(
        self,
        sample: &Sample,
        is_for_world: bool,
        field: &str,
        budget: &mut Budget,
    ) -> Result<Arc<Compiled>> {
        let cache_key = [format!("calibrated {is_for_world} ").into_bytes(), self.cache_key(sample)].concat();
        Compiled::memoized(&cache_key, || {
            let compiled = self.learn(sample, field, budget)?;
            let counts = &compiled.frequencies;
            let learnt =
                Learnt { compiled: &compiled, counts, grid: sample.grid, depth: 1, boundary: &[], is_for_world };
            Ok(Compiled { frequencies: learnt.calibrate(budget)?.0.clone(), ..compiled })
        })
    }

    fn cache_key(self, sample: &Sample) -> Vec<u8> {
        let mut cache_key = format!("{self:?} {:?}", sample.grid).into_bytes();
        for part in &sample.parts {
            cache_key.extend(format!(" {} ", part.size).bytes());
            cache_key.extend(part.cells.iter().flat_map(|symbol| symbol.unwrap_or(u16::MAX).to_le_bytes()));
        }
        cache_key
    }

    /// The window whose first cell is `corner`, if all of it is drawn.
    fn window(self, grid: Grid, part: &SamplePart, corner: usize) -> Option<Vec<u16>> {
        let mut layout = Layout { periodic: self.periodic_input, ..Layout::flat(grid, part.size) };
        // An odd number of staggered lines does not meet itself.
        layout.periodic &= grid.stagger().is_none() || layout.checked().is_ok();
        let corner = layout.position(corner);
        let symbol = |at: usize| {
            let offset = [at % self.n, at / self.n, 0].map(|part| part as i64);
            part.cells[layout.cell_at(grid.moved(corner, offset))?]
        };
        (0..self.n * self.n).map(symbol).collect()
    }

    fn learn(self, sample: &Sample, field: &str, budget: &mut Budget) -> Result<Compiled> {
        let n = self.n;
        let square =
            |symbol: &dyn Fn(usize, usize) -> u16| (0..n * n).map(|at| symbol(at % n, at / n)).collect::<Vec<_>>();
        let mut numbers = HashMap::new();
        let mut symbols = Vec::new();
        let mut frequencies = Vec::new();
        for (part, corner) in sample.parts.iter().flat_map(|part| (0..part.size.cells()).map(move |cell| (part, cell)))
        {
            budget.work(20 * n * n * self.symmetry)?;
            let Some(mut window) = self.window(sample.grid, part, corner) else { continue };
            for image in 0..self.symmetry {
                if image > 0 && image % 2 == 0 {
                    window = square(&|x, y| window[x * n + n - 1 - y]);
                }
                let pattern = if image % 2 == 0 { window.clone() } else { square(&|x, y| window[y * n + n - 1 - x]) };
                let number = *numbers.entry(pattern).or_insert_with_key(|pattern| {
                    symbols.extend_from_slice(pattern);
                    frequencies.push(0.0);
                    frequencies.len() - 1
                });
                frequencies[number] += 1.0;
            }
            if frequencies.len() > MAX_PATTERNS {
                let detail = format!(
                    "the sample has over {MAX_PATTERNS} patterns; use plain pixel art, or lower `n` or `symmetry`"
                );
                return Err(Error::invalid(field, detail));
            }
        }
        if frequencies.is_empty() {
            return Err(Error::invalid(
                field,
                format!("the sample has no whole {n}x{n} window; draw more, or lower `n`"),
            ));
        }
        let places: Vec<_> = (0..n * n).map(|at| [at % n, at / n]).collect();
        let steps: Vec<_> = sample.grid.steps().iter().map(|&[x, y, _]| [x as isize, y as isize]).collect();
        let model = Model::overlapping_along(&symbols.chunks(n * n).collect::<Vec<_>>(), &places, &steps, budget)?;
        Ok(Compiled { model, side: n, symbols, frequencies })
    }
}
