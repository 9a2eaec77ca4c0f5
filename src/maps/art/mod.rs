//! The built-in art: for the three tile sets, the text samples and the dungeon, and colours for tiles that have none.
//!
//! It is all drawn by code, from the small sprites of `sprites.txt` and one `palette`. Levels do not depend on it.

mod colours;
mod curves;
mod isles;
mod palette;
mod roads;
mod sprites;
mod town;
mod variant;

pub use self::colours::by_name as colours_by_name;
use self::palette::{EARTH, LIGHT_EARTH, SAND};
use self::sprites::TILE;
use self::variant::Variant;
use super::shared::Symbols;
use crate::formats::Art;
use crate::formats::pixels::TRANSPARENT;
use crate::formats::raster::Raster;
use crate::level::{Grid, input};

/// For the built-in tile set of a grid. `turns` follows its variants.
pub fn for_tile_set(grid: Grid, symbols: &Symbols, turns: &[usize]) -> Art {
    let variants = Variant::all(symbols, turns, grid);
    match grid {
        Grid::Cube => Art { models: variants.map(|variant| Some(town::model(&variant))).collect(), ..Art::default() },
        Grid::Hex(_) => Art::built_in(variants.map(|variant| Some(isles::picture(&variant)))),
        _ => Art::built_in(variants.map(|variant| Some(roads::picture(&variant)))),
    }
}

/// For a built-in text sample, if `name` is that of one.
pub fn for_sample(name: &str, legend: &[String]) -> Option<Art> {
    let grass = || Raster::from_fn(TILE, sprites::grass);
    let dirt = || Raster::from_fn(TILE, |pixel| sprites::speckled(pixel, LIGHT_EARTH, &[EARTH, SAND], 30));
    let (wall, floor) = match name.trim_start_matches(input::BUILT_IN_PREFIX) {
        "village" => ("brick", grass()),
        "ruins" => ("mossy_stone", grass()),
        "crypt" => ("masonry", sprites::repeated("flagstones")),
        "caves" => ("rock", dirt()),
        _ => return None,
    };
    let picture = |symbol: &String| match symbol.as_str() {
        "#" => sprites::repeated(wall),
        "," => sprites::repeated("boards"),
        _ => floor.clone(),
    };
    Some(Art::built_in(legend.iter().map(picture).map(Some)))
}

/// For the symbols of a dungeon's two layers.
pub fn for_dungeon(legend: &[String]) -> Art {
    let detail = |name| sprites::on(Raster::filled(TILE, TRANSPARENT), name);
    let picture = |symbol: &String| match symbol.as_str() {
        "#" => Some(sprites::repeated("rock")),
        "." => Some(sprites::repeated("flagstones")),
        "+" => Some(sprites::repeated("door")),
        "<" => Some(sprites::repeated("entrance")),
        ">" => Some(sprites::repeated("exit")),
        "$" => Some(detail("chest")),
        "=" => Some(detail("table")),
        "!" => Some(detail("urn")),
        "\"" => Some(detail("plants")),
        ":" => Some(detail("rubble")),
        "~" => Some(sprites::repeated("ripples")),
        _ => None,
    };
    Art::built_in(legend.iter().map(picture))
}
