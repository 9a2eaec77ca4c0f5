//! A convex polygon, and the pixels that it covers.

use crate::level::Point;

/// How far outside a polygon the middle of one of its pixels may lie. Cells of an odd size stand up to half a pixel
/// from their true places, and must leave no gaps.
const SLACK: f64 = 0.25;

pub struct Polygon {
    pub(super) corners: Vec<[f64; 2]>,
    /// For each side, `[a, b, c]` such that `a x + b y + c` is the distance inside it.
    sides: Vec<[f64; 3]>,
}

impl Polygon {
    /// The corners may go either way round.
    pub(super) fn new(mut corners: Vec<[f64; 2]>) -> Self {
        corners.dedup();
        let mean = |axis: usize| corners.iter().map(|corner| corner[axis]).sum::<f64>() / corners.len() as f64;
        let side = |(&[x, y], &[next_x, next_y]): (&[f64; 2], &[f64; 2])| {
            let [a, b] = [y - next_y, next_x - x];
            let c = -(a * x + b * y);
            let length = (a * a + b * b).sqrt().copysign(a * mean(0) + b * mean(1) + c);
            [a / length, b / length, c / length]
        };
        let sides = corners.iter().zip(corners.iter().cycle().skip(1)).map(side).collect();
        Self { corners, sides }
    }

    /// How far the middle of a pixel is from the nearest side. It is negative outside.
    pub fn depth(&self, Point(x, y): Point) -> f64 {
        let distances = self.sides.iter().map(|[a, b, c]| a * (x as f64 + 0.5) + b * (y as f64 + 0.5) + c);
        distances.fold(f64::INFINITY, f64::min)
    }

    pub fn covers(&self, pixel: Point) -> bool {
        self.depth(pixel) >= -SLACK
    }
}
