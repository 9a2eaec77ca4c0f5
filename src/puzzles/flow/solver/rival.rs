//! Looks for a second joining of a level that is being made, even one that leaves cells empty.

use super::count::spans;
use super::outcome::Outcome;
use super::region::Region;
use super::shapes::Fill;
use super::sweep::Sweep;
use super::sweep_plan::Orientation;
use crate::level::Side;
use crate::puzzles::flow::board::CellContent;
use crate::puzzles::flow::graph::Graph;
use crate::puzzles::flow::network::Network;
use crate::wfc::{Budget, Stop};

/// The side of each size of window, the steps of one sweep over it, and how many orientations it is swept in.
const WINDOWS: [(usize, usize, usize); 2] = [(11, 20_000, 2), (16, 100_000, 4)];

/// A graph's directions on a square grid.
const SIDES: [Side; 4] = [Side::Right, Side::Down, Side::Left, Side::Up];

/// Sweeps windows of a square board with no warps, and gives the nodes whose links a rival changes. It is much quicker
/// than a proof, but may miss one.
pub fn nearby_rival(
    board: &Graph,
    contents: &[CellContent],
    links: &[bool],
    budget: &mut Budget,
) -> Result<Option<Vec<usize>>, Stop> {
    let mut network = Network::new(board.size, contents);
    let mut known = vec![0; board.nodes.len()];
    for (index, node) in network.nodes.iter_mut().enumerate() {
        node.exits = 0;
        for (direction, exit) in board.exits(index) {
            node.exits |= SIDES[direction].bit();
            known[index] |= SIDES[direction].bit() * u8::from(links[exit.edge as usize]);
        }
    }
    for (side, steps, orientations) in WINDOWS {
        for rows in spans(board.size.height, side) {
            for columns in spans(board.size.width, side) {
                let window = Region::window(&network, &known, columns, rows.clone());
                for orientation in (0..orientations).map(Orientation::nth) {
                    match sweep_for_rival(Sweep::new(&window, Fill::Partial, orientation), &known, steps, budget)? {
                        Outcome::Found(rival) => {
                            return Ok(Some((0..known.len()).filter(|&node| rival[node] != known[node]).collect()));
                        }
                        Outcome::Exhausted => break,
                        Outcome::GaveUp => {}
                    }
                }
            }
        }
    }
    Ok(None)
}

fn sweep_for_rival(
    mut sweep: Sweep<'_>,
    known: &[u8],
    mut steps: usize,
    budget: &mut Budget,
) -> Result<Outcome<Vec<u8>>, Stop> {
    sweep.prefer(known);
    loop {
        match sweep.next(&mut steps, budget)? {
            Outcome::Found(links) if links == known => {}
            outcome => return Ok(outcome),
        }
    }
}
