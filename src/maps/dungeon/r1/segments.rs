//! Cuts the map into large segments, which is what gives it a structure that WFC alone lacks.

use crate::level::Size;
use crate::maps::dungeon::board::Segment;
use crate::wfc::Random;

const SHORTEST_SIDE: usize = 9;
/// Segments are cut until none is larger.
const MAX_CELLS: usize = 520;

/// The segments of all but the map's outer wall. Styles are dealt from a shuffled deck, so each
/// is used before any is repeated.
pub fn cut(size: Size, styles: usize, random: &mut Random) -> Vec<Segment> {
    let mut pending = vec![Segment { x: 1, y: 1, width: size.width - 2, height: size.height - 2, style: 0 }];
    let mut segments = Vec::new();
    let mut deck = Vec::new();
    while let Some(whole) = pending.pop() {
        let is_across = whole.width * 2 > whole.height * 3 || whole.height < 2 * SHORTEST_SIDE;
        let length = if is_across { whole.width } else { whole.height };
        let is_first = segments.is_empty() && pending.is_empty();
        if length < 2 * SHORTEST_SIDE || whole.width * whole.height <= MAX_CELLS && !is_first {
            if deck.is_empty() {
                deck.extend(0..styles);
                random.shuffle(&mut deck);
            }
            segments.extend(deck.pop().map(|style| Segment { style, ..whole }));
            continue;
        }
        let margin = SHORTEST_SIDE.max(length / 3);
        let at = margin + random.index(length - 2 * margin + 1);
        pending.extend(if is_across {
            [Segment { x: whole.x + at, width: length - at, ..whole }, Segment { width: at, ..whole }]
        } else {
            [Segment { y: whole.y + at, height: length - at, ..whole }, Segment { height: at, ..whole }]
        });
    }
    segments
}
