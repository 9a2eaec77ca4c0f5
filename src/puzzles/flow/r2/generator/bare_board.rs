//! A board before it has dots: its holes and bridges, every warp that it could have, and tables of what lies near what.

use crate::level::Point;
use crate::puzzles::flow::board::{Board, CellContent};
use crate::puzzles::flow::graph::Graph;
use crate::puzzles::flow::grid::{Direction, MAX_DIRECTIONS};
use crate::puzzles::flow::r2::plan::{Game, Plan};
use crate::wfc::Random;

/// With the built-in weight for bridges, a board has between one and two for every so many cells.
const CELLS_PER_BRIDGE: f64 = 50.0;
const USUAL_BRIDGE_WEIGHT: f64 = 0.3;

/// Where a list has no node it has [`BareBoard::nowhere`], so that inner loops need not ask.
#[derive(Clone)]
pub struct Place {
    /// By direction.
    pub next: [u16; MAX_DIRECTIONS],
    /// The nodes that a path through this one may not use, except as its next: the neighbours short of a warp, and
    /// the other lane of a bridge.
    pub touching: [u16; MAX_DIRECTIONS],
    pub diagonal: [u16; 4],
    /// Where half a turn of the board takes it.
    pub opposite: u16,
    /// The directions that lead through a warp, as a set.
    pub warps: u8,
    pub is_on_rim: bool,
    pub is_lane: bool,
    /// Coordinates in which the fewest steps between two places are half the sum of the differences.
    axes: [i16; 3],
}

pub struct BareBoard {
    pub board: Board,
    pub graph: Graph,
    pub places: Vec<Place>,
}

impl BareBoard {
    /// `None` if this try found no room for the holes or the bridges.
    pub fn draw(plan: &Plan, random: &mut Random) -> Option<Self> {
        let size = plan.size;
        let is_hole = plan.holes.place(size, &Default::default(), random)?;
        let content = |&is_hole: &bool| if is_hole { CellContent::Hole } else { CellContent::Open };
        let mut contents: Vec<_> = is_hole.iter().map(content).collect();
        if plan.game == Game::Bridges && place_bridges(plan, &mut contents, random) < plan.min_bridges {
            return None;
        }
        let having = |content| {
            (0..size.cells()).filter(|&cell| contents[cell] == content).map(|cell| size.point(cell)).collect()
        };
        // Along the rim, warps would only lead paths from one corner of the board to another.
        let rows = (1..size.height - 1).map(|y| [Point(0, y), Point(size.width - 1, y)]);
        let columns = (1..size.width - 1).map(|x| [Point(x, 0), Point(x, size.height - 1)]);
        let board = Board {
            width: size.width,
            height: size.height,
            bridges: having(CellContent::Bridge),
            holes: having(CellContent::Hole),
            warps: rows.chain(columns).filter(|_| plan.game == Game::Warps).collect(),
            grid: plan.game.grid(),
            ..Board::default()
        };
        let graph = Graph::new(&board, &contents);
        let places = (0..graph.nodes.len()).map(|node| place(&graph, &contents, node)).collect();
        Some(Self { board, graph, places })
    }

    /// One past the last node.
    pub fn nowhere(&self) -> u16 {
        self.places.len() as u16
    }

    pub fn place(&self, node: u16) -> &Place {
        &self.places[usize::from(node)]
    }

    pub fn point(&self, node: u16) -> Point {
        self.graph.size.point(self.graph.nodes[usize::from(node)].cell)
    }

    /// The way from a node to its neighbour.
    pub fn direction(&self, from: u16, to: u16) -> Direction {
        self.place(from).next.iter().position(|&next| next == to).expect("they are neighbours")
    }

    /// The fewest steps between two nodes on an empty board with no warps.
    pub fn distance(&self, one: u16, other: u16) -> i32 {
        let (one, other) = (self.place(one).axes, self.place(other).axes);
        i32::from((one[0] - other[0]).abs() + (one[1] - other[1]).abs() + (one[2] - other[2]).abs()) / 2
    }
}

/// Bridges keep off the rim, and clear of holes and of one another. Returns how many there are.
fn place_bridges(plan: &Plan, contents: &mut [CellContent], random: &mut Random) -> usize {
    let size = plan.size;
    let weight = plan.weight("bridge").map_or(1.0, |weight| weight / USUAL_BRIDGE_WEIGHT);
    let usual = size.cells() as f64 / CELLS_PER_BRIDGE * weight.sqrt() * (1.0 + super::fraction(random));
    let wanted = (usual as usize).min(size.cells() / 14).max(plan.min_bridges);
    let mut cells: Vec<_> = (0..size.cells()).collect();
    random.shuffle(&mut cells);
    let mut count = 0;
    for cell in cells {
        let is_clear = |direction| {
            let next = plan.game.grid().step(size, size.point(cell), direction);
            next.is_some_and(|next| contents[size.cell(next)] == CellContent::Open)
        };
        if count < wanted && contents[cell] == CellContent::Open && (0..4).all(is_clear) {
            contents[cell] = CellContent::Bridge;
            count += 1;
        }
    }
    count
}

fn place(graph: &Graph, contents: &[CellContent], node: usize) -> Place {
    let size = graph.size;
    let nowhere = graph.nodes.len() as u16;
    let cell = graph.nodes[node].cell;
    let point @ Point(x, y) = size.point(cell);
    let (across, down) = (x as i16, y as i16);
    let slant = across - down / 2;
    let mut place = Place {
        next: [nowhere; MAX_DIRECTIONS],
        touching: [nowhere; MAX_DIRECTIONS],
        diagonal: [nowhere; 4],
        opposite: (size.cells() - 1 - cell) as u16,
        warps: 0,
        is_on_rim: x == 0 || y == 0 || x == size.width - 1 || y == size.height - 1,
        is_lane: contents[cell] == CellContent::Bridge,
        axes: if graph.grid.is_square() { [2 * across, 2 * down, 0] } else { [slant, down, slant + down] },
    };
    for (direction, exit) in graph.exits(node) {
        place.next[direction] = exit.node as u16;
        match graph.grid.step(size, point, direction) {
            Some(_) => place.touching[direction] = exit.node as u16,
            None => place.warps |= 1 << direction,
        }
    }
    if place.is_lane {
        let other_lane = (0..graph.nodes.len()).find(|&other| other != node && graph.nodes[other].cell == cell);
        place.touching[MAX_DIRECTIONS - 1] = other_lane.map_or(nowhere, |lane| lane as u16);
    }
    for direction in (0..4).filter(|_| graph.grid.is_square()) {
        let corner =
            graph.grid.step(size, point, direction).and_then(|side| graph.grid.step(size, side, (direction + 1) % 4));
        place.diagonal[direction] = corner.map_or(nowhere, |corner| size.cell(corner) as u16);
    }
    place
}
