//! Looking ahead, as a person does when no direct technique applies: assume something, follow it for a while, and if
//! that breaks a rule, conclude the opposite.
//!
//! A game says what can be assumed and how to follow it. [`LookAhead`] decides what to try next. Released levels depend
//! on that order, so a better one must be a new method.

use crate::family::Technique;
use crate::wfc::{Budget, Stop};

/// One way of looking ahead.
#[derive(Clone, Copy)]
pub struct Rung {
    pub technique: &'static Technique,
    /// How far an assumption is followed, in the game's own steps.
    pub depth: usize,
}

/// A part-solved board on which assumptions can be tried.
pub trait Assumptions {
    type Assumption: Copy;

    /// The assumptions worth trying now, each with its place on the board, in rising order of place.
    fn candidates(&self) -> impl Iterator<Item = (usize, Self::Assumption)>;

    /// Whether the assumption breaks a rule within `depth` steps. It leaves the board as it was.
    fn fails(&mut self, assumption: Self::Assumption, depth: usize, budget: &mut Budget) -> Result<bool, Stop>;
}

/// The rungs of a game's ladder that look ahead, easiest first, and how far each has come on one board.
pub struct LookAhead<const RUNGS: usize> {
    rungs: [Rung; RUNGS],
    /// Each rung goes on round the board from the place where it last found something.
    resume_at: [usize; RUNGS],
    /// Whether a rung is known to find nothing on the board as it stands.
    is_exhausted: [bool; RUNGS],
}

impl<const RUNGS: usize> LookAhead<RUNGS> {
    pub fn new(rungs: [Rung; RUNGS]) -> Self {
        Self { rungs, resume_at: [0; RUNGS], is_exhausted: [false; RUNGS] }
    }

    /// An assumption that fails, found by the easiest of the `allowed` techniques that finds one. The caller marks
    /// its opposite. After `None`, the board must stay as it is, but harder techniques may be allowed.
    pub fn refute<Board: Assumptions>(
        &mut self,
        board: &mut Board,
        is_allowed: impl Fn(&Technique) -> bool,
        budget: &mut Budget,
    ) -> Result<Option<(Board::Assumption, &'static Technique)>, Stop> {
        let mut candidates = None;
        for (index, Rung { technique, depth }) in self.rungs.into_iter().enumerate() {
            if self.is_exhausted[index] || !is_allowed(technique) {
                continue;
            }
            let candidates: &Vec<_> = candidates.get_or_insert_with(|| board.candidates().collect());
            let (before, after) =
                candidates.split_at(candidates.partition_point(|&(place, _)| place < self.resume_at[index]));
            for &(place, assumption) in after.iter().chain(before) {
                if board.fails(assumption, depth, budget)? {
                    self.resume_at[index] = place;
                    self.is_exhausted = [false; RUNGS];
                    return Ok(Some((assumption, technique)));
                }
            }
            self.is_exhausted[index] = true;
        }
        Ok(None)
    }
}
