//! Shares the rim between the two colours. Both are joined, so each has one arc of it.

use crate::level::Point;
use crate::logic::cells::Cells;
use crate::puzzles::islands::mask::BoardMask;
use crate::wfc::Random;

/// The shorter arc's share of the rim, in per cent, is drawn from these. Published puzzles have about 28.
const SHORT_SHARES: [usize; 10] = [22, 24, 25, 25, 26, 28, 30, 35, 40, 46];
/// About half of all pairs of ends fit, so this many draws all but always find one.
const DRAWS: usize = 32;

/// The rim's cells of each colour.
pub fn choose<const WORDS: usize>(mask: &BoardMask<WORDS>, random: &mut Random) -> [Cells<WORDS>; 2] {
    let rim = &mask.rim;
    let has_holes = mask.all.count() < mask.size.cells();
    for _ in 0..if rim.is_empty() { 0 } else { DRAWS } {
        let start = random.index(rim.len());
        let length = rim.len() * SHORT_SHARES[random.index(SHORT_SHARES.len())] / 100 + random.index(2);
        if length > 0 && (has_holes || can_end_at(mask, [start, start + length])) {
            let short: Cells<WORDS> = (start..start + length).map(|index| rim[index % rim.len()]).collect();
            let long = rim.iter().copied().collect::<Cells<WORDS>>() - short;
            return if random.index(2) == 0 { [short, long] } else { [long, short] };
        }
    }
    [Cells::NONE; 2]
}

/// Whether the colours can change just before these two places on the rim of a board with no holes.
///
/// With no square and no chequer, the line between the colours passes once through the middle of every 2x2 block.
/// Shade the blocks like a chessboard, and the line alternates between the shades. So with an even number of blocks
/// its ends differ, and with an odd number both have the shade of the corners.
fn can_end_at<const WORDS: usize>(mask: &BoardMask<WORDS>, ends: [usize; 2]) -> bool {
    let rim = &mask.rim;
    let across = mask.size.width - 1;
    let down = mask.size.height - 1;
    let shades = ends.map(|end| {
        let Point(x, y) = mask.point(rim[end % rim.len()].min(rim[(end + rim.len() - 1) % rim.len()]));
        (x.min(across - 1) + y.min(down - 1)) % 2
    });
    if (across * down).is_multiple_of(2) { shades[0] != shades[1] } else { shades == [0, 0] }
}
