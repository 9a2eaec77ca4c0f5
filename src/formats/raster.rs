//! Pictures as pixels: reading and writing PNG.

use std::io::{Cursor, Write};

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD};

use crate::level::{Error, Point, Result, Size};
use crate::wfc::Budget;

pub type Rgba = [u8; 4];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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

    /// Reads a PNG in base64, as [`decode_base64`] and [`Self::from_png`] do.
    pub fn from_base64(field: &str, text: &str, longest_side: usize) -> Result<Self> {
        Self::from_png(field, &decode_base64(field, text)?, longest_side)
    }

    /// Reads a PNG of any colour type or depth. One with a side over `longest_side` is not decoded.
    pub fn from_png(field: &str, file: &[u8], longest_side: usize) -> Result<Self> {
        let size = png_size(field, file)?.within(field, 1..=longest_side)?;
        let (samples, channels) = decode_png(field, file, png::Transformations::normalize_to_color8())?;
        let pixels = samples.chunks(channels).take(size.cells()).map(|samples| with_four_channels(samples, u8::MAX));
        Ok(Self { size, pixels: pixels.collect() })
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

/// A picture with 16 bits a channel.
pub struct DeepRaster {
    pub size: Size,
    pub pixels: Vec<[u16; 4]>,
}

impl DeepRaster {
    /// `None` if the PNG has fewer bits. The caller has checked its size.
    pub fn from_png(field: &str, file: &[u8]) -> Result<Option<Self>> {
        if png_header(field, file)?.bit_depth != png::BitDepth::Sixteen {
            return Ok(None);
        }
        let size = png_size(field, file)?;
        let (bytes, channels) = decode_png(field, file, png::Transformations::EXPAND)?;
        let pixel = |bytes: &[u8]| {
            let mut samples = [0; 4];
            samples.iter_mut().zip(bytes.as_chunks().0).for_each(|(sample, &pair)| *sample = u16::from_be_bytes(pair));
            with_four_channels(&samples[..channels], u16::MAX)
        };
        Ok(Some(Self { size, pixels: bytes.chunks(2 * channels).take(size.cells()).map(pixel).collect() }))
    }
}

fn with_four_channels<Sample: Copy>(samples: &[Sample], opaque: Sample) -> [Sample; 4] {
    match *samples {
        [grey] => [grey, grey, grey, opaque],
        [grey, alpha] => [grey, grey, grey, alpha],
        _ => std::array::from_fn(|channel| samples.get(channel).copied().unwrap_or(opaque)),
    }
}

fn refuse(field: &str, problem: &str) -> Error {
    Error::invalid(field, format!("`{field}` {problem}; send a whole PNG file, in base64"))
}

/// Reads base64 of either alphabet, with or without line breaks, padding and a `data:` prefix.
pub fn decode_base64(field: &str, text: &str) -> Result<Vec<u8>> {
    let text = text.rsplit_once(',').map_or(text, |(_, data)| data);
    let digits = text.chars().filter(|&digit| !digit.is_whitespace() && digit != '=');
    let digits: String = digits
        .map(|digit| match digit {
            '-' => '+',
            '_' => '/',
            other => other,
        })
        .collect();
    STANDARD_NO_PAD.decode(digits).map_err(|_| refuse(field, "is not base64"))
}

/// The kind of picture that a file is, by its first bytes.
pub fn picture_format(file: &[u8]) -> Option<&'static str> {
    match file {
        [0x89, b'P', b'N', b'G', ..] => Some("PNG"),
        [0xff, 0xd8, 0xff, ..] => Some("JPEG"),
        [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..] => Some("GIF"),
        [b'B', b'M', _, _, _, _, 0, 0, ..] => Some("BMP"),
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Some("WebP"),
        [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => Some("TIFF"),
        [b'8', b'B', b'P', b'S', 0, ..] => Some("Photoshop"),
        [_, _, _, 0, 0xe0, 0xa5, ..] => Some("Aseprite"),
        _ => None,
    }
}

fn png_decoder(file: &[u8]) -> png::Decoder<Cursor<&[u8]>> {
    let mut decoder = png::Decoder::new_with_limits(Cursor::new(file), png::Limits { bytes: 32 << 20 });
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    decoder
}

fn not_png(field: &str, error: &png::DecodingError) -> Error {
    refuse(field, &format!("cannot be read as a PNG ({error})"))
}

fn png_header(field: &str, file: &[u8]) -> Result<png::Info<'static>> {
    if let Some(format) = picture_format(file).filter(|&format| format != "PNG") {
        return Err(Error::invalid(field, format!("`{field}` is a picture in {format} format; export it as a PNG")));
    }
    png_decoder(file).read_header_info().cloned().map_err(|error| not_png(field, &error))
}

/// Reads only the header.
pub fn png_size(field: &str, file: &[u8]) -> Result<Size> {
    let header = png_header(field, file)?;
    Ok(Size { width: header.width as usize, height: header.height as usize })
}

/// The bytes of the first frame, and the number of channels in a pixel.
fn decode_png(field: &str, file: &[u8], transformations: png::Transformations) -> Result<(Vec<u8>, usize)> {
    let mut decoder = png_decoder(file);
    decoder.set_transformations(transformations);
    let mut reader = decoder.read_info().map_err(|error| not_png(field, &error))?;
    let mut bytes = vec![0; reader.output_buffer_size().ok_or_else(|| refuse(field, "is too large"))?];
    let frame = reader.next_frame(&mut bytes).map_err(|error| not_png(field, &error))?;
    Ok((bytes, frame.color_type.samples()))
}

fn png_writer(bytes: &mut Vec<u8>, size: Size) -> Result<png::Writer<&mut Vec<u8>>> {
    let mut encoder = png::Encoder::new(bytes, size.width as u32, size.height as u32);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header().map_err(Error::internal)
}

pub fn write_png(size: Size, budget: &mut Budget, pixel: impl Fn(Point) -> Rgba) -> Result<Vec<u8>> {
    write_png_rows(size, budget, |y, _| Ok((0..size.width).map(|x| pixel(Point(x, y))).collect()))
}

/// Encodes a PNG a row at a time, from the top, so that it can be stopped.
pub fn write_png_rows(
    size: Size,
    budget: &mut Budget,
    mut row: impl FnMut(usize, &mut Budget) -> Result<Vec<Rgba>>,
) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut writer = png_writer(&mut bytes, size)?;
    let mut rows = writer.stream_writer().map_err(Error::internal)?;
    for y in 0..size.height {
        rows.write_all(row(y, budget)?.as_flattened()).map_err(Error::internal)?;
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
