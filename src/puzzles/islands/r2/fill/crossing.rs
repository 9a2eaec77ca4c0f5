//! Two colours that are both joined cannot cross, in a 2x2 block, round the rim or round a hole.

use crate::level::{Point, Side, Size};
use crate::wfc::{Conflict, Constraint, Wave};

/// No 2x2 block is a chequer. The tiles cannot say this, since to a tile the edge and a hole look like the other colour.
pub struct NoChequer {
    pub size: Size,
    /// The patterns of each colour.
    pub colours: [u64; 2],
}

impl NoChequer {
    /// `block` goes round four cells. Where three are a chequer, the last may not have its opposite's colour.
    fn check(&self, wave: &mut Wave, block: [usize; 4]) -> Result<(), Conflict> {
        let colours = block.map(|cell| colour_of(self.colours, wave, cell));
        for corner in 0..4 {
            let Some(opposite) = colours[(corner + 2) % 4] else { continue };
            let sides = [colours[(corner + 1) % 4], colours[(corner + 3) % 4]];
            if sides == [Some(1 - opposite); 2] {
                wave.remove(block[corner], &[self.colours[opposite]])?;
            }
        }
        Ok(())
    }
}

impl Constraint for NoChequer {
    fn propagate(&mut self, wave: &mut Wave, changed: &[u32]) -> Result<(), Conflict> {
        let Size { width, height } = self.size;
        for cell in changed.iter().map(|&cell| cell as usize) {
            if colour_of(self.colours, wave, cell).is_none() {
                continue;
            }
            let Point(x, y) = self.size.point(cell);
            for top in y.saturating_sub(1)..=y.min(height - 2) {
                for left in x.saturating_sub(1)..=x.min(width - 2) {
                    let first = top * width + left;
                    self.check(wave, [first, first + 1, first + width + 1, first + width])?;
                }
            }
        }
        Ok(())
    }
}

/// The colour changes at most twice on the way round the rim, or round a hole.
pub struct TwoArcs {
    /// The cells round the rim and round each group of holes, in order.
    borders: Vec<Vec<usize>>,
    /// For each cell, the borders that it is on.
    borders_of: Vec<Vec<usize>>,
    /// The patterns of each colour.
    colours: [u64; 2],
}

impl TwoArcs {
    pub fn new(size: Size, is_hole: impl Fn(usize) -> bool, colours: [u64; 2]) -> Self {
        let borders = borders(size, is_hole);
        let mut borders_of = vec![Vec::new(); size.cells()];
        for (index, border) in borders.iter().enumerate() {
            border.iter().for_each(|&cell| borders_of[cell].push(index));
        }
        Self { borders, borders_of, colours }
    }

    /// Once a border has both colours, the cells between two of one colour have it too.
    fn check(&self, wave: &mut Wave, border: &[usize]) -> Result<(), Conflict> {
        let with_colour = |(place, &cell)| Some((place, colour_of(self.colours, wave, cell)?));
        let known: Vec<_> = border.iter().enumerate().filter_map(with_colour).collect();
        let gaps = || known.iter().zip(known.iter().cycle().skip(1));
        match gaps().filter(|((_, colour), (_, next))| colour != next).count() {
            0 => return Ok(()),
            2 => {}
            _ => return Err(Conflict),
        }
        for (&(from, colour), &(to, _)) in gaps().filter(|((_, colour), (_, next))| colour == next) {
            let end = if to > from { to } else { to + border.len() };
            (from + 1..end).try_for_each(|place| wave.keep(border[place % border.len()], &[self.colours[colour]]))?;
        }
        Ok(())
    }
}

impl Constraint for TwoArcs {
    fn propagate(&mut self, wave: &mut Wave, changed: &[u32]) -> Result<(), Conflict> {
        let mut touched: Vec<_> = changed.iter().flat_map(|&cell| &self.borders_of[cell as usize]).collect();
        touched.sort_unstable();
        touched.dedup();
        touched.into_iter().try_for_each(|&index| self.check(wave, &self.borders[index]))
    }
}

/// Walks from each cell to each neighbour, always turning right, until it is back. A walk of four steps goes round a
/// 2x2 block, and a longer one round the rim or some holes.
fn borders(size: Size, is_hole: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
    const CLOCKWISE: [Side; 4] = [Side::Up, Side::Right, Side::Down, Side::Left];
    let step = |cell, heading: usize| size.step(cell, CLOCKWISE[heading]).filter(|&next| !is_hole(next));
    let mut is_walked = vec![[false; 4]; size.cells()];
    let mut borders = Vec::new();
    for start in (0..size.cells()).filter(|&cell| !is_hole(cell)) {
        for first_heading in 0..4 {
            let mut heading = first_heading;
            let mut cell = start;
            let mut walk = Vec::new();
            while let Some(next) = step(cell, heading).filter(|_| !is_walked[cell][heading]) {
                is_walked[cell][heading] = true;
                walk.push(cell);
                cell = next;
                let mut turns = [1, 0, 3, 2].into_iter().map(|turn| (heading + turn) % 4);
                heading = turns.find(|&turned| step(cell, turned).is_some()).expect("the way back is open");
            }
            if walk.len() > 4 {
                borders.push(walk);
            }
        }
    }
    borders
}

/// The index of a cell's colour, once all its patterns have the same one.
fn colour_of(colours: [u64; 2], wave: &Wave, cell: usize) -> Option<usize> {
    colours.iter().position(|patterns| wave.word(cell) & !patterns == 0)
}
