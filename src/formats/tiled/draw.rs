//! Draws a map that was learnt from Tiled as Tiled would: layer by layer, in its orientation, with the user's images.

use tiny_skia::{FilterQuality, Paint, Pattern, Pixmap, Rect, SpreadMode, Transform};

use super::element::Element;
use super::origin::{Origin, stacks_of};
use super::projection::Projection;
use super::sprites::{self, Sprite};
use super::stack::{FLIP_DIAGONAL, FLIP_HORIZONTAL, FLIP_VERTICAL, ID_BITS, ROTATE_HEX};
use crate::formats::TileMap;
use crate::formats::raster::{Raster, Rgba};
use crate::level::{Error, Grid, Result, Size};
use crate::wfc::Budget;

/// A larger picture is drawn at a half, a third and so on of its size.
const MAX_SIDE: f32 = 4096.0;

/// How a layer is drawn, with the settings of the groups around it.
#[derive(Clone, Copy)]
struct LayerStyle {
    /// 0 if it is hidden.
    opacity: f32,
    offset: [f32; 2],
}

impl Origin {
    /// A tile whose image is not at hand is a square of its symbol's colour.
    pub fn draw(&self, board: &TileMap, budget: &mut Budget) -> Result<Raster> {
        let stacks = stacks_of(board)?;
        let projection = Projection::new(&self.map, self.grid, board.size)?;
        let sprites = sprites::load(self, &stacks, projection.cell, budget)?;
        let scale = 1.0 / (projection.extent[0].max(projection.extent[1]) / MAX_SIDE).ceil();
        let [width, height] = projection.extent.map(|side| (side * scale).ceil() as u32);
        let mut canvas = Pixmap::new(width, height).ok_or_else(|| Error::internal("the picture is empty"))?;
        let styles = layer_styles(&self.map, LayerStyle { opacity: 1.0, offset: [0.0; 2] })?;
        for (layer, style) in styles.into_iter().enumerate().filter(|(_, style)| style.opacity > 0.0) {
            for &(cell, [x, y]) in &projection.anchors {
                budget.work(2)?;
                let Some(symbol) = board.layers[0].1[cell] else { continue };
                let tile = stacks[symbol].on_layer(layer);
                let place =
                    Transform::from_translate(x + style.offset[0], y + style.offset[1]).post_scale(scale, scale);
                let [width, height] = match sprites.get(&(tile & ID_BITS)) {
                    _ if tile == 0 => continue,
                    Some(sprite) => {
                        draw_sprite(&mut canvas, sprite, place.pre_concat(fit(sprite, tile, self.grid)), style)
                    }
                    None => draw_square(&mut canvas, board.colours[symbol], projection.cell, place),
                };
                budget.work(500 + ((width * scale).min(MAX_SIDE) * (height * scale).min(MAX_SIDE)) as usize)?;
            }
        }
        drop(sprites);
        let straight = |pixel: &tiny_skia::PremultipliedColorU8| {
            let colour = pixel.demultiply();
            [colour.red(), colour.green(), colour.blue(), colour.alpha()]
        };
        let size = Size { width: width as usize, height: height as usize };
        Ok(Raster { size, pixels: canvas.pixels().iter().map(straight).collect() })
    }
}

/// The style of each tile layer in a map or a group.
fn layer_styles(group: &Element, outer: LayerStyle) -> Result<Vec<LayerStyle>> {
    let mut styles = Vec::new();
    for child in group.children.iter().filter(|child| matches!(child.name.as_str(), "layer" | "group")) {
        let [x, y] = sprites::pair(child, ["offsetx", "offsety"])?;
        let opacity = if child.flag("visible") == Some(false) { 0.0 } else { child.number("opacity")?.unwrap_or(1.0) };
        let style = LayerStyle { opacity: outer.opacity * opacity, offset: [outer.offset[0] + x, outer.offset[1] + y] };
        styles.extend(if child.name == "layer" { vec![style] } else { layer_styles(child, style)? });
    }
    Ok(styles)
}

/// From the pixels of a sprite's image to pixels from the bottom left corner of its cell, with the flips of `tile`.
fn fit(sprite: &Sprite, tile: u32, grid: Grid) -> Transform {
    let Sprite { part, size: [mut width, mut height], offset: [right, down], .. } = *sprite;
    let has = |flip: u32| tile & flip != 0;
    let sign = |flip| if has(flip) { -1.0 } else { 1.0 };
    let is_hex = matches!(grid, Grid::Hex(_));
    let mut centred = Transform::from_translate(-part.x() - part.width() / 2.0, -part.y() - part.height() / 2.0)
        .post_scale(width / part.width(), height / part.height());
    if has(FLIP_DIAGONAL) && !is_hex {
        centred = centred.post_concat(Transform::from_row(0.0, 1.0, 1.0, 0.0, 0.0, 0.0));
        std::mem::swap(&mut width, &mut height);
    }
    let sixths = if is_hex { u8::from(has(FLIP_DIAGONAL)) + 2 * u8::from(has(ROTATE_HEX)) } else { 0 };
    let turned = centred.post_scale(sign(FLIP_HORIZONTAL), sign(FLIP_VERTICAL)).post_rotate(60.0 * f32::from(sixths));
    turned.post_translate(right + width / 2.0, down - height / 2.0)
}

/// Returns the size that it drew.
fn draw_sprite(canvas: &mut Pixmap, sprite: &Sprite, place: Transform, style: LayerStyle) -> [f32; 2] {
    let image = Pixmap::as_ref(&sprite.image);
    let shader = Pattern::new(image, SpreadMode::Pad, FilterQuality::Nearest, style.opacity, Transform::identity());
    canvas.fill_rect(sprite.part, &Paint { shader, anti_alias: false, ..Paint::default() }, place, None);
    sprite.size
}

/// Returns the size that it drew.
fn draw_square(
    canvas: &mut Pixmap,
    [red, green, blue, alpha]: Rgba,
    [width, height]: [f32; 2],
    place: Transform,
) -> [f32; 2] {
    let mut paint = Paint { anti_alias: false, ..Paint::default() };
    paint.set_color_rgba8(red, green, blue, alpha);
    if let Some(square) = Rect::from_xywh(0.0, -height, width, height) {
        canvas.fill_rect(square, &paint, place, None);
    }
    [width, height]
}
