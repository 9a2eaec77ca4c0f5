//! An Islands ruleset file. One that extends another replaces just the fields that it gives.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::game::Game;
use super::laws::{Colour, Law, Laws};
use super::links::LinkKind;
use super::tiles::{Drawing, Shape};
use crate::family::Description;
use crate::formats::TomlFile;
use crate::level::{Result, Tiles};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Definition {
    laws: Option<Vec<Law>>,
    drawn: Option<Vec<Colour>>,
    shapes: Option<Vec<Shape>>,
    forbid: Option<Vec<[Shape; 2]>>,
    #[serde(default)]
    weights: BTreeMap<Spanned<String>, f64>,
    largest_island: Option<Spanned<usize>>,
    most_givens: Option<Spanned<[usize; 4]>>,
    smallest_side: Option<Spanned<[usize; 4]>>,
    puzzlink: Option<LinkKind>,
}

/// What a ruleset's levels should look like.
#[derive(Clone, Copy)]
pub struct Style {
    pub largest_island: usize,
    /// For each grade, the maximum share of cells that are given, in per cent.
    pub max_givens: [usize; 4],
    /// For each grade, the shortest side that has levels of it.
    pub smallest_side: [usize; 4],
}

impl Style {
    /// Whether every level has one solution by its clues alone. Easy ones may then show some cells
    /// as a help, which a format that cannot hold them may leave out.
    pub fn needs_no_givens(&self) -> bool {
        self.max_givens[1..] == [0; 3]
    }
}

pub fn read(about: Description, files: &[TomlFile]) -> Result<Game> {
    let mut laws = Laws::default();
    let mut drawing = Drawing::default();
    let mut names = Tiles::default();
    let mut link = None;
    let mut style = Style { largest_island: 12, max_givens: [50; 4], smallest_side: [4, 5, 6, 7] };
    for file in files {
        let given: Definition = file.parse_body()?;
        if let Some(list) = &given.laws {
            laws = Laws::of(list);
            link = None;
        }
        link = given.puzzlink.or(link);
        if given.drawn.is_some() || given.shapes.is_some() {
            drawing.drawn = given.drawn.unwrap_or(drawing.drawn);
            drawing.shapes = given.shapes.unwrap_or(drawing.shapes);
            names = drawing.names();
        }
        drawing.forbid = given.forbid.unwrap_or(drawing.forbid);
        if drawing.drawn.is_empty() || drawing.shapes.is_empty() || laws.has(Law::Clues) == laws.has(Law::IslandsJoined)
        {
            let problem =
                "list the colours that are `drawn`, their `shapes`, and `laws` with either `clues` or `islands_joined`";
            return Err(file.error(0..0, problem));
        }
        if laws.has(Law::Orbs) && !(laws.has(Law::Clues) && drawing.drawn.contains(&Colour::Island)) {
            return Err(file
                .error(0..0, "the law `orbs` needs the law `clues`, and `island` among the colours that are `drawn`"));
        }
        file.take_weights(&given.weights, &mut names)?;
        file.take("largest_island", given.largest_island, 4..=75, &mut style.largest_island)?;
        file.take_each("most_givens", given.most_givens, 0..=100, &mut style.max_givens)?;
        file.take_each("smallest_side", given.smallest_side, 4..=15, &mut style.smallest_side)?;
    }
    Ok(Game { about, laws, tiles: drawing.compile(names, laws), style, link })
}
