//! Tiled's files, in and out. This file holds what the parts share.

mod command_line;
mod exports;
mod fixed;
mod limits;
mod pictures;
mod reading;
mod terrain;

use std::collections::BTreeSet;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use crate::harness::Server;

const ISLAND: &str = include_str!("../../../docs/maps/tiled/island.tmx");
const COAST: &str = include_str!("../../../docs/maps/tiled/coast.tsx");
const COAST_PNG: &[u8] = include_bytes!("../../../docs/maps/tiled/coast.png");
const HORIZONTAL: u32 = 1 << 31;
const VERTICAL: u32 = 1 << 30;
const DIAGONAL: u32 = 1 << 29;

/// Row by row, each cell's tile on every layer.
type Stacks = Vec<Vec<Vec<u32>>>;

/// The default timeout is too short for a debug build on a busy machine.
fn server() -> Server {
    Server::start(&["--default-timeout-ms", "60000"])
}

fn job(tileset: Value, size: impl Into<Value>) -> Value {
    json!({"ruleset": "tiled", "seed": 1, "size": size.into(), "options": {"tileset": tileset}})
}

fn learning(map: impl Into<Value>, size: impl Into<Value>) -> Value {
    job(json!({"tiled": map.into()}), size)
}

fn tmx(server: &Server, job: &Value) -> String {
    let reply = server.post("/v1/levels?format=tmx", job);
    assert_eq!(reply.status, 200, "{}", reply.text());
    reply.text()
}

/// A map of 16-pixel squares, unless `attributes` say otherwise, with one external tile set.
fn map(attributes: &str, [width, height]: [usize; 2], layers: &str) -> String {
    let orientation = if attributes.contains("orientation") { "" } else { r#"orientation="orthogonal""# };
    format!(
        r#"<map {orientation} {attributes} width="{width}" height="{height}" tilewidth="16" tileheight="16">
           <tileset firstgid="1" source="coast.tsx"/>{layers}</map>"#
    )
}

fn csv(tiles: &[u32]) -> String {
    tiles.iter().map(u32::to_string).collect::<Vec<_>>().join(",")
}

fn layer(name: &str, tiles: &[u32]) -> String {
    format!(r#"<layer name="{name}"><data encoding="csv">{}</data></layer>"#, csv(tiles))
}

/// Of a map whose layers are CSV.
fn stacks(tmx: &str) -> Stacks {
    let document = roxmltree::Document::parse(tmx).unwrap();
    let width: usize = document.root_element().attribute("width").unwrap().parse().unwrap();
    let data = document.descendants().filter(|node| node.attribute("encoding") == Some("csv"));
    let layers: Vec<Vec<u32>> =
        data.map(|data| data.text().unwrap().split(',').map(|tile| tile.trim().parse().unwrap()).collect()).collect();
    let cells: Vec<Vec<u32>> =
        (0..layers[0].len()).map(|cell| layers.iter().map(|layer| layer[cell]).collect()).collect();
    cells.chunks(width).map(<[_]>::to_vec).collect()
}

/// Every two stacks that touch, and the direction from the first. `neighbours` gives the cells that follow one.
fn pairs<const N: usize>(
    stacks: &Stacks,
    neighbours: impl Fn(i64, i64) -> [[i64; 2]; N],
) -> BTreeSet<(usize, Vec<u32>, Vec<u32>)> {
    let mut pairs = BTreeSet::new();
    for (row, y) in stacks.iter().zip(0..) {
        for (stack, x) in row.iter().zip(0..) {
            for (direction, [x, y]) in neighbours(x, y).into_iter().enumerate() {
                let other = stacks.get(y as usize).and_then(|row| row.get(x as usize));
                pairs.extend(other.map(|other| (direction, stack.clone(), other.clone())));
            }
        }
    }
    pairs
}

fn right_and_down(x: i64, y: i64) -> [[i64; 2]; 2] {
    [[x + 1, y], [x, y + 1]]
}

/// Row by row.
fn pixels(png: &[u8]) -> Vec<Vec<[u8; 4]>> {
    let mut reader = png::Decoder::new(std::io::Cursor::new(png)).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut bytes).unwrap();
    assert_eq!(frame.color_type, png::ColorType::Rgba);
    bytes.as_chunks().0.chunks(frame.width as usize).map(<[_]>::to_vec).collect()
}

fn base64(bytes: impl AsRef<[u8]>) -> String {
    STANDARD.encode(bytes)
}

fn packed(bytes: &[u8], compression: &str) -> String {
    use std::io::Read;
    let level = flate2::Compression::fast();
    let mut packed = Vec::new();
    match compression {
        "zlib" => _ = flate2::read::ZlibEncoder::new(bytes, level).read_to_end(&mut packed).unwrap(),
        "gzip" => _ = flate2::read::GzEncoder::new(bytes, level).read_to_end(&mut packed).unwrap(),
        "zstd" => packed = ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest),
        _ => packed = bytes.to_vec(),
    }
    base64(packed)
}
