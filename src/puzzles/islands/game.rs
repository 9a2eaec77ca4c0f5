//! One ruleset as its files define it, and what every revision does alike with its boards.

use serde_json::json;

use super::board::Board;
use super::definition::Style;
use super::laws::{Law, Laws};
use super::links::LinkKind;
use super::text;
use super::tiles::TileSet;
use crate::family::Description;
use crate::formats::puzzlink;
use crate::level::{Error, Fingerprint, Format, Mark, Result};

/// One Islands ruleset, as read from its files.
pub struct Game {
    pub about: Description,
    pub laws: Laws,
    pub tiles: TileSet,
    pub style: Style,
    pub link: Option<LinkKind>,
}

impl Game {
    /// All but the sizes, grades and techniques, which belong to a revision.
    pub fn describe(&self) -> Description {
        let formats = [Format::Json, Format::Text, Format::Svg, Format::Png].into_iter();
        Description {
            family: "islands",
            tiles: self.tiles.names.clone(),
            weights: self.tiles.names.default_weights(),
            formats: formats.chain(self.link.map(|_| Format::Puzzlink)).collect(),
            example: json!({"ruleset": self.about.name, "size": 8, "seed": 42, "difficulty": "medium"}),
            ..self.about.clone()
        }
    }

    pub fn fingerprint(&self, board: &Board) -> Result<Fingerprint> {
        let size = board.size();
        let givens = board.given_symbols(self.laws)?;
        // Where the laws treat the colours alike, swapping them gives the same puzzle.
        let mark = |symbol: u8| {
            if self.laws.joins_both() && b"#.".contains(&symbol) {
                Mark::Named(symbol.into())
            } else {
                Mark::Fixed(symbol.into())
            }
        };
        let mut marks: Vec<_> = givens.into_iter().map(mark).collect();
        board.orbs.iter().for_each(|&orb| marks[size.cell(orb)] = Mark::Fixed(256));
        board
            .clues
            .iter()
            .for_each(|clue| marks[size.cell(clue.point())] = Mark::Fixed(clue.size.map_or(255, |size| 256 + size)));
        Ok(Fingerprint::of(size, &[marks]))
    }

    pub fn puzzlink(&self, board: &Board) -> Result<String> {
        self.link_kind("format")?.write(board, &board.given_symbols(self.laws)?, self.style.needs_no_givens())
    }

    pub fn read_board(&self, text: &str) -> Result<Board> {
        let board = if puzzlink::is_link(text) { self.link_kind("board")?.read(text) } else { text::read(text) }?;
        if self.laws.has(Law::Clues) && board.clues.is_empty() {
            return Err(Error::invalid("board", "the board has no clue; write each island's size in one of its cells"));
        }
        board.given_symbols(self.laws).map(|_| board)
    }

    pub fn resemblance(&self, text: &str) -> f64 {
        if puzzlink::is_link(text) {
            return f64::from(self.link.is_some_and(|link| puzzlink::kind(text).as_deref() == Some(link.name())));
        }
        text::resemblance(text, self.laws)
    }

    fn link_kind(&self, field: &str) -> Result<LinkKind> {
        self.link.ok_or_else(|| {
            Error::invalid(field, format!("puzz.link does not know `{}`; use text or JSON", self.about.name))
        })
    }
}
