//! The shapes of pipe that a node can hold, and the job's weights for them.

use crate::puzzles::flow::grid::{Grid, MAX_DIRECTIONS};
use crate::puzzles::flow::r2::plan::Plan;

/// The set of directions in which a node is linked.
pub type Shape = u8;

pub const SHAPES: usize = 1 << MAX_DIRECTIONS;

/// More lopsided weights than this would leave too few fills to choose among.
const MAX_WEIGHT_RATIO: f64 = 64.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    End,
    Corner,
    Straight,
}

pub fn kind(grid: Grid, shape: Shape) -> Option<Kind> {
    match shape.count_ones() {
        _ if shape >> grid.directions() != 0 => None,
        1 => Some(Kind::End),
        2 if (shape.ilog2() - shape.trailing_zeros()) as usize == grid.directions() / 2 => Some(Kind::Straight),
        2 => Some(Kind::Corner),
        _ => None,
    }
}

pub struct ShapeWeights {
    grid: Grid,
    weights: [f64; SHAPES],
}

impl ShapeWeights {
    pub fn new(plan: &Plan) -> Self {
        let grid = plan.game.grid();
        let mut weights = [0.0; SHAPES];
        for (shape, weight) in (0..).zip(&mut weights) {
            let group = match kind(grid, shape) {
                Some(Kind::End) => "end",
                Some(Kind::Corner) => "corner",
                Some(Kind::Straight) => "straight",
                None => continue,
            };
            let own = grid.is_square().then(|| plan.weight(square_name(shape))).flatten();
            *weight = own.or(plan.weight(group)).unwrap_or(1.0);
        }
        let floor = weights.iter().copied().fold(0.0, f64::max) / MAX_WEIGHT_RATIO;
        weights.iter_mut().filter(|weight| **weight > 0.0).for_each(|weight| *weight = weight.max(floor));
        Self { grid, weights }
    }

    /// Moves every weight halfway to 1.
    pub fn fade(&mut self) {
        self.weights.iter_mut().for_each(|weight| *weight = weight.sqrt());
    }

    pub fn mean(&self, wanted: Kind) -> f64 {
        let shapes = (0..SHAPES).filter(|&shape| kind(self.grid, shape as Shape) == Some(wanted));
        shapes.clone().map(|shape| self.weights[shape]).sum::<f64>() / shapes.count() as f64
    }

    pub fn of(&self, shape: Shape) -> f64 {
        self.weights[usize::from(shape)]
    }

    /// How far each shape's weight falls short of the mean of its kind, in hundredths.
    pub fn shortfalls(&self) -> [i32; SHAPES] {
        let means = [Kind::End, Kind::Corner, Kind::Straight].map(|kind| self.mean(kind));
        std::array::from_fn(|shape| {
            let kind = kind(self.grid, shape as Shape);
            kind.map_or(0, |kind| (100.0 * (1.0 - self.weights[shape] / means[kind as usize])) as i32)
        })
    }
}

fn square_name(shape: Shape) -> &'static str {
    match shape {
        0b0001 => "end-right",
        0b0010 => "end-down",
        0b0100 => "end-left",
        0b1000 => "end-up",
        0b0011 => "corner-right-down",
        0b0110 => "corner-left-down",
        0b1100 => "corner-left-up",
        0b1001 => "corner-right-up",
        0b0101 => "straight-across",
        _ => "straight-down",
    }
}
