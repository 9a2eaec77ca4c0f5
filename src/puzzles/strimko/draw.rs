//! A picture of a Strimko board. Links show the streams, so colour is only an aid.

use super::board::{Board, Solution};
use crate::formats::{Colour, Picture};
use crate::level::Point;

const GIVEN_FACE: &str = "#ffffff";
const BLANK_FACE: &str = "#232b45";

pub fn picture(title: &str, board: &Board, solution: Option<&Solution>) -> Picture {
    let mut picture = Picture::new(board.size(), title);
    for (index, stream) in board.streams.iter().enumerate() {
        // The dark edge shows which of two crossing links is which.
        picture.line(stream, 0.2, Colour::BACKGROUND);
        picture.line(stream, 0.11, Colour::numbered(index).fill);
    }
    for (index, stream) in board.streams.iter().enumerate() {
        for &point @ Point(x, y) in stream {
            let given = board.givens[y][x];
            let (face, ink) = if given == 0 { (BLANK_FACE, GIVEN_FACE) } else { (GIVEN_FACE, Colour::BACKGROUND) };
            picture.disc(point, 0.7, Colour::numbered(index).fill);
            picture.disc(point, 0.57, face);
            match solution.map_or(given, |solution| solution.grid[y][x]) {
                0 => {}
                number => picture.label(point, &number.to_string(), 0.36, ink),
            }
        }
    }
    picture
}
