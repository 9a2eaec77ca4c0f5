//! The constraint that the rooms make a tree.
//!
//! Between two rooms is either a passage, which joins them, or a wall, which joins the posts at its ends. A ring of
//! passages is a loop, and a ring of walls shuts rooms in; so the rooms make a tree exactly if there is no ring of
//! either. Any part of a maze with no ring can be finished, so a choice that holds is never taken back later.

use super::tiles;
use crate::level::{Point, Side, Size};
use crate::wfc::{Conflict, Constraint, ConstraintState, Wave};

pub struct Tree {
    /// For each room, what lies on each side that has another room.
    borders: Vec<[Option<Border>; 4]>,
    /// For each side, the patterns that are open there.
    open_patterns: [u64; 4],
    /// For each border, 1 once it has joined its rooms or its posts.
    is_joined: ConstraintState,
    rooms: DisjointSets,
    /// Every post on the rim is number 0.
    posts: DisjointSets,
}

#[derive(Clone, Copy)]
struct Border {
    number: usize,
    rooms: [usize; 2],
    posts: [usize; 2],
}

impl Border {
    fn of(size: Size, room: usize, side: Side) -> Option<Self> {
        let next = size.step(room, side)?;
        let later = room.max(next);
        // A post has the number of the room below it and to its right.
        let post = |point: Point| if point.0 > 0 && point.1 > 0 && size.contains(point) { size.cell(point) } else { 0 };
        let Point(x, y) = size.point(later);
        let far_end = if side.axis() == 0 { Point(x, y + 1) } else { Point(x + 1, y) };
        Some(Self { number: 2 * later + side.axis(), rooms: [room, next], posts: [post(Point(x, y)), post(far_end)] })
    }
}

impl Tree {
    pub fn new(size: Size, wave: &mut Wave) -> Self {
        Self {
            borders: (0..size.cells()).map(|room| Side::ALL.map(|side| Border::of(size, room, side))).collect(),
            open_patterns: Side::ALL.map(|side| tiles::patterns_with(side.bit(), 0)),
            is_joined: wave.add_state(vec![0; 2 * size.cells()]),
            rooms: DisjointSets::new(size.cells(), wave),
            posts: DisjointSets::new(size.cells(), wave),
        }
    }

    /// Joins what a decided border joins, or decides one that would otherwise close a ring.
    fn update(&self, wave: &mut Wave, room: usize, border: &Border, open: u64) -> Result<(), Conflict> {
        let may_open = wave.word(room) & open != 0;
        let may_close = wave.word(room) & !open != 0;
        match (may_open, may_close) {
            (true, true) if self.rooms.are_joined(wave, border.rooms) => return wave.remove(room, &[open]),
            (true, true) if self.posts.are_joined(wave, border.posts) => return wave.keep(room, &[open]),
            (true, true) => return Ok(()),
            (true, false) => self.rooms.join(wave, border.rooms)?,
            (false, _) => self.posts.join(wave, border.posts)?,
        }
        wave.set_state(self.is_joined, border.number, 1);
        Ok(())
    }
}

impl Constraint for Tree {
    fn propagate(&mut self, wave: &mut Wave, changed: &[u32]) -> Result<(), Conflict> {
        for room in changed.iter().map(|&room| room as usize) {
            for (border, &open) in self.borders[room].iter().zip(&self.open_patterns) {
                if let Some(border) = border
                    && wave.state(self.is_joined, border.number) == 0
                {
                    self.update(wave, room, border, open)?;
                }
            }
        }
        Ok(())
    }
}

/// Union-find in the wave's state, so that backtracking undoes it.
struct DisjointSets {
    parents: ConstraintState,
    sizes: ConstraintState,
}

impl DisjointSets {
    fn new(count: usize, wave: &mut Wave) -> Self {
        Self { parents: wave.add_state(0..count), sizes: wave.add_state(vec![1; count]) }
    }

    fn root(&self, wave: &Wave, mut member: usize) -> usize {
        while wave.state(self.parents, member) != member {
            member = wave.state(self.parents, member);
        }
        member
    }

    fn are_joined(&self, wave: &Wave, [first, second]: [usize; 2]) -> bool {
        self.root(wave, first) == self.root(wave, second)
    }

    /// Fails if they are joined already.
    fn join(&self, wave: &mut Wave, members: [usize; 2]) -> Result<(), Conflict> {
        let [first, second] = members.map(|member| self.root(wave, member));
        if first == second {
            return Err(Conflict);
        }
        let sizes = [first, second].map(|root| wave.state(self.sizes, root));
        let [smaller, larger] = if sizes[0] < sizes[1] { [first, second] } else { [second, first] };
        wave.set_state(self.parents, smaller, larger);
        wave.set_state(self.sizes, larger, sizes[0] + sizes[1]);
        Ok(())
    }
}
