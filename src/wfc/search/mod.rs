//! The one WFC loop: choose a cell, draw its pattern, propagate, and backtrack on conflict.

mod pockets;
mod repair;

use self::pockets::Pockets;
use super::chooser::Chooser;
use super::constraints::{Suggestion, Turn};
use super::heap::CellHeap;
use super::propagate::{Halt, Propagator};
use super::stall::Stall;
use super::wave::Mark;
use super::{Budget, Conflict, Constraint, Heuristic, Model, Random, Stop, Topology, Wave, Weights, bits};

/// How a search ended, short of running out of budget.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome {
    /// Every cell has one pattern.
    Collapsed,
    /// Proved: no filling exists.
    Impossible,
    /// The attempt reached its own backtrack limit.
    GaveUp,
}

#[derive(Clone, Copy)]
struct Choice {
    cell: u32,
    pattern: u32,
    before: Mark,
}

/// A model on a topology, ready to be collapsed any number of times. The start state, with its
/// allow lists and constraints, is propagated once and kept.
pub struct Search<'a> {
    topology: &'a Topology,
    /// The steps by which a patch to erase is measured.
    patch_topology: &'a Topology,
    wave: Wave,
    propagator: Propagator<'a>,
    constraints: Vec<Box<dyn Constraint + 'a>>,
    chooser: Chooser,
    heap: CellHeap,
    choices: Vec<Choice>,
    /// Choices made again all at once after a repair. They come before `choices`, from `pinned` on.
    kept: Vec<Choice>,
    pinned: Mark,
    /// `None` until the start state has been propagated; then whether it holds.
    start_holds: Option<bool>,
}

impl<'a> Search<'a> {
    pub fn new(model: &'a Model, topology: &'a Topology, weights: Weights) -> Self {
        Self {
            topology,
            patch_topology: topology,
            wave: Wave::new(topology.cells(), model.patterns()),
            propagator: Propagator::new(model, topology),
            constraints: Vec::new(),
            chooser: Chooser::new(weights),
            heap: CellHeap::new(topology.cells()),
            choices: Vec::with_capacity(topology.cells()),
            kept: Vec::new(),
            pinned: Mark::default(),
            start_holds: None,
        }
    }

    pub fn set_heuristic(&mut self, heuristic: Heuristic) {
        self.chooser.heuristic = heuristic;
    }

    /// Lets a patch to erase also follow the edges by which a constraint ties distant cells together.
    pub fn set_patch_topology(&mut self, topology: &'a Topology) {
        self.patch_topology = topology;
    }

    /// Gives cell `c` the weights `palette[weights_of[c]]`; with no `weights_of`, all get the first.
    pub fn set_weights(&mut self, palette: Vec<Weights>, weights_of: Vec<u16>) {
        self.chooser.palette = palette;
        self.chooser.weights_of = weights_of;
    }

    /// Each cell's index into the palette, to be changed between collapses.
    pub fn weights_of(&mut self) -> &mut [u16] {
        &mut self.chooser.weights_of
    }

    /// Limits a cell to a set of patterns. Call it before the first collapse.
    pub fn allow(&mut self, cell: usize, patterns: &[u64]) {
        if self.wave.keep(cell, patterns).is_err() {
            self.start_holds = Some(false);
        }
    }

    /// Keeps a set of patterns out of a cell. Call it before the first collapse.
    pub fn deny(&mut self, cell: usize, patterns: &[u64]) {
        if self.wave.remove(cell, patterns).is_err() {
            self.start_holds = Some(false);
        }
    }

    /// Adds a global constraint, which may first add its state to the wave. Call it before the
    /// first collapse.
    pub fn constrain<C: Constraint + 'a>(&mut self, build: impl FnOnce(&mut Wave) -> C) {
        self.constraints.push(Box::new(build(&mut self.wave)));
    }

    /// Each cell's pattern, after [`Outcome::Collapsed`].
    pub fn patterns(&self) -> Vec<usize> {
        self.each_pattern().collect()
    }

    pub fn each_pattern(&self) -> impl Iterator<Item = usize> {
        (0..self.wave.cells()).map(|cell| self.wave.pattern(cell))
    }

    /// Fills every cell, or proves that it cannot be done.
    pub fn collapse(&mut self, random: &mut Random, budget: &mut Budget) -> Result<Outcome, Stop> {
        self.attempt(|_| Ok(()), u64::MAX, random, budget)
    }

    /// Like [`Self::collapse`], but `pin` first narrows the wave for this attempt alone, and the
    /// attempt gives up after `backtrack_limit` backtracks.
    pub fn attempt(
        &mut self,
        pin: impl FnOnce(&mut Wave) -> Result<(), Conflict>,
        backtrack_limit: u64,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Outcome, Stop> {
        if !self.admits(pin, budget)? {
            return Ok(Outcome::Impossible);
        }
        self.pinned = self.wave.mark();
        let give_up_at = budget.backtracks().saturating_add(backtrack_limit);
        let mut stall = Stall::new();
        loop {
            self.rank_all(random, budget)?;
            let outcome = self.decide_open_cells(&mut stall, give_up_at, random, budget)?;
            if outcome != Outcome::Collapsed || self.chooser.set_aside.is_empty() {
                return Ok(outcome);
            }
            self.erase_set_aside(budget)?;
        }
    }

    /// Whether propagation alone finds no conflict once `pin` has narrowed the start state.
    pub fn admits(
        &mut self,
        pin: impl FnOnce(&mut Wave) -> Result<(), Conflict>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        Ok(self.return_to_start(budget)? && pin(&mut self.wave).is_ok() && self.settle(budget)?)
    }

    fn decide_open_cells(
        &mut self,
        stall: &mut Stall,
        give_up_at: u64,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Outcome, Stop> {
        let mut pockets = Pockets::default();
        while let Some((cell, pattern)) = self.next_choice(random) {
            let mut holds = self.choose(cell, pattern, budget)?;
            let mut last_failed = None;
            while !holds {
                // A ban follows from the choices before it, so with none left this is a proof.
                let is_out_of_choices = self.choices.is_empty();
                let Some(failed) = self.choices.pop().or(last_failed.filter(|_| !self.kept.is_empty())) else {
                    return Ok(Outcome::Impossible);
                };
                if budget.backtracks() >= give_up_at {
                    return Ok(Outcome::GaveUp);
                }
                self.undo(failed.before);
                if stall.failed(failed.cell as usize) || is_out_of_choices {
                    budget.restart()?;
                    self.repair(stall, random, budget)?;
                    break;
                }
                budget.backtrack()?;
                last_failed = Some(failed);
                holds = self.wave.ban(failed.cell as usize, failed.pattern as usize).is_ok() && self.settle(budget)?;
            }
            stall.reached(self.choices.len());
            self.prioritise_pockets(&mut pockets);
        }
        Ok(Outcome::Collapsed)
    }

    #[inline]
    fn next_choice(&mut self, random: &mut Random) -> Option<(usize, usize)> {
        let turn = Turn { is_refill: !self.kept.is_empty(), set_aside: &self.chooser.set_aside };
        let suggestion = self.constraints.iter_mut().find_map(|constraint| constraint.suggest(&mut self.wave, turn));
        if let Some(Suggestion { cell, patterns }) = suggestion {
            return Some((cell, self.chooser.weights(cell).draw(&patterns, random)));
        }
        let cell = self.chooser.next_cell(&self.wave, &mut self.heap)?;
        Some((cell, self.chooser.weights(cell).draw(self.wave.domain(cell), random)))
    }

    fn forget_choices(&mut self) {
        self.choices.clear();
        self.kept.clear();
        self.chooser.set_aside.clear();
        self.chooser.urgent.clear();
    }

    fn return_to_start(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        self.forget_choices();
        match self.start_holds {
            Some(true) => self.wave.undo(Mark::default(), |_| ()),
            Some(false) => {}
            None => {
                self.start_holds = Some(self.settle(budget)?);
                self.wave.forget_trail();
                self.propagator.settled(&mut self.wave);
            }
        }
        Ok(self.start_holds == Some(true))
    }

    fn rank_all(&mut self, random: &mut Random, budget: &mut Budget) -> Result<(), Stop> {
        let salt = (self.chooser.heuristic != Heuristic::Scanline).then(|| random.word());
        let wave = &self.wave;
        let chooser = &self.chooser;
        let mut last_rank = None;
        self.heap.rebuild(salt, |cell| {
            if bits::is_single(wave.domain(cell)) {
                return None;
            }
            // At the start most cells are alike, and a wide domain is slow to weigh.
            let alike = cell > 0
                && !matches!(chooser.heuristic, Heuristic::Layers(_))
                && chooser.weights_of.get(cell) == chooser.weights_of.get(cell - 1)
                && wave.domain(cell).iter().eq(wave.domain(cell - 1));
            if !alike {
                last_rank = chooser.rank(wave, cell);
            }
            last_rank
        });
        budget.work(wave.cells())
    }

    /// Makes a choice, and says whether it holds.
    #[inline]
    fn choose(&mut self, cell: usize, pattern: usize, budget: &mut Budget) -> Result<bool, Stop> {
        self.choices.push(Choice { cell: cell as u32, pattern: pattern as u32, before: self.wave.mark() });
        Ok(self.wave.assign(cell, pattern).is_ok() && self.settle(budget)?)
    }

    /// Propagates the model and the constraints to their fixed point, and says whether it holds.
    fn settle(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        while !self.wave.is_settled() || self.constraints.iter().any(|constraint| constraint.is_behind()) {
            match self.propagator.run(&mut self.wave, budget) {
                Ok(()) => {}
                Err(Halt::Conflict) => return Ok(false),
                Err(Halt::Stop(stop)) => return Err(stop),
            }
            for &cell in &self.propagator.changed {
                self.heap.touch(cell as usize);
            }
            for constraint in &mut self.constraints {
                budget.work(constraint.cost())?;
                if constraint.propagate(&mut self.wave, &self.propagator.changed).is_err() {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn undo(&mut self, mark: Mark) {
        self.wave.undo(mark, |cell| self.heap.touch(cell));
    }
}
