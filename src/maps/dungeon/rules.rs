//! What is true of every finished dungeon.

use super::board::{DOOR, ENTRANCE, EXIT};
use super::terrain::{Terrain, inner_cells};

/// The first rule that the map breaks, if any.
pub fn broken_rule(terrain: &Terrain) -> Option<&'static str> {
    let size = terrain.size;
    let count = |kind: u8| terrain.cells.iter().filter(|&&cell| cell == kind).count();
    if size.rim().any(|(cell, _)| terrain.is_walkable(cell)) {
        Some("the dungeon's outer wall has a gap")
    } else if count(ENTRANCE) != 1 || count(EXIT) != 1 {
        Some("the dungeon does not have one entrance and one exit")
    } else if size.regions(|cell| terrain.is_walkable(cell)).len() != 1 {
        Some("some of the dungeon cannot be reached")
    } else if inner_cells(size).any(|cell| terrain.is_walkable(cell) && terrain.exits(cell).count() < 2) {
        Some("the dungeon has a dead end")
    } else if inner_cells(size).any(|cell| terrain.cells[cell] == DOOR && !terrain.is_doorway(cell)) {
        Some("a door of the dungeon is not between two walls")
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::Size;

    #[test]
    fn each_rule_is_noticed() {
        let verdict = |middle: [&str; 2]| {
            let cells = ["#######", middle[0], middle[1], "#######"].concat().into_bytes();
            broken_rule(&Terrain { size: Size { width: 7, height: 4 }, is_built: vec![false; cells.len()], cells })
        };
        assert_eq!(verdict(["#<.+.>#", "#..#..#"]), None);
        for (middle, fault) in [
            (["#<.+.>.", "#..#..#"], "gap"),
            (["#<.+..#", "#..#..#"], "one exit"),
            (["#<.#.>#", "#..#..#"], "reached"),
            (["#<.+.>#", "#..##.#"], "dead end"),
            (["#<.+.>#", "#.....#"], "door"),
        ] {
            assert!(verdict(middle).is_some_and(|rule| rule.contains(fault)), "{middle:?}");
        }
    }
}
