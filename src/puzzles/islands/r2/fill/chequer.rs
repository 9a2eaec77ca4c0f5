//! Two colours that are both joined cannot cross, so no 2x2 block of them is a chequer.

use crate::level::{Point, Size};
use crate::wfc::{Conflict, Constraint, Wave};

/// The tiles cannot say this, since to a tile the edge and a hole look like the other colour.
pub struct NoChequer {
    pub size: Size,
    /// The patterns of each colour.
    pub colours: [u64; 2],
}

impl NoChequer {
    fn colour(&self, wave: &Wave, cell: usize) -> Option<usize> {
        self.colours.iter().position(|patterns| wave.word(cell) & !patterns == 0)
    }

    /// `block` goes round four cells. Where three are a chequer, the last may not have its opposite's colour.
    fn check(&self, wave: &mut Wave, block: [usize; 4]) -> Result<(), Conflict> {
        let colours = block.map(|cell| self.colour(wave, cell));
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
            if self.colour(wave, cell).is_none() {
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
