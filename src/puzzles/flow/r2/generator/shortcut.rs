//! A quick search for second joinings, which spares most failed fills the proof: lift a few neighbouring paths, and lay
//! them again one by one, each by its shortest way. What it finds is always a real second joining.

use rustc_hash::FxHashMap;

use super::fill::{Fill, NO_FLOW};
use crate::puzzles::flow::grid::MAX_DIRECTIONS;
use crate::wfc::{Budget, Stop};

/// Past this many, the groups that have been tried are forgotten.
const MAX_REMEMBERED: usize = 1 << 16;

/// Keeps its answers for the fills of one bare board, since a move leaves most groups of paths as they were.
#[derive(Default)]
pub struct Shortcuts {
    has_shortcut: FxHashMap<u64, bool>,
    /// The keys of the paths that the last whole search did not blame, in order. No group of these has a shortcut.
    cleared: Vec<u64>,
    /// Each node's neighbours on the level's board, with `nowhere` for the rest.
    exits: Vec<[u16; MAX_DIRECTIONS]>,
    is_free: Vec<bool>,
    came_from: Vec<u16>,
    queue: Vec<u16>,
}

impl Shortcuts {
    /// Groups of flows that can be joined in another way, at most one for each flow. It stops at `limit` of them.
    pub fn find(&mut self, fill: &Fill<'_>, limit: usize, budget: &mut Budget) -> Result<Vec<Vec<usize>>, Stop> {
        self.read_board(fill);
        let keys: Vec<_> = fill.paths.iter().map(|path| key(path)).collect();
        let neighbours: Vec<_> = (0..fill.paths.len()).map(|flow| self.neighbours(fill, flow)).collect();
        let is_new: Vec<_> = keys.iter().map(|key| self.cleared.binary_search(key).is_err()).collect();
        let may_shorten: Vec<_> = (0..keys.len()).map(|flow| may_shorten(fill, flow)).collect();
        let mut found = Vec::new();
        let mut is_blamed = vec![false; keys.len()];
        for size in [2, 3] {
            for (first, beside) in neighbours.iter().enumerate().filter(|&(first, _)| may_shorten[first]) {
                for &second in beside {
                    let beyond = neighbours[second].iter().filter(|flow| !beside.contains(flow));
                    let thirds = beside.iter().chain(beyond).filter(|&&third| third != first && third != second);
                    for &third in [&first].into_iter().filter(|_| size == 2).chain(thirds.take_while(|_| size == 3)) {
                        let group = &[first, second, third][..size];
                        let is_due =
                            group.iter().any(|&flow| is_new[flow]) && !group.iter().any(|&flow| is_blamed[flow]);
                        if is_due && self.can_reroute(fill, group, &keys, budget)? {
                            is_blamed[first] = true;
                            found.push(group.to_vec());
                            if found.len() >= limit {
                                return Ok(found);
                            }
                        }
                    }
                }
            }
        }
        self.cleared = keys.iter().zip(is_blamed).filter(|&(_, is_blamed)| !is_blamed).map(|(&key, _)| key).collect();
        self.cleared.sort_unstable();
        Ok(found)
    }

    /// A warp that no path uses is closed, and a wall stands wherever a path touches itself.
    fn read_board(&mut self, fill: &Fill<'_>) {
        let bare = fill.bare;
        if self.has_shortcut.len() > MAX_REMEMBERED {
            self.has_shortcut.clear();
        }
        self.is_free.resize(bare.places.len() + 1, false);
        self.came_from.resize(bare.places.len() + 1, 0);
        self.exits.clear();
        for (node, place) in (0..).zip(&bare.places) {
            let mut exits = place.next;
            for (direction, next) in exits.iter_mut().enumerate() {
                let is_linked = fill.pipes.shape(node) >> direction & 1 == 1;
                if !is_linked && (place.warps >> direction & 1 == 1 || fill.owner(*next) == fill.owner(node)) {
                    *next = bare.nowhere();
                }
            }
            self.exits.push(exits);
        }
    }

    fn neighbours(&self, fill: &Fill<'_>, flow: usize) -> Vec<usize> {
        let mut flows = Vec::new();
        for &next in fill.paths[flow].iter().flat_map(|&node| &self.exits[usize::from(node)]) {
            let other = usize::from(fill.owner(next));
            if other != flow && other != usize::from(NO_FLOW) && !flows.contains(&other) {
                flows.push(other);
            }
        }
        flows
    }

    fn can_reroute(
        &mut self,
        fill: &Fill<'_>,
        group: &[usize],
        keys: &[u64],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let key = group.iter().fold(0, |key: u64, &flow| key.rotate_left(21) ^ keys[flow]);
        if let Some(&known) = self.has_shortcut.get(&key) {
            return Ok(known);
        }
        self.set_free(fill, group, true);
        let found = self.lay(fill, group[0]).is_some_and(|length| length < fill.paths[group[0]].len())
            && group[1..].iter().all(|&flow| self.lay(fill, flow).is_some());
        self.set_free(fill, group, false);
        self.has_shortcut.insert(key, found);
        budget.work(256)?;
        Ok(found)
    }

    fn set_free(&mut self, fill: &Fill<'_>, group: &[usize], is_free: bool) {
        for path in group.iter().map(|&flow| &fill.paths[flow]) {
            path[1..path.len() - 1].iter().for_each(|&node| self.is_free[usize::from(node)] = is_free);
        }
    }

    /// Lays a flow by a shortest way over free nodes, and gives its length.
    fn lay(&mut self, fill: &Fill<'_>, flow: usize) -> Option<usize> {
        let path = &fill.paths[flow];
        let (start, goal) = (path[0], usize::from(path[path.len() - 1]));
        let directions = fill.bare.graph.grid.directions();
        self.is_free[goal] = true;
        self.queue.clear();
        self.queue.push(start);
        let mut done = 0;
        while let Some(&node) = self.queue.get(done).filter(|_| self.is_free[goal]) {
            for &next in &self.exits[usize::from(node)][..directions] {
                if std::mem::take(&mut self.is_free[usize::from(next)]) {
                    self.came_from[usize::from(next)] = node;
                    self.queue.push(next);
                }
            }
            done += 1;
        }
        let is_reached = !self.is_free[goal];
        self.queue[1..].iter().for_each(|&node| self.is_free[usize::from(node)] = true);
        self.is_free[goal] = false;
        let mut node = is_reached.then(|| self.came_from[goal])?;
        let mut length = 2;
        while node != start {
            self.is_free[usize::from(node)] = false;
            length += 1;
            node = self.came_from[usize::from(node)];
        }
        Some(length)
    }
}

/// In nearly every second joining some flow is shorter, so only those that take a detour are laid first.
fn may_shorten(fill: &Fill<'_>, flow: usize) -> bool {
    let path = &fill.paths[flow];
    fill.pipes.counts.warp_mouths > 0 || path.len() as i32 - 1 > fill.bare.distance(path[0], path[path.len() - 1])
}

/// The same for a path in either direction.
fn key(path: &[u16]) -> u64 {
    let scramble = |pair: &[u16]| {
        let link = (u64::from(pair[0].min(pair[1])) << 16 | u64::from(pair[0].max(pair[1])))
            .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (link ^ link >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    };
    path.windows(2).map(scramble).fold(0, u64::wrapping_add)
}
