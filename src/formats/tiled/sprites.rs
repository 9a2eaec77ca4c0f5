//! Finds the part of an image that each tile shows.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use tiny_skia::{Pixmap, Rect};

use super::element::Element;
use super::images::{self, ImageKey};
use super::origin::Origin;
use super::stack::{ID_BITS, Stack};
use super::tile_set::TileSet;
use crate::level::Result;
use crate::wfc::Budget;

pub struct Sprite {
    pub image: Rc<Pixmap>,
    /// The part of the image that is the tile.
    pub part: Rect,
    /// The width and height at which it is drawn.
    pub size: [f32; 2],
    /// How far it is drawn from its cell.
    pub offset: [f32; 2],
}

/// The sprite of every tile in `stacks` whose image is at hand, by its global id without flips.
pub fn load(origin: &Origin, stacks: &[Stack], cell: [f32; 2], budget: &mut Budget) -> Result<HashMap<u32, Sprite>> {
    let tiles: Vec<_> = origin.tile_sets.iter().map(TileSet::tiles).collect();
    let mut decoded = HashMap::<ImageKey<'_>, Rc<Pixmap>>::new();
    let mut sprites = HashMap::new();
    for tile in stacks.iter().flat_map(Stack::tiles).map(|tile| tile & ID_BITS) {
        let Some((number, id)) = origin.locate(tile).filter(|_| !sprites.contains_key(&tile)) else { continue };
        budget.poll()?;
        let set = &origin.tile_sets[number];
        let Some(definition) = &set.definition else { continue };
        let own = tiles[number].get(&id).copied().filter(|tile| tile.child("image").is_some());
        let Some(element) = own.unwrap_or(definition).child("image") else { continue };
        let Some(png) = set.png(element) else { continue };
        let image = match decoded.entry(images::key(element, png)) {
            Entry::Occupied(entry) => Rc::clone(entry.get()),
            Entry::Vacant(entry) => Rc::clone(entry.insert(Rc::new(images::decode(element, png)?))),
        };
        let part = match own {
            Some(tile) => part_of_own_image(tile, &image)?,
            None => part_of_sheet(definition, id, &image)?,
        };
        let Some(part) = part else { continue };
        let size = drawn_size(definition, [part.width(), part.height()], cell);
        let offset = definition.child("tileoffset").map_or(Ok([0.0; 2]), |offset| pair(offset, ["x", "y"]))?;
        sprites.insert(tile, Sprite { image, part, size, offset });
    }
    Ok(sprites)
}

/// Two numeric attributes, each 0 if it is left out.
pub fn pair(element: &Element, [first, second]: [&str; 2]) -> Result<[f32; 2]> {
    Ok([element.number(first)?.unwrap_or(0.0), element.number(second)?.unwrap_or(0.0)])
}

fn part_of_own_image(tile: &Element, image: &Pixmap) -> Result<Option<Rect>> {
    let [x, y] = pair(tile, ["x", "y"])?;
    let width = tile.number("width")?.unwrap_or(image.width() as f32);
    let height = tile.number("height")?.unwrap_or(image.height() as f32);
    Ok(Rect::from_xywh(x, y, width, height))
}

/// Like Tiled, this counts the columns from the image, and not from the tile set's `columns`.
fn part_of_sheet(set: &Element, id: u32, image: &Pixmap) -> Result<Option<Rect>> {
    let [width, height] = pair(set, ["tilewidth", "tileheight"])?;
    let [margin, spacing] = pair(set, ["margin", "spacing"])?;
    let columns = (((image.width() as f32 - margin + spacing) / (width + spacing)) as u32).max(1);
    let x = margin + (id % columns) as f32 * (width + spacing);
    let y = margin + (id / columns) as f32 * (height + spacing);
    Ok(Rect::from_xywh(x, y, width, height).filter(|part| part.bottom() <= image.height() as f32))
}

fn drawn_size(set: &Element, own: [f32; 2], cell: [f32; 2]) -> [f32; 2] {
    match (set.get("tilerendersize"), set.get("fillmode")) {
        (Some("grid"), Some("preserve-aspect-fit")) => own.map(|side| side * (cell[0] / own[0]).min(cell[1] / own[1])),
        (Some("grid"), _) => cell,
        _ => own,
    }
}
