//! Stretches the paths of a joining over its empty cells, by a random walk with a fixed seed.
//!
//! Each move toggles the four links of a square, which keeps every pair joined. With one link, a path bulges into two
//! empty cells. With two, a bend flips, and an empty cell moves diagonally. With three, a U-turn is cut short. The walk
//! takes every bulge and flip but only some cuts, so empty cells wander until they meet and are filled.

use crate::level::{Point, Side};
use crate::puzzles::flow::network::Network;
use crate::wfc::{Budget, Random, Stop};

/// The sides by which each corner of a square links to the next and to the one before, clockwise from the top left.
const CORNER_SIDES: [[Side; 2]; 4] =
    [[Side::Right, Side::Down], [Side::Down, Side::Left], [Side::Left, Side::Up], [Side::Up, Side::Right]];

/// How many of 256 cuts a walk takes. Few fill open space soonest and many free a tight spot, so walks alternate.
const CUT_ODDS: [u64; 2] = [30, 120];
/// When a walk gives up.
const MOVES_PER_EMPTY_CELL: usize = 2000;

pub struct Stretcher<'a> {
    network: &'a Network,
    /// For each cell, the corners of the square at whose top left it lies, if all four can be linked.
    squares: Vec<Option<[u16; 4]>>,
    random: Random,
    walks: usize,
}

impl<'a> Stretcher<'a> {
    pub fn new(network: &'a Network) -> Self {
        let square = |first: usize| {
            let mut corners = [0; 4];
            let mut node = first;
            for (corner, [onwards, _]) in corners.iter_mut().zip(CORNER_SIDES) {
                *corner = node as u16;
                node = (network.nodes[node].exits & onwards.bit() != 0).then(|| network.nodes[node].next(onwards))?;
            }
            (node == first).then_some(corners)
        };
        let squares = (0..network.size.cells()).map(square).collect();
        Self { network, squares, random: Random::new(b"stretch"), walks: 0 }
    }

    /// Says whether `links` now fill the board.
    pub fn fill(&mut self, links: &mut [u8], budget: &mut Budget) -> Result<bool, Stop> {
        let size = self.network.size;
        let nodes = &self.network.nodes;
        let mut empty: Vec<_> = (0..links.len()).filter(|&node| links[node] == 0 && nodes[node].links > 0).collect();
        let cut_odds = CUT_ODDS[self.walks % CUT_ODDS.len()];
        self.walks += 1;
        for _ in 0..empty.len() * MOVES_PER_EMPTY_CELL {
            if empty.is_empty() {
                break;
            }
            budget.work(4)?;
            let word = self.random.word();
            let Point(x, y) = size.point(nodes[empty[((word >> 32) as usize * empty.len()) >> 32]].cell);
            // Any square that holds the empty cell or lies beside it.
            let corner = Point((x + word as usize % 4).wrapping_sub(2), (y + word as usize / 4 % 4).wrapping_sub(2));
            let Some(square) = size.contains(corner).then(|| self.squares[size.cell(corner)]).flatten() else {
                continue;
            };
            let square = square.map(usize::from);
            let inner = [0, 1, 2, 3].map(|index| CORNER_SIDES[index][0].bit() | CORNER_SIDES[index][1].bit());
            let counts = [0, 1, 2, 3].map(|index| Side::count(links[square[index]] & inner[index]));
            let would_branch = (0..4).any(|index| counts[index] == 0 && links[square[index]] != 0);
            let is_allowed = match counts.iter().sum::<u32>() / 2 {
                1 => true,
                2 => counts.contains(&2),
                3 => (word >> 4) % 256 < cut_odds,
                _ => false,
            };
            if is_allowed && !would_branch {
                square.into_iter().zip(inner).for_each(|(node, sides)| links[node] ^= sides);
                empty.retain(|&node| links[node] == 0);
                empty.extend(square.into_iter().filter(|&node| links[node] == 0));
            }
        }
        Ok(empty.is_empty())
    }
}
