//! What the solver knows of one position: where the player can walk, and how far the boxes must go.

use super::assignment::{MAX_ROWS, least_total};
use super::board::MAX_BOXES;
use super::rules::{Room, TARGET};
use crate::level::Side;
use crate::wfc::{Budget, Stop};

const FAR: u16 = u16::MAX;
const BLOCKED: u16 = FAR - 1;

/// Backwards, from the solved position, a player pulls boxes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Play {
    Forwards,
    Backwards,
}

/// The shortest walks from one cell.
#[derive(Default)]
pub struct Walks {
    lengths: Vec<u16>,
    reached: Vec<usize>,
}

impl Walks {
    pub fn explore(&mut self, room: &Room, from: usize, boxes: &[usize]) {
        self.lengths.clear();
        self.lengths.resize(room.size.cells(), FAR);
        boxes.iter().for_each(|&cell| self.lengths[cell] = BLOCKED);
        self.lengths[from] = 0;
        self.reached.clear();
        self.reached.push(from);
        let mut done = 0;
        while let Some(&cell) = self.reached.get(done) {
            for next in Side::ALL.into_iter().filter_map(|side| room.way(cell, side)) {
                if self.lengths[next] == FAR {
                    self.lengths[next] = self.lengths[cell] + 1;
                    self.reached.push(next);
                }
            }
            done += 1;
        }
    }

    /// Nearest first.
    pub fn reached(&self) -> &[usize] {
        &self.reached
    }

    pub fn length(&self, cell: usize) -> Option<usize> {
        Some(self.lengths[cell]).filter(|&length| length < BLOCKED).map(usize::from)
    }

    pub fn moves_to(&self, room: &Room, mut cell: usize) -> Vec<Side> {
        let back = |cell| {
            let is_nearer = |&(_, before): &(Side, usize)| self.lengths[before] < self.lengths[cell];
            Side::ALL.into_iter().filter_map(|side| Some((side, room.way(cell, side)?))).find(is_nearer)
        };
        let mut moves = Vec::new();
        while let Some((side, before)) = back(cell) {
            moves.push(side.opposite());
            cell = before;
        }
        moves.reverse();
        moves
    }
}

/// For each cell, the pushes that take a lone box from it to each target.
pub struct PushDistances(Vec<Vec<u16>>);

impl PushDistances {
    pub fn new(room: &Room, budget: &mut Budget) -> Result<Self, Stop> {
        Self::to(room, &room.cells_of(TARGET).collect::<Vec<_>>(), Play::Forwards, budget)
    }

    /// The pushes, or if play runs backwards the pulls, that take a lone box to each of `goals`.
    pub fn to(room: &Room, goals: &[usize], play: Play, budget: &mut Budget) -> Result<Self, Stop> {
        let mut pushes = vec![vec![FAR; goals.len()]; room.size.cells()];
        for (target, &first) in goals.iter().enumerate() {
            let mut reached = vec![first];
            let mut done = 0;
            pushes[first][target] = 0;
            while let Some(&cell) = reached.get(done) {
                let has_room = |before, side: Side| match play {
                    Play::Forwards => room.way(before, side).is_some(),
                    Play::Backwards => room.way(cell, side.opposite()).is_some(),
                };
                let pulled = |side| room.way(cell, side).filter(|&before| has_room(before, side));
                for before in Side::ALL.into_iter().filter_map(pulled) {
                    if pushes[before][target] == FAR {
                        pushes[before][target] = pushes[cell][target] + 1;
                        reached.push(before);
                    }
                }
                done += 1;
            }
            budget.work(8 * done)?;
        }
        Ok(Self(pushes))
    }

    /// A lower bound, or `None` if the position is lost now that a box has come to `moved`.
    pub fn fewest_pushes(&self, room: &Room, boxes: &[usize], moved: usize) -> Option<u64> {
        self.lower_bound(boxes).filter(|_| !is_frozen(room, boxes, moved))
    }

    /// Whether a box in this cell can reach no goal.
    pub fn is_dead(&self, cell: usize) -> bool {
        self.0[cell].iter().all(|&pushes| pushes == FAR)
    }

    /// A closer and slower bound, in which no two boxes share a goal. `None` if they cannot each have one.
    pub fn assigned_bound(&self, boxes: &[usize]) -> Option<u64> {
        if boxes.len() > MAX_ROWS {
            return self.lower_bound(boxes);
        }
        let mut rows: [&[u16]; MAX_ROWS] = [&[]; MAX_ROWS];
        rows.iter_mut().zip(boxes).for_each(|(row, &cell)| *row = &self.0[cell]);
        Some(least_total(&rows[..boxes.len()])).filter(|&total| total < u64::from(FAR))
    }

    /// `None` if some box can reach no goal, or some goal no box.
    pub fn lower_bound(&self, boxes: &[usize]) -> Option<u64> {
        // Each box goes at least to its nearest goal, and each goal costs at least the least detour to it.
        let mut total = 0;
        let detours = &mut [FAR; MAX_BOXES][..boxes.len()];
        for pushes in boxes.iter().map(|&cell| &self.0[cell]) {
            let nearest = pushes.iter().copied().min().filter(|&nearest| nearest != FAR)?;
            total += u64::from(nearest);
            for (detour, &pushes) in detours.iter_mut().zip(pushes).filter(|(_, pushes)| **pushes != FAR) {
                *detour = (*detour).min(pushes - nearest);
            }
        }
        (!detours.contains(&FAR)).then(|| total + detours.iter().copied().map(u64::from).sum::<u64>())
    }
}

/// Whether the box is one of a group that hold each other fast, not all of them on targets.
fn is_frozen(room: &Room, boxes: &[usize], cell: usize) -> bool {
    let mut held = Vec::new();
    is_held(room, boxes, cell, &mut held) && held.iter().any(|&cell| room.ground[cell] != TARGET)
}

/// Boxes in `held` count as walls. Past a few, a box is taken to be free, which bounds the work.
pub fn is_held(room: &Room, boxes: &[usize], cell: usize, held: &mut Vec<usize>) -> bool {
    const LARGEST_GROUP: usize = 6;
    let before = held.len();
    held.push(cell);
    let is_fast = before < LARGEST_GROUP
        && Side::ALL.chunks(2).all(|axis| {
            axis.iter().any(|&side| room.way(cell, side).is_none_or(|next| held.contains(&next)))
                || axis
                    .iter()
                    .filter_map(|&side| room.way(cell, side))
                    .any(|next| boxes.contains(&next) && is_held(room, boxes, next, held))
        });
    if !is_fast {
        held.truncate(before);
    }
    is_fast
}
