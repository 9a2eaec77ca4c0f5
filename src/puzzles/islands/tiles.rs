//! The Islands post's line tiles, and the model compiled from them.
//!
//! A colour that is *drawn* has a tile for each set of sides on which its neighbour is the same
//! colour. A colour that is not has the one tile `empty`.

use serde::Deserialize;

use super::laws::{Colour, Laws};
use crate::level::{Side, Tile, Tiles};
use crate::wfc::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Shape {
    End,
    Straight,
    Corner,
    Tee,
    Cross,
}

impl Shape {
    fn of(links: u8) -> Self {
        match (links.count_ones(), links) {
            (1, _) => Self::End,
            (2, 0b0011 | 0b1100) => Self::Straight,
            (2, _) => Self::Corner,
            (3, _) => Self::Tee,
            _ => Self::Cross,
        }
    }

    fn name(self) -> &'static str {
        ["end", "straight", "corner", "tee", "cross"][self as usize]
    }
}

/// What a ruleset file says about its tiles.
#[derive(Clone, Default)]
pub struct Drawing {
    pub drawn: Vec<Colour>,
    pub shapes: Vec<Shape>,
    /// Pairs of shapes that may not be linked.
    pub forbid: Vec<[Shape; 2]>,
}

/// The model has one more pattern than there are names, the last: the hole.
pub struct TileSet {
    pub names: Tiles,
    pub model: Model,
    /// The patterns of each colour.
    pub colours: [u64; 2],
    /// The patterns that link across each side.
    pub linking: [u64; 4],
    /// Pairs of sets of patterns that may not be linked.
    pub forbidden: Vec<[u64; 2]>,
    pub empty: u64,
    pub hole: u64,
}

impl Drawing {
    /// Each pattern's colour, and its links if that colour is drawn.
    fn patterns(&self) -> Vec<(Colour, Option<u8>)> {
        let of_colour = |colour| {
            let is_drawn = self.drawn.contains(&colour);
            let mut lines: Vec<_> =
                (1..16).filter(|&links| is_drawn && self.shapes.contains(&Shape::of(links))).collect();
            lines.sort_by_key(|&links| Shape::of(links) as u8);
            lines.into_iter().map(Some).chain((!is_drawn).then_some(None)).map(move |links| (colour, links))
        };
        Colour::BOTH.into_iter().flat_map(of_colour).collect()
    }

    pub fn names(&self) -> Tiles {
        let tile = |(colour, links): (Colour, Option<u8>)| {
            let Some(links) = links else {
                return Tile { name: "empty".to_owned(), group: "empty".to_owned(), weight: 1.0 };
            };
            let group = Shape::of(links).name();
            let sides: String =
                Side::each(links).map(|side| ["-right", "-left", "-down", "-up"][side as usize]).collect();
            let prefix = if self.drawn.len() > 1 { format!("{}-", colour.name()) } else { String::new() };
            Tile { name: format!("{prefix}{group}{sides}"), group: group.to_owned(), weight: 1.0 }
        };
        Tiles(self.patterns().into_iter().map(tile).collect())
    }

    pub fn compile(&self, names: Tiles, laws: Laws) -> TileSet {
        let patterns = self.patterns();
        let links_across = |pattern: usize, side: Side| {
            patterns.get(pattern).is_some_and(|(_, links)| links.unwrap_or(0) & side.bit() != 0)
        };
        let model = Model::from_rule(patterns.len() + 1, 2, |axis, first, second| {
            let side = Side::ALL[2 * axis];
            let linked = [links_across(first, side), links_across(second, side.opposite())];
            match (patterns.get(first), patterns.get(second)) {
                (Some(&(colour, Some(one))), Some(&(other_colour, Some(other)))) if colour == other_colour => {
                    let shapes = [Shape::of(one), Shape::of(other)];
                    // Two linked cells that both link to the same side make a 2x2 square.
                    let makes_square = one & other & !side.bit() & !side.opposite().bit() != 0;
                    let is_forbidden = self.forbid.contains(&shapes) || self.forbid.contains(&[shapes[1], shapes[0]]);
                    linked == [true; 2] && !is_forbidden && !(makes_square && laws.forbids_square(colour))
                }
                _ => linked == [false; 2],
            }
        });
        let having = |holds: &dyn Fn(usize) -> bool| {
            (0..patterns.len()).map(|pattern| u64::from(holds(pattern)) << pattern).sum()
        };
        let of_shape = |shape| having(&|pattern| patterns[pattern].1.map(Shape::of) == Some(shape));
        TileSet {
            names,
            model,
            colours: Colour::BOTH.map(|colour| having(&|pattern| patterns[pattern].0 == colour)),
            linking: Side::ALL.map(|side| having(&|pattern| links_across(pattern, side))),
            forbidden: self.forbid.iter().map(|pair| pair.map(of_shape)).collect(),
            empty: having(&|pattern| patterns[pattern].1.is_none()),
            hole: 1 << patterns.len(),
        }
    }
}
