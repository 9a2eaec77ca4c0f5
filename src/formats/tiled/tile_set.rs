//! One of a map's tile sets, with as much of it as the job has sent.

use std::collections::HashMap;
use std::sync::Arc;

use super::element::Element;
use super::side_files::SideFiles;
use super::stack::ID_BITS;
use super::{paths, refuse};
use crate::level::Result;
use crate::wfc::Budget;

#[derive(Clone)]
pub struct TileSet {
    pub first_id: u32,
    /// The `tileset` element that a map is written with: the whole tile set, or the path of its file.
    pub entry: Element,
    /// `None` for an external tile set whose file was not sent.
    pub definition: Option<Arc<Element>>,
    /// The images that were sent, in base64, by the `source` that `definition` gives them.
    images: HashMap<String, Arc<str>>,
}

impl TileSet {
    pub fn read(entry: &Element, files: &mut SideFiles<'_>, folder: &str, budget: &mut Budget) -> Result<Self> {
        let first_id = entry.required("firstgid")?;
        if !(1..=ID_BITS).contains(&first_id) {
            return Err(refuse(format!("a tile set has the `firstgid` {first_id}; make it 1 to {ID_BITS}")));
        }
        let path = paths::joined("", entry.get("source").unwrap_or_default());
        let definition = if path.is_empty() { Some(Arc::new(entry.clone())) } else { files.tile_set(&path, budget)? };
        let mut images = HashMap::new();
        for source in definition.iter().flat_map(|set| set.images()).filter_map(|image| image.get("source")) {
            budget.work(200 + path.len())?;
            let png = files.image(&paths::joined(paths::folder_of(&path), source))?;
            images.extend(png.map(|png| (source.to_owned(), png)));
        }
        let mut entry = entry.clone();
        paths::relocate(&mut entry, folder);
        Ok(Self { first_id, entry, definition, images })
    }

    /// The base64 of one of the definition's `image` elements, if it is embedded or was sent.
    pub fn png<'a>(&'a self, image: &'a Element) -> Option<&'a str> {
        image.embedded_image().or_else(|| self.images.get(image.get("source")?).map(AsRef::as_ref))
    }

    /// Each of its `image` elements that can be drawn, with its base64.
    pub fn pngs(&self) -> impl Iterator<Item = (&Element, &str)> {
        self.definition.iter().flat_map(|set| set.images()).filter_map(|image| Some((image, self.png(image)?)))
    }

    /// The `tile` elements, by their ids within the tile set.
    pub fn tiles(&self) -> HashMap<u32, &Element> {
        let tiles = self.definition.iter().flat_map(|set| set.children_named("tile"));
        tiles.filter_map(|tile| Some((tile.number("id").ok()??, tile))).collect()
    }

    /// Whether two maps mean the same tile set, though one may embed it and the other name its file.
    pub fn is_same(&self, other: &Self) -> bool {
        match (self.sheet(), other.sheet()) {
            (Some(sheet), Some(other)) => sheet == other,
            _ => self.names().any(|name| other.names().any(|other| name.eq_ignore_ascii_case(other))),
        }
    }

    /// The name of its image, and the size of the tiles that it is cut into.
    fn sheet(&self) -> Option<[&str; 3]> {
        let set = self.definition.as_ref()?;
        Some([paths::file_name(set.child("image")?.get("source")?), set.get("tilewidth")?, set.get("tileheight")?])
    }

    /// Its own name, and that of its file without the extension.
    fn names(&self) -> impl Iterator<Item = &str> {
        let file = self.entry.get("source").map(paths::file_name);
        let stem = file.map(|file| file.rsplit_once('.').map_or(file, |(stem, _)| stem));
        stem.into_iter().chain(self.definition.as_ref().map(|set| set.get("name").unwrap_or_default()))
    }

    /// Roughly the memory that it holds.
    pub fn bytes(&self) -> usize {
        let images: usize = self.images.values().map(|png| png.len() / Arc::strong_count(png)).sum();
        self.entry.bytes() + self.definition.as_ref().map_or(0, |set| set.bytes() / Arc::strong_count(set)) + images
    }
}
