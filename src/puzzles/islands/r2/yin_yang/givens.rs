//! Chooses the givens of a Yin-Yang pattern, by taking cells away from the full solution.
//!
//! A given may go if the techniques find it again from the rest. They are then back where they were, so the puzzle
//! stays solved, and no test has to solve the whole board.

use crate::level::{Difficulty, Symmetry};
use crate::logic::cells::Cells;
use crate::puzzles::islands::clues::Clues;
use crate::puzzles::islands::laws::Laws;
use crate::puzzles::islands::mask::BoardMask;
use crate::puzzles::islands::r2::grader::{Goal, SolverState, deduce};
use crate::wfc::{Budget, Random, Stop};

/// Thinning stops at a share of the cells, in per cent, from here up. Hardening takes about three more, and published
/// puzzles give 26 to 36.
const LEAST_SHARE: usize = 31;
const SHARE_SPREAD: usize = 8;
/// A level above easy has one given for this many cells that only its own techniques can find again.
const CELLS_PER_HARD_STEP: usize = 60;
/// One rim cell in this many is tried before all others, which leaves a ninth of the givens on the rim, as authors do.
const RIM_CELLS_PER_EARLY: usize = 3;

/// A solution, and the cells of it that are still shown.
pub struct Thinning<'a, const WORDS: usize> {
    laws: Laws,
    mask: &'a BoardMask<WORDS>,
    walls: Cells<WORDS>,
    symmetry: Symmetry,
    givens: Cells<WORDS>,
}

impl<'a, const WORDS: usize> Thinning<'a, WORDS> {
    /// Shows every cell, except one whose partner is a hole.
    pub fn new(laws: Laws, mask: &'a BoardMask<WORDS>, walls: Cells<WORDS>, symmetry: Symmetry) -> Self {
        let mut thinning = Self { laws, mask, walls, symmetry, givens: Cells::NONE };
        thinning.givens = mask.all.bits().filter(|&bit| mask.all.has(thinning.partner(bit))).collect();
        thinning
    }

    pub fn count(&self) -> usize {
        self.givens.count()
    }

    pub fn clues(&self) -> Clues<'a, WORDS> {
        self.clues_showing(self.givens)
    }

    /// For a level that need not be unique: keeps about a third of the cells.
    pub fn thin_at_random(&mut self, random: &mut Random) {
        for group in self.groups(random) {
            if random.index(3) > 0 {
                self.givens = self.givens - group;
            }
        }
    }

    /// Says whether techniques up to `wanted` solve what is left. It may still be easier than that, or have more than
    /// `max_givens`.
    pub fn thin_to(
        &mut self,
        wanted: Difficulty,
        max_givens: usize,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        if self.grade_without(self.mask.all - self.givens, wanted, budget)?.is_none() {
            return Ok(false);
        }
        let cells = self.mask.all.count();
        let enough = max_givens.min(cells * (LEAST_SHARE + random.index(SHARE_SPREAD)) / 100);
        // Looking ahead is slow, so the direct techniques first do what they can of the work.
        for group in self.groups(random) {
            if self.count() > enough
                && !self.leaves_blank_block(group)
                && self.grade_without(group, wanted.min(Difficulty::Medium), budget)?.is_some()
            {
                self.givens = self.givens - group;
            }
        }
        if wanted > Difficulty::Easy {
            self.harden(wanted, enough, random, budget)?;
        }
        Ok(true)
    }

    /// Takes away some givens that only the techniques of `wanted` find again.
    fn harden(
        &mut self,
        wanted: Difficulty,
        enough: usize,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut steps_left = 1 + self.mask.all.count() / CELLS_PER_HARD_STEP;
        let mut groups = self.groups(random);
        groups.sort_by_key(|&group| self.leaves_blank_block(group));
        for group in groups {
            let Some(needed) = self.grade_without(group, wanted, budget)? else { continue };
            // A long look-ahead is seldom needed until the board is sparse.
            if needed == wanted || self.count() > enough || wanted == Difficulty::Expert {
                self.givens = self.givens - group;
            }
            steps_left -= usize::from(needed == wanted);
            if steps_left == 0 {
                break;
            }
        }
        Ok(())
    }

    /// The easiest grade, up to `ceiling`, whose techniques find `cells` from the other givens.
    fn grade_without(
        &self,
        cells: Cells<WORDS>,
        ceiling: Difficulty,
        budget: &mut Budget,
    ) -> Result<Option<Difficulty>, Stop> {
        let mut state = SolverState::new(&self.clues_showing(self.givens - cells)).expect("the pattern is lawful");
        for ceiling in Difficulty::ALL.into_iter().filter(|&grade| grade <= ceiling) {
            if deduce(&mut state, Goal { ceiling, cells, walls: Some(self.walls) }, budget)? {
                return Ok(Some(ceiling));
            }
        }
        Ok(None)
    }

    /// Each given with its partner, in the order to try them.
    fn groups(&self, random: &mut Random) -> Vec<Cells<WORDS>> {
        let mut firsts: Vec<_> = self.givens.bits().filter(|&bit| bit <= self.partner(bit)).collect();
        random.shuffle(&mut firsts);
        let is_early = |_: &usize| random.index(RIM_CELLS_PER_EARLY) == 0;
        let early: Cells<WORDS> = self.mask.rim.iter().copied().filter(is_early).collect();
        firsts.sort_by_key(|&bit| !early.has(bit));
        firsts.into_iter().map(|bit| Cells::only(bit) | Cells::only(self.partner(bit))).collect()
    }

    /// Whether there would be a new 3x3 block with no given, which published puzzles seldom have.
    fn leaves_blank_block(&self, group: Cells<WORDS>) -> bool {
        let blank_blocks = |givens| self.mask.blocks(self.mask.blocks(self.mask.all - givens));
        blank_blocks(self.givens - group) != blank_blocks(self.givens)
    }

    fn partner(&self, bit: usize) -> usize {
        self.mask.bit(self.symmetry.partner(self.mask.size, self.mask.point(bit)))
    }

    fn clues_showing(&self, givens: Cells<WORDS>) -> Clues<'a, WORDS> {
        Clues { givens: [givens & self.walls, givens - self.walls], ..Clues::blank(self.mask, self.laws) }
    }
}
