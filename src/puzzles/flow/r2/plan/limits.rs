//! The boards on which the generator reliably finds a level.

use super::Game;
use crate::family::{Oblongs, SizeRange};
use crate::level::{Difficulty, Error, Holes, Result, Size};

const LONGEST_SIDE: usize = 36;
/// Plain boards of any grade may have the longest side, if they have no more cells than this.
const MOST_HARD_CELLS: usize = 36 * 20;

/// Smaller boards have too few levels of the grade to find one reliably, and larger ones take too long to prove.
pub fn sizes_for(game: Game, grade: Option<Difficulty>) -> SizeRange {
    let (min_side, min_cells) = match grade {
        None | Some(Difficulty::Easy) => (5, 25),
        Some(Difficulty::Medium) => (5, 30),
        Some(Difficulty::Hard) => (6, 42),
        Some(Difficulty::Expert) => (7, if game == Game::Plain { 49 } else { 64 }),
    };
    let max_side = match game {
        Game::Plain if grade >= Some(Difficulty::Hard) => MOST_HARD_CELLS.isqrt(),
        Game::Plain => LONGEST_SIDE,
        Game::Walls => 20,
        Game::Bridges | Game::Warps | Game::Hex if grade >= Some(Difficulty::Hard) => 12,
        Game::Bridges => 15,
        Game::Warps | Game::Hex => 13,
    };
    SizeRange { min_side, max_side, min_cells }
}

pub fn oblongs(game: Game) -> Option<Oblongs> {
    (game == Game::Plain).then_some(Oblongs { max_side: LONGEST_SIDE, max_cells: MOST_HARD_CELLS })
}

/// Cells that holes cut off or leave in dead ends may allow no level at all, which this generator could not prove.
pub fn check_holes(game: Game, grade: Option<Difficulty>, holes: &Holes, size: Size) -> Result<()> {
    let refuse = |detail: String| Err(Error::invalid("options.holes", detail));
    // Holes also make a board easier.
    let most = size.cells()
        / match grade {
            None | Some(Difficulty::Easy) => 8,
            Some(Difficulty::Medium) => 12,
            Some(Difficulty::Hard) => 20,
            Some(Difficulty::Expert) => 40,
        };
    if holes.count() > most {
        return refuse(format!(
            "these levels take at most {most} holes at this size and grade; cut fewer, or raise `size`"
        ));
    }
    let Holes::Points(points) = holes else { return Ok(()) };
    let grid = game.grid();
    for point in (0..size.cells()).map(|cell| size.point(cell)).filter(|point| !points.contains(point)) {
        let around = (0..grid.directions()).filter_map(|direction| grid.step(size, point, direction));
        if around.filter(|next| !points.contains(next)).count() < 2 {
            return refuse(format!("the holes leave {point} fewer than two neighbours; move one of them"));
        }
    }
    Ok(())
}

pub fn check_size(game: Game, grade: Option<Difficulty>, size: Size, holes: usize) -> Result<()> {
    let is_oblong = size.cells() <= MOST_HARD_CELLS && size.width.max(size.height) > MOST_HARD_CELLS.isqrt();
    let sizes = |grade| {
        let offered = sizes_for(game, grade);
        SizeRange {
            max_side: if is_oblong && game == Game::Plain { LONGEST_SIDE } else { offered.max_side },
            ..offered
        }
    };
    SizeRange::check(sizes, grade, size, holes)
}
