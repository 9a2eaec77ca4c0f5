//! Levels of a game known only by its examples. The patterns also decide how short a
//! playthrough can be: a block too short for any is proved to have no collapse.

use super::hill_climb::HillClimb;
use super::pattern_wave::PatternWave;
use super::patterns::PatternSet;
use super::plan::{Plan, START};
use super::playthrough::Frame;
use super::symbol_wave::{SymbolWave, Time, WaveEncoding, never_shown};
use crate::level::{Code, Error, Result};
use crate::wfc::{Budget, Outcome, Random, Search};

/// Backtracks for one try at a level, and for one length of playthrough.
const LEVEL_BACKTRACK_LIMIT: u64 = 40;
const LENGTH_BACKTRACK_LIMIT: u64 = 400;

/// Levels in a row that are no longer than an earlier one, before the examples are taken to allow no longer.
const MAX_SHORT_LEVELS: usize = 300;
const FAILURES_WITH_SYMBOLS: usize = 2;

/// A level with its solution, and a lower bound on the length of any solution.
pub struct FoundPlaythrough {
    pub frames: Vec<Frame>,
    /// It is proved that no playthrough has fewer moves than this.
    pub at_least: usize,
}

pub fn generate(
    plan: &Plan,
    pattern_set: &PatternSet,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<FoundPlaythrough> {
    let block = SymbolWave::new(pattern_set, plan.size, plan.max_moves, Time::Forwards);
    if let Some(first) = plan.given_frame() {
        return play_given(plan, pattern_set, &first, &block, random, budget);
    }
    // Symbols are the quicker where the examples show most situations, and patterns where they show few.
    if let Some(found) = find(plan, pattern_set, &block, FAILURES_WITH_SYMBOLS, random, budget)? {
        return Ok(found);
    }
    let pattern_wave = PatternWave::new(pattern_set, plan.size, plan.max_moves, budget)?;
    let encoding = pattern_wave.as_ref().map_or(&block as &dyn WaveEncoding, |pattern_wave| pattern_wave);
    find(plan, pattern_set, encoding, usize::MAX, random, budget)?.ok_or_else(|| no_playthrough(plan))
}

fn starts<'a>(plan: &Plan, encoding: &'a dyn WaveEncoding) -> Search<'a> {
    let mut search = encoding.search(&plan.weights);
    let cells: Vec<_> = (0..plan.size.cells()).collect();
    plan.first.iter().enumerate().for_each(|(cell, &symbols)| encoding.allow(&mut search, cell, symbols));
    plan.counts.iter().for_each(|&(symbols, count)| encoding.count(&mut search, &cells, symbols, count..=count));
    search
}

/// `None` once `failures_left` more tries have stalled than have collapsed.
fn find(
    plan: &Plan,
    pattern_set: &PatternSet,
    encoding: &dyn WaveEncoding,
    mut failures_left: usize,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Option<FoundPlaythrough>> {
    let mut search = starts(plan, encoding);
    let mut climb = HillClimb::new(plan.size);
    let mut backtrack_limit = LEVEL_BACKTRACK_LIMIT;
    let mut longest = 0;
    let mut levels_since = 0;
    while failures_left > 0 {
        let kept = climb.next_try(random);
        match search.attempt(|wave| kept.pin(encoding, wave), backtrack_limit, random, budget)? {
            Outcome::Collapsed => {
                failures_left = failures_left.saturating_add(1);
                let frames = encoding.frames(&search);
                let (shorter, at_least) = shortest(plan, pattern_set, &frames[0], frames.len() - 1, random, budget)?;
                if climb.is_enough(&frames[0], at_least, plan.min_moves, plan.max_moves / 3) {
                    return Ok(Some(FoundPlaythrough { frames: shorter.unwrap_or(frames), at_least }));
                }
                levels_since = if at_least > longest { 0 } else { levels_since + 1 };
                longest = longest.max(at_least);
                if levels_since > MAX_SHORT_LEVELS {
                    return Err(too_short(plan, longest));
                }
            }
            Outcome::Impossible if kept.is_nothing() => return Err(no_playthrough(plan)),
            // A higher limit each time, so that an impossible job is in the end proved so.
            Outcome::GaveUp if kept.is_nothing() => {
                backtrack_limit += backtrack_limit / 8;
                failures_left -= 1;
            }
            _ => {}
        }
        budget.restart()?;
    }
    Ok(None)
}

fn play_given(
    plan: &Plan,
    pattern_set: &PatternSet,
    first: &Frame,
    block: &SymbolWave<'_>,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<FoundPlaythrough> {
    let refuse = |detail: String| Err(Error::new(Code::Unsatisfiable, detail).at(START));
    if let Some(point) = never_shown(pattern_set, plan.size, first) {
        return refuse(format!("the examples never show what the start has around {point}; add one that does"));
    }
    let mut search = starts(plan, block);
    if search.collapse(random, budget)? != Outcome::Collapsed {
        return Err(no_playthrough(plan));
    }
    let frames = block.frames(&search);
    let (shorter, at_least) = shortest(plan, pattern_set, first, frames.len() - 1, random, budget)?;
    if at_least < plan.min_moves {
        return refuse(format!("this start may be solved in {at_least} moves; lower `min_moves`"));
    }
    Ok(FoundPlaythrough { frames: shorter.unwrap_or(frames), at_least })
}

/// A playthrough from `first` in fewer than `known` moves, if one is found, and how many any must take.
fn shortest(
    plan: &Plan,
    pattern_set: &PatternSet,
    first: &Frame,
    known: usize,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<(Option<Vec<Frame>>, usize)> {
    let mut best = None;
    let mut at_least = 0;
    let mut open = 0..known;
    while !open.is_empty() {
        let moves = open.start + (open.len() - 1) / 2;
        let block = SymbolWave::new(pattern_set, plan.size, moves, Time::Forwards);
        let mut search = block.search(&plan.weights);
        first.iter().enumerate().for_each(|(cell, symbol)| block.allow(&mut search, cell, 1 << symbol));
        match search.attempt(|_| Ok(()), LENGTH_BACKTRACK_LIMIT, random, budget)? {
            Outcome::Collapsed => {
                let frames = block.frames(&search);
                open.end = frames.len() - 1;
                best = Some(frames);
            }
            Outcome::Impossible => {
                at_least = moves + 1;
                open.start = moves + 1;
            }
            // A shorter block is easier to prove empty.
            Outcome::GaveUp => open.end = moves,
        }
    }
    Ok((best, at_least))
}

fn no_playthrough(plan: &Plan) -> Error {
    let detail = format!(
        "the examples never show a way from such a start to a solved {} board in {} frames; \
         change `start` or `size`, raise `steps`, or add examples",
        plan.size,
        plan.max_moves + 1
    );
    Error::new(Code::Unsatisfiable, detail).at(START)
}

fn too_short(plan: &Plan, longest: usize) -> Error {
    let detail = format!(
        "no level found takes over {longest} moves, and {} are needed; add examples, raise `size`, or count the goals in `start`",
        plan.min_moves
    );
    Error::new(Code::Exhausted, detail).at("options.min_moves")
}
