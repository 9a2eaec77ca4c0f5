//! Divides the map into large segments, which is what gives it a structure that WFC alone lacks.
//!
//! A cell belongs to the nearest of some evenly spread centres, measured from a point that noise has displaced.
//! Borders therefore wander, and follow no row or column.

use super::board::Segment;
use super::noise::noise;
use crate::level::{Point, Result, Size};
use crate::wfc::{Budget, Random};

/// Enough for several buildings. Larger maps get larger segments, or else they would look like a patchwork.
const MIN_MEAN_CELLS: usize = 380;
const MAP_CELLS_PER_EXTRA_CELL: usize = 64;
/// Rounds of Lloyd's algorithm. More would make a honeycomb.
const RELAXATIONS: usize = 3;
const WARP_WAVELENGTH: usize = 10;
const MAX_WARP: f64 = 7.0;

/// Every cell is in one segment, and no segment is empty.
pub struct Segments {
    /// Each segment's bounds and style.
    pub list: Vec<Segment>,
    /// Each segment's cells, in rising order.
    pub cells: Vec<Vec<usize>>,
    /// Each cell's segment.
    pub segment_of: Vec<usize>,
}

impl Segments {
    /// Styles are dealt from a shuffled deck, so each is used before any is repeated.
    pub fn new(size: Size, styles: usize, random: &mut Random, budget: &mut Budget) -> Result<Self> {
        let centres = spread_centres(size, random, budget)?;
        let warp_x = noise(size, WARP_WAVELENGTH, random);
        let warp_y = noise(size, WARP_WAVELENGTH, random);
        let mut cells = vec![Vec::new(); centres.len()];
        for cell in 0..size.cells() {
            let [x, y] = position(size, cell);
            cells[nearest(&centres, [x + MAX_WARP * warp_x[cell], y + MAX_WARP * warp_y[cell]])].push(cell);
            budget.work(centres.len())?;
        }
        cells.retain(|members| !members.is_empty());
        let mut list = Vec::new();
        let mut segment_of = vec![0; size.cells()];
        let mut deck: Vec<_> = (0..styles).collect();
        for (segment, members) in cells.iter().enumerate() {
            if segment % styles == 0 {
                random.shuffle(&mut deck);
            }
            let (Point(x, y), Size { width, height }) = size.bounds(members.iter().copied());
            list.push(Segment { x, y, width, height, style: deck[segment % styles] });
            members.iter().for_each(|&cell| segment_of[cell] = segment);
        }
        Ok(Self { list, cells, segment_of })
    }

    /// The index of a cell's style.
    pub fn style_at(&self, cell: usize) -> usize {
        self.list[self.segment_of[cell]].style
    }
}

fn position(size: Size, cell: usize) -> [f64; 2] {
    let Point(x, y) = size.point(cell);
    [x as f64, y as f64]
}

/// The index of the centre nearest to a position.
fn nearest(centres: &[[f64; 2]], [x, y]: [f64; 2]) -> usize {
    let distances = centres.iter().map(|centre| (centre[0] - x) * (centre[0] - x) + (centre[1] - y) * (centre[1] - y));
    distances.enumerate().min_by(|one, other| one.1.total_cmp(&other.1)).map_or(0, |(index, _)| index)
}

/// Random points, each moved a few times to the middle of the cells that are nearest to it.
fn spread_centres(size: Size, random: &mut Random, budget: &mut Budget) -> Result<Vec<[f64; 2]>> {
    let count = size.cells().div_ceil(MIN_MEAN_CELLS + size.cells() / MAP_CELLS_PER_EXTRA_CELL);
    // One in each stretch of the longer side, since relaxation would not spread them along a narrow map.
    let long = if size.width > size.height { size.transposed() } else { size };
    let stretch = size.cells() / count;
    let start = |index: usize| {
        let [across, along] = position(long, index * stretch + random.index(stretch));
        if long == size { [across, along] } else { [along, across] }
    };
    let mut centres: Vec<_> = (0..count).map(start).collect();
    for _ in 0..RELAXATIONS {
        let mut members: Vec<_> = centres.iter().map(|&centre| vec![centre]).collect();
        // A seventh of the cells finds the middle well enough.
        for point in (0..size.cells()).step_by(7).map(|cell| position(size, cell)) {
            members[nearest(&centres, point)].push(point);
            budget.work(count)?;
        }
        for (centre, points) in centres.iter_mut().zip(members) {
            *centre = [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
        }
    }
    Ok(centres)
}
