//! Learns the overlapping model: every n×n window of a sample, and how often it occurs.

use std::collections::HashMap;
use std::sync::Arc;

use crate::family::Memoized;
use crate::level::{Error, Point, Result};
use crate::maps::shared::compiled::Compiled;
use crate::maps::shared::r1::sample::Sample;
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
    pub fn compile(self, sample: &Sample, field: &str, budget: &mut Budget) -> Result<Arc<Compiled>> {
        let cache_key = format!("{self:?} {}", sample.size)
            .bytes()
            .chain(sample.cells.iter().map(|&symbol| symbol as u8))
            .collect::<Vec<_>>();
        Compiled::memoized(&cache_key, || self.learn(sample, field, budget))
    }

    fn learn(self, sample: &Sample, field: &str, budget: &mut Budget) -> Result<Compiled> {
        let n = self.n;
        let size = sample.size;
        let square =
            |symbol: &dyn Fn(usize, usize) -> u16| (0..n * n).map(|at| symbol(at % n, at / n)).collect::<Vec<_>>();
        let overhang = if self.periodic_input { 0 } else { n - 1 };
        let mut numbers = HashMap::new();
        let mut symbols = Vec::new();
        let mut frequencies = Vec::new();
        for (left, top) in (0..size.height - overhang).flat_map(|y| (0..size.width - overhang).map(move |x| (x, y))) {
            let mut window =
                square(&|x, y| sample.cells[size.cell(Point((left + x) % size.width, (top + y) % size.height))]);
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
            budget.work(20 * n * n * self.symmetry)?;
        }
        let places: Vec<_> = (0..n * n).map(|at| [at % n, at / n]).collect();
        let model = Model::overlapping(&symbols.chunks(n * n).collect::<Vec<_>>(), &places, budget)?;
        Ok(Compiled { model, side: n, symbols, frequencies })
    }
}
