//! What the puzzle paper compares WFC with. Only `puzzlewave bench` uses it; no served level does.

mod flow;
mod strimko;

pub use self::flow::Boards as FlowBoards;
pub use self::strimko::Grids as StrimkoGrids;
use crate::wfc::Random;

/// A way to fill a board, of the three that the paper compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    Wfc,
    DepthFirst,
    Genetic,
}

impl Algorithm {
    pub const ALL: [Self; 3] = [Self::Wfc, Self::DepthFirst, Self::Genetic];

    pub fn name(self) -> &'static str {
        ["WFC", "Depth-first", "Genetic"][self as usize]
    }
}

/// The paper's limit on nodes on one grid: 100,000 at 4x4, and twice as many for each size up.
fn max_nodes(side: usize) -> usize {
    100_000 << (side - 4)
}

/// Fills cells in reading order, trying each one's `values` in a random order. `fits` judges the
/// last value placed against those before it.
pub fn depth_first(side: usize, values: u8, random: &mut Random, fits: impl Fn(&[u8]) -> bool) -> Option<Vec<u8>> {
    let mut placed = Vec::new();
    let mut untried = vec![Vec::new(); side * side];
    let mut is_new_cell = true;
    for _ in 0..max_nodes(side) {
        if is_new_cell {
            let Some(fresh) = untried.get_mut(placed.len()) else { return Some(placed) };
            fresh.extend(0..values);
            random.shuffle(fresh);
        }
        while untried[placed.len()].is_empty() {
            placed.pop()?;
        }
        placed.extend(untried[placed.len()].pop());
        is_new_cell = fits(&placed);
        if !is_new_cell {
            placed.pop();
        }
    }
    None
}

/// Keeps the better half of the population, and replaces the rest with mutated copies of it.
/// The population is the paper's: 32 at 4x4, and twice as many for each size up.
pub fn genetic(
    side: usize,
    random: &mut Random,
    fresh: impl Fn(&mut Random) -> Vec<u8>,
    mutate: impl Fn(&mut [u8], &mut Random),
    faults: impl Fn(&[u8]) -> u32,
) -> Option<Vec<u8>> {
    let half = 16 << (side - 4);
    let mut population: Vec<_> = (0..2 * half).map(|_| fresh(random)).map(|genes| (faults(&genes), genes)).collect();
    for _ in 0..max_nodes(side) / half {
        // Offspring sort first among equals, so that the search can drift across a plateau.
        population.rotate_left(half);
        population.sort_by_key(|&(faults, _)| faults);
        if population[0].0 == 0 {
            return Some(population.swap_remove(0).1);
        }
        let (elite, rest) = population.split_at_mut(half);
        for (count, genes) in rest {
            genes.copy_from_slice(&elite[random.index(half)].1);
            mutate(genes, random);
            *count = faults(genes);
        }
    }
    None
}
