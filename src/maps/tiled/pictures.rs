//! The art of a tile set's variants: its own, and the job's `pictures`, which are turned for each variant.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::tileset::{MAX_VARIANTS, TileSet};
use crate::formats::pixels::TRANSPARENT;
use crate::formats::raster::{Raster, decode_base64};
use crate::formats::{Art, CellShape, Voxels, vox};
use crate::level::{Error, Grid, Point, Result, Size, Tiles, quoted};
use crate::maps::art;
use crate::wfc::Budget;

const FIELD: &str = "options.pictures";
pub const MAX_PICTURE_SIDE: usize = 256;
/// In the pictures of all variants together.
const MAX_PIXELS: usize = MAX_VARIANTS * 64 * 64;
const MAX_MODEL_SIDE: usize = 32;
/// Once one variant has a model, every variant is drawn at its size.
const MAX_VOXELS: usize = 1 << 22;

/// What a job's `pictures` are read for.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub grid: Grid,
    pub tiles: &'a Tiles,
    /// See [`TileSet::transforms`].
    pub transforms: &'a [usize],
    /// Whether names that are not among `tiles` are passed over, as those of another subset.
    pub has_subset: bool,
    pub longest_side: usize,
}

/// A job's `pictures`, decoded and checked.
pub struct Pictures<'a> {
    target: Target<'a>,
    /// Each with the variants that it is for. A variant's own comes after its tile's, and so wins.
    given: Vec<(Vec<usize>, Given)>,
    picture_size: Option<Size>,
    model_side: Option<usize>,
}

enum Given {
    Picture(Raster),
    Model(Voxels),
}

/// A tile set's own art, with a colour for each variant whose name suggests one.
pub fn own_art(set: &TileSet) -> Art {
    let own = &set.symbols.art;
    let guessed = art::colours_by_name(set.symbols.tiles.0.iter().map(|tile| tile.group.as_str()), set.grid);
    let stated = own.colours.iter().copied().chain(std::iter::repeat(None));
    Art { colours: stated.zip(guessed).map(|(stated, guessed)| stated.or(guessed)).collect(), ..own.clone() }
}

impl<'a> Pictures<'a> {
    pub fn read(written: &BTreeMap<String, String>, target: Target<'a>, budget: &mut Budget) -> Result<Self> {
        let mut pictures = Self { target, given: Vec::new(), picture_size: None, model_side: None };
        if written.is_empty() {
            return Ok(pictures);
        }
        let names = target.tiles.index();
        let mut pixels = 0;
        let mut voxels = 0;
        for (name, base64) in written {
            let field = format!("{FIELD}.{name}");
            let tile = name.trim_end_matches(".png").trim_end_matches(".vox");
            if target.has_subset && names.find(tile).is_none() {
                continue;
            }
            budget.poll()?;
            let variants = names.named(tile).map_err(|error| error.at(&field))?;
            let file = decode_base64(&field, base64)?;
            let given =
                if vox::is_vox(&file) { pictures.model(&field, &file) } else { pictures.picture(&field, &file) }?;
            match &given {
                Given::Picture(picture) => pixels += variants.len() * picture.size.cells(),
                Given::Model(model) => voxels += model.side().pow(3),
            }
            // A tile's name can be spelt in many ways, so the number of variants does not bound these.
            if pixels > 2 * MAX_PIXELS || voxels > 2 * MAX_VOXELS {
                return Err(Error::invalid(FIELD, "there are more pictures than tiles; give each tile one"));
            }
            pictures.given.push((variants.to_vec(), given));
        }
        pictures.given.sort_by_key(|(variants, _)| Reverse(variants.len()));
        Ok(pictures)
    }

    fn picture(&mut self, field: &str, file: &[u8]) -> Result<Given> {
        let picture = Raster::from_png(field, file, self.target.longest_side)?;
        let is_staggered = self.target.grid.stagger().is_some();
        let size = *self.picture_size.get_or_insert(if is_staggered {
            picture.size
        } else {
            Size::square(picture.size.width)
        });
        if picture.size != size {
            let detail = format!("{} is {}; make every picture {size}", quoted(field), picture.size);
            return Err(Error::invalid(field, detail));
        }
        self.check_total(field, size.cells(), MAX_PIXELS, "pixels")?;
        Ok(Given::Picture(picture))
    }

    fn model(&mut self, field: &str, file: &[u8]) -> Result<Given> {
        if self.target.grid != Grid::Cube {
            let cells = self.target.grid.cells_name();
            return Err(Error::invalid(field, format!("{} is a .vox model; give {cells} a PNG", quoted(field))));
        }
        let model = vox::read(field, file, MAX_MODEL_SIDE)?;
        let side = *self.model_side.get_or_insert(model.side());
        if model.side() != side {
            let detail = format!("{} is {} a side; make every model {side}", quoted(field), model.side());
            return Err(Error::invalid(field, detail));
        }
        self.check_total(field, side.pow(3), MAX_VOXELS, "voxels")?;
        Ok(Given::Model(model))
    }

    fn check_total(&self, field: &str, each: usize, most: usize, unit: &str) -> Result<()> {
        let variants = self.target.transforms.len();
        if variants * each <= most {
            return Ok(());
        }
        let detail = format!("{variants} variants of {each} {unit} each are over {most} {unit}; make the art smaller");
        Err(Error::invalid(field, detail))
    }

    /// `art`, with these in place of its own. The rest of its own are scaled to their size.
    pub fn laid_over(&self, mut art: Art, budget: &mut Budget) -> Result<Art> {
        let Target { grid, transforms, .. } = self.target;
        art.pictures.resize(transforms.len(), None);
        art.models.resize(transforms.len(), None);
        if let Some(size) = self.picture_size {
            art.may_shrink = false;
            for picture in art.pictures.iter_mut().flatten() {
                *picture = cut_to_cell(&picture.resized(size), grid);
                budget.work(10 * size.cells())?;
            }
        }
        if let Some(side) = self.model_side {
            art.models.iter_mut().flatten().for_each(|model| *model = model.resized(side));
        }
        for (variants, given) in &self.given {
            for &variant in variants {
                budget.poll()?;
                let transform = if variants.len() > 1 { transforms[variant] } else { 0 };
                art.models[variant] = None;
                match given {
                    Given::Picture(picture) => art.pictures[variant] = Some(transformed(picture, transform, grid)),
                    Given::Model(model) => art.models[variant] = Some(model.turned(transform)),
                }
            }
        }
        Ok(art)
    }
}

fn transformed(picture: &Raster, transform: usize, grid: Grid) -> Raster {
    match grid {
        Grid::Hex(_) if transform > 0 => cut_to_cell(&turned_hex(picture, transform), grid),
        // A picture that the artist has already cut out keeps its own outline.
        Grid::Hex(_) | Grid::Diamond(_) if picture.pixels[0][3] == 0 => picture.clone(),
        Grid::Hex(_) | Grid::Diamond(_) => cut_to_cell(picture, grid),
        Grid::Square | Grid::Cube => {
            let turned = (0..transform % 4).fold(picture.clone(), |picture, _| picture.turned());
            if transform < 4 { turned } else { turned.mirrored() }
        }
    }
}

fn cut_to_cell(picture: &Raster, grid: Grid) -> Raster {
    let outline = CellShape::filling(picture.size, grid).outline(grid);
    Raster::from_fn(picture.size, |pixel| if outline.covers(pixel) { picture.at(pixel) } else { TRANSPARENT })
}

/// A hex that fills its picture, after sixths of a turn anticlockwise. It need not be regular.
fn turned_hex(picture: &Raster, turns: usize) -> Raster {
    let [width, height] = [picture.size.width, picture.size.height].map(|side| side as f64);
    Raster::from_fn(picture.size, |Point(x, y)| {
        // From the middle, in widths and heights. A clockwise step in these units finds where a pixel comes from.
        let place = [(x as f64 + 0.5) / width - 0.5, (y as f64 + 0.5) / height - 0.5];
        let [x, y] = (0..turns).fold(place, |[x, y], _| [0.5 * x - y, 0.75 * x + 0.5 * y]);
        let inwards = |pixels: f64| {
            let scale = (1.0 - 2.0 * pixels / width.min(height)).max(0.0);
            let along = |part: f64, side: f64| ((part * scale + 0.5) * side).clamp(0.0, side - 1.0) as usize;
            picture.at(Point(along(x, width), along(y, height)))
        };
        // A pixel on the rim may come from just outside the hex.
        [0.0, 1.0, 2.0].map(inwards).into_iter().find(|colour| colour[3] > 0).unwrap_or(TRANSPARENT)
    })
}
