//! The look that one level aims at, drawn from the ranges of published levels, and the cost of missing it.

use super::fraction;
use super::look_counts::LookCounts;
use super::shapes::{Kind, ShapeWeights};
use super::style::{FLOW_FREE, LARGE_NUMBERLINK, LARGE_SIDE, NUMBERLINK, Quartiles};
use crate::level::Difficulty;
use crate::puzzles::flow::r2::plan::{Game, Plan};
use crate::wfc::Random;

/// A board of over 100 cells starts with up to this share fewer flows than it may have, to leave room for repairs.
const SPARE_FLOWS: f64 = 0.2;

pub struct Look {
    pub flows: usize,
    /// Flows may be added up to this many, where a fill cannot be repaired without.
    pub most_flows: usize,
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
    placing: f64,
}

impl Look {
    /// `crowding` is a factor on the number of flows.
    pub fn draw(plan: &Plan, weights: &ShapeWeights, crowding: f64, random: &mut Random) -> Self {
        let cells = plan.open_cells() as f64;
        let side = cells.sqrt();
        let style = match plan.difficulty {
            None | Some(Difficulty::Easy | Difficulty::Medium) => &FLOW_FREE,
            Some(_) if side < LARGE_SIDE || plan.is_large() => &NUMBERLINK,
            Some(_) => &LARGE_NUMBERLINK,
        };
        let mut draw = |quartiles: Quartiles| {
            let at = random.index(4);
            quartiles[at] + fraction(random) * (quartiles[at + 1] - quartiles[at])
        };
        let [ends, corners, straights] = [Kind::End, Kind::Corner, Kind::Straight].map(|kind| weights.mean(kind));
        let by_weight = (2.0 * ends / (corners + straights)).sqrt().sqrt().clamp(0.8, 2.0);
        let mut share = draw(style.flows) * crowding;
        if plan.difficulty == Some(Difficulty::Expert) {
            // Expert levels keep to few flows until many fills have failed.
            share = share.min(f64::max(1.1, crowding / 1.2));
        }
        let most_that_fit = plan.most_flows_that_fit() as f64;
        let flows = (plan.usual_flows() * share * by_weight).min(most_that_fit).round() as usize;
        let most_flows = flows.max(2).clamp(*plan.flows.start(), *plan.flows.end());
        let spare = (most_flows as f64 * SPARE_FLOWS * (1.0 - 100.0 / cells)).max(0.0).round() as usize;
        let flows = (most_flows - spare).max(*plan.flows.start());
        let pairs = flows as f64;
        let mean_length = cells / pairs;
        let deviation = draw(style.length_deviation);
        let turning = draw(style.corners) * if plan.game == Game::Hex { 1.4 } else { 1.0 };
        let turning_odds = turning / (1.0 - turning) * (corners / straights).sqrt();
        let feature_count = side.max(cells / 12.0) * draw([0.45, 0.55, 0.65, 0.75, 0.95]);
        Self {
            flows,
            most_flows,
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
            placing: style.placing,
        }
    }

    pub fn most_walls(&self) -> usize {
        self.walls + self.walls / 4
    }

    /// Whether a level may be made of this fill.
    pub fn admits(&self, counts: &LookCounts) -> bool {
        let is_near = |count: i32, wanted: usize| (count as usize).abs_diff(wanted) <= wanted / 4;
        counts.flows as usize == self.flows
            && counts.missing_cells == 0
            && is_near(counts.touches, self.walls)
            && is_near(counts.warp_mouths / 2, self.warps)
    }

    /// `strictness` is a factor on the cost of what [`Self::admits`] asks for. A walk is about a third as likely
    /// to take a step that costs 1 more.
    #[inline]
    pub fn cost(&self, counts: &LookCounts, strictness: f64) -> f64 {
        let miss = |count: i32, wanted: f64| (f64::from(count) - wanted).abs();
        let faults = 5.0 * miss(counts.flows, self.flows as f64)
            + 4.0 * miss(counts.touches, self.walls as f64)
            + 2.0 * f64::from(counts.missing_cells)
            + miss(counts.warp_mouths, 2.0 * self.warps as f64);
        let placing = 0.8 * miss(counts.rim_dots, self.rim_dots)
            + 0.4 * miss(counts.dots_beside_dots, self.dots_beside_dots)
            + 0.4 * miss(counts.dots_diagonal_to_dots, self.dots_diagonal_to_dots)
            + 0.7 * (self.symmetric_dots - f64::from(counts.symmetric_dots)).max(0.0);
        strictness * faults
            + 1.5 * f64::from(counts.wanted_cells)
            + 2.0 * miss(counts.squared_lengths, self.squared_lengths) / (self.mean_length * self.mean_length)
            + 0.3 * miss(counts.corners, self.corners)
            + 0.8 * miss(counts.direct_flows, self.direct_flows)
            + 0.1 * miss(counts.distances, self.distances)
            + self.placing * placing
            + 0.01 * f64::from(counts.shortfall)
    }
}
