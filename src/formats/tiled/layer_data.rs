//! A tile layer's data: CSV, or base64 with no compression, zlib, gzip or zstd.

use std::io::{self, Read};

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use flate2::bufread::{GzDecoder, ZlibDecoder};
use ruzstd::decoding::StreamingDecoder;

use super::element::Element;
use super::refuse;
use crate::level::{Result, input, quoted};
use crate::wfc::Budget;

/// A zstd decoder holds this much back before it gives anything. The largest layer is a quarter of it.
const MAX_ZSTD_WINDOW: u64 = 16 << 20;
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// The `count` tile ids in `text`, which is that of the element `data` or of one of its chunks.
pub fn decode(data: &Element, text: &str, count: usize, budget: &mut Budget) -> Result<Vec<u32>> {
    let ids = match data.get("encoding").unwrap_or_default() {
        "" | "csv" => from_csv(text, count, budget)?,
        "base64" => from_base64(text, data.get("compression").unwrap_or_default(), count)?,
        other => return Err(refuse(format!("the encoding {} is unknown; use CSV or base64", quoted(other)))),
    };
    budget.work(2000 + ids.len())?;
    if ids.len() != count {
        let found = if ids.len() > count { format!("over {count}") } else { ids.len().to_string() };
        return Err(refuse(format!("it holds {found} tiles, but its size has {count} cells; save it again in Tiled")));
    }
    Ok(ids)
}

fn from_csv(text: &str, count: usize, budget: &mut Budget) -> Result<Vec<u32>> {
    let words = text.split(|letter: char| letter == ',' || letter.is_whitespace()).filter(|word| !word.is_empty());
    let id = |word: &str| {
        budget.work(10)?;
        // A script with signed integers writes a flipped tile as a large negative number. A small one is no tile id.
        let as_id = |number| {
            u32::try_from(number).ok().or(i32::try_from(number).ok().filter(|&id| id < -1).map(i32::cast_unsigned))
        };
        let id = word.parse().ok().or_else(|| input::whole_number(word).and_then(as_id));
        id.ok_or_else(|| {
            refuse(format!("{} is no tile id; write whole numbers, with 0 for an empty cell", quoted(word)))
        })
    };
    words.take(count + 1).map(id).collect()
}

/// Unpacks at most one id more than `count`, however much the data holds.
fn from_base64(text: &str, compression: &str, count: usize) -> Result<Vec<u32>> {
    let damaged = |error: io::Error| refuse(format!("its data cannot be unpacked ({error}); save it again in Tiled"));
    let packed = base64_bytes(text).ok_or_else(|| refuse("its data is not base64; save it again in Tiled"))?;
    let packed = packed.as_slice();
    let unpacked: Box<dyn Read + '_> = match compression {
        "" => Box::new(packed),
        // Tiled reads either under both names.
        "gzip" | "zlib" if packed.starts_with(&GZIP_MAGIC) => Box::new(GzDecoder::new(packed)),
        "gzip" | "zlib" => Box::new(ZlibDecoder::new(packed)),
        "zstd" => {
            let decoder = StreamingDecoder::new_with_max_window_size(packed, MAX_ZSTD_WINDOW);
            Box::new(decoder.map_err(io::Error::other).map_err(damaged)?)
        }
        other => return Err(refuse(format!("the compression {} is unknown; use zlib, gzip or zstd", quoted(other)))),
    };
    let mut bytes = Vec::new();
    unpacked.take(4 * (count as u64 + 1)).read_to_end(&mut bytes).map_err(damaged)?;
    Ok(bytes.as_chunks().0.iter().map(|&id| u32::from_le_bytes(id)).collect())
}

pub fn base64_bytes(text: &str) -> Option<Vec<u8>> {
    STANDARD_NO_PAD.decode(text.replace(|digit: char| digit.is_whitespace() || digit == '=', "")).ok()
}

/// A `data` element in CSV, laid out as Tiled writes it.
pub fn encode(ids: &[u32], width: usize, budget: &mut Budget) -> Result<Element> {
    let mut rows = Vec::new();
    for row in ids.chunks(width) {
        budget.work(20 * width)?;
        rows.push(row.iter().map(u32::to_string).collect::<Vec<_>>().join(","));
    }
    Ok(Element { text: format!("\n{}\n", rows.join(",\n")), ..Element::new("data").with("encoding", "csv") })
}
