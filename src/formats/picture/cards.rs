//! A sheet of cards under headings. Each card is a picture with a line above it and lines below.

use super::{Picture, Shape};
use crate::level::Size;

/// In hundredths of a cell, with the gap round the card.
const CARD_WIDTH: i64 = 400;
const CARD_HEIGHT: i64 = 550;
const GAP: i64 = 10;
const HEADING_HEIGHT: i64 = 100;
const LINE_HEIGHT: i64 = 34;
const CARD_FILL: &str = "#262f48";
const MARKED_FILL: &str = "#5c4416";
const INK: &str = "#e4e8f2";

pub struct Card {
    pub title: String,
    pub picture: Option<Picture>,
    /// There is room for three.
    pub lines: Vec<String>,
    /// Whether it stands out in another colour.
    pub is_marked: bool,
}

impl Picture {
    /// Each section's heading and cards, `across` to a row, and then the `notes`. The sheet is never scaled down, so
    /// the caller limits its rows.
    pub fn of_cards(title: &str, sections: Vec<(String, Vec<Card>)>, across: usize, notes: &[&str]) -> Self {
        let width = across as i64 * CARD_WIDTH;
        let mut sheet = Self { max_pixels: f64::INFINITY, ..Self::new(Size::square(1), title) };
        let mut top = 0;
        for (heading, cards) in sections {
            sheet.centred_text((width / 2, top + 65), 44, width, heading);
            top += HEADING_HEIGHT;
            let rows = cards.len().div_ceil(across) as i64;
            for (index, card) in cards.into_iter().enumerate() {
                sheet.card((index % across) as i64 * CARD_WIDTH, top + (index / across) as i64 * CARD_HEIGHT, card);
            }
            top += rows * CARD_HEIGHT;
        }
        for &note in notes {
            top += LINE_HEIGHT + GAP;
            sheet.centred_text((width / 2, top), 24, width, note.to_owned());
        }
        sheet.size = Size { width: width as usize / 100, height: (top as usize).div_ceil(100) };
        sheet
    }

    fn card(&mut self, left: i64, top: i64, Card { title, picture, lines, is_marked }: Card) {
        let middle = left + CARD_WIDTH / 2;
        let side = CARD_WIDTH - 4 * GAP;
        self.shapes.push(Shape::Rectangle {
            corner: (left + GAP, top + GAP),
            width: CARD_WIDTH - 2 * GAP,
            height: CARD_HEIGHT - 2 * GAP,
            fill: if is_marked { MARKED_FILL } else { CARD_FILL }.into(),
        });
        self.centred_text((middle, top + 46), 27, side, title);
        let corner = (left + 2 * GAP, top + 60);
        self.shapes.extend(picture.map(|picture| Shape::Panel { corner, width: side, height: side, picture }));
        for (number, line) in (1..).zip(lines) {
            self.centred_text((middle, corner.1 + side + number * LINE_HEIGHT), 24, side, line);
        }
    }

    /// Text too long for `width` is set smaller.
    fn centred_text(&mut self, anchor: (i64, i64), size: i64, width: i64, text: String) {
        // A letter is on average under two thirds as wide as the font's size.
        let fitting = 3 * width / (2 * text.chars().count().max(1) as i64);
        self.labels.push(Shape::Text { anchor, size: size.min(fitting), text, ink: INK.into() });
    }
}
