//! Mixing colours, and resizing and combining pictures.

use super::raster::{Raster, Rgba};
use crate::level::{Point, Size};

pub const TRANSPARENT: Rgba = [0; 4];

/// A colour at `percent` of its brightness.
pub fn shaded([red, green, blue, alpha]: Rgba, percent: u32) -> Rgba {
    let shade = |channel: u8| (u32::from(channel) * percent / 100).min(255) as u8;
    [shade(red), shade(green), shade(blue), alpha]
}

/// `top` painted over `bottom`.
#[inline]
pub fn over(top: Rgba, bottom: Rgba) -> Rgba {
    match (top[3], bottom[3]) {
        (255, _) | (_, 0) => top,
        (0, _) => bottom,
        (top_alpha, bottom_alpha) => {
            let top_share = 255 * u32::from(top_alpha);
            let bottom_share = u32::from(bottom_alpha) * u32::from(255 - top_alpha);
            let total = top_share + bottom_share;
            let mix = |at: usize| (u32::from(top[at]) * top_share + u32::from(bottom[at]) * bottom_share) / total;
            [mix(0), mix(1), mix(2), total / 255].map(|channel| channel as u8)
        }
    }
}

impl Raster {
    pub fn filled(size: Size, colour: Rgba) -> Self {
        Self { size, pixels: vec![colour; size.cells()] }
    }

    /// Scaled with no smoothing.
    #[must_use]
    pub fn resized(&self, size: Size) -> Self {
        let Size { width, height } = self.size;
        Self::from_fn(size, |Point(x, y)| self.at(Point(x * width / size.width, y * height / size.height)))
    }

    /// Paints `sprite` with its top left corner at a place, which may lie outside this picture.
    pub fn paint(&mut self, sprite: &Self, [left, top]: [isize; 2]) {
        for (index, &colour) in sprite.pixels.iter().enumerate() {
            let Point(x, y) = sprite.size.point(index);
            let point = Point(x.wrapping_add_signed(left), y.wrapping_add_signed(top));
            if self.size.contains(point) {
                let pixel = &mut self.pixels[self.size.cell(point)];
                *pixel = over(colour, *pixel);
            }
        }
    }

    /// The mean of the pixels that can be seen. It is transparent if none can.
    pub fn mean_colour(&self) -> Rgba {
        let visible = || self.pixels.iter().filter(|pixel| pixel[3] > 0);
        let count = visible().count().max(1);
        std::array::from_fn(|at| (visible().map(|pixel| usize::from(pixel[at])).sum::<usize>() / count) as u8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn translucent_colours_mix_by_their_alpha() {
        assert_eq!(over([255, 0, 0, 51], [0, 0, 255, 255]), [51, 0, 204, 255]);
        assert_eq!(over([255, 0, 0, 51], TRANSPARENT), [255, 0, 0, 51]);
        assert_eq!(over(TRANSPARENT, [1, 2, 3, 4]), [1, 2, 3, 4]);
    }
}
