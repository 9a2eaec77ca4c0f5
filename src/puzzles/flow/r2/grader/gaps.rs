//! Counts the flows that must pass each straight or diagonal line across the board, and the gaps that it has for them.

use super::image::each;
use super::sheet::Sheet;

/// What a row and a column each add to the number of a line. The last are lines on squares only.
const SLOPES: [[i16; 2]; 4] = [[1, 0], [0, 1], [1, 1], [1, -1]];

/// Whether some line has fewer gaps than there are pairs with an end on each side of it.
pub fn is_crowded(sheet: &Sheet, ends: &[[usize; 2]]) -> bool {
    let image = sheet.image;
    let extent = image.nodes.iter().map(|node| node.position[0] + node.position[1]).max().unwrap_or(0);
    // For each line, how many more gaps it has to spare than the line before, from its near side and from its far side.
    let mut changes = vec![[0_i16; 2]; 2 * extent as usize + 1];
    SLOPES[..if image.grid.is_square() { 4 } else { 3 }].iter().any(|slope| {
        let line = |node: usize| {
            let [row, column] = image.nodes[node].position;
            (extent + slope[0] * row + slope[1] * column) as usize
        };
        // The least and greatest lines that a node's links lead to.
        let span = |node: usize, directions: u8| {
            let lines = each(directions).map(|direction| line(image.nodes[node].next(direction)));
            lines.fold((line(node), line(node)), |(least, most), line| (least.min(line), most.max(line)))
        };
        changes.fill([0, 0]);
        let mut add = |side: usize, from: usize, to: usize, gaps: i16| {
            changes[from][side] += gaps;
            changes[to][side] -= gaps;
        };
        for (node, marks) in sheet.marks.iter().enumerate().filter(|(_, marks)| !sheet.is_flow(marks.piece)) {
            let (least, most) = span(node, marks.open | marks.drawn);
            add(0, line(node), most, 1);
            add(1, least, line(node), 1);
        }
        for &[first, second] in ends {
            let (near, far) = if line(first) < line(second) { (first, second) } else { (second, first) };
            // A flow needs no gap in a line that its own end can step over.
            add(0, span(near, sheet.marks[near].open).1.min(line(far)), line(far), -1);
            add(1, line(near), span(far, sheet.marks[far].open).0.max(line(near)), -1);
        }
        let mut spare = [0, 0];
        changes.iter().any(|change| {
            spare = [spare[0] + change[0], spare[1] + change[1]];
            spare[0] < 0 || spare[1] < 0
        })
    })
}
