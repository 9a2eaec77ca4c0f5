//! Looks for a frame with a long solution, by collapsing one patch of the best so far again.

use super::playthrough::Frame;
use super::symbol_wave::WaveEncoding;
use crate::level::{Point, Size};
use crate::wfc::{Conflict, Random, Wave};

/// Tries on an empty board, before the best of them is built on.
const FRESH_TRIES: usize = 3;
/// Tries that hold out for more moves than the job needs.
const HOPEFUL_TRIES: usize = 12;
/// Tries without gain, before the climb starts again. A large board gets two for each cell.
const PATIENCE: usize = 60;

#[derive(Default)]
pub struct HillClimb {
    best: Option<(Frame, usize)>,
    tries: usize,
    tries_since_gain: usize,
}

/// The cells of the first frame that a try keeps, with their symbols.
pub struct Kept(Vec<(usize, u8)>);

impl Kept {
    pub fn is_nothing(&self) -> bool {
        self.0.is_empty()
    }

    pub fn pin(&self, encoding: &dyn WaveEncoding, wave: &mut Wave) -> Result<(), Conflict> {
        self.0.iter().try_for_each(|&(cell, symbol)| encoding.pin(wave, cell, 1 << symbol))
    }
}

impl HillClimb {
    pub fn next_try(&mut self, size: Size, random: &mut Random) -> Kept {
        (self.tries, self.tries_since_gain) = (self.tries + 1, self.tries_since_gain + 1);
        if self.tries_since_gain > PATIENCE.max(2 * size.cells()) {
            self.start_again();
        }
        let Some((best, _)) = self.best.as_ref().filter(|_| self.tries > FRESH_TRIES) else { return Kept(Vec::new()) };
        let (Point(x, y), reach) = (size.point(random.index(size.cells())), 1 + random.index(2));
        let is_far = |Point(other_x, other_y): Point| x.abs_diff(other_x).max(y.abs_diff(other_y)) > reach;
        Kept(best.iter().copied().enumerate().filter(|&(cell, _)| is_far(size.point(cell))).collect())
    }

    pub fn start_again(&mut self) {
        (self.best, self.tries_since_gain) = (None, 0);
    }

    /// Notes how many moves a frame takes, and says whether they will do.
    pub fn is_enough(&mut self, frame: &Frame, moves: usize, needed: usize, hoped: usize) -> bool {
        let best = self.best.as_ref().map(|&(_, moves)| moves);
        if Some(moves) > best {
            self.tries_since_gain = 0;
        }
        if Some(moves) >= best {
            self.best = Some((frame.clone(), moves));
        }
        moves >= if self.tries <= HOPEFUL_TRIES { hoped.max(needed) } else { needed }
    }
}
