//! The look that one level aims at, drawn from the ranges of published levels, and the cost of missing it.

use super::fraction;
use super::shapes::{Kind, ShapeWeights};
use super::tally::Tally;
use crate::level::Difficulty;
use crate::puzzles::flow::r2::plan::{Game, Plan};
use crate::wfc::Random;

/// A measure's least value, its quartiles and its greatest, leaving out freaks.
type Quartiles = [f64; 5];

struct Style {
    /// As a share of the usual number.
    flows: Quartiles,
    /// As a share of the mean length, like `length_deviation`.
    shortest: Quartiles,
    length_deviation: Quartiles,
    corners: Quartiles,
    direct_flows: Quartiles,
    /// Between a pair's dots, as a share of the mean length.
    distance: Quartiles,
    rim_dots: Quartiles,
    dots_beside_dots: Quartiles,
    dots_diagonal_to_dots: Quartiles,
    symmetric_dots: Quartiles,
}

const FLOW_FREE: Style = Style {
    flows: [0.8, 0.9, 0.98, 1.02, 1.15],
    shortest: [0.2, 0.25, 0.3, 0.35, 0.5],
    length_deviation: [0.42, 0.56, 0.64, 0.74, 0.95],
    corners: [0.22, 0.27, 0.32, 0.36, 0.4],
    direct_flows: [0.33, 0.5, 0.56, 0.64, 0.78],
    distance: [0.45, 0.53, 0.58, 0.63, 0.72],
    rim_dots: [0.1, 0.2, 0.25, 0.33, 0.42],
    dots_beside_dots: [0.48, 0.61, 0.69, 0.8, 0.93],
    dots_diagonal_to_dots: [0.17, 0.33, 0.4, 0.52, 0.7],
    symmetric_dots: [0.0, 0.0, 0.1, 0.2, 0.4],
};

const NUMBERLINK: Style = Style {
    flows: [0.8, 0.93, 1.0, 1.1, 1.3],
    shortest: [0.2, 0.36, 0.47, 0.58, 0.75],
    length_deviation: [0.22, 0.36, 0.45, 0.58, 0.85],
    corners: [0.16, 0.23, 0.27, 0.31, 0.4],
    direct_flows: [0.05, 0.17, 0.36, 0.5, 0.68],
    distance: [0.36, 0.48, 0.55, 0.62, 0.75],
    rim_dots: [0.0, 0.13, 0.24, 0.33, 0.5],
    dots_beside_dots: [0.1, 0.36, 0.5, 0.67, 1.0],
    dots_diagonal_to_dots: [0.0, 0.0, 0.22, 0.42, 0.6],
    symmetric_dots: [0.0, 0.1, 0.3, 0.5, 1.0],
};

/// Published boards of this side, and larger ones, keep their dots further from the rim and from one another.
const LARGE_SIDE: f64 = 14.0;

const LARGE_NUMBERLINK: Style = Style {
    flows: [0.88, 0.95, 1.0, 1.1, 1.3],
    direct_flows: [0.0, 0.08, 0.2, 0.36, 0.55],
    distance: [0.33, 0.42, 0.48, 0.55, 0.66],
    rim_dots: [0.0, 0.0, 0.08, 0.15, 0.3],
    dots_beside_dots: [0.0, 0.1, 0.36, 0.56, 0.9],
    dots_diagonal_to_dots: [0.0, 0.0, 0.0, 0.25, 0.5],
    symmetric_dots: [0.0, 0.2, 0.45, 1.0, 1.0],
    ..NUMBERLINK
};

pub struct Look {
    pub flows: usize,
    pub shortest: usize,
    /// The touches of a flow with itself, each of which takes a wall.
    pub walls: usize,
    pub warps: usize,
    squared_lengths: f64,
    corners: f64,
    direct_flows: f64,
    distances: f64,
    rim_dots: f64,
    dots_beside_dots: f64,
    dots_diagonal_to_dots: f64,
    symmetric_dots: f64,
    mean_length: f64,
    w: [f64; 12],
}

impl Look {
    /// `crowding` is a factor on the number of flows.
    pub fn draw(plan: &Plan, weights: &ShapeWeights, crowding: f64, random: &mut Random) -> Self {
        let cells = plan.open_cells() as f64;
        let side = cells.sqrt();
        let style = match plan.difficulty {
            None | Some(Difficulty::Easy | Difficulty::Medium) => &FLOW_FREE,
            Some(_) if side < LARGE_SIDE => &NUMBERLINK,
            Some(_) => &LARGE_NUMBERLINK,
        };
        let mut draw = |quartiles: Quartiles| {
            let at = random.index(4);
            quartiles[at] + fraction(random) * (quartiles[at + 1] - quartiles[at])
        };
        let [ends, corners, straights] = [Kind::End, Kind::Corner, Kind::Straight].map(|kind| weights.mean(kind));
        let by_weight = (2.0 * ends / (corners + straights)).sqrt().sqrt().clamp(0.8, 2.0);
        let mut share = draw(style.flows);
        if plan.difficulty == Some(Difficulty::Expert) {
            share = share.min(if side < LARGE_SIDE { 1.1 } else { 1.04 });
        }
        let most_that_fit = cells / (plan.min_length as f64 + 1.5);
        let flows = (plan.usual_flows() * share * by_weight * crowding).min(most_that_fit).round() as usize;
        let flows = flows.max(2).clamp(*plan.flows.start(), *plan.flows.end());
        let pairs = flows as f64;
        let mean_length = cells / pairs;
        let deviation = draw(style.length_deviation);
        let turning = draw(style.corners) * if plan.game == Game::Hex { 1.4 } else { 1.0 };
        let turning_odds = turning / (1.0 - turning) * (corners / straights).sqrt();
        let feature_count = side.max(cells / 12.0) * draw([0.45, 0.55, 0.65, 0.75, 0.95]);
        Self {
            flows,
            // Lengths that differ much need a short one among them.
            shortest: (draw(style.shortest).min(1.05 - deviation) * mean_length).round() as usize,
            walls: if plan.game == Game::Walls { feature_count.round() as usize } else { 0 },
            warps: if plan.game == Game::Warps { (feature_count.min(side) * 0.8).round() as usize } else { 0 },
            squared_lengths: cells * mean_length * (1.0 + deviation * deviation),
            corners: (cells - 2.0 * pairs) * turning_odds / (1.0 + turning_odds),
            direct_flows: pairs * draw(style.direct_flows),
            distances: cells * draw(style.distance),
            rim_dots: 2.0 * pairs * draw(style.rim_dots),
            dots_beside_dots: 2.0 * pairs * draw(style.dots_beside_dots),
            dots_diagonal_to_dots: 2.0 * pairs * draw(style.dots_diagonal_to_dots),
            symmetric_dots: 2.0 * pairs * draw(style.symmetric_dots),
            mean_length,
            w: [5.0, 4.0, 2.0, 0.5, 0.5, 0.3, 0.8, 0.1, 0.8, 0.4, 0.4, 0.4],
        }
    }

    /// Whether a level may be made of this fill.
    pub fn admits(&self, tally: &Tally) -> bool {
        let is_near = |count: i32, wanted: usize| (count as usize).abs_diff(wanted) <= wanted / 4;
        tally.flows as usize == self.flows
            && tally.missing_cells == 0
            && is_near(tally.touches, self.walls)
            && is_near(tally.warp_mouths / 2, self.warps)
    }

    /// `strictness` is a factor on the cost of what [`Self::admits`] asks for.
    #[inline]
    pub fn cost(&self, tally: &Tally, strictness: f64) -> f64 {
        let miss = |count: i32, wanted: f64| (f64::from(count) - wanted).abs();
        let w = &self.w;
        let faults = w[0] * miss(tally.flows, self.flows as f64)
            + w[1] * miss(tally.touches, self.walls as f64)
            + w[2] * f64::from(tally.missing_cells)
            + miss(tally.warp_mouths, 2.0 * self.warps as f64);
        strictness * faults
            + w[3] * f64::from(tally.wanted_cells)
            + w[4] * 4.0 * miss(tally.squared_lengths, self.squared_lengths) / (self.mean_length * self.mean_length)
            + w[5] * miss(tally.corners, self.corners)
            + w[6] * miss(tally.direct_flows, self.direct_flows)
            + w[7] * miss(tally.distances, self.distances)
            + w[8] * miss(tally.rim_dots, self.rim_dots)
            + w[9] * miss(tally.dots_beside_dots, self.dots_beside_dots)
            + w[10] * miss(tally.dots_diagonal_to_dots, self.dots_diagonal_to_dots)
            + w[11] * (self.symmetric_dots - f64::from(tally.symmetric_dots)).max(0.0)
            + 0.01 * f64::from(tally.shortfall)
    }
}
