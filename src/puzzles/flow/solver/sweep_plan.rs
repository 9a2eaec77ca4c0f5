//! The order in which a sweep visits nodes, and the shapes that each can have whatever the others are.

use super::region::Region;
use super::shapes::{self, BY_UP_LEFT, BY_UP_RIGHT, EMPTY, Fill};
use crate::level::{Point, Side};
use crate::wfc::bits;

/// One of the eight ways to turn and mirror a board. It holds the board's side for each of the sweep's own.
#[derive(Clone, Copy)]
pub struct Orientation([Side; 4]);

impl Orientation {
    pub const COUNT: usize = 8;

    /// A search that is slow from one corner is often quick from another, so the first four start from all four.
    pub fn nth(index: usize) -> Self {
        let across = Side::ALL[index % 2];
        let along = Side::ALL[2 + (index / 2 + index) % 2];
        let [right, down] = if index % Self::COUNT < 4 { [across, along] } else { [along, across] };
        Self([right, right.opposite(), down, down.opposite()])
    }

    pub fn to_board(self, shape: u8) -> u8 {
        Side::each(shape).map(|side| self.0[side as usize].bit()).sum()
    }

    pub fn to_sweep(self, links: u8) -> u8 {
        Side::ALL.into_iter().filter(|&side| links & self.0[side as usize].bit() != 0).map(Side::bit).sum()
    }
}

/// The place of a neighbour that cannot be linked to. Its shape is always empty.
pub const NO_NEIGHBOUR: u16 = 0;
/// The place of a diagonal neighbour that shares no square. Its shape is always unrelated.
pub const NO_DIAGONAL: u16 = 1;
pub const FIRST_PLACE: usize = 2;

/// A node's turn in the sweep. Sides are the sweep's own.
#[derive(Clone, Copy, Default)]
pub struct Step {
    pub node: u16,
    pub shapes: u16,
    // The places of neighbours in the order.
    pub left: u16,
    pub up: u16,
    pub up_left: u16,
    pub up_right: u16,
    pub right: u16,
    // The nodes that it can link onwards to.
    pub right_node: u16,
    pub down_node: u16,
}

/// The steps from [`FIRST_PLACE`] on: diagonal by diagonal from the top left, and each diagonal downwards.
pub fn plan(region: &Region<'_>, fill: Fill, orientation: Orientation) -> Vec<Step> {
    let network = region.network;
    let [right, left, down, up] = orientation.0;
    let mut order = region.open.clone();
    order.sort_by_cached_key(|&node| {
        let Point(x, y) = network.size.point(network.nodes[node].cell);
        let towards = |side: Side| [x as i32, -(x as i32), y as i32, -(y as i32)][side as usize];
        (towards(right) + towards(down), towards(down))
    });
    let mut places = vec![NO_NEIGHBOUR; network.nodes.len()];
    order.iter().zip(FIRST_PLACE as u16..).for_each(|(&node, place)| places[node] = place);
    let step = |&node: &usize| {
        let beside = |side| region.next(node, side).map_or(NO_NEIGHBOUR, |next| places[next]);
        let above = |across| region.diagonal(node, across, up).map_or(NO_DIAGONAL, |corner| places[corner]);
        let may_be_empty = fill == Fill::Partial && region.missing(node) == 2;
        let linked = shapes::with_links(region.missing(node), orientation.to_sweep(region.exits[node]));
        Step {
            node: node as u16,
            shapes: linked | u16::from(may_be_empty) << EMPTY,
            left: beside(left),
            up: beside(up),
            up_left: above(left),
            up_right: above(right),
            right: beside(right),
            right_node: region.next(node, right).unwrap_or(node) as u16,
            down_node: region.next(node, down).unwrap_or(node) as u16,
        }
    };
    let unplaced = Step { shapes: u16::MAX, ..Step::default() };
    let mut steps: Vec<_> = [unplaced; FIRST_PLACE].into_iter().chain(order.iter().map(step)).collect();
    remove_endless_bends(&mut steps);
    steps
}

/// Removes each bend whose diagonal line of bends has nowhere to end.
fn remove_endless_bends(steps: &mut [Step]) {
    let diagonals = |step: Step| {
        let both = [(step.up_left, &BY_UP_LEFT), (step.up_right, &BY_UP_RIGHT)].into_iter();
        both.filter(|&(upper, _)| upper != NO_DIAGONAL).map(|(upper, rule)| (usize::from(upper), rule))
    };
    for place in (FIRST_PLACE..steps.len()).rev() {
        let step = steps[place];
        for (upper, rule) in diagonals(step) {
            let supported = bits::ones(steps[upper].shapes.into()).filter(|&shape| rule[shape] & step.shapes != 0);
            steps[upper].shapes = supported.map(|shape| 1 << shape).sum();
        }
    }
    for place in FIRST_PLACE..steps.len() {
        for (upper, rule) in diagonals(steps[place]) {
            let supported = bits::ones(steps[upper].shapes.into()).fold(0, |shapes, shape| shapes | rule[shape]);
            steps[place].shapes &= supported;
        }
    }
}
