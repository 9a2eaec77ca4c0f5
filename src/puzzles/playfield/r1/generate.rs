//! Collapses a block from its end. The solved frame comes first, and is measured; if its room is
//! deep enough, the earlier frames follow one by one, and the first of them is the level.

use super::depths::{Depths, PackedPosition};
use super::no_detour::NoDetour;
use super::plan::Plan;
use crate::level::{Code, Error, Point, Result};
use crate::puzzles::playfield::rules::{
    BOX_ON_TARGET, DOOR, FLOOR, LEGEND, PLAYER, Position, Room, TARGET, WALL, ground,
};
use crate::puzzles::spacetime::{Frame, HillClimb, PatternSet, SymbolWave, Time, WaveEncoding};
use crate::wfc::constraints::Connected;
use crate::wfc::{Budget, Outcome, Random, Search, Topology};

const ROOM_ALLOWANCE: u64 = 60;
const ALLOWANCE_PER_MOVE: u64 = 12;

/// Returns what `accept` makes of the first playthrough that it takes.
pub fn generate<T>(
    plan: &Plan,
    learnt: &PatternSet,
    random: &mut Random,
    budget: &mut Budget,
    mut accept: impl FnMut(&[Frame], &mut Budget) -> Result<Option<T>>,
) -> Result<T> {
    let block = SymbolWave::new(learnt, plan.size, 0, Time::Backwards);
    let layout = Topology::grid(&[plan.size.width, plan.size.height], false);
    let mut endings = solved_frames(plan, &block, &layout);
    let mut climb = HillClimb::new(plan.size);
    let fewest = *plan.moves.start();
    let most = *plan.moves.end();
    loop {
        let kept = climb.next_try(random);
        match endings.attempt(|wave| kept.pin(&block, wave), ROOM_ALLOWANCE, random, budget)? {
            Outcome::Collapsed => {
                let ending = block.frames(&endings).remove(0);
                let room = Room::of(plan.size, &ending);
                let depths = Depths::measure(&room, most, budget)?;
                let has_start = |&moves: &usize| starts(plan, &room, &depths, moves).next().is_some();
                let deepest = (0..depths.0.len()).rfind(has_start).unwrap_or(0);
                if climb.is_enough(&ending, deepest, fewest, fewest.midpoint(most)) {
                    let lengths: Vec<_> = (fewest.midpoint(deepest)..=deepest).filter(has_start).collect();
                    let moves = lengths[random.index(lengths.len())];
                    if let Some(frames) = play_backwards(plan, learnt, (&room, &depths), moves, random, budget)?
                        && let Some(level) = accept(&frames, budget)?
                    {
                        return Ok(level);
                    }
                    climb.start_again();
                }
            }
            Outcome::Impossible if kept.is_nothing() => {
                let detail = "no room that the playthroughs allow fits `cells`; loosen them, or raise `size`";
                return Err(Error::new(Code::Unsatisfiable, detail).at("cells"));
            }
            _ => {}
        }
        budget.restart()?;
    }
}

/// A search for solved frames: one player, the door or the boxes, and no floor walled off.
fn solved_frames<'a>(plan: &Plan, block: &'a SymbolWave<'_>, layout: &'a Topology) -> Search<'a> {
    let size = plan.size;
    let mut search = block.search(&plan.weights);
    for (&cell, allowed) in &plan.cells {
        let is_under =
            |symbol| (0..LEGEND.len() as u8).any(|on| allowed[0] >> on & 1 == 1 && ground(on) == ground(symbol));
        let symbols = (0..LEGEND.len() as u8).filter(|&symbol| is_under(symbol));
        block.allow(&mut search, cell, symbols.fold(0, |set, symbol| set | 1 << symbol));
    }
    let cells: Vec<_> = (0..size.cells()).collect();
    for (symbol, count) in [(PLAYER, 1), (DOOR, usize::from(plan.boxes == 0)), (BOX_ON_TARGET, plan.boxes)] {
        block.count(&mut search, &cells, 1 << symbol, count..=count);
    }
    if plan.has_walls {
        let is_inner = |Point(x, y): Point| (1..size.width - 1).contains(&x) && (1..size.height - 1).contains(&y);
        let inner: Vec<_> = (0..size.cells()).filter(|&cell| is_inner(size.point(cell))).collect();
        block.count(&mut search, &inner, 1 << WALL, 1..=inner.len());
    }
    let walkable = 1 << FLOOR | 1 << PLAYER | 1 << BOX_ON_TARGET;
    search.constrain(|wave| Connected::new(block.sites(wave, &cells, walkable), layout));
    search
}

/// The poses that take `moves` and may be the level: they keep to `cells`, and leave few boxes idle.
fn starts(plan: &Plan, room: &Room, depths: &Depths, moves: usize) -> impl Iterator<Item = PackedPosition> {
    depths.0[moves].iter().copied().filter(move |packed| {
        let position = packed.position();
        let astray = position.boxes.iter().filter(|&&cell| room.ground[cell] != TARGET).count();
        astray >= plan.boxes.min(moves / 3) && keeps_to_cells(plan, room, &position)
    })
}

fn keeps_to_cells(plan: &Plan, room: &Room, position: &Position) -> bool {
    plan.cells.is_empty() || {
        let frame = room.frame(position);
        plan.cells.iter().all(|(&cell, allowed)| allowed[0] >> frame[cell] & 1 == 1)
    }
}

fn play_backwards(
    plan: &Plan,
    learnt: &PatternSet,
    (room, depths): (&Room, &Depths),
    moves: usize,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Option<Vec<Frame>>> {
    let moves_left = depths.on_the_way(room, starts(plan, room, depths, moves), moves, budget)?;
    let endings: Vec<_> = depths.0[0].iter().filter(|packed| moves_left.contains_key(packed)).collect();
    let ending = room.frame(&endings[random.index(endings.len())].position());
    let block = SymbolWave::new(learnt, plan.size, moves, Time::Backwards);
    let mut search = block.search(&[1.0; LEGEND.len()]);
    ending.iter().enumerate().for_each(|(cell, symbol)| search.allow(block.padded.cell(moves, cell), &[1 << symbol]));
    search.constrain(|_| NoDetour { padded: block.padded, moves_left });
    let outcome = search.attempt(|_| Ok(()), ALLOWANCE_PER_MOVE * moves as u64, random, budget)?;
    Ok((outcome == Outcome::Collapsed).then(|| block.frames(&search)))
}
