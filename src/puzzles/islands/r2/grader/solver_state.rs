//! An Islands board as a person marks it.
//!
//! Techniques are applied in rounds. All of a round's techniques read the same marks, and what they find is marked when
//! it ends, so no result depends on which way up the board is. Each looks only where something has changed.

use super::islands::Island;
use crate::family::Technique;
use crate::logic::cells::Cells;
use crate::puzzles::islands::clues::Clues;
use crate::puzzles::islands::laws::{Colour, Laws};
use crate::puzzles::islands::mask::BoardMask;
use crate::wfc::Conflict;

/// The techniques that assume nothing, grouped by how far a player must look. Later ones also cost more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tier {
    /// A cell and its neighbours.
    Local,
    /// How far each island can grow.
    Reach,
    /// A region or the rim as a whole.
    Regions,
    /// The cells that a path must pass. It runs only once the others are stuck.
    Routes,
}

impl Tier {
    pub const ALL: [Self; 4] = [Self::Local, Self::Reach, Self::Regions, Self::Routes];
    pub const EASY: [Self; 2] = [Self::Local, Self::Reach];
}

/// Some cells that a technique decides.
#[derive(Clone, Copy)]
pub struct Step<const WORDS: usize> {
    pub technique: &'static Technique,
    pub colour: Colour,
    pub cells: Cells<WORDS>,
}

/// All that changes during a solve, but for the list of islands.
#[derive(Clone, Copy)]
pub(super) struct Marks<const WORDS: usize> {
    pub colours: [Cells<WORDS>; 2],
    is_broken: bool,
    /// What this round has found so far.
    found: [Cells<WORDS>; 2],
    /// For each tier, what was known when it last looked, and whether it has reason to look again.
    seen: [Cells<WORDS>; 4],
    pub is_due: [bool; 4],
    /// For each colour, whether it was all one group with at most one exit, which a new cell anywhere would force.
    pub was_one_group: [bool; 2],
    /// The island cells that have been sorted into `bodies` and `orb_groups`.
    pub sorted_land: Cells<WORDS>,
    /// The island cells that are joined to a clue, and to an orb.
    pub bodies: Cells<WORDS>,
    pub orb_groups: Cells<WORDS>,
    pub finished: Cells<WORDS>,
    /// The cells in or beside a clue's island, and those beside two islands that must stay apart.
    pub claimed: Cells<WORDS>,
    pub contested: Cells<WORDS>,
    /// The cells that have come to be beside a clue's or an orb's island since reach was measured.
    pub newly_claimed: Cells<WORDS>,
    /// The cells that just one island could reach when routes were last followed.
    pub reached_once: Cells<WORDS>,
}

/// The cells known so far, and the islands that are not yet complete.
#[derive(Clone)]
pub struct SolverState<'a, const WORDS: usize> {
    pub(super) mask: &'a BoardMask<WORDS>,
    pub(super) laws: Laws,
    pub(super) orbs: Cells<WORDS>,
    /// The largest clue, or the number of cells if that is less.
    largest_island: usize,
    pub(super) marks: Marks<WORDS>,
    pub(super) unfinished: Vec<Island<WORDS>>,
    /// Kept only if it is `Some`.
    pub(super) steps: Option<Vec<Step<WORDS>>>,
}

impl<'a, const WORDS: usize> SolverState<'a, WORDS> {
    pub fn new(clues: &Clues<'a, WORDS>) -> Result<Self, Conflict> {
        Self::resume(clues, [Cells::NONE; 2])
    }

    /// A state in which the cells of `known` have their colours already.
    pub fn resume(clues: &Clues<'a, WORDS>, known: [Cells<WORDS>; 2]) -> Result<Self, Conflict> {
        let none = Cells::NONE;
        let marks = Marks {
            colours: [none; 2],
            is_broken: false,
            found: [none; 2],
            seen: [none; 4],
            is_due: [true; 4],
            was_one_group: [false; 2],
            sorted_land: none,
            bodies: none,
            orb_groups: none,
            finished: none,
            claimed: none,
            contested: none,
            newly_claimed: none,
            reached_once: none,
        };
        let unfinished = clues.numbers.iter().map(|&(bit, size)| Island::new(clues.mask, bit, size)).collect();
        let largest_clue = clues.numbers.iter().map(|&(_, size)| size).max().unwrap_or(0);
        let largest_island = largest_clue.min(clues.mask.size.cells());
        let mut state = Self {
            mask: clues.mask,
            laws: clues.laws,
            orbs: clues.orbs,
            largest_island,
            marks,
            unfinished,
            steps: None,
        };
        state.assume(Colour::Wall, clues.givens[0] | known[0])?;
        state.assume(Colour::Island, clues.givens[1] | known[1] | clues.clue_cells() | clues.orbs)?;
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
    pub(super) fn of(&self, colour: Colour) -> Cells<WORDS> {
        self.marks.colours[colour as usize]
    }

    #[inline]
    pub fn known(&self) -> Cells<WORDS> {
        self.marks.colours[0] | self.marks.colours[1]
    }

    #[inline]
    pub fn open(&self) -> Cells<WORDS> {
        self.mask.all - self.known()
    }

    /// Whether a round has met a conflict, so that no solution has these marks.
    pub fn is_broken(&self) -> bool {
        self.marks.is_broken
    }

    /// Colours cells at once. After a conflict, the state is of no more use.
    #[inline]
    pub fn assume(&mut self, colour: Colour, cells: Cells<WORDS>) -> Result<(), Conflict> {
        let fresh = (cells & self.mask.all) - self.of(colour);
        if !fresh.is_empty() {
            self.marks.colours[colour as usize] |= fresh;
            self.marks.is_due = [true; 4];
        }
        if fresh.meets(self.of(colour.other())) { Err(Conflict) } else { Ok(()) }
    }

    /// Notes cells to be coloured when the round ends.
    #[inline]
    pub(super) fn find(&mut self, colour: Colour, cells: Cells<WORDS>, technique: &'static Technique) {
        self.marks.found[colour as usize] |= cells;
        if self.steps.is_some() && cells.meets(self.open()) {
            self.record(Step { technique, colour, cells: cells & self.open() });
        }
    }

    #[cold]
    pub(super) fn record(&mut self, step: Step<WORDS>) {
        let Some(steps) = &mut self.steps else { return };
        match steps.iter_mut().find(|other| other.colour == step.colour && other.technique == step.technique) {
            Some(same) => same.cells |= step.cells,
            None => steps.push(step),
        }
    }

    /// One round of a tier's techniques. Says whether there was anything to look at.
    pub(super) fn round(&mut self, tier: Tier) -> Result<bool, Conflict> {
        if !std::mem::take(&mut self.marks.is_due[tier as usize]) {
            return Ok(false);
        }
        self.apply(tier).inspect_err(|_| self.marks.is_broken = true)?;
        Ok(true)
    }

    fn apply(&mut self, tier: Tier) -> Result<(), Conflict> {
        let known = self.known();
        let fresh = known - std::mem::replace(&mut self.marks.seen[tier as usize], known);
        self.sort_land()?;
        match tier {
            Tier::Local => self.keep_local_laws(fresh)?,
            Tier::Reach => self.measure_reach(fresh)?,
            Tier::Regions => self.survey_regions(fresh)?,
            Tier::Routes => self.follow_routes(fresh)?,
        }
        let [walls, islands] = std::mem::replace(&mut self.marks.found, [Cells::NONE; 2]);
        self.assume(Colour::Wall, walls)?;
        self.assume(Colour::Island, islands)
    }

    /// One round of the first of `tiers` that has anything to look at.
    #[inline]
    pub(super) fn easiest_round(&mut self, tiers: &[Tier]) -> Result<Option<Tier>, Conflict> {
        let due = tiers.iter().copied().find(|&tier| self.marks.is_due[tier as usize]);
        due.map(|tier| self.round(tier).map(|_| tier)).transpose()
    }

    /// Roughly how many simple steps a round takes, for the budget.
    pub(super) fn round_cost(&self) -> usize {
        WORDS * (20 + 2 * self.unfinished.len() + self.largest_island)
    }
}
