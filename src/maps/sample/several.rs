//! Joins several samples into one with a shared legend. Each stays a part of its own, so no window spans two.

use std::sync::Arc;

use super::legend::{Numbering, without_variation_selectors};
use super::picture::{check_art, mirror_images, tile_name};
use super::{Reading, Sample, tiled};
use crate::formats::raster::Raster;
use crate::formats::tiled::Origin;
use crate::formats::tiled::stack::Stack;
use crate::level::{Error, Result};
use crate::wfc::Budget;

pub const MAX_SAMPLES: usize = 32;

pub fn check_count(field: &str, count: usize) -> Result<()> {
    if (1..=MAX_SAMPLES).contains(&count) {
        return Ok(());
    }
    Err(Error::invalid(field, format!("`{field}` lists {count} samples; list 1 to {MAX_SAMPLES}")))
}

/// What makes symbols of two samples the same one.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Name(String),
    Picture(Raster),
}

/// The samples that have been added so far.
pub struct Joined<'a> {
    field: &'a str,
    numbering: Numbering<'a, Identity>,
    whole: Option<Sample>,
    /// The first Tiled map, with the tile sets and layers of the later ones.
    origin: Option<Origin>,
}

impl<'a> Joined<'a> {
    pub fn new(reading: Reading<'a>) -> Self {
        let numbering =
            Numbering::new(reading, "symbols in all its samples", "list fewer, or draw them with the same tiles");
        Self { field: reading.field, numbering, whole: None, origin: None }
    }

    /// Renames a Tiled map's stacks as the first map numbers their tiles.
    fn restate_stacks(&mut self, sample: &mut Sample) -> Result<()> {
        let field = self.field;
        match (&mut self.origin, sample.art.origin.take()) {
            (None, own) if self.whole.is_none() => self.origin = own.map(Arc::unwrap_or_clone),
            (None, None) => {}
            (Some(first), Some(own)) => {
                let stacks = first.adopt(&own, &stacks_of(sample)).map_err(tiled::blame(field))?;
                sample.legend = stacks.iter().map(Stack::to_string).collect();
            }
            _ => {
                return Err(Error::invalid(
                    field,
                    format!("only some samples of `{field}` are Tiled maps; list one kind"),
                ));
            }
        }
        Ok(())
    }

    pub fn add(&mut self, mut sample: Sample) -> Result<()> {
        let field = self.field;
        self.restate_stacks(&mut sample)?;
        let whole = self.whole.get_or_insert_with(|| Sample {
            grid: sample.grid,
            has_fixed_orientation: sample.has_fixed_orientation,
            ..Sample::default()
        });
        let tile_size = |sample: &Sample| sample.art.first_picture().map(|picture| picture.size);
        if !whole.parts.is_empty() && tile_size(whole) != tile_size(&sample) {
            let detail = format!("the samples of `{field}` have tiles of different sizes; give each one `tile_size`");
            return Err(Error::invalid(field, detail));
        }
        let mut numbers = Vec::new();
        for (symbol, name) in sample.legend.iter().enumerate() {
            let picture = sample.art.picture(symbol);
            let by_name = || Identity::Name(without_variation_selectors(name).into_owned());
            let (number, is_new) = self.numbering.number(picture.cloned().map_or_else(by_name, Identity::Picture))?;
            if is_new {
                whole.legend.push(picture.map_or_else(|| name.clone(), |_| tile_name(number.into())));
                whole.art.pictures.extend(picture.cloned().map(Some));
            }
            numbers.push(number);
        }
        for mut part in sample.parts {
            part.cells.iter_mut().flatten().for_each(|symbol| *symbol = numbers[usize::from(*symbol)]);
            whole.parts.push(part);
        }
        check_art(field, &whole.art)?;
        super::check_cells(field, whole.parts.iter().map(|part| part.cells.len()).sum())
    }

    pub fn finish(self, budget: &mut Budget) -> Result<Sample> {
        let mut whole = self.whole.unwrap_or_default();
        whole.art.origin = self.origin.map(Arc::new);
        whole.mirror_images = match whole.art.origin {
            Some(_) => tiled::flipped_stacks(&stacks_of(&whole)),
            None => mirror_images(&whole.art, budget)?,
        };
        Ok(whole)
    }
}

fn stacks_of(map: &Sample) -> Vec<Stack> {
    map.legend.iter().filter_map(|name| Stack::named(name)).collect()
}
