//! Value noise: random numbers that change gradually across the map. It uses only exactly defined arithmetic.

use crate::level::{Point, Size};
use crate::wfc::Random;

/// A number from -1 to 1 for each cell. Its peaks are about `wavelength` cells wide, with smaller ones on top.
pub fn noise(size: Size, wavelength: usize, random: &mut Random) -> Vec<f64> {
    let coarse = octave(size, wavelength, random);
    let fine = octave(size, (wavelength / 3).max(2), random);
    coarse.into_iter().zip(fine).map(|(coarse, fine)| 0.65 * coarse + 0.35 * fine).collect()
}

/// Random values on a lattice, and a smooth blend between them.
fn octave(size: Size, spacing: usize, random: &mut Random) -> Vec<f64> {
    let lattice = Size { width: size.width / spacing + 3, height: size.height / spacing + 3 };
    let values: Vec<_> = (0..lattice.cells()).map(|_| random.index(2001) as f64 / 1000.0 - 1.0).collect();
    let offset = Point(random.index(spacing), random.index(spacing));
    let blend = |from: f64, to: f64, position: usize| {
        let share = (position % spacing) as f64 / spacing as f64;
        from + (to - from) * share * share * (3.0 - 2.0 * share)
    };
    let value = |cell| {
        let Point(x, y) = size.point(cell);
        let x = x + offset.0;
        let y = y + offset.1;
        let above = lattice.cell(Point(x / spacing, y / spacing));
        let below = above + lattice.width;
        blend(blend(values[above], values[above + 1], x), blend(values[below], values[below + 1], x), y)
    };
    (0..size.cells()).map(value).collect()
}
