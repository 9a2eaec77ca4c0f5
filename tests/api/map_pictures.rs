//! A map's art, in PNG and SVG.

use std::collections::{BTreeMap, BTreeSet};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use crate::grids::{built_in, cells, sockets, tile, tiled};
use crate::harness::{Server, with};

pub type Rgba = [u8; 4];

pub const RED: Rgba = [200, 0, 0, 255];
pub const BLUE: Rgba = [0, 0, 200, 255];

struct Image {
    width: usize,
    height: usize,
    pixels: Vec<Rgba>,
}

impl Image {
    fn read(file: &[u8]) -> Self {
        let decoder = png::Decoder::new(std::io::Cursor::new(file));
        let mut reader = decoder.read_info().unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(file)));
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        Self { width: frame.width as usize, height: frame.height as usize, pixels: bytes.as_chunks().0.to_vec() }
    }

    fn of(server: &Server, job: &Value) -> Self {
        Self::read(&server.post("/v1/levels?format=png", job).body)
    }

    fn at(&self, x: usize, y: usize) -> Rgba {
        self.pixels[y * self.width + x]
    }

    /// The pixel at these shares of the width and height.
    fn at_share(&self, [x, y]: [f64; 2]) -> Rgba {
        self.at((x * self.width as f64) as usize, (y * self.height as f64) as usize)
    }
}

fn png(width: usize, height: usize, pixel: impl Fn(usize, usize) -> Rgba) -> String {
    let pixels: Vec<_> = (0..width * height).map(|at| pixel(at % width, at / width)).collect();
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header().unwrap().write_image_data(pixels.as_flattened()).unwrap();
    STANDARD.encode(bytes)
}

/// A job for one cell, which holds `variant`.
pub fn lone(size: &str, options: Value, variant: &str) -> Value {
    with(&tiled(size, options), json!({"weights": {"a": 0, variant: 1}}))
}

#[test]
fn a_hex_picture_turns_with_its_sockets_and_leaves_no_gaps() {
    let server = Server::start(&[]);
    let east_mark = png(31, 35, |x, y| if x > 22 && (13..22).contains(&y) { RED } else { BLUE });
    let options = json!({"grid": "hex", "tileset": {"tiles": [tile("a", "rggggg")]}, "pictures": {"a": east_mark}});
    let anticlockwise_from_east = [[0.9, 0.5], [0.7, 0.2], [0.3, 0.2], [0.1, 0.5], [0.3, 0.8], [0.7, 0.8]];
    for turns in 0..6 {
        let image = Image::of(&server, &lone("1", options.clone(), &format!("a {turns}")));
        let expected: [Rgba; 6] = std::array::from_fn(|side| if side == turns { RED } else { BLUE });
        assert_eq!(anticlockwise_from_east.map(|place| image.at_share(place)), expected);
        assert_eq!(image.at(0, 0)[3], 0, "the corner is cut off");
    }
    let image = Image::of(&server, &tiled("13x4", options));
    assert_eq!([image.width, image.height], [13 * 31 + 15, 3 * 27 + 35]);
    assert!((16..13 * 31).all(|x| (9..3 * 27 + 26).all(|y| image.at(x, y)[3] == 255)));
}

#[test]
fn built_in_art_shows_each_socket_at_its_side() {
    let server = Server::start(&[]);
    let kind = |[red, green, blue, _]: Rgba| match [red, green, blue].iter().max() {
        Some(&most) if most == blue => "sea",
        Some(&most) if most == green => "grass",
        _ => "road",
    };
    let square_sides = [[8, 0], [15, 8], [8, 15], [0, 8]];
    let hex_sides = [[31, 18], [23, 30], [8, 30], [0, 18], [8, 5], [23, 5]];
    for (name, size, steps, sides) in
        [("roads", "25x8", [16, 16], &square_sides[..]), ("isles", "24", [32, 27], &hex_sides)]
    {
        let set = built_in(name);
        let job = tiled(size, json!({"tileset": name}));
        let image = Image::of(&server, &job);
        let mut seen = BTreeSet::new();
        for ([x, y, _], variant) in cells(&server.job(&job).json()) {
            let shift = if name == "isles" { 16 * (y % 2) } else { 0 };
            let [left, top] = [x * steps[0] + shift, y * steps[1]].map(|part| part as usize);
            let plain = sockets(&set, &variant, sides.len()).into_iter().zip(sides);
            let has_scenery = ["village", "mountain", "range"].iter().any(|tile| variant.starts_with(tile));
            for (socket, [x, y]) in plain.filter(|(socket, _)| ["sea", "grass", "road"].contains(&socket.as_str())) {
                assert!(has_scenery || kind(image.at(left + x, top + y)) == socket, "{variant}: {socket}");
                seen.insert(socket);
            }
        }
        assert_eq!(seen.len(), if name == "isles" { 3 } else { 2 });
    }
}

#[test]
fn the_svg_puts_the_same_pictures_in_the_same_places_as_the_png() {
    let server = Server::start(&[]);
    for job in [
        tiled("25x4", json!({})),
        tiled("13x4", json!({"grid": "hex"})),
        tiled("9x8x4", json!({})),
        json!({"ruleset": "overlapping", "size": "25x6", "seed": 1}),
    ] {
        let expected = Image::of(&server, &job);
        let svg = server.post("/v1/levels?format=svg", &job).text();
        let document = roxmltree::Document::parse(&svg).unwrap();
        let link = |node: roxmltree::Node<'_, '_>| {
            node.attributes().find(|own| own.name() == "href").unwrap().value().to_owned()
        };
        let sprite = |node: roxmltree::Node<'_, '_>| {
            let file = STANDARD.decode(link(node).strip_prefix("data:image/png;base64,").unwrap()).unwrap();
            (format!("#{}", node.parent().unwrap().attribute("id").unwrap()), Image::read(&file))
        };
        let sprites: BTreeMap<_, _> =
            document.descendants().filter(|node| node.has_tag_name("image")).map(sprite).collect();
        let cells = document.descendants().find(|node| node.attribute("id") == Some("cells")).unwrap();
        let mut pixels = vec![[0; 4]; expected.pixels.len()];
        for node in cells.children().filter(roxmltree::Node::is_element) {
            let [left, top] = ["x", "y"].map(|name| node.attribute(name).unwrap().parse::<usize>().unwrap());
            let sprite = &sprites[&link(node)];
            for (at, &colour) in sprite.pixels.iter().enumerate().filter(|(_, colour)| colour[3] > 0) {
                pixels[(top + at / sprite.width) * expected.width + left + at % sprite.width] = colour;
            }
        }
        assert!(sprites.len() > 1 && pixels == expected.pixels, "{job}");
    }
}

#[test]
fn names_stay_text_beside_pictures_and_on_every_grid() {
    let server = Server::start(&[]);
    let name = "</title><script>&\"";
    for (size, sockets, options) in [
        ("1", "aaaa", json!({"pictures": {name: png(1, 1, |_, _| RED)}})),
        ("1", "aaaaaa", json!({"grid": "hex"})),
        ("1x1x1", "aaaaaa", json!({})),
    ] {
        let job = tiled(size, with(&options, json!({"tileset": {"tiles": [tile(name, sockets)]}})));
        let svg = server.post("/v1/levels?format=svg", &job).text();
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(document.descendants().any(|node| node.text() == Some(&format!("{name} 0"))), "{svg}");
    }
}

#[test]
fn colours_are_stated_or_follow_names_and_revision_1_keeps_its_own() {
    let server = Server::start(&[]);
    let job = |tile: Value| tiled("1", json!({"tileset": {"tiles": [tile]}}));
    let colour = |job: &Value| Image::of(&server, job).at(0, 0);
    for written in ["#cc0033", " CC0033ff", "#c03"] {
        assert_eq!(colour(&job(json!({"name": "water", "color": written}))), [0xcc, 0, 0x33, 255]);
    }
    assert_eq!(colour(&job(json!({"name": "Shallow_Water"}))), [0x52, 0x9f, 0xdc, 255]);
    assert_eq!(colour(&with(&job(json!({"name": "water"})), json!({"revision": 1}))), [0xe8, 0x43, 0x4f, 255]);
    server.job(&job(json!({"name": "a", "colour": "teal"}))).refuses("options.tileset.tiles[0].colour", "#7cb85a");
}

/// Two columns side by side: red under air, and blue under blue.
pub fn columns() -> Value {
    let cube = |name, colour: Value| with(&tile(name, "aaaaaa"), json!({"colour": colour}));
    let tiles = [cube("air", Value::Null), cube("red", json!("#c80000")), cube("blue", json!("#0000c8"))];
    let pins = [(0, 0, "red"), (0, 1, "air"), (1, 0, "blue"), (1, 1, "blue")];
    let pins = pins.map(|(y, z, name)| json!({"x": 0, "y": y, "z": z, "allow": [name]}));
    with(&tiled("1x2x2", json!({"tileset": {"tiles": tiles}})), json!({"cells": pins}))
}

#[test]
fn cubes_are_seen_from_above_the_last_row_with_shaded_sides() {
    let image = Image::of(&Server::start(&[]), &columns());
    // The picture is 6 half-faces wide and 7 high.
    let seen = [[2.0, 2.0], [1.0, 3.5], [3.0, 3.5], [5.0, 3.0], [5.0, 4.5], [4.0, 1.0]];
    assert_eq!(
        seen.map(|[x, y]| image.at_share([x / 6.0, y / 7.0])),
        [BLUE, [0, 0, 168, 255], [0, 0, 132, 255], RED, [132, 0, 0, 255], [0; 4]]
    );
}

#[test]
fn pictures_that_cannot_be_used_are_refused_with_the_mend() {
    let server = Server::start(&[]);
    let pictures = json!({"grass": png(4, 5, |_, _| RED), "sea": png(4, 4, |_, _| RED)});
    server.job(&tiled("2", json!({"grid": "hex", "pictures": pictures}))).refuses("options.pictures.sea", "4x5");
    let large = json!({"pictures": {"grass": png(256, 256, |_, _| RED)}});
    server.post("/v1/levels?format=png", &tiled("17", large)).refuses("format", "16777216 pixels");
}
