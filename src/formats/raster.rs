//! Pictures as pixels: reading and writing PNG.

use std::io::{Cursor, Write};

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD};

use crate::level::{Error, Point, Result, Size};
use crate::wfc::Budget;

pub type Rgba = [u8; 4];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Raster {
    pub size: Size,
    pub pixels: Vec<Rgba>,
}

impl Raster {
    pub fn from_fn(size: Size, pixel: impl Fn(Point) -> Rgba) -> Self {
        Self {
            size,
            pixels: (0..size.height).flat_map(|y| (0..size.width).map(move |x| Point(x, y))).map(pixel).collect(),
        }
    }

    pub fn at(&self, point: Point) -> Rgba {
        self.pixels[self.size.cell(point)]
    }

    /// Reads a PNG of any colour type or depth, in base64 of either alphabet, with or without line
    /// breaks, padding and a `data:` prefix. One with a side over `longest_side` is not decoded.
    pub fn from_base64(field: &str, text: &str, longest_side: usize) -> Result<Self> {
        let text = text.rsplit_once(',').map_or(text, |(_, data)| data);
        let digits = text.chars().filter(|&digit| !digit.is_whitespace() && digit != '=');
        let digits: String = digits
            .map(|digit| match digit {
                '-' => '+',
                '_' => '/',
                other => other,
            })
            .collect();
        let refuse =
            |problem: String| Error::invalid(field, format!("`{field}` {problem}; send a whole PNG file, in base64"));
        let bytes = STANDARD_NO_PAD.decode(digits).map_err(|_| refuse("is not base64".to_owned()))?;
        let not_png = |error: png::DecodingError| refuse(format!("cannot be read as a PNG ({error})"));
        let mut decoder = png::Decoder::new_with_limits(Cursor::new(bytes), png::Limits { bytes: 32 << 20 });
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        decoder.set_ignore_text_chunk(true);
        decoder.set_ignore_iccp_chunk(true);
        let header = decoder.read_header_info().map_err(not_png)?;
        let size =
            Size { width: header.width as usize, height: header.height as usize }.within(field, 1..=longest_side)?;
        let mut reader = decoder.read_info().map_err(not_png)?;
        let mut samples = vec![0; 4 * size.cells()];
        let channels = reader.next_frame(&mut samples).map_err(not_png)?.color_type.samples();
        let pixel = |samples: &[u8]| match *samples {
            [grey] => [grey, grey, grey, 255],
            [grey, alpha] => [grey, grey, grey, alpha],
            _ => std::array::from_fn(|channel| samples.get(channel).copied().unwrap_or(255)),
        };
        Ok(Self { size, pixels: samples.chunks(channels).take(size.cells()).map(pixel).collect() })
    }

    /// The canonical form of a PNG sample. It is part of jobs, so its bytes must not change.
    pub fn to_base64(&self) -> Result<String> {
        let mut bytes = Vec::new();
        let mut writer = png_writer(&mut bytes, self.size)?;
        writer.write_image_data(self.pixels.as_flattened()).and_then(|()| writer.finish()).map_err(Error::internal)?;
        Ok(STANDARD.encode(bytes))
    }

    /// A square picture, a quarter turn anticlockwise.
    #[must_use]
    pub fn turned(&self) -> Self {
        Self::from_fn(self.size, |Point(x, y)| self.at(Point(self.size.width - 1 - y, x)))
    }

    #[must_use]
    pub fn mirrored(&self) -> Self {
        Self::from_fn(self.size, |Point(x, y)| self.at(Point(self.size.width - 1 - x, y)))
    }
}

fn png_writer(bytes: &mut Vec<u8>, size: Size) -> Result<png::Writer<&mut Vec<u8>>> {
    let mut encoder = png::Encoder::new(bytes, size.width as u32, size.height as u32);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header().map_err(Error::internal)
}

/// Encodes a PNG a row at a time, so that it can be stopped.
pub fn write_png(size: Size, budget: &mut Budget, pixel: impl Fn(Point) -> Rgba) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut writer = png_writer(&mut bytes, size)?;
    let mut rows = writer.stream_writer().map_err(Error::internal)?;
    for y in 0..size.height {
        let row: Vec<Rgba> = (0..size.width).map(|x| pixel(Point(x, y))).collect();
        rows.write_all(row.as_flattened()).map_err(Error::internal)?;
        budget.work(8 * size.width)?;
    }
    rows.finish().and_then(|()| writer.finish()).map_err(Error::internal)?;
    Ok(bytes)
}

/// `#rrggbbaa`.
pub fn colour_name(colour: Rgba) -> String {
    format!("#{:08x}", u32::from_be_bytes(colour))
}

/// Reads `#rrggbb` or `#rrggbbaa`.
pub fn named_colour(name: &str) -> Option<Rgba> {
    let digits = name
        .strip_prefix('#')
        .filter(|digits| [6, 8].contains(&digits.len()) && digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
    u32::from_str_radix(&format!("{digits:f<8}"), 16).ok().map(u32::to_be_bytes)
}
