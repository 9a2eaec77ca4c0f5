//! Writes a map's drawing as SVG: each sprite once, with its name, and a reference to it for each cell.

use std::collections::BTreeSet;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::{Drawing, Placement, Sprite};
use crate::formats::TileMap;
use crate::formats::picture::{escaped, label_height};
use crate::formats::pixels::shaded;
use crate::formats::raster::{Raster, Rgba, colour_name, write_png};
use crate::level::{Grid, Result, Size};
use crate::wfc::Budget;

const EDGE: &str = r##" stroke="#000000" stroke-opacity="0.12" stroke-width="0.5""##;

impl Drawing<'_> {
    pub(super) fn svg(&self, map: &TileMap, title: &str, budget: &mut Budget) -> Result<String> {
        let Size { width, height } = self.size;
        let [shown_width, shown_height] = [width, height].map(|side| side * self.enlargement());
        let mut svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{shown_width}" height="{shown_height}" viewBox="0 0 {width} {height}" role="img" image-rendering="optimizeSpeed" style="image-rendering:pixelated" shape-rendering="crispEdges" font-family="DejaVu Sans, Verdana, sans-serif" font-weight="bold" text-anchor="middle">"#
        );
        svg += &format!("\n<title>{}</title>\n<defs>\n", escaped(title));
        let used: BTreeSet<_> = self.placements.iter().map(|placement| placement.entry as usize).collect();
        for (entry, sprite) in used.into_iter().filter_map(|entry| Some((entry, self.sprites[entry].as_ref()?))) {
            let content = match sprite {
                Sprite::Picture(picture) => image(picture, budget)?,
                Sprite::Plain(colour) => self.polygons(*colour) + &self.label(map, entry).unwrap_or_default(),
            };
            let name = if map.drawable_origin().is_some() { title } else { &map.legend[entry] };
            svg += &format!("<g id=\"t{entry}\"><title>{}</title>{content}</g>\n", escaped(name));
        }
        svg += "</defs>\n";
        if self.has_opaque_ground(map) {
            // At a scale that is not whole, a browser leaves hairlines between images. A shifted copy fills them.
            let shift = self.cell.width as f64 / 16.0;
            svg += &format!("<use xlink:href=\"#cells\" x=\"{shift}\" y=\"{shift}\"/>\n");
        }
        svg += "<g id=\"cells\">\n";
        for Placement { entry, left, top } in &self.placements {
            svg += &format!("<use xlink:href=\"#t{entry}\" x=\"{left}\" y=\"{top}\"/>\n");
            budget.work(50)?;
        }
        Ok(svg + "</g>\n</svg>\n")
    }

    /// Whether this is a flat map of pictures, and nothing shows through its first layer.
    fn has_opaque_ground(&self, map: &TileMap) -> bool {
        let [cell] = self.faces.as_slice() else { return false };
        let is_opaque = |entry: usize| {
            let Some(picture) = map.art.picture(entry) else { return map.colours[entry][3] == 255 };
            let mut clear = (0..picture.pixels.len()).filter(|&pixel| picture.pixels[pixel][3] < 255);
            clear.all(|pixel| !cell.outline.covers(picture.size.point(pixel)))
        };
        let ground: BTreeSet<_> = map.layers[0].1.iter().collect();
        map.art.first_picture().is_some() && ground.into_iter().all(|entry| entry.is_some_and(is_opaque))
    }

    fn polygons(&self, colour: Rgba) -> String {
        let edge = if self.has_edges { EDGE } else { "" };
        let polygons = self.faces.iter().map(|face| {
            let corners: Vec<_> = face.outline.corners.iter().map(|[x, y]| format!("{x},{y}")).collect();
            let fill = colour_name(shaded(colour, face.brightness));
            format!(r#"<polygon points="{}" fill="{fill}"{edge}/>"#, corners.join(" "))
        });
        polygons.collect()
    }

    fn label(&self, map: &TileMap, entry: usize) -> Option<String> {
        let ink = map.label_ink(entry).filter(|_| map.grid != Grid::Cube)?;
        let name = &map.legend[entry];
        let Size { width, height } = self.cell;
        let size = label_height(name, width.min(height) as f64 / 2.0);
        let [x, y] = [width as f64 / 2.0, height as f64 / 2.0 + 0.36 * size];
        Some(format!(r#"<text x="{x}" y="{y:.2}" font-size="{size:.2}" fill="{ink}">{}</text>"#, escaped(name)))
    }
}

fn image(picture: &Raster, budget: &mut Budget) -> Result<String> {
    let Size { width, height } = picture.size;
    let png = STANDARD.encode(write_png(picture.size, budget, |pixel| picture.at(pixel))?);
    Ok(format!(r#"<image width="{width}" height="{height}" xlink:href="data:image/png;base64,{png}"/>"#))
}
