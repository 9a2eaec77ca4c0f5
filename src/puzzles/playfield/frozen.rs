//! A bound on the pushes to go that takes boxes frozen on their targets for walls.
//!
//! It sees at once that a target filled too early cuts off those behind it, which a search is slow to find out.

use rustc_hash::FxHashMap;

use super::pushes::{PushDistances, is_held};
use super::rules::{Room, TARGET, WALL};
use crate::wfc::{Budget, Stop};

/// Bounds the memory: the cells of every table of distances, times its targets.
const MAX_ENTRIES: usize = 1 << 21;

pub struct FrozenBound<'a> {
    room: &'a Room,
    /// For each set of frozen boxes, in rising order.
    distances: FxHashMap<Vec<usize>, PushDistances>,
}

impl<'a> FrozenBound<'a> {
    pub fn new(room: &'a Room, budget: &mut Budget) -> Result<Self, Stop> {
        Ok(Self { room, distances: [(Vec::new(), PushDistances::new(room, budget)?)].into_iter().collect() })
    }

    /// `None` if the position is lost.
    pub fn fewest_pushes(&mut self, boxes: &[usize], budget: &mut Budget) -> Result<Option<u64>, Stop> {
        let room = self.room;
        let is_frozen = |&cell: &usize| room.ground[cell] == TARGET && is_held(room, boxes, cell, &mut Vec::new());
        let (mut frozen, free): (Vec<_>, Vec<_>) = boxes.iter().copied().partition(is_frozen);
        frozen.sort_unstable();
        if !self.distances.contains_key(&frozen) {
            if self.distances.len() * room.size.cells() * (boxes.len() + 16) > MAX_ENTRIES {
                return Ok(self.distances[&[][..]].assigned_bound(boxes));
            }
            let mut ground = room.ground.clone();
            frozen.iter().for_each(|&cell| ground[cell] = WALL);
            self.distances.insert(frozen.clone(), PushDistances::new(&Room::of(room.size, &ground), budget)?);
        }
        Ok(self.distances[&frozen].assigned_bound(&free))
    }
}
