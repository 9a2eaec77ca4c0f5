//! Pictures of a game that we know only by its symbols.

use std::collections::BTreeMap;

use crate::formats::frames_text::Rows;
use crate::formats::{Colour, Picture};
use crate::level::{Point, Size};

const TITLE: &str = "Space-time";
const FRAMES_PER_LINE: usize = 6;

fn cells(rows: &Rows) -> impl Iterator<Item = (Point, char)> {
    rows.iter().enumerate().flat_map(|(y, row)| row.chars().enumerate().map(move |(x, symbol)| (Point(x, y), symbol)))
}

fn draw(picture: &mut Picture, cells: impl Iterator<Item = (Point, char)>) {
    let mut points = BTreeMap::<_, Vec<_>>::new();
    cells.for_each(|(point, symbol)| points.entry(symbol).or_default().push(point));
    for (symbol, points) in points {
        let fill = match symbol {
            '#' => Colour::WALL,
            '-' | '.' | '_' | ' ' => Colour::FLOOR,
            _ => {
                let Colour { fill, ink } = Colour::numbered(symbol as usize);
                points.iter().for_each(|&point| picture.label(point, &symbol.to_string(), 0.5, ink));
                fill
            }
        };
        picture.tiles(points, 0.94, 0.1, fill);
    }
}

/// The first frame, which plays the rest if there are more.
pub fn animation(size: Size, frames: &[Rows]) -> Picture {
    let mut picture = Picture::new(size, TITLE);
    picture.shown_from(0, frames.len(), |picture| draw(picture, cells(&frames[0])));
    for (step, pair) in frames.windows(2).enumerate() {
        let changed = cells(&pair[1]).zip(cells(&pair[0])).filter(|(now, before)| now != before).map(|(now, _)| now);
        picture.shown_from(step + 1, frames.len(), |picture| draw(picture, changed));
    }
    picture
}

/// Every frame, in reading order.
pub fn strip(size: Size, frames: &[Rows]) -> Picture {
    let across = size.width + 1;
    let down = size.height + 1;
    let whole = Size {
        width: frames.len().min(FRAMES_PER_LINE) * across - 1,
        height: frames.len().div_ceil(FRAMES_PER_LINE) * down - 1,
    };
    let placed = frames.iter().enumerate().flat_map(|(index, rows)| {
        let left = index % FRAMES_PER_LINE * across;
        let top = index / FRAMES_PER_LINE * down;
        cells(rows).map(move |(Point(x, y), symbol)| (Point(left + x, top + y), symbol))
    });
    let mut picture = Picture::new(whole, TITLE);
    draw(&mut picture, placed);
    picture
}
