//! The last pass: small things on the floor. In a sample they would make WFC repeat it too closely.

use super::plan::Plan;
use crate::level::Point;
use crate::maps::dungeon::board::{DOOR, FLOOR, INSIDE, NO_DETAIL, Segment, WALL};
use crate::wfc::Random;

/// What stands along a style's inner walls, and what spreads in patches outside.
fn details_of(style: &str) -> (u8, u8) {
    match style {
        "village" => (b'=', b'"'),
        "crypt" => (b'!', b':'),
        "caves" => (b':', b'~'),
        "ruins" => (b':', b'"'),
        _ => (b'=', b':'),
    }
}

pub fn scatter(plan: &Plan, map: &[u8], segments: &[Segment], random: &mut Random) -> Vec<u8> {
    let size = plan.size;
    let mut details = vec![NO_DETAIL; map.len()];
    for segment in segments {
        let (indoors, outdoors) = details_of(&plan.styles[segment.style].name);
        let rows = segment.y..segment.y + segment.height;
        let cells = rows.flat_map(|y| (segment.x..segment.x + segment.width).map(move |x| size.cell(Point(x, y))));
        for cell in cells {
            let count = |layer: &[u8], kind| size.around(cell).filter(|&next| layer[next] == kind).count();
            let (detail, per_cent) = match (map[cell], count(map, WALL)) {
                _ if count(map, DOOR) > 0 => continue,
                (FLOOR | INSIDE, 3) => (b'$', 25),
                (INSIDE, walls @ 1..) => (indoors, 6 * walls),
                (FLOOR, _) => (outdoors, 2 + 30 * count(&details, outdoors)),
                _ => continue,
            };
            if random.index(100) < per_cent {
                details[cell] = detail;
            }
        }
    }
    details
}
