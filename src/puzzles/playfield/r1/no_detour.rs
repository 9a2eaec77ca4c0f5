//! Refuses a frame that is not on a shortest solution. It only ever says no: the moves come from the patterns.

use rustc_hash::FxHashMap;

use super::depths::PackedPosition;
use crate::puzzles::playfield::rules::Position;
use crate::puzzles::spacetime::{Frame, Padded};
use crate::wfc::{Conflict, Constraint, Wave};

/// For a block that is decided backwards, and whose patterns span two frames.
pub struct NoDetour {
    pub padded: Padded,
    /// The poses that may be shown, each with the moves it has left.
    pub moves_left: FxHashMap<PackedPosition, usize>,
}

impl NoDetour {
    fn decided_frame(&self, wave: &Wave, frame: usize) -> Option<Frame> {
        let words = (0..self.padded.size.cells()).map(|cell| wave.word(self.padded.cell(frame, cell)));
        words.map(|word| word.is_power_of_two().then(|| word.ilog2() as u8)).collect()
    }
}

impl Constraint for NoDetour {
    fn propagate(&mut self, wave: &mut Wave, changed: &[u32]) -> Result<(), Conflict> {
        let mut is_touched = vec![false; self.padded.frames + 1];
        changed.iter().for_each(|&cell| is_touched[cell as usize / self.padded.plane.cells()] = true);
        // Layer 0 is the one that says "solved".
        for left in (0..self.padded.frames).filter(|left| is_touched[left + 1]) {
            let Some(frame) = self.decided_frame(wave, self.padded.frames - 1 - left) else { continue };
            if Position::of(&frame).and_then(|position| self.moves_left.get(&PackedPosition::of(&position)))
                != Some(&left)
            {
                return Err(Conflict);
            }
        }
        Ok(())
    }
}
