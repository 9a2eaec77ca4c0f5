//! What one level should be like, and how far a layout is from that.
//!
//! The ratios are those of Microban's small levels: a change of box to every three or four pushes, half of the pushes
//! beyond the boxes' distance, seven or eight floor cells to a box, and targets together more often than not.

use super::grid::Grid;
use super::plan::Plan;
use super::pulls::{Layout, Start};
use crate::level::Difficulty;
use crate::wfc::Random;

/// For each grade, the fewest pushes to aim at, and how many more the seed may add.
const PUSHES: [(usize, usize); 4] = [(5, 3), (8, 6), (16, 8), (25, 10)];
/// The cells of the size for which the figures here are meant.
const USUAL_CELLS: f64 = 64.0;
const USUAL_MAX_FLOOR: usize = 35;
/// For each number of boxes, how many times the usual floor a room may have and still be searched in good time.
const MAX_SCALE: [f64; 6] = [2.0, 2.0, 1.8, 1.45, 1.2, 1.05];
const MODESTY_STEPS: usize = 12;

#[derive(Clone, Copy)]
pub struct Aim {
    pub difficulty: Difficulty,
    pub boxes: usize,
    pub pushes: usize,
    pub floor: usize,
    /// The cells of the rectangle in which the room is first laid.
    pub area: usize,
    pub has_targets_together: bool,
    /// The 3x3 blocks of floor, which may overlap.
    halls: usize,
    /// The fewest pairs of neighbouring floor cells, for every hundred cells. Few make a room of corridors.
    pairs_share: usize,
    /// The shares of the pushes, in per cent, that change box and that go beyond the distance.
    change_share: usize,
    extra_share: usize,
}

impl Aim {
    /// Each of the `failures`, which are rooms given up, makes the aim more modest. A small board may have levels of
    /// the grade but none as long as the usual ones, and a large room may be too slow to search.
    pub fn new(plan: &Plan, failures: usize, random: &mut Random) -> Self {
        let boxes = plan.boxes;
        let difficulty = plan.grades[random.index(plan.grades.len())];
        let modesty = (failures % MODESTY_STEPS) as f64 / MODESTY_STEPS as f64;
        // A larger board has a larger room, with more corridors and longer ways for its boxes.
        let scale = (plan.size.cells() as f64 / USUAL_CELLS).sqrt().clamp(0.85, MAX_SCALE[boxes - 1]);
        let growth = (scale - 1.0).max(0.0) * (1.0 - 2.0 * modesty).max(0.0);
        let stretch = (1.0 + growth).sqrt();
        let (fewest, spread) = PUSHES[difficulty as usize];
        let pushes = (fewest + random.index(spread + 1)).max(2 * boxes);
        let floor =
            (4 + 3 * boxes + pushes / 3 + random.index(10)).min(USUAL_MAX_FLOOR) as f64 * (scale.min(1.0) + growth);
        let floor = (floor / plan.wall_weight.sqrt().sqrt().clamp(0.8, 1.25)) as usize;
        let floor = floor.min(plan.size.cells() * 5 / 6);
        let halls = [0, 0, 0, 0, 0, 1, 1, 1, 2, 3][random.index(10)];
        Self {
            difficulty,
            boxes,
            pushes: ((pushes as f64 * stretch * (1.0 - modesty / 2.0)) as usize).max(plan.min_moves * 3 / 10),
            floor,
            area: (floor as f64 * (1.6 + growth / 2.0)) as usize,
            has_targets_together: random.index(100) < 60,
            halls: halls.min(floor / 11).min(6 - boxes),
            pairs_share: 126 + random.index(10) - (8.0 * growth) as usize,
            change_share: if boxes == 1 { 0 } else { ((20 + random.index(16)) as f64 / stretch) as usize },
            extra_share: ((35 + random.index(35)) as f64 / (1.0 + growth)) as usize,
        }
    }

    /// How far a start falls short of the depth. 0 is deep enough.
    #[inline]
    pub fn shortfall<const WORDS: usize>(&self, layout: Layout<WORDS>, start: &Start<WORDS>) -> usize {
        let pushes = usize::from(start.pushes);
        let extra = pushes.saturating_sub(start.distance.into());
        let missing_changes = (self.pushes * self.change_share / 100).saturating_sub(start.box_changes.into());
        let missing_extra = (self.pushes * self.extra_share / 100).max(2).saturating_sub(extra);
        let placed = (start.boxes & layout.targets).count().saturating_sub(self.boxes / 3);
        2 * self.pushes.saturating_sub(pushes)
            + 3 * missing_changes
            + missing_extra
            + 6 * (placed + start.unmoved.count())
    }

    /// How far a layout is from the look, whatever its start. 0 is right.
    pub fn flaws<const WORDS: usize>(&self, grid: &Grid<WORDS>, layout: Layout<WORDS>) -> usize {
        let wrong_floor = layout.floor.count().abs_diff(self.floor).saturating_sub(1 + self.floor / 10);
        let halls = grid.open_middles(layout.floor).count();
        let wrong_halls = if self.halls == 0 {
            halls
        } else {
            self.halls.saturating_sub(halls) + halls.saturating_sub(self.halls + 1)
        };
        let missing_pairs = (layout.floor.count() * self.pairs_share / 100).saturating_sub(grid.pairs(layout.floor));
        let lone_targets = (layout.targets - grid.beside(layout.targets)).count();
        2 * wrong_floor
            + 5 * wrong_halls
            + 2 * missing_pairs
            + if self.has_targets_together && self.boxes > 1 { 5 * lone_targets } else { 0 }
    }
}
