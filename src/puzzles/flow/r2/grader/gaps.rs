//! Counts the flows that must pass each straight or diagonal line across the board, and the gaps that it has for them.

use super::solver_state::SolverState;
use super::standard_board::each;

/// What a row and a column each add to the number of a line. Hexes have only the first three.
const SLOPES: [[i16; 2]; 4] = [[1, 0], [0, 1], [1, 1], [1, -1]];

/// Whether some line has fewer gaps than there are pairs with an end on each side of it.
pub fn is_crowded(state: &SolverState, ends: &[[usize; 2]]) -> bool {
    let image = state.image;
    let extent = image.nodes.iter().map(|node| node.position[0] + node.position[1]).max().unwrap_or(0);
    // For each line, how many more gaps it has to spare than the line before, from its near side and from its far side.
    let mut changes = vec![[0_i16; 2]; 2 * extent as usize + 1];
    let loose: Vec<_> = (0..state.marks.len()).filter(|&node| !state.is_flow(state.marks[node].piece)).collect();
    let mut lines = vec![0; state.marks.len()];
    SLOPES[..if image.grid.is_square() { 4 } else { 3 }].iter().any(|slope| {
        for (line, node) in lines.iter_mut().zip(&image.nodes) {
            *line = (extent + slope[0] * node.position[0] + slope[1] * node.position[1]) as usize;
        }
        changes.fill([0, 0]);
        let mut add = |side: usize, from: usize, to: usize, gaps: i16| {
            changes[from][side] += gaps;
            changes[to][side] -= gaps;
        };
        for &node in &loose {
            let (least, most) = span(state, &lines, node, state.marks[node].open | state.marks[node].drawn);
            add(0, lines[node], most, 1);
            add(1, least, lines[node], 1);
        }
        for &[first, second] in ends {
            let (near, far) = if lines[first] < lines[second] { (first, second) } else { (second, first) };
            // A flow needs no gap in a line that its own end can step over.
            add(0, span(state, &lines, near, state.marks[near].open).1.min(lines[far]), lines[far], -1);
            add(1, lines[near], span(state, &lines, far, state.marks[far].open).0.max(lines[near]), -1);
        }
        let mut spare = [0, 0];
        changes.iter().any(|change| {
            spare = [spare[0] + change[0], spare[1] + change[1]];
            spare[0] < 0 || spare[1] < 0
        })
    })
}

/// The least and the greatest of the lines that a node is on or leads to in these directions.
#[inline(always)]
fn span(state: &SolverState, lines: &[usize], node: usize, directions: u8) -> (usize, usize) {
    let (mut least, mut most) = (lines[node], lines[node]);
    for direction in each(directions) {
        let line = lines[state.image.nodes[node].next(direction)];
        (least, most) = (least.min(line), most.max(line));
    }
    (least, most)
}
