//! A depth-first search for taut joinings, which gives each node its shape, diagonal by diagonal.
//!
//! In that order a node's links to the left and up are known, and its two diagonal neighbours above leave it few
//! shapes. The idea is Thomas Ahle's, from the description of his `numberlink`.

use super::outcome::Outcome;
use super::path_ends::{PathEnds, Undo};
use super::region::Region;
use super::shapes::{BY_UP_LEFT, BY_UP_RIGHT, DOWN, EMPTY, Fill, LEFT, RIGHT, UNRELATED, UP, having};
use super::sweep_plan::{FIRST_PLACE, NO_DIAGONAL, NO_NEIGHBOUR, Orientation, Step, plan};
use crate::wfc::{Budget, Stop};

/// What has been chosen at one place of the order.
#[derive(Clone, Copy, Default)]
struct Choice {
    shape: u8,
    /// Whether the path came down on the left, and has run right under empty cells since. To turn up would be a detour.
    is_in_dip: bool,
    untried: u16,
    /// The shape to try first, as a set.
    preferred: u16,
    right: Undo,
    down: Undo,
}

pub struct Sweep<'a> {
    region: &'a Region<'a>,
    fill: Fill,
    orientation: Orientation,
    steps: Vec<Step>,
    choices: Vec<Choice>,
    ends: PathEnds,
    /// Every place before this one has its shape.
    place: usize,
    /// Whether `place` has yet to list its shapes.
    is_fresh: bool,
}

impl<'a> Sweep<'a> {
    pub fn new(region: &'a Region<'a>, fill: Fill, orientation: Orientation) -> Self {
        let steps = plan(region, fill, orientation);
        let mut choices = vec![Choice::default(); steps.len()];
        choices[usize::from(NO_DIAGONAL)].shape = UNRELATED;
        let ends = region.ends.clone();
        Self { region, fill, orientation, steps, choices, ends, place: FIRST_PLACE, is_fresh: true }
    }

    /// Tries these links first, so that the first joinings found differ least from them.
    pub fn prefer(&mut self, links: &[u8]) {
        for (step, choice) in self.steps.iter().zip(&mut self.choices).skip(FIRST_PLACE) {
            let node = usize::from(step.node);
            choice.preferred = 1 << self.orientation.to_sweep(links[node] & self.region.exits[node]);
        }
    }

    /// Goes on to the next joining, which it gives as each node's links. Each step, forwards or back, takes one from `effort`.
    pub fn next(&mut self, effort: &mut usize, budget: &mut Budget) -> Result<Outcome<Vec<u8>>, Stop> {
        const STEPS_PER_POLL: usize = 1024;
        while *effort > 0 {
            let allowed = STEPS_PER_POLL.min(*effort);
            let mut left = allowed;
            let outcome = self.run(&mut left);
            *effort -= allowed - left;
            budget.work(4 * (allowed - left))?;
            if !matches!(outcome, Outcome::GaveUp) {
                return Ok(outcome);
            }
        }
        Ok(Outcome::GaveUp)
    }

    fn run(&mut self, effort: &mut usize) -> Outcome<Vec<u8>> {
        while *effort > 0 {
            *effort -= 1;
            if self.place < self.steps.len() {
                if self.is_fresh {
                    self.choices[self.place].untried = self.shapes_now(self.place);
                }
                self.is_fresh = self.draw_next_shape(self.place);
                if self.is_fresh {
                    self.place += 1;
                    continue;
                }
            } else if std::mem::take(&mut self.is_fresh) {
                return Outcome::Found(self.links());
            }
            if self.place == FIRST_PLACE {
                return Outcome::Exhausted;
            }
            self.place -= 1;
            self.erase(self.place);
        }
        Outcome::GaveUp
    }

    #[inline(always)]
    fn shape_at(&self, place: u16) -> usize {
        usize::from(self.choices[usize::from(place)].shape % 16)
    }

    /// The shapes that agree with the neighbours on earlier diagonals.
    #[inline(always)]
    fn shapes_by_earlier_diagonals(&self, step: &Step) -> u16 {
        let matching = |place, their_side: u8, side| {
            if self.shape_at(place) as u8 & their_side != 0 { having(side) } else { !having(side) }
        };
        let linked = matching(step.left, RIGHT, LEFT) & matching(step.up, DOWN, UP);
        step.shapes & linked & BY_UP_LEFT[self.shape_at(step.up_left)]
    }

    #[inline(always)]
    fn shapes_now(&self, place: usize) -> u16 {
        let step = &self.steps[place];
        let mut shapes = self.shapes_by_earlier_diagonals(step) & BY_UP_RIGHT[self.shape_at(step.up_right)];
        if self.fill == Fill::Full {
            return shapes;
        }
        if self.choices[usize::from(step.left)].is_in_dip && step.up_left != NO_DIAGONAL {
            shapes &= !(1 << (LEFT | UP));
        }
        // Any other way between two neighbouring ends of a flow is a detour.
        for (next, side) in [(step.right_node, RIGHT), (step.down_node, DOWN)] {
            if next != step.node && self.ends.complete_a_flow(step.node, next) {
                shapes &= having(side);
            }
        }
        shapes
    }

    /// Says whether any untried shape could be drawn.
    #[inline(always)]
    fn draw_next_shape(&mut self, place: usize) -> bool {
        let step = self.steps[place];
        while self.choices[place].untried != 0 {
            let choice = &mut self.choices[place];
            let first = if choice.untried & choice.preferred != 0 { choice.preferred } else { choice.untried };
            let shape = first.ilog2() as u8;
            choice.untried &= !(1 << shape);
            choice.shape = shape;
            // The neighbour on the right is a whole diagonal away, but all that binds it from this one is known.
            let right = &self.steps[usize::from(step.right)];
            if (step.right == NO_NEIGHBOUR || self.shapes_by_earlier_diagonals(right) != 0) && self.draw(place, &step) {
                let is_under_empty = step.up_left != NO_DIAGONAL && self.shape_at(step.up) == usize::from(EMPTY);
                let stays_in_dip = self.choices[usize::from(step.left)].is_in_dip && is_under_empty;
                self.choices[place].is_in_dip = shape == UP | RIGHT || shape == LEFT | RIGHT && stays_in_dip;
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn draw(&mut self, place: usize, step: &Step) -> bool {
        let choice = &mut self.choices[place];
        if choice.shape & RIGHT != 0 {
            let Some(undo) = self.ends.link(step.node, step.right_node) else { return false };
            choice.right = undo;
        }
        if choice.shape & DOWN != 0 {
            let Some(undo) = self.ends.link(step.node, step.down_node) else {
                if choice.shape & RIGHT != 0 {
                    self.ends.unlink(step.node, step.right_node, choice.right);
                }
                return false;
            };
            choice.down = undo;
        }
        true
    }

    #[inline(always)]
    fn erase(&mut self, place: usize) {
        let step = &self.steps[place];
        let choice = &self.choices[place];
        if choice.shape & DOWN != 0 {
            self.ends.unlink(step.node, step.down_node, choice.down);
        }
        if choice.shape & RIGHT != 0 {
            self.ends.unlink(step.node, step.right_node, choice.right);
        }
    }

    fn links(&self) -> Vec<u8> {
        let mut links = self.region.kept.clone();
        for (step, choice) in self.steps.iter().zip(&self.choices).skip(FIRST_PLACE) {
            links[usize::from(step.node)] |= self.orientation.to_board(choice.shape);
        }
        links
    }
}
