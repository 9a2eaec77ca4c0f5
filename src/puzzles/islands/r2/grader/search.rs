//! Finds solutions where the techniques are stuck: a depth-first search that tries both colours of many cells before
//! each guess.
//!
//! It counts how often each cell has been a dead end, and tries and guesses there first. So on a large board it settles
//! the corner that is in trouble, rather than repeat that work under every guess made elsewhere. It starts again ever
//! less often, with those counts, so that one bad early guess cannot hold it up for long.

use std::cmp::Reverse;

use super::deduce::{Goal, deduce};
use super::solver_state::{SolverState, Tier};
use crate::level::Difficulty;
use crate::logic::cells::Cells;
use crate::puzzles::islands::clues::Clues;
use crate::puzzles::islands::laws::Colour;
use crate::wfc::{Budget, Stop};

/// Before a guess, it tries this many cells near the last one, and as many that were dead ends. Trying every cell would
/// make each guess cost as much as the board is large.
const CELLS_TO_TRY: usize = 24;

/// The dead ends before the first restart. Each run is allowed half as many again, so some run finishes.
const FIRST_RUN_DEAD_ENDS: usize = 16;

pub struct Search<'a, const WORDS: usize> {
    /// What the techniques found, unless that was a conflict.
    root: Option<SolverState<'a, WORDS>>,
    pending: Vec<Branch<'a, WORDS>>,
    /// The walls of the solutions so far, which a later run would find again.
    solutions: Vec<Cells<WORDS>>,
    /// For each cell, how often both its colours have failed.
    dead_ends: Vec<u64>,
    run_length: usize,
    dead_ends_in_run: usize,
    /// Whether this run first guesses the colour that settles more. Neither order suits every board, so they alternate.
    is_bold: bool,
    trials: usize,
}

struct Branch<'a, const WORDS: usize> {
    state: SolverState<'a, WORDS>,
    last_guess: Cells<WORDS>,
}

enum NextMove {
    DeadEnd,
    Solved,
    /// A cell, and the colour to try first.
    Guess(usize, Colour),
}

impl<'a, const WORDS: usize> Search<'a, WORDS> {
    pub fn new(clues: &Clues<'a, WORDS>, budget: &mut Budget) -> Result<Self, Stop> {
        let mut root = SolverState::new(clues).ok();
        if let Some(state) = &mut root {
            deduce(state, Goal { ceiling: Difficulty::Hard, cells: clues.mask.all, walls: None }, budget)?;
        }
        root = root.filter(|state| !state.is_broken());
        if let Some(state) = &mut root {
            state.bound_enclosed_islands(budget)?;
        }
        let mut search = Self {
            root,
            pending: Vec::new(),
            solutions: Vec::new(),
            dead_ends: vec![0; 64 * WORDS],
            run_length: FIRST_RUN_DEAD_ENDS,
            dead_ends_in_run: 0,
            is_bold: false,
            trials: 0,
        };
        search.start_run();
        Ok(search)
    }

    /// Whether every solution has been given.
    pub fn is_exhausted(&self) -> bool {
        self.pending.is_empty()
    }

    /// The walls of a solution not given before, unless there is none or it takes more than `max_trials`.
    pub fn next_solution(&mut self, max_trials: usize, budget: &mut Budget) -> Result<Option<Cells<WORDS>>, Stop> {
        self.trials = 0;
        while self.trials <= max_trials
            && let Some(mut branch) = self.pending.pop()
        {
            match self.look_around(&mut branch, budget)? {
                NextMove::Solved => {
                    let walls = branch.state.of(Colour::Wall);
                    if !self.solutions.contains(&walls) {
                        self.solutions.push(walls);
                        return Ok(Some(walls));
                    }
                }
                NextMove::DeadEnd => self.count_dead_end(),
                NextMove::Guess(cell, first) => {
                    for colour in [first.other(), first] {
                        let mut state = branch.state.clone();
                        state.assume(colour, Cells::only(cell)).expect("the cell is open");
                        self.pending.push(Branch { state, last_guess: Cells::only(cell) });
                    }
                }
            }
        }
        Ok(None)
    }

    fn start_run(&mut self) {
        self.pending = self.root.iter().map(|root| Branch { state: root.clone(), last_guess: root.open() }).collect();
        self.dead_ends_in_run = 0;
    }

    fn count_dead_end(&mut self) {
        self.dead_ends_in_run += 1;
        if self.dead_ends_in_run > self.run_length && !self.is_exhausted() {
            self.run_length += self.run_length / 2;
            self.is_bold = !self.is_bold;
            self.start_run();
        }
    }

    /// Some open cells, if there are any, with the worst dead ends first.
    fn cells_to_try(&self, Branch { state, last_guess }: &Branch<'a, WORDS>) -> Vec<usize> {
        let open = state.open();
        let mut near = *last_guess;
        while (near & open).count() < CELLS_TO_TRY.min(open.count()) {
            let further = state.mask.grown(near);
            // Holes can cut the board in two.
            near = if further == near { open } else { further };
        }
        let mut cells: Vec<_> = open.bits().filter(|&cell| near.has(cell) || self.dead_ends[cell] > 0).collect();
        cells.sort_by_key(|&cell| Reverse(self.dead_ends[cell]));
        let is_wanted = |&(rank, cell): &(usize, usize)| rank < CELLS_TO_TRY || near.has(cell);
        cells.into_iter().enumerate().filter(is_wanted).map(|(_, cell)| cell).collect()
    }

    /// Marks what trials decide, and picks the cell whose two colours settle the most.
    fn look_around(&mut self, branch: &mut Branch<'a, WORDS>, budget: &mut Budget) -> Result<NextMove, Stop> {
        if !branch.state.follow(&Tier::ALL, budget)? {
            return Ok(NextMove::DeadEnd);
        }
        let mut scratch = [branch.state.clone(), branch.state.clone()];
        loop {
            let open = branch.state.open();
            let mut best_merit = 0;
            let mut best_move = NextMove::Solved;
            for cell in self.cells_to_try(branch) {
                if !branch.state.open().has(cell) {
                    continue;
                }
                self.trials += 2;
                let Some([as_wall, as_island]) = branch.state.try_both_colours(cell, &mut scratch, budget)? else {
                    self.dead_ends[cell] += 1;
                    return Ok(NextMove::DeadEnd);
                };
                let merit = (as_wall + 1) * (as_island + 1) * (self.dead_ends[cell] + 1);
                if merit > best_merit {
                    let first = if (as_wall < as_island) != self.is_bold { Colour::Wall } else { Colour::Island };
                    best_merit = merit;
                    best_move = NextMove::Guess(cell, first);
                }
            }
            if branch.state.open() == open {
                return Ok(best_move);
            }
        }
    }
}
