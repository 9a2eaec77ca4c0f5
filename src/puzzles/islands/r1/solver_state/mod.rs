//! An Islands board as a person marks it, and the direct techniques: those that assume nothing.
//! Each looks only where something has changed since it last did.

mod clues;
mod colours;

use self::clues::Island;
use crate::family::Technique;
use crate::logic::cells::Cells;
use crate::puzzles::islands::clues::Clues;
use crate::puzzles::islands::laws::{Colour, Law};
use crate::wfc::Conflict;

/// One use of a technique.
#[derive(Clone, Copy)]
pub struct Step<const WORDS: usize> {
    pub technique: &'static Technique,
    pub colour: Colour,
    pub cells: Cells<WORDS>,
}

#[derive(Clone, Copy)]
struct Marks<const WORDS: usize> {
    colours: [Cells<WORDS>; 2],
    /// What was known when the easy techniques last looked, and the medium ones.
    seen: [Cells<WORDS>; 2],
    /// The cells of islands that are complete.
    finished: Cells<WORDS>,
    /// The cells in or beside an unfinished island, when reach was last worked out.
    claimed: Cells<WORDS>,
}

/// The cells known so far, and the islands that are not yet complete.
#[derive(Clone)]
pub struct SolverState<'a, const WORDS: usize> {
    pub clues: &'a Clues<'a, WORDS>,
    clue_cells: Cells<WORDS>,
    marks: Marks<WORDS>,
    unfinished: Vec<Island<WORDS>>,
    /// Kept only if it is `Some`.
    pub steps: Option<Vec<Step<WORDS>>>,
}

impl<'a, const WORDS: usize> SolverState<'a, WORDS> {
    pub fn new(clues: &'a Clues<'a, WORDS>) -> Result<Self, Conflict> {
        let marks =
            Marks { colours: [Cells::NONE; 2], seen: [Cells::NONE; 2], finished: Cells::NONE, claimed: Cells::NONE };
        let unfinished = clues.numbers.iter().map(|&(bit, size)| Island::new(clues.mask, bit, size)).collect();
        let mut state = Self { clues, clue_cells: clues.clue_cells(), marks, unfinished, steps: None };
        state.assume(Colour::Wall, clues.givens[0])?;
        state.assume(Colour::Island, clues.givens[1] | state.clue_cells | clues.orbs)?;
        Ok(state)
    }

    /// Becomes a copy of another state for the same clues, without its steps.
    #[inline]
    pub fn copy(&mut self, other: &Self) {
        self.marks = other.marks;
        self.unfinished.clone_from(&other.unfinished);
    }

    #[inline]
    pub fn colours(&self) -> [Cells<WORDS>; 2] {
        self.marks.colours
    }

    #[inline]
    fn of(&self, colour: Colour) -> Cells<WORDS> {
        self.marks.colours[colour as usize]
    }

    #[inline]
    pub fn known(&self) -> Cells<WORDS> {
        self.marks.colours[0] | self.marks.colours[1]
    }

    #[inline]
    pub fn open(&self) -> Cells<WORDS> {
        self.clues.mask.all - self.known()
    }

    /// Colours cells, without recording a step.
    #[inline]
    pub fn assume(&mut self, colour: Colour, cells: Cells<WORDS>) -> Result<(), Conflict> {
        self.marks.colours[colour as usize] |= cells & self.clues.mask.all;
        if cells.meets(self.of(colour.other())) { Err(Conflict) } else { Ok(()) }
    }

    #[inline]
    pub fn mark(&mut self, colour: Colour, cells: Cells<WORDS>, technique: &'static Technique) -> Result<(), Conflict> {
        let open = self.open();
        if let Some(steps) = self.steps.as_mut().filter(|_| cells.meets(open)) {
            steps.push(Step { technique, colour, cells: cells & open });
        }
        self.assume(colour, cells)
    }

    /// The cells marked since the techniques of this tier last looked.
    #[inline]
    fn newly_marked(&mut self, tier: usize) -> Option<Cells<WORDS>> {
        let known = self.known();
        Some(known - std::mem::replace(&mut self.marks.seen[tier], known))
            .filter(|newly_marked| !newly_marked.is_empty())
    }

    /// One round of the easy techniques. Says whether there was anything to look at.
    fn easy_round(&mut self) -> Result<bool, Conflict> {
        let Some(newly_marked) = self.newly_marked(0) else { return Ok(false) };
        let near = self.clues.mask.grown(newly_marked);
        self.keep_local_laws(near)?;
        if self.clues.laws.has(Law::Clues) {
            self.grow_islands(near)?;
        }
        self.take_only_exits(near)?;
        Ok(true)
    }

    fn medium_round(&mut self) -> Result<bool, Conflict> {
        let Some(newly_marked) = self.newly_marked(1) else { return Ok(false) };
        self.keep_joined(newly_marked)?;
        if self.clues.laws.has(Law::Clues) {
            self.measure_reach(newly_marked)?;
        }
        Ok(true)
    }

    /// Marks all that the easy techniques can and, only when they are stuck, the medium ones.
    pub fn follow(&mut self, with_medium: bool) -> Result<(), Conflict> {
        while self.easy_round()? || with_medium && self.medium_round()? {}
        Ok(())
    }

    /// Runs every direct technique in turn, at most this many times.
    pub fn follow_for(&mut self, rounds: usize) -> Result<(), Conflict> {
        for _ in 0..rounds {
            if !(self.easy_round()? | self.medium_round()?) {
                break;
            }
        }
        Ok(())
    }
}
