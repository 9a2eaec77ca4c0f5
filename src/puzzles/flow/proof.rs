//! A board as a SAT problem: a variable for each link, and each node's flow in binary.

use super::layout::Layout;
use super::network::Network;
use crate::level::Side;
use crate::logic::sat::{Lit, Sat};
use crate::wfc::{Budget, Stop};

/// Which joinings of the pairs count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Joining {
    /// The players' rule: any that fills the board.
    Full,
    /// One that fills the board with no U-turn. If there is one, this finds it much sooner.
    FullAndTaut,
    /// Any at all, even with cells left empty; but only its taut form, see [`Formula::forbid_slack`].
    Loose,
}

pub struct Formula<'a> {
    network: &'a Network,
    sat: Sat<'a>,
    /// For each node and side.
    links: Vec<[Lit; 4]>,
}

/// Whether `known`, which fills the board, is the only way to join the pairs, even leaving cells
/// empty. `None` if that takes over `conflicts`.
pub fn is_only_joining(
    network: &Network,
    known: &Layout,
    conflicts: u64,
    budget: &mut Budget,
) -> Result<Option<bool>, Stop> {
    let mut formula = Formula::new(network, Joining::Loose, budget);
    formula.forbid(known);
    formula.limit_conflicts(conflicts);
    Ok(formula.sat.solve(&[])?.map(|has_rival| !has_rival))
}

impl<'a> Formula<'a> {
    pub fn new(network: &'a Network, joining: Joining, budget: &'a mut Budget) -> Self {
        let mut sat = Sat::new(budget);
        let mut links = vec![[sat.constant(false); 4]; network.nodes.len()];
        for (node, side) in network.edges() {
            let link = sat.variable();
            links[node][side as usize] = link;
            links[network.nodes[node].next(side)][side.opposite() as usize] = link;
        }
        let mut formula = Self { network, sat, links };
        formula.count_links(joining);
        if joining != Joining::Full {
            formula.forbid_slack(joining);
        }
        if joining == Joining::Loose {
            formula.forbid_dips();
        }
        formula.carry_flows();
        formula
    }

    fn count_links(&mut self, joining: Joining) {
        for (node, &links) in self.network.nodes.iter().zip(&self.links).filter(|(node, _)| node.links > 0) {
            if node.dot.is_some() {
                self.sat.exactly_one(&links);
                continue;
            }
            for side in 0..4 {
                let others = [1, 2, 3].map(|turn| links[(side + turn) % 4]);
                self.sat.any(others.map(|link| !link));
                self.sat.any(others.into_iter().chain((joining == Joining::Loose).then_some(!links[side])));
            }
        }
    }

    fn carry_flows(&mut self) {
        for bit in 0..self.network.flows.next_power_of_two().ilog2() {
            let nodes = self.network.nodes.iter();
            let bits: Vec<_> = nodes
                .map(|node| match node.dot {
                    Some(flow) => self.sat.constant(flow >> bit & 1 == 1),
                    None => self.sat.consequence(),
                })
                .collect();
            for (node, side) in self.network.edges() {
                let link = self.links[node][side as usize];
                let here = bits[node];
                let there = bits[self.network.nodes[node].next(side)];
                self.sat.any([!link, !here, there]);
                self.sat.any([!link, here, !there]);
            }
        }
    }

    /// A U-turn can be cut short, and a bend that opens downwards onto an empty cell can be pushed
    /// into it. Either change leaves a cell empty, so neither turns a rival into a solution that
    /// fills the board. If there is a rival, then, there is one with no U-turn and in which each
    /// such bend wraps another, down the diagonal to a dot, a hole or a bridge.
    fn forbid_slack(&mut self, joining: Joining) {
        let network = self.network;
        let links = &self.links;
        let link = |cell: usize, side: Side| links[cell][side as usize];
        for cell in
            (0..network.size.cells()).filter(|&cell| network.is_whole_cell(cell) && network.nodes[cell].dot.is_none())
        {
            for (across, along) in
                [Side::Right, Side::Left].into_iter().flat_map(|side| [(side, Side::Down), (side, Side::Up)])
            {
                let arm = |side: Side| network.size.step(cell, side).filter(|&arm| network.is_whole_cell(arm));
                let (Some(beside), Some(beyond)) = (arm(across), arm(along)) else { continue };
                let diagonal = network.size.beside(beside, along);
                let no_bend = [!link(cell, across), !link(cell, along)];
                if !network.is_whole_cell(diagonal) {
                    continue;
                }
                let mut bend_implies = |literal| self.sat.any([no_bend[0], no_bend[1], literal]);
                bend_implies(!link(beside, along));
                bend_implies(!link(beyond, across));
                if network.nodes[diagonal].dot.is_none() && (along == Side::Down || joining != Joining::Loose) {
                    bend_implies(link(diagonal, across));
                    bend_implies(link(diagonal, along));
                }
            }
        }
    }

    /// A path that dips down, across and up again under empty cells can be cut short too.
    fn forbid_dips(&mut self) {
        let network = self.network;
        let size = self.network.size;
        let links = &self.links;
        let link = |cell: usize, side: Side| links[cell][side as usize];
        let is_whole_with_above = |cell: usize| network.is_whole_cell(cell) && network.is_whole_cell(cell - size.width);
        for row in (size.width..size.cells()).step_by(size.width) {
            // Whether the path comes down on the left, and runs on to the right from this cell.
            let mut is_in_dip = self.sat.constant(false);
            for cell in row + 1..row + size.width {
                let before = cell - 1;
                let above = cell - size.width;
                let was_in_dip = std::mem::replace(&mut is_in_dip, self.sat.constant(false));
                if !is_whole_with_above(cell) || !is_whole_with_above(before) {
                    continue;
                }
                self.sat.any([!was_in_dip, !link(cell, Side::Up)]);
                if network.nodes[above].dot.is_none() {
                    is_in_dip = self.sat.consequence();
                    let or_else =
                        [!link(cell, Side::Right), link(above, Side::Left), link(above, Side::Right), is_in_dip];
                    self.sat.any(or_else.into_iter().chain([!link(before, Side::Up), !link(before, Side::Right)]));
                    self.sat.any(or_else.into_iter().chain([!was_in_dip]));
                }
            }
        }
    }

    pub fn forbid(&mut self, layout: &Layout) {
        let used =
            self.network.edges().filter(|&(node, side)| layout.links[self.network.nodes[node].cell] & side.bit() != 0);
        self.sat.any(used.map(|(node, side)| !self.links[node][side as usize]));
    }

    pub fn limit_conflicts(&mut self, conflicts: u64) {
        self.sat.limit_conflicts(conflicts);
    }

    /// A joining with no closed loop that has the `drawn` links. The outer `None` means it gave up.
    pub fn find(&mut self, drawn: &[(usize, Side)]) -> Result<Option<Option<Layout>>, Stop> {
        let assumed: Vec<_> = drawn.iter().map(|&(node, side)| self.links[node][side as usize]).collect();
        loop {
            match self.sat.solve(&assumed)? {
                Some(true) => {}
                answer => return Ok(answer.map(|_| None)),
            }
            let mut left: Vec<u8> = self
                .links
                .iter()
                .map(|links| (0..4).map(|side| u8::from(self.sat.holds(links[side])) << side).sum())
                .collect();
            let layout = self.network.layout(left.iter().copied());
            for dot in (0..left.len()).filter(|&node| self.network.nodes[node].dot.is_some()) {
                self.remove_path(dot, &mut left);
            }
            let loops: Vec<_> = (0..left.len())
                .map(|node| self.remove_path(node, &mut left))
                .filter(|links| !links.is_empty())
                .collect();
            if loops.is_empty() {
                return Ok(Some(Some(layout)));
            }
            loops.into_iter().for_each(|links| self.sat.any(links.into_iter().map(|link| !link)));
        }
    }

    /// Follows the links in `left` from `node` as far as they go, removing and returning them.
    fn remove_path(&self, mut node: usize, left: &mut [u8]) -> Vec<Lit> {
        let mut links = Vec::new();
        while let Some(side) = Side::each(left[node]).next() {
            links.push(self.links[node][side as usize]);
            left[node] &= !side.bit();
            node = self.network.nodes[node].next(side);
            left[node] &= !side.opposite().bit();
        }
        links
    }
}
