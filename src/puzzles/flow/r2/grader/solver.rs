//! Solves a board as a person would, always by the easiest technique that makes progress.

use super::solver_state::{Mark, Marks, SolverState};
use super::standard_board::{StandardBoard, each};
use super::survey::Survey;
use super::techniques::{GLANCE, LONG_LOOK_AHEAD, LOOK_AHEAD, REACH};
use crate::family::Technique;
use crate::level::Difficulty;
use crate::wfc::{Budget, Stop};

/// How many direct steps a glance and a look-ahead follow from their assumption.
const SQUARE_DEPTHS: [usize; 2] = [4, 10];
/// A link between hexes rules out more of the links round it, so a wrong one fails much sooner.
const HEX_DEPTHS: [usize; 2] = [3, 4];
const UNLIMITED: usize = 1 << 30;

/// An assumption about a link that goes against the solution. The others cannot fail, so they are never tried.
/// It is packed small, since the whole list is moved after each step.
struct Trial {
    node: u16,
    direction: u8,
    is_drawn: bool,
    /// How many direct steps it is known to survive, until something changes in `zones`.
    survives: u32,
    zones: u64,
}

impl Trial {
    fn mark(&self) -> Mark {
        Mark { node: self.node.into(), direction: self.direction.into(), is_drawn: self.is_drawn }
    }
}

pub struct Solver<'a> {
    pub state: SolverState<'a>,
    /// One for each open link. They are tried in turn, going on from where the last one failed.
    trials: Vec<Trial>,
    /// The marks to go back to after a trial.
    saved: Vec<Marks>,
    survey: Survey,
}

impl<'a> Solver<'a> {
    /// `keeps_apart` allows the techniques that rest on the solution's being the only one.
    pub fn new(image: &'a StandardBoard, keeps_apart: bool) -> Self {
        Self {
            state: SolverState::new(image, keeps_apart),
            trials: Vec::new(),
            saved: Vec::new(),
            survey: Survey::default(),
        }
    }

    /// Takes all the direct steps or, if there are none, one harder step up to `hardest`. Says whether it did.
    pub fn advance(&mut self, hardest: Difficulty, budget: &mut Budget) -> Result<bool, Stop> {
        if !self.state.is_settled() {
            let before = self.state.steps.len();
            let is_sound = self.state.follow(UNLIMITED).is_ok();
            budget.work(8 * (self.state.steps.len() - before))?;
            return Ok(is_sound);
        }
        if hardest < GLANCE.difficulty {
            return Ok(false);
        }
        self.refresh_trials();
        budget.work(self.trials.len())?;
        if self.trials.is_empty() {
            return Ok(false);
        }
        let [short, longer] = if self.state.image.grid.is_square() { SQUARE_DEPTHS } else { HEX_DEPTHS };
        let mut has_advanced = self.look_ahead(&GLANCE, short, budget)?;
        if !has_advanced && hardest >= LOOK_AHEAD.difficulty {
            has_advanced = self.look_ahead(&LOOK_AHEAD, longer, budget)? || self.rule_out_useless_links(budget)?;
        }
        if !has_advanced && hardest >= LONG_LOOK_AHEAD.difficulty {
            has_advanced = self.look_ahead(&LONG_LOOK_AHEAD, UNLIMITED, budget)? || self.look_over_board(budget)?;
        }
        Ok(has_advanced)
    }

    /// Draws a link of the solution at the end of a flow, for when no technique finds one.
    pub fn guess(&mut self) -> bool {
        let SolverState { image, marks, .. } = &self.state;
        let ends = (0..marks.len()).filter(|&node| self.state.is_flow(marks[node].piece));
        let mut links =
            ends.filter_map(|node| Some((node, each(marks[node].open & image.nodes[node].solution).next()?)));
        let Some((node, direction)) = links.next() else { return false };
        self.state.take(Mark { node, direction, is_drawn: true }, &Technique::SEARCH).is_ok()
    }

    fn refresh_trials(&mut self) {
        let SolverState { image, marks, zones, .. } = &mut self.state;
        if self.saved.is_empty() {
            for (node, place) in image.nodes.iter().enumerate() {
                for direction in each(marks[node].open).filter(|&direction| node < place.next(direction)) {
                    let is_drawn = place.solution & (1 << direction) == 0;
                    self.trials.push(Trial {
                        node: node as u16,
                        direction: direction as u8,
                        is_drawn,
                        survives: 0,
                        zones: 0,
                    });
                }
            }
        }
        self.trials.retain_mut(|trial| {
            if trial.zones & *zones != 0 {
                trial.survives = 0;
            }
            marks[usize::from(trial.node)].open & (1 << trial.direction) != 0
        });
        self.saved.clone_from(marks);
    }

    /// Finds an assumption that breaks a rule within `depth` direct steps, and marks its opposite.
    fn look_ahead(&mut self, technique: &'static Technique, depth: usize, budget: &mut Budget) -> Result<bool, Stop> {
        for index in 0..self.trials.len() {
            if self.trials[index].survives >= depth as u32 {
                continue;
            }
            let steps = self.state.steps.len();
            let fails = self.fails(self.trials[index].mark(), depth, budget)?;
            self.trials[index].survives = if self.state.is_settled() { UNLIMITED } else { depth } as u32;
            self.trials[index].zones = self.state.zones;
            self.state.restore(&self.saved, steps);
            if fails {
                return Ok(self.refute(index, technique));
            }
        }
        Ok(false)
    }

    /// Finds an assumption after which the board as a whole cannot be finished, and marks its opposite.
    fn look_over_board(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        // For each node, the links ruled out and the links drawn by assumptions that survived. Assuming one of them
        // alone would show less, so it is not tried.
        let mut implied = vec![[0_u8; 2]; self.saved.len()];
        for index in 0..self.trials.len() {
            let assumed = self.trials[index].mark();
            if implied[assumed.node][usize::from(assumed.is_drawn)] & (1 << assumed.direction) != 0 {
                continue;
            }
            let steps = self.state.steps.len();
            let fails = self.fails(assumed, UNLIMITED, budget)?;
            for ([closed, drawn], marks) in implied.iter_mut().zip(&self.state.marks) {
                *closed |= !(marks.open | marks.drawn);
                *drawn |= marks.drawn;
            }
            let fault = if fails { Some(&LONG_LOOK_AHEAD) } else { self.survey.fault(&self.state) };
            self.state.restore(&self.saved, steps);
            budget.work(8 * self.saved.len())?;
            if let Some(technique) = fault {
                return Ok(self.refute(index, technique));
            }
        }
        Ok(false)
    }

    fn rule_out_useless_links(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        budget.work(8 * self.saved.len())?;
        let useless = self.survey.useless_links(&self.state);
        self.state.zones = 0;
        Ok(!useless.is_empty() && useless.into_iter().all(|mark| self.state.take(mark, &REACH).is_ok()))
    }

    /// Leaves the assumption and what follows from it in the state.
    fn fails(&mut self, assumed: Mark, depth: usize, budget: &mut Budget) -> Result<bool, Stop> {
        let steps = self.state.steps.len();
        self.state.zones = 0;
        let outcome = self.state.take(assumed, &Technique::SEARCH).and_then(|()| self.state.follow(steps + 1 + depth));
        budget.work(self.saved.len() / 16 + 8 * (self.state.steps.len() - steps))?;
        Ok(outcome.is_err())
    }

    fn refute(&mut self, index: usize, technique: &'static Technique) -> bool {
        let mark = self.trials[index].mark();
        self.trials.rotate_left(index);
        self.state.zones = 0;
        self.state.take(Mark { is_drawn: !mark.is_drawn, ..mark }, technique).is_ok()
    }
}
