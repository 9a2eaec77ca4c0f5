//! Extracts a game's patterns: every T×Y×X window of its examples.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::playthrough::Playthrough;
use super::window::{Padded, Window};
use crate::family::Memoized;
use crate::level::{Error, Result};
use crate::wfc::{Budget, Diagram, Model};

/// Patterns times the cells of each. It bounds the memory, and the time to build their diagram.
const MAX_PATTERN_CELLS: usize = 1_800_000;

/// The turns and mirrors under which a game's mechanics stay the same.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Symmetry {
    /// All eight.
    #[default]
    TopDown,
    /// Left and right swapped.
    SideView,
    None,
}

/// Example playthroughs, and how to extract patterns from them.
#[derive(Debug)]
pub struct TrainingSet {
    pub playthroughs: Vec<Playthrough>,
    /// How many symbols the playthroughs have. The next number marks the frame after a solved one.
    pub symbols: u8,
    /// The symbol all round a board.
    pub pad: u8,
    pub window: Window,
    pub symmetry: Symmetry,
}

/// The distinct windows of a [`TrainingSet`], with their frequencies, compiled for the search.
pub struct PatternSet {
    pub window: Window,
    pub pad: u8,
    pub solved: u8,
    /// Which symbols meet across and down.
    pub model: Model,
    pub diagram: Diagram,
    pub patterns: Vec<Vec<u8>>,
    pub frequencies: Vec<f64>,
}

impl Memoized for PatternSet {
    fn bytes(&self) -> usize {
        self.diagram.bytes() + self.model.bytes() + self.patterns.len() * (self.patterns[0].len() + 48)
    }
}

impl TrainingSet {
    /// Extracts the patterns, or takes them from the cache.
    pub fn patterns(&self, budget: &mut Budget) -> Result<Arc<PatternSet>> {
        let Self { playthroughs, symbols, pad, window, symmetry } = self;
        let mut cache_key = format!("{symbols} {pad} {window:?} {symmetry:?}").into_bytes();
        for playthrough in playthroughs {
            cache_key.extend(format!(" {} {} ", playthrough.size, playthrough.frames.len()).bytes());
            cache_key.extend(playthrough.frames.concat());
        }
        PatternSet::memoized(&cache_key, || self.learn(budget))
    }

    fn learn(&self, budget: &mut Budget) -> Result<PatternSet> {
        let Self { window, pad, symbols: solved, .. } = *self;
        let images = match self.symmetry {
            Symmetry::TopDown => 8,
            Symmetry::SideView => 2,
            Symmetry::None => 1,
        };
        let mut patterns = FxHashMap::default();
        let mut pattern = Vec::new();
        let mut meets = [[0_u64; 64]; 2];
        let transformed =
            self.playthroughs.iter().flat_map(|playthrough| (0..images).map(|symmetry| playthrough.image(symmetry)));
        for mut playthrough in transformed {
            // Repeating the last frame lets a playthrough end before its block does.
            let last_frame = playthrough.frames[playthrough.frames.len() - 1].clone();
            playthrough.frames.extend(vec![last_frame; window.frames - 1]);
            let padded = Padded::new(window, playthrough.size, playthrough.frames.len(), false);
            let block = padded.fill(&playthrough.frames, pad, solved);
            let offsets = padded.offsets();
            for origin in padded.origins() {
                pattern.clear();
                pattern.extend(offsets.iter().map(|offset| block[origin + offset]));
                match patterns.get_mut(&pattern) {
                    Some(count) => *count += 1,
                    None => _ = patterns.insert(pattern.clone(), 1_u32),
                }
                budget.work(2 * offsets.len())?;
                if patterns.len() * offsets.len() > MAX_PATTERN_CELLS {
                    let most = MAX_PATTERN_CELLS / offsets.len();
                    let detail = format!("the examples have over {most} patterns; use a smaller `pattern`");
                    return Err(Error::invalid("options.examples", detail));
                }
            }
            let topology = padded.topology();
            for (cell, &symbol) in block.iter().enumerate() {
                for next in topology.neighbours(cell).iter().filter(|next| next.direction() % 2 == 0) {
                    meets[next.direction() / 2][usize::from(symbol)] |= 1 << block[next.cell()];
                }
            }
        }
        let mut patterns: Vec<_> = patterns.into_iter().collect();
        patterns.sort_unstable();
        let (patterns, frequencies): (Vec<_>, _) =
            patterns.into_iter().map(|(pattern, count)| (pattern, f64::from(count))).unzip();
        let spans = [window.size.width, window.size.height];
        let fits = |axis: usize, first: usize, second: usize| spans[axis] == 1 || meets[axis][first] >> second & 1 == 1;
        let model = Model::from_rule(usize::from(solved) + 1, 2, fits);
        Ok(PatternSet { window, pad, solved, model, diagram: Diagram::new(&patterns, budget)?, patterns, frequencies })
    }
}
