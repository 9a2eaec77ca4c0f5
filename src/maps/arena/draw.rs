//! An isometric picture of a dressed arena, painted from the back to the front.

use super::board::{Board, Solution};
use super::modules::Role;
use crate::formats::Picture;
use crate::formats::raster::{Rgba, colour_name, named_colour};
use crate::level::{Point, Side, Size};

/// How far, in the picture's cells, a step across the ground goes sideways and down, and a level goes up.
const SIDEWAYS: f64 = 0.5;
const DOWN: f64 = 0.29;
const UP: f64 = 0.26;
const GROUND_DEPTH: f64 = 0.5;
/// The border on the near sides is drawn low, so that it hides nothing.
const KERB: f64 = 0.25;
const TREADS: usize = 4;
const TRAIL: &str = "#e8235a";

struct Scene {
    picture: Picture,
    /// Where the ground's far corner is.
    origin: [f64; 2],
}

impl Scene {
    fn project(&self, [x, y, z]: [f64; 3]) -> [f64; 2] {
        [self.origin[0] + (x - y) * SIDEWAYS, self.origin[1] + (x + y) * DOWN - z * UP]
    }

    fn block(&mut self, [left, right]: [f64; 2], [back, front]: [f64; 2], [base, top]: [f64; 2], colour: Rgba) {
        let faces = [
            (72, [[left, front, top], [right, front, top], [right, front, base], [left, front, base]]),
            (54, [[right, back, top], [right, front, top], [right, front, base], [right, back, base]]),
            (100, [[left, back, top], [right, back, top], [right, front, top], [left, front, top]]),
        ];
        for (light, corners) in faces.into_iter().skip(if top > base { 0 } else { 2 }) {
            let [red, green, blue, _] = colour.map(|channel| (u32::from(channel) * light / 100) as u8);
            self.picture.polygon(&corners.map(|corner| self.project(corner)), &colour_name([red, green, blue, 255]));
        }
    }

    fn cell(&mut self, board: &Board, point @ Point(column, row): Point) {
        let piece = board.piece(point);
        let [x, y] = [column, row].map(|at| at as f64);
        let colour = named_colour(&board.dressed.colours[board.dressed.cells[row][column]]).unwrap_or_default();
        if column + 1 == board.width || row + 1 == board.height {
            return self.block([x, x + 1.0], [y, y + 1.0], [-GROUND_DEPTH, KERB], colour);
        }
        let Some(up) = piece.facing.filter(|_| piece.stairs) else {
            return self.block([x, x + 1.0], [y, y + 1.0], [0.0, piece.height as f64], colour);
        };
        for tread in 0..TREADS {
            let rank = if matches!(up, Side::Right | Side::Down) { TREADS - 1 - tread } else { tread };
            let mut spans = [[x, x + 1.0], [y, y + 1.0]];
            spans[up.axis()] = [tread, tread + 1].map(|edge| spans[up.axis()][0] + edge as f64 / TREADS as f64);
            self.block(spans[0], spans[1], [0.0, piece.height as f64 - rank as f64 / TREADS as f64], colour);
        }
    }

    /// From the middle of a cell to one of its sides.
    fn trail(&mut self, board: &Board, point: Point, side: Side) {
        let piece = board.piece(point);
        let mut ends = [[point.0 as f64 + 0.5, point.1 as f64 + 0.5, 0.0]; 2];
        ends[1][side.axis()] += if matches!(side, Side::Right | Side::Down) { 0.5 } else { -0.5 };
        let drops = if !piece.stairs { [0.0; 2] } else { [0.5, f64::from(piece.facing != Some(side))] };
        ends.iter_mut().zip(drops).for_each(|(end, drop)| end[2] = piece.height as f64 - drop);
        self.picture.stroke(&ends.map(|end| self.project(end)), 0.07, TRAIL);
    }
}

pub fn picture(board: &Board, solution: Option<&Solution>) -> Picture {
    let size = board.size();
    let tallest = board.pieces.iter().map(|piece| piece.height).max().unwrap_or(0) as f64;
    let diagonal = (size.width + size.height) as f64;
    let extent = [diagonal * SIDEWAYS, diagonal * DOWN + (tallest + GROUND_DEPTH) * UP];
    let [width, height] = extent.map(f64::ceil);
    let origin = [size.height as f64 * SIDEWAYS + (width - extent[0]) / 2.0, tallest * UP + (height - extent[1]) / 2.0];
    let mut scene =
        Scene { picture: Picture::new(Size { width: width as usize, height: height as usize }, "Arena"), origin };
    let mut walked = vec![0; size.cells()];
    for pair in solution.iter().flat_map(|solution| solution.path.windows(2)) {
        let [from, to] = [pair[0], pair[1]].map(|point| size.cell(point));
        if let Some(side) = size.side_towards(from, to) {
            walked[from] |= side.bit();
            walked[to] |= side.opposite().bit();
        }
    }
    for (cell, &sides) in walked.iter().enumerate() {
        let point = size.point(cell);
        scene.cell(board, point);
        Side::each(sides).for_each(|side| scene.trail(board, point, side));
    }
    // Last, so that no block hides where the player starts.
    let Point(x, y) = board.spawn;
    let spawn = board.pieces.iter().find(|piece| piece.role == Some(Role::Spawn));
    let [left, foot] = scene.project([x as f64 + 0.5, y as f64 + 0.5, spawn.map_or(0, |piece| piece.height) as f64]);
    scene.picture.stroke(&[[left, foot], [left, foot - 0.9]], 0.05, "#ffffff");
    scene.picture.polygon(&[[left, foot - 0.92], [left + 0.42, foot - 0.76], [left, foot - 0.6]], TRAIL);
    scene.picture
}
