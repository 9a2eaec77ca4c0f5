//! The symmetry of the places of a board's clues, worked out apart from the server's own code.

use serde_json::Value;

pub const SYMMETRIES: [&str; 2] = ["half_turn", "mirror"];

/// Whether there are some `places`, and the image of each is one of them.
pub fn has_symmetry(board: &Value, places: &[[usize; 2]], symmetry: &str) -> bool {
    let [width, height] = ["width", "height"].map(|side| board[side].as_u64().unwrap() as usize);
    let image = |&[x, y]: &[usize; 2]| [width - 1 - x, if symmetry == "half_turn" { height - 1 - y } else { y }];
    !places.is_empty() && places.iter().all(|place| places.contains(&image(place)))
}
