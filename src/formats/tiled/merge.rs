//! Restates one map's tiles in the ids and layers of another. Each map numbers its tile sets for itself, so the same
//! tile can have different ids in two of them.

use super::drawing::MAX_LAYERS;
use super::origin::{Origin, add_layer};
use super::refuse;
use super::stack::{ID_BITS, Stack};
use crate::level::Result;

/// The ids left to a tile set that another is put after. Its true size is not known unless its file was sent.
const IDS_PER_TILE_SET: u32 = 100_000;

impl Origin {
    /// `stacks`, which are drawn on `other`, as they would be drawn on this map. Tile sets and layers that this lacks
    /// are added to it.
    pub fn adopt(&mut self, other: &Self, stacks: &[Stack]) -> Result<Vec<Stack>> {
        if self.grid != other.grid {
            return Err(refuse("the maps differ in orientation or stagger; give them the same in Map Properties"));
        }
        let first_ids = self.adopt_tile_sets(other)?;
        let layers = self.adopt_layers(other)?;
        let restated = |stack: &Stack| {
            let mut tiles = vec![0; MAX_LAYERS];
            for (&tile, &layer) in stack.tiles().iter().zip(&layers) {
                tiles[layer] = other.locate(tile).map_or(tile, |(set, id)| (first_ids[set] + id) | (tile & !ID_BITS));
            }
            Stack::new(tiles)
        };
        Ok(stacks.iter().map(restated).collect())
    }

    /// The first id that each of the other map's tile sets has here.
    fn adopt_tile_sets(&mut self, other: &Self) -> Result<Vec<u32>> {
        let mut first_ids = Vec::new();
        for theirs in &other.tile_sets {
            let same = self.tile_sets.iter().find(|ours| !first_ids.contains(&ours.first_id) && ours.is_same(theirs));
            if let Some(same) = same {
                first_ids.push(same.first_id);
                continue;
            }
            let mut added = theirs.clone();
            added.first_id = self.tile_sets.last().map_or(theirs.first_id, |last| last.first_id + IDS_PER_TILE_SET);
            if added.first_id > ID_BITS - IDS_PER_TILE_SET {
                return Err(refuse("the maps have too many tile sets between them; remove those that they do not use"));
            }
            added.entry.set("firstgid", added.first_id);
            first_ids.push(added.first_id);
            self.tile_sets.push(added);
        }
        Ok(first_ids)
    }

    /// The place here of each of the other map's tile layers: that of the layer with its name, or else its own place if
    /// that is left over, or else a new one on top.
    fn adopt_layers(&mut self, other: &Self) -> Result<Vec<usize>> {
        let theirs = other.map.tile_layers();
        let ours = self.map.tile_layers();
        let mut places = Vec::new();
        for layer in &theirs {
            let is_match =
                |&place: &usize| ours[place].get("name") == layer.get("name") && !places.contains(&Some(place));
            places.push((0..ours.len()).find(is_match));
        }
        let own_count = ours.len();
        let mut count = own_count;
        for (index, &layer) in theirs.iter().enumerate() {
            if places[index].is_some() {
                continue;
            }
            if index < own_count && !places.contains(&Some(index)) {
                places[index] = Some(index);
                continue;
            }
            let mut added = layer.clone();
            added.remove(&["id"]);
            add_layer(&mut self.map, added);
            places[index] = Some(count);
            count += 1;
        }
        if count > MAX_LAYERS {
            return Err(refuse(format!("the maps have {count} tile layers between them; keep at most {MAX_LAYERS}")));
        }
        Ok(places.into_iter().flatten().collect())
    }
}
