//! Paths that cover a board, and the one move that changes them: a piece is cut from the end of a path, and joined to
//! another path's dot or left as a path of its own.

use super::bare_board::BareBoard;
use super::look_counts::{LookCounts, Pipes};
use crate::wfc::Random;

pub const NO_FLOW: u16 = u16::MAX;

/// As one cell, a piece slides a dot along. As a whole path, it merges two flows. With no taker, it splits one.
#[derive(Clone, Copy)]
pub struct Handover {
    /// The piece's first node.
    pub start: u16,
    /// Whether the piece runs from there to its path's last node, and not to its first.
    is_tail: bool,
    /// A dot beside `start`.
    taker: Option<u16>,
}

#[derive(Clone)]
pub struct Fill<'a> {
    pub bare: &'a BareBoard,
    pub paths: Vec<Vec<u16>>,
    pub pipes: Pipes<'a>,
    /// For each node, its path and its place in it.
    owners: Vec<u16>,
    indices: Vec<u16>,
}

impl<'a> Fill<'a> {
    /// `pipes` has no links yet.
    pub fn new(bare: &'a BareBoard, paths: Vec<Vec<u16>>, pipes: Pipes<'a>) -> Self {
        let nodes = bare.places.len() + 1;
        let mut fill = Self { bare, paths, pipes, owners: vec![NO_FLOW; nodes], indices: vec![0; nodes] };
        for flow in 0..fill.paths.len() {
            fill.label(flow, 0);
            let path = &fill.paths[flow];
            path.windows(2).for_each(|pair| fill.pipes.toggle_link(pair[0], pair[1]));
            fill.pipes.count_flow(1, [path[0], path[path.len() - 1]], path.len());
        }
        fill.pipes.counts.touches = fill.touches().count() as i32;
        fill
    }

    #[inline]
    pub fn owner(&self, node: u16) -> u16 {
        self.owners[usize::from(node)]
    }

    #[inline]
    fn index(&self, node: u16) -> usize {
        usize::from(self.indices[usize::from(node)])
    }

    #[inline]
    pub fn path_of(&self, node: u16) -> &[u16] {
        &self.paths[usize::from(self.owner(node))]
    }

    /// Each pair of a flow's nodes that touch but are not linked.
    pub fn touches(&self) -> impl Iterator<Item = [u16; 2]> {
        let pairs =
            self.paths.iter().flatten().flat_map(|&node| self.bare.place(node).touching.map(|next| [node, next]));
        pairs.filter(|&[node, next]| self.owner(node) == self.owner(next) && self.index(node) + 1 < self.index(next))
    }

    /// A random piece for `dot` to take. It may not be a legal one.
    #[inline]
    pub fn draw_handover(&self, dot: u16, random: &mut Random) -> Option<Handover> {
        let choice = random.index(2 * self.bare.graph.grid.directions());
        let start = self.bare.place(dot).next[choice / 2];
        let is_foreign = self.owner(start) != NO_FLOW && self.owner(start) != self.owner(dot);
        is_foreign.then_some(Handover { start, is_tail: choice.is_multiple_of(2), taker: Some(dot) })
    }

    pub fn draw_split(&self, flow: usize, random: &mut Random) -> Handover {
        let path = &self.paths[flow];
        Handover { start: path[1 + random.index(path.len() - 1)], is_tail: true, taker: None }
    }

    /// Makes the move if it is legal, leaves at most `max_touches`, and gives counts that are `wanted`.
    pub fn try_move(&mut self, handover: Handover, max_touches: i32, wanted: impl FnOnce(&LookCounts) -> bool) -> bool {
        let Handover { start, is_tail, taker } = handover;
        let giver = self.owner(start);
        let path = &self.paths[usize::from(giver)];
        let at = self.index(start);
        let (piece, rest) = if is_tail { (at..path.len(), 0..at) } else { (0..at + 1, at + 1..path.len()) };
        let ends = [path[0], path[path.len() - 1]];
        let (far_end, kept_end) = if is_tail { (ends[1], ends[0]) } else { (ends[0], ends[1]) };
        let new_dot = (!rest.is_empty()).then(|| path[if is_tail { at - 1 } else { at + 1 }]);
        let is_lane = |node| self.bare.place(node).is_lane;
        if rest.len() == 1 || new_dot.is_some_and(is_lane) || taker.is_none() && (piece.len() == 1 || is_lane(start)) {
            return false;
        }
        let is_touching = |next| i32::from(self.bare.place(start).touching.contains(&next));
        let mut touches = self.pipes.counts.touches - taker.map_or(0, is_touching);
        if self.pipes.counts.touches > 0 {
            let is_kept = |next| self.owner(next) == giver && rest.contains(&self.index(next));
            touches += new_dot.map_or(0, is_touching) - self.count_touching(&path[piece.clone()], i32::MAX, is_kept);
        }
        let taking_flow = taker.map_or(NO_FLOW - 1, |dot| self.owner(dot));
        touches +=
            self.count_touching(&path[piece.clone()], max_touches - touches, |next| self.owner(next) == taking_flow);
        if touches > max_touches {
            return false;
        }
        let before = self.pipes.counts;
        self.pipes.counts.touches = touches;
        self.pipes.count_flow(-1, ends, path.len());
        if let Some(dot) = new_dot {
            self.pipes.count_flow(1, [kept_end, dot], rest.len());
        }
        if let Some(dot) = taker {
            let taking = &self.paths[usize::from(taking_flow)];
            let other_dot = taking[0] ^ taking[taking.len() - 1] ^ dot;
            self.pipes.count_flow(-1, [other_dot, dot], taking.len());
            self.pipes.count_flow(1, [other_dot, far_end], taking.len() + piece.len());
        } else {
            self.pipes.count_flow(1, [start, far_end], piece.len());
        }
        [new_dot, taker].into_iter().flatten().for_each(|node| self.pipes.toggle_link(start, node));
        let is_wanted = wanted(&self.pipes.counts);
        if is_wanted {
            self.move_piece(handover);
        } else {
            [taker, new_dot].into_iter().flatten().for_each(|node| self.pipes.toggle_link(start, node));
            self.pipes.counts = before;
        }
        is_wanted
    }

    /// How often `nodes` touch one that `counts`. It may stop once that is past `limit`.
    #[inline]
    fn count_touching(&self, nodes: &[u16], limit: i32, counts: impl Fn(u16) -> bool) -> i32 {
        let mut count = 0;
        for &node in nodes {
            for &next in &self.bare.place(node).touching {
                count += i32::from(counts(next));
            }
            if count > limit {
                break;
            }
        }
        count
    }

    fn move_piece(&mut self, Handover { start, is_tail, taker }: Handover) {
        let giver = usize::from(self.owner(start));
        let taking = taker.map_or(self.paths.len(), |dot| usize::from(self.owner(dot)));
        if !is_tail {
            self.reverse(giver);
        }
        match taker {
            Some(dot) if self.index(dot) == 0 => self.reverse(taking),
            Some(_) => {}
            None => self.paths.push(Vec::new()),
        }
        let at = self.index(start);
        let [from, to] = self.paths.get_disjoint_mut([giver, taking]).expect("the flows differ");
        let old_length = to.len();
        to.extend(from.drain(at..));
        self.label(taking, old_length);
        if at == 0 {
            self.paths.swap_remove(giver);
            if giver < self.paths.len() {
                self.label(giver, 0);
            }
        }
    }

    fn reverse(&mut self, flow: usize) {
        self.paths[flow].reverse();
        self.label(flow, 0);
    }

    fn label(&mut self, flow: usize, from: usize) {
        for (index, &node) in self.paths[flow].iter().enumerate().skip(from) {
            self.owners[usize::from(node)] = flow as u16;
            self.indices[usize::from(node)] = index as u16;
        }
    }
}
