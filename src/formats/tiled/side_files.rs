//! The external tile sets and images that a job sends along with its map.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use serde_json::Value;

use super::element::Element;
use super::{file, paths, refuse};
use crate::level::{Result, quoted};
use crate::wfc::Budget;

/// Each file is read once, however often the map names it.
#[derive(Default)]
pub struct SideFiles<'a> {
    by_path: BTreeMap<String, &'a Value>,
    /// The paths that end in each file name, in lower case.
    by_name: HashMap<String, Vec<String>>,
    tile_sets: HashMap<String, Arc<Element>>,
    images: HashMap<String, Arc<str>>,
}

impl<'a> SideFiles<'a> {
    pub fn new(files: &'a BTreeMap<String, Value>) -> Self {
        let by_path: BTreeMap<_, _> = files.iter().map(|(path, content)| (paths::joined("", path), content)).collect();
        let mut by_name = HashMap::<_, Vec<_>>::new();
        for path in by_path.keys() {
            by_name.entry(paths::file_name(path).to_lowercase()).or_default().push(path.clone());
        }
        Self { by_path, by_name, ..Self::default() }
    }

    /// The file with this path, or else the only one with its name, since a browser sends files without their folders.
    fn find(&self, path: &str) -> Option<(String, &'a Value)> {
        let namesakes = self.by_name.get(&paths::file_name(path).to_lowercase())?;
        let found = if let [only] = namesakes.as_slice() { only } else { path };
        Some((found.to_owned(), *self.by_path.get(found)?))
    }

    pub fn tile_set(&mut self, path: &str, budget: &mut Budget) -> Result<Option<Arc<Element>>> {
        let Some((path, content)) = self.find(path) else { return Ok(None) };
        if !self.tile_sets.contains_key(&path) {
            let root = file::root_of(content, budget).map_err(|error| error.about(quoted(&path)))?;
            if root.name != "tileset" {
                return Err(refuse(format!("{} is a map; send the tile set of that name", quoted(&path))));
            }
            self.tile_sets.insert(path.clone(), Arc::new(root));
        }
        Ok(self.tile_sets.get(&path).cloned())
    }

    /// An image in base64.
    pub fn image(&mut self, path: &str) -> Result<Option<Arc<str>>> {
        let Some((path, content)) = self.find(path) else { return Ok(None) };
        let not_text = || refuse(format!("{} must be a PNG in base64", quoted(&path)));
        let png = content.as_str().or(content["png"].as_str()).ok_or_else(not_text)?;
        Ok(Some(Arc::clone(self.images.entry(path).or_insert_with(|| png.into()))))
    }
}
