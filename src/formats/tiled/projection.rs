//! Where Tiled puts each cell of a map, in pixels.

use super::element::Element;
use crate::level::{Grid, Point, Result, Size};

pub struct Projection {
    /// The width and height of the whole map.
    pub extent: [f32; 2],
    /// Those of a cell's bounding box.
    pub cell: [f32; 2],
    /// Each cell and the bottom left corner of its bounding box, in the order of drawing.
    pub anchors: Vec<(usize, [f32; 2])>,
}

impl Projection {
    pub fn new(map: &Element, grid: Grid, size: Size) -> Result<Self> {
        let length = |name| map.required::<u16>(name).map(|length| length.max(1));
        let mut cell = [length("tilewidth")?, length("tileheight")?].map(f32::from);
        let is_isometric = map.get("orientation") == Some("isometric");
        let side = if matches!(grid, Grid::Hex(_)) { map.number::<u16>("hexsidelength")?.unwrap_or(0) } else { 0 };
        if grid.stagger().is_some() {
            cell = cell.map(|length| (length / 2.0).floor().max(1.0) * 2.0);
        }
        let top_left = |Point(x, y): Point| {
            let place = [x as f32, y as f32];
            let Some(stagger) = grid.stagger() else {
                let diagonals = [place[0] - place[1] + size.height as f32 - 1.0, place[0] + place[1]];
                return [0, 1].map(|axis| cell[axis] * if is_isometric { diagonals[axis] / 2.0 } else { place[axis] });
            };
            let across = usize::from(!stagger.columns);
            let along = 1 - across;
            let shift = if stagger.shifts(place[across] as i64) { 0.5 } else { 0.0 };
            let mut corner = [0.0; 2];
            corner[along] = (place[along] + shift) * cell[along];
            corner[across] = place[across] * (((cell[across] - f32::from(side)) / 2.0).trunc() + f32::from(side));
            corner
        };
        let anchor = |index| {
            let [left, top] = top_left(size.point(index));
            (index, [left, top + cell[1]])
        };
        let mut anchors: Vec<_> = (0..size.cells()).map(anchor).collect();
        let reach = |axis: usize| anchors.iter().map(|(_, anchor)| anchor[axis]).fold(1.0, f32::max);
        let extent = [reach(0) + cell[0], reach(1)];
        let order = map.get("renderorder").filter(|_| grid == Grid::Square && !is_isometric).unwrap_or_default();
        let rank = |[x, y]: [f32; 2]| {
            [if order.ends_with("up") { -y } else { y }, if order.starts_with("left") { -x } else { x }]
        };
        anchors.sort_by_key(|&(_, anchor)| rank(anchor).map(|place| (2.0 * place) as i64));
        Ok(Self { extent, cell, anchors })
    }
}
