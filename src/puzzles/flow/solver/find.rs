//! Finds one solution, or proves that there is none.

use super::outcome::Outcome;
use super::region::Region;
use super::shapes::Fill;
use super::stretch::Stretcher;
use super::sweep::Sweep;
use super::sweep_plan::Orientation;
use crate::level::Side;
use crate::puzzles::flow::layout::Layout;
use crate::puzzles::flow::network::Network;
use crate::puzzles::flow::proof::{Formula, Joining};
use crate::wfc::{Budget, Stop};

/// The steps that a sweep takes before the next orientation has its turn, for each node.
const STEPS_PER_TURN: usize = 64;
/// The turns of a race, after which the SAT solver is likely to be quicker.
const FULL_TURNS: usize = 48;
const PARTIAL_TURNS: usize = 16;
/// How many joinings are stretched before the SAT solver takes over.
const MAX_STRETCHES: usize = 8;

/// Any solution, by the quickest way.
pub fn find(network: &Network, budget: &mut Budget) -> Result<Option<Layout>, Stop> {
    if !network.can_be_filled() {
        return Ok(None);
    }
    let region = Region::whole(network);
    if let Outcome::Found(links) = Race::new(&region, Fill::Full, FULL_TURNS).next(budget)? {
        return Ok(Some(network.layout(links.into_iter())));
    }
    let mut race = Race::new(&region, Fill::Partial, PARTIAL_TURNS);
    let mut stretcher = Stretcher::new(network);
    for stretches in 0..MAX_STRETCHES {
        match race.next(budget)? {
            Outcome::Found(mut links) => {
                if stretcher.fill(&mut links, budget)? {
                    return Ok(Some(network.layout(links.into_iter())));
                }
            }
            Outcome::Exhausted if stretches == 0 => return Ok(None),
            _ => break,
        }
    }
    complete(network, &[], budget)
}

/// The solution with no U-turn, if the sweep shows that there is exactly one. [`complete`] gives that one too.
pub fn only_taut_solution(network: &Network, budget: &mut Budget) -> Result<Option<Layout>, Stop> {
    if !network.can_be_filled() {
        return Ok(None);
    }
    let region = Region::whole(network);
    let mut race = Race::new(&region, Fill::Full, FULL_TURNS);
    let Outcome::Found(links) = race.next(budget)? else { return Ok(None) };
    loop {
        match race.next(budget)? {
            Outcome::Found(other) if other == links => {}
            Outcome::Exhausted => return Ok(Some(network.layout(links.into_iter()))),
            _ => return Ok(None),
        }
    }
}

/// A solution that has the `drawn` links, from the SAT solver.
pub fn complete(network: &Network, drawn: &[(usize, Side)], budget: &mut Budget) -> Result<Option<Layout>, Stop> {
    if let Some(layout) = Formula::new(network, Joining::FullAndTaut, budget).find(drawn)?.flatten() {
        return Ok(Some(layout));
    }
    // Pairs that cannot be joined at all are much the quicker proof that there is no solution.
    if !network.can_be_filled() || Formula::new(network, Joining::Loose, budget).find(&[])?.flatten().is_none() {
        return Ok(None);
    }
    Ok(Formula::new(network, Joining::Full, budget).find(drawn)?.flatten())
}

/// Sweeps in all eight orientations that take turns. Each lists every joining, so one may come up again.
struct Race<'a> {
    region: &'a Region<'a>,
    fill: Fill,
    sweeps: Vec<Sweep<'a>>,
    turn: usize,
    turns: usize,
}

impl<'a> Race<'a> {
    fn new(region: &'a Region<'a>, fill: Fill, turns: usize) -> Self {
        Self { region, fill, sweeps: Vec::new(), turn: 0, turns }
    }

    fn next(&mut self, budget: &mut Budget) -> Result<Outcome<Vec<u8>>, Stop> {
        while self.turn < self.turns {
            let index = self.turn % Orientation::COUNT;
            self.turn += 1;
            if index == self.sweeps.len() {
                self.sweeps.push(Sweep::new(self.region, self.fill, Orientation::nth(index)));
            }
            match self.sweeps[index].next(&mut (STEPS_PER_TURN * self.region.open.len()), budget)? {
                Outcome::GaveUp => {}
                outcome => return Ok(outcome),
            }
        }
        Ok(Outcome::GaveUp)
    }
}
