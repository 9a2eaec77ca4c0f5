use std::collections::BTreeSet;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use crate::harness::{Server, with};

type Grid = Vec<Vec<String>>;

const ROOMS: [&str; 7] = [".......", ".####..", ".#..#..", ".#..#..", ".##.#..", ".......", "......."];

fn grid(level: &Value) -> Grid {
    let symbol =
        |index: &Value| level["board"]["legend"][index.as_u64().unwrap() as usize].as_str().unwrap().to_owned();
    level["board"]["cells"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row.as_array().unwrap().iter().map(symbol).collect())
        .collect()
}

fn characters(rows: &[impl AsRef<str>]) -> Grid {
    rows.iter().map(|row| row.as_ref().chars().map(String::from).collect()).collect()
}

fn count(grid: &Grid, start: &str) -> usize {
    grid.iter().flatten().filter(|name| name.starts_with(start)).count()
}

fn is_joined(grid: &Grid, inside: impl Fn(&str) -> bool) -> bool {
    let cells = grid
        .iter()
        .enumerate()
        .flat_map(|(y, row)| row.iter().enumerate().map(move |(x, name)| (x as i64, y as i64, name)));
    let mut left: BTreeSet<_> = cells.filter(|cell| inside(cell.2)).map(|(x, y, _)| (x, y)).collect();
    let mut pending: Vec<_> = left.pop_first().into_iter().collect();
    while let Some((x, y)) = pending.pop() {
        pending.extend([(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)].into_iter().filter(|next| left.remove(next)));
    }
    left.is_empty()
}

fn overlapping(options: Value) -> Value {
    json!({"ruleset": "overlapping", "size": "20x16", "seed": 1, "options": with(&json!({"sample": ROOMS}), options)})
}

fn tiled(options: Value) -> Value {
    json!({"ruleset": "tiled", "size": 12, "seed": 1, "options": options})
}

fn png(side: u32, colour: png::ColorType, depth: png::BitDepth, data: &[u8]) -> String {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, side, side);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    if colour == png::ColorType::Indexed {
        encoder.set_palette([[0; 3], [255; 3]].concat());
    }
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    STANDARD.encode(bytes)
}

#[test]
fn every_window_of_an_overlapping_map_is_in_its_sample() {
    let server = Server::start(&[]);
    let windows = |grid: &Grid, wraps: bool| {
        let width = grid[0].len();
        let height = grid.len();
        let overhang = if wraps { 0 } else { 2 };
        let window = |x: usize, y: usize| {
            (0..9).map(|at| grid[(y + at / 3) % height][(x + at % 3) % width].as_str()).collect::<String>()
        };
        (0..height - overhang)
            .flat_map(|y| (0..width - overhang).map(move |x| (x, y)))
            .map(|(x, y)| window(x, y))
            .collect::<BTreeSet<_>>()
    };
    for (periodic, heuristic) in [(false, "entropy"), (true, "mrv"), (true, "scanline")] {
        let map = grid(
            &server.job(&overlapping(json!({"symmetry": 1, "periodic": periodic, "heuristic": heuristic}))).json(),
        );
        assert_eq!((map[0].len(), map.len()), (20, 16));
        assert!(windows(&map, periodic).is_subset(&windows(&characters(&ROOMS), true)));
    }
    let on_ground =
        json!({"sample": ["   ", "   ", "   ", "==="], "n": 2, "symmetry": 1, "periodic_input": false, "ground": true});
    assert_eq!(
        server.post("/v1/levels?format=text", &with(&overlapping(on_ground), json!({"size": 3}))).text(),
        "   \n   \n===\n"
    );
}

#[test]
fn a_sample_gives_one_level_however_it_was_saved() {
    use png::BitDepth::{Eight, Sixteen};
    use png::ColorType::{Grayscale, Indexed, Rgb, Rgba};
    let server = Server::start(&[]);
    let level = |sample: Value| server.job(&overlapping(json!({"sample": sample}))).json();
    let pixels = |wall: &[u8], floor: &[u8]| {
        ROOMS.concat().bytes().flat_map(|cell| if cell == b'#' { wall } else { floor }).copied().collect::<Vec<_>>()
    };
    let rgb = png(7, Rgb, Eight, &pixels(&[0; 3], &[255; 3]));
    let expected = level(json!({"png": rgb}));
    assert_eq!(expected["board"]["legend"], json!(["#ffffffff", "#000000ff"]));
    let forms = [
        png(7, Rgba, Eight, &pixels(&[0, 0, 0, 255], &[255; 4])),
        png(7, Grayscale, Eight, &pixels(&[0], &[255])),
        png(7, Rgb, Sixteen, &pixels(&[0; 6], &[255; 6])),
        png(7, Indexed, Eight, &pixels(&[0], &[1])),
        format!("data:image/png;base64,{}\r\n{}\n", &rgb[..30], &rgb[30..]),
    ];
    for form in forms {
        assert_eq!(level(json!({"png": form})), expected);
    }
    let as_text = level(json!(ROOMS));
    assert_eq!(as_text["board"]["cells"], expected["board"]["cells"]);
    assert_eq!(level(json!(format!("\u{feff}{}\r\n\r\n", ROOMS.join("  \r\n")))), as_text);
}

#[test]
fn what_is_too_large_for_revision_1_is_refused_with_its_figure() {
    let server = Server::start(&[]);
    let overlapping = |options| with(&overlapping(options), json!({"revision": 1}));
    let tiled = |options| with(&tiled(options), json!({"revision": 1}));
    let noise = |bytes: usize, mask: u8| {
        (0..bytes as u32).map(|index| blake3::hash(&index.to_le_bytes()).as_bytes()[0] & mask).collect::<Vec<_>>()
    };
    let grey = |side: u32, mask| json!({"sample": {"png": png(side, png::ColorType::Grayscale, png::BitDepth::Eight, &noise((side * side) as usize, mask))}});
    server.job(&overlapping(grey(100, 255))).refuses("options.sample", "256 colours");
    server.job(&overlapping(grey(100, 15))).refuses("options.sample", "over 20000 patterns");
    server.job(&with(&overlapping(grey(30, 3)), json!({"size": 200}))).refuses("size", "times");
    server.job(&overlapping(grey(1025, 0))).refuses("options.sample", "1 to 1024");
    server.job(&overlapping(json!({"sample": "../../etc/passwd"}))).refuses("options.sample", "unknown sample");
    server.job(&overlapping(json!({"sample": ["ab", "a"]}))).refuses("options.sample[1]", "every row 2");
    server.job(&tiled(json!({"tileset": "<a>".repeat(100_000)}))).refuses("options.tileset", "over 200");
    server
        .job(&tiled(json!({"tileset": "<set>\n<tiles><tile name='a' symmetry='Q'/></tiles></set>"})))
        .refuses("options.tileset", "line 2");
    server.job(&with(&tiled(json!({})), json!({"difficulty": "hard"}))).refuses("difficulty", "not a puzzle");
}

#[test]
fn pins_borders_counts_and_connection_hold_to_the_last_pixel() {
    let server = Server::start(&[]);
    for seed in 0..5 {
        let options = json!({"border": {"top": ["."]}, "connected": ["."], "counts": {"#": {"min": 60, "max": 70}}});
        let map = grid(
            &server
                .job(&with(&overlapping(options), json!({"seed": seed, "cells": [{"x": 19, "y": 15, "allow": ["#"]}]})))
                .json(),
        );
        assert!(
            map[15][19] == "#"
                && map[0].concat() == ".".repeat(20)
                && (60..=70).contains(&count(&map, "#"))
                && is_joined(&map, |name| name == ".")
        );
        let options = json!({"border": {"all": ["grass"]}, "connected": ["road", "bend", "fork", "crossing", "house"], "counts": {"house": {"min": 4, "max": 4}}});
        let map = grid(&server.job(&with(&tiled(options), json!({"seed": seed}))).json());
        assert!(
            count(&map, "house") == 4
                && map.iter().all(|row| row[11] == "grass 0")
                && is_joined(&map, |name| name != "grass 0")
        );
    }
    let walls = |weight: f64| {
        count(&grid(&server.job(&with(&overlapping(json!({})), json!({"weights": {"#": weight}}))).json()), "#")
    };
    assert!(walls(0.0) == 0 && 2 * walls(0.01) < walls(100.0));
}

#[test]
fn gumins_symmetry_letters_and_subsets_give_the_right_neighbours() {
    let xml = r#"<set><tiles><tile name="empty"/><tile name="line" symmetry="I"/><tile name="corner" symmetry="L" weight="2.5"/><tile name="rock"/></tiles>
        <neighbors>
          <neighbor left="empty" right="empty"/><neighbor left="empty" right="line 1"/><neighbor left="line" right="line"/>
          <neighbor left="corner" right="line"/><neighbor left="empty" right="corner"/><neighbor left="corner" right="corner 1"/>
          <neighbor left="rock" right="empty"/>
        </neighbors>
        <subsets><subset name="Pipes"><tile name="empty"/><tile name="line"/><tile name="corner"/></subset></subsets></set>"#;
    // Up, right, down and left. `line 0` runs across, `corner 0` joins up to right, and each turn is anticlockwise.
    let pipes = |name: &str| {
        match name {
            "line 0" => "0101",
            "line 1" => "1010",
            "corner 0" => "1100",
            "corner 1" => "1001",
            "corner 2" => "0011",
            "corner 3" => "0110",
            _ => "0000",
        }
        .as_bytes()
    };
    let map =
        grid(&Server::start(&[]).job(&tiled(json!({"tileset": xml, "subset": "pipes", "periodic": true}))).json());
    assert!(count(&map, "corner") > 0 && count(&map, "rock") == 0);
    for (x, y) in (0..144).map(|cell| (cell % 12, cell / 12)) {
        assert_eq!(
            (pipes(&map[y][x])[1], pipes(&map[y][x])[2]),
            (pipes(&map[y][(x + 1) % 12])[3], pipes(&map[(y + 1) % 12][x])[0])
        );
    }
}

#[test]
fn neighbours_can_be_listed_or_learnt_and_a_failure_names_its_cause() {
    let server = Server::start(&[]);
    let text = |tileset| {
        server
            .post(
                "/v1/levels?format=text",
                &with(&tiled(json!({"tileset": tileset, "border": {"left": ["a"]}})), json!({"size": "3x2"})),
            )
            .text()
    };
    let pairs = json!([{"left": "a", "right": "b"}, {"left": "b", "right": "a"}, {"above": "a", "below": "a"}, {"above": "b", "below": "b"}]);
    assert_eq!(text(json!({"tiles": [{"name": "a"}, {"name": "b"}], "neighbors": pairs})), "a 0,b 0,a 0\n".repeat(2));
    assert_eq!(text(json!({"example": ["abc", "abc"]})), "a 0,b 0,c 0\n".repeat(2));
    let lonely = server
        .job(&tiled(json!({"tileset": {"example": [["sea", "land"], ["sea", "land"]]}})))
        .problem(422, "unsatisfiable");
    assert!(lonely["detail"].as_str().unwrap().contains("`sea 0` has no possible neighbour to its left"), "{lonely}");
    let crowded = tiled(json!({"border": {"all": ["grass"]}, "counts": {"grass": {"max": 3}}}));
    assert_eq!(server.job(&crowded).problem(422, "unsatisfiable")["field"], "options.counts");
}

#[test]
fn a_graph_solves_a_sudoku() {
    let shares_unit = |one: usize, other: usize| {
        one / 9 == other / 9 || one % 9 == other % 9 || (one / 27, one % 9 / 3) == (other / 27, other % 9 / 3)
    };
    let edges: Vec<_> = (0..81)
        .flat_map(|one| (0..one).map(move |other| [one, other]))
        .filter(|edge| shares_unit(edge[0], edge[1]))
        .collect();
    let options = json!({"nodes": 81, "edges": edges, "tiles": (1..=9).collect::<Vec<_>>(), "forbid": (1..=9).map(|digit| [digit; 2]).collect::<Vec<_>>()});
    let server = Server::start(&[]);
    let job = json!({"ruleset": "graph", "options": options, "cells": [{"node": 40, "allow": [5]}]});
    let nodes = server.job(&job).json()["board"]["nodes"].clone();
    assert!(nodes[40] == 4 && edges.iter().all(|&[one, other]| nodes[one] != nodes[other]));
    let clash = json!({"cells": [{"node": 0, "allow": [5]}, {"node": 8, "allow": [5]}]});
    assert_eq!(server.job(&with(&job, clash)).problem(422, "unsatisfiable")["field"], "cells");
    server.job(&with(&job, json!({"cells": [{"node": 81, "allow": [5]}]}))).refuses("cells[0].node", "0 to 80");
}

#[test]
fn pictures_are_turned_names_stay_text_and_tiled_has_the_cells() {
    let server = Server::start(&[]);
    let tileset = json!({"tiles": [{"name": "<b>&", "sockets": ["a", "b", "c", "d"], "turns": true}]});
    let picture = png(2, png::ColorType::Grayscale, png::BitDepth::Eight, &[0, 255, 0, 0]);
    let job = with(
        &tiled(json!({"tileset": tileset, "pictures": {"<b>&": picture}})),
        json!({"size": 1, "cells": [{"x": 0, "y": 0, "allow": ["<b>& 1"]}]}),
    );
    let drawn = server.post("/v1/levels?format=png", &job).body;
    let mut reader = png::Decoder::new(std::io::Cursor::new(drawn)).read_info().unwrap();
    assert_eq!(reader.next_row().unwrap().unwrap().data()[..4], [255; 4], "the top right pixel turns to the top left");
    assert!(server.post("/v1/levels?format=svg", &job).text().contains(">&lt;b&gt;&amp; 1<"));
    let map = server.post("/v1/levels?format=tiled", &job).json();
    assert_eq!((&map["layers"][0]["data"], &map["tilesets"][0]["tiles"][1]["type"]), (&json!([2]), &json!("<b>& 1")));
}

#[test]
fn files_in_the_folder_can_be_named_and_their_levels_stand_alone() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("Rooms.txt"), ROOMS.join("\r\n")).unwrap();
    std::fs::write(
        folder.path().join("pair.json"),
        r#"{"nodes": 2, "edges": [[0, 1]], "tiles": ["a", "b"], "allow": [["a", "b"]]}"#,
    )
    .unwrap();
    let server = Server::start(&["--rulesets-dir", folder.path().to_str().unwrap()]);
    let bare = Server::start(&[]);
    for (ruleset, options) in [
        ("overlapping", json!({"sample": "rooms"})),
        ("graph", json!({"graph": "pair"})),
        ("dungeon", json!({"styles": ["caves", "rooms"]})),
    ] {
        let level = server.job(&json!({"ruleset": ruleset, "options": options})).json();
        assert_eq!(bare.job(&level["job"]).json(), level);
    }
}

#[test]
fn a_dungeon_is_one_piece_of_several_styles_with_a_long_way_through() {
    let server = Server::start(&[]);
    for (size, seed) in ["80x25", "12x12", "200x40"].into_iter().flat_map(|size| (0..10).map(move |seed| (size, seed)))
    {
        let level = server.job(&json!({"ruleset": "dungeon", "size": size, "seed": seed})).json();
        let layer =
            |name: &str| characters(&serde_json::from_value::<Vec<String>>(level["board"][name].clone()).unwrap());
        let map = layer("rows");
        let details = layer("details");
        assert!(count(&map, "<") == 1 && count(&map, ">") == 1 && is_joined(&map, |name| name != "#"));
        assert!(
            map.concat()
                .iter()
                .zip(details.concat())
                .all(|(cell, detail)| "#.+<>".contains(cell) && (detail == " " || cell == "."))
        );
        assert!(2 * level["stats"]["path_length"].as_u64().unwrap() >= map[0].len() as u64);
        let styles: BTreeSet<_> =
            level["board"]["segments"].as_array().unwrap().iter().map(|segment| segment["style"].as_u64()).collect();
        assert!(size == "12x12" || styles.len() == 4 && count(&map, "+") > 0);
    }
}
