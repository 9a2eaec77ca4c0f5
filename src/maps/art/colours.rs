//! Colours for tiles that have no art, guessed from their names.

use std::collections::HashMap;

use super::palette::{
    DARK_FLOOR, EARTH, FLOOR, FOAM, GOLD, GRASS, LEAF, LIGHT_EARTH, PLASTER, RED, ROCK, ROOF, SAND, SEA, STONE, WATER,
    WOOD, rgb,
};
use crate::formats::pixels::{TRANSPARENT, shaded};
use crate::formats::raster::{Rgba, named_colour};
use crate::level::Grid;

/// A cube with just one of these names is drawn as nothing.
const EMPTY: [&str; 8] = ["air", "empty", "void", "sky", "none", "nothing", ".", " "];

/// Words, and the symbols that text maps use by custom.
const BY_WORD: [(&str, Rgba); 17] = [
    ("grass meadow plain plains land field green \"", GRASS),
    ("tree trees forest bush leaf leaves wood woods T", LEAF),
    ("water river lake pond blue ~", WATER),
    ("sea ocean deep", SEA),
    ("sand beach desert shore coast", SAND),
    ("dirt earth soil mud ground", EARTH),
    ("road path street track ,", LIGHT_EARTH),
    ("stone rock mountain cliff hill tower grey gray ^", STONE),
    ("wall black #", ROCK),
    ("floor room .", FLOOR),
    ("corridor hall", DARK_FLOOR),
    ("door bridge plank trunk brown +", WOOD),
    ("house roof brick", ROOF),
    ("lava fire red", RED),
    ("gold yellow $", GOLD),
    ("snow white", PLASTER),
    ("ice sky air glass", FOAM),
];

/// In percent. Entries that would share a colour take these in turn, so that they can be told apart.
const SHADES: [u32; 8] = [100, 88, 110, 76, 94, 82, 105, 70];

/// A colour for each name that suggests one.
pub fn by_name<'a>(names: impl IntoIterator<Item = &'a str>, grid: Grid) -> Vec<Option<Rgba>> {
    let mut uses = HashMap::<Rgba, usize>::new();
    let colour = |name: &str| {
        if grid == Grid::Cube && EMPTY.iter().any(|empty| empty.eq_ignore_ascii_case(name)) {
            return Some(TRANSPARENT);
        }
        named_colour(name).or_else(|| {
            let colour = suggested(name)?;
            let earlier = *uses.entry(colour).and_modify(|uses| *uses += 1).or_default();
            Some(shaded(colour, SHADES[earlier % SHADES.len()]))
        })
    };
    names.into_iter().map(colour).collect()
}

fn suggested(name: &str) -> Option<Rgba> {
    let of_word = |word: &str| BY_WORD.iter().find(|(words, _)| words.split(' ').any(|known| known == word));
    let lower_case = name.to_lowercase();
    let mut words = lower_case.split(|letter: char| !letter.is_alphabetic());
    let found = of_word(name).or_else(|| words.find_map(of_word));
    found.map(|&(_, colour)| colour).or((name == " ").then_some(rgb(0xe4e8f2)))
}
