//! The art of a tile set's variants.

use std::collections::BTreeMap;

use super::Options;
use super::tileset::TileSet;
use crate::formats::Art;
use crate::formats::raster::Raster;
use crate::level::{Error, Result, Size, Tiles, quoted};
use crate::wfc::Budget;

const MAX_PICTURE_SIDE: usize = 64;

/// The tile set's own art, under the job's `pictures`.
pub fn art(options: &Options, set: &TileSet, budget: &mut Budget) -> Result<Art> {
    let mut art = set.symbols.art.clone();
    if !options.pictures.is_empty() {
        art.pictures = given(&options.pictures, &set.symbols.tiles, &set.transforms, options.subset.is_some(), budget)?;
    }
    Ok(art)
}

/// Each variant's picture: its own, or its tile's rotated and mirrored.
pub fn given(
    given: &BTreeMap<String, String>,
    tiles: &Tiles,
    transforms: &[usize],
    has_subset: bool,
    budget: &mut Budget,
) -> Result<Vec<Option<Raster>>> {
    let mut pictures = vec![None; transforms.len()];
    let mut first_size = None;
    let names = tiles.index();
    // A tile's name sorts before those of its variants, whose own pictures therefore win.
    for (name, png) in given {
        let field = format!("options.pictures.{name}");
        let tile = name.trim_end_matches(".png");
        if has_subset && names.find(tile).is_none() {
            continue;
        }
        budget.poll()?;
        let variants = names.named(tile).map_err(|error| error.at(&field))?;
        let picture = Raster::from_base64(&field, png, MAX_PICTURE_SIDE)?;
        let size = *first_size.get_or_insert(Size::square(picture.size.width));
        if picture.size != size {
            return Err(Error::invalid(
                &field,
                format!("{} is {}; make every picture {size}", quoted(&field), picture.size),
            ));
        }
        for &variant in variants {
            let transform = if variants.len() > 1 { transforms[variant] } else { 0 };
            let turned = (0..transform % 4).fold(picture.clone(), |picture, _| picture.turned());
            pictures[variant] = Some(if transform < 4 { turned } else { turned.mirrored() });
        }
    }
    Ok(pictures)
}
