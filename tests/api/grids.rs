//! `tiled` on hexes and cubes. Neighbours and turns are worked out here from what the docs say.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::harness::{Server, run, with};

/// Each cell's variant, by column, row and layer.
pub type Cells = BTreeMap<[i64; 3], String>;

pub fn cells(level: &Value) -> Cells {
    let board = &level["board"];
    let layers = board.get("layers").cloned().unwrap_or_else(|| json!([board["cells"]]));
    let layers: Vec<Vec<Vec<usize>>> = serde_json::from_value(layers).unwrap();
    let mut cells = Cells::new();
    for (z, rows) in (0..).zip(layers) {
        for (y, row) in (0..).zip(rows) {
            let name = |entry: usize| board["legend"][entry].as_str().unwrap().to_owned();
            cells.extend((0..).zip(row).map(|(x, entry)| ([x, y, z], name(entry))));
        }
    }
    cells
}

pub fn tiled(size: &str, options: Value) -> Value {
    json!({"ruleset": "tiled", "size": size, "seed": 1, "options": options})
}

/// A tile that turns, with a socket for each character.
pub fn tile(name: &str, sockets: &str) -> Value {
    json!({"name": name, "sockets": sockets.chars().collect::<Vec<_>>(), "turns": true})
}

pub fn built_in(name: &str) -> Value {
    let path = format!("{}/config/rulesets/tilesets/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

/// A variant's sockets. Each turn anticlockwise moves the first `moved` of them back by one.
pub fn sockets(set: &Value, variant: &str, moved: usize) -> Vec<String> {
    let (name, turns) = variant.rsplit_once(' ').unwrap();
    let tile = set["tiles"].as_array().unwrap().iter().find(|tile| tile["name"] == name).unwrap();
    let mut sockets: Vec<String> = serde_json::from_value(tile["sockets"].clone()).unwrap();
    sockets[..moved].rotate_left(turns.parse().unwrap());
    sockets
}

fn count(cells: &Cells, tile: &str) -> usize {
    cells.values().filter(|variant| variant.rsplit_once(' ').unwrap().0 == tile).count()
}

#[track_caller]
fn assert_hexes_meet(set: &Value, cells: &Cells, wrap: [i64; 2]) {
    for (&[x, y, _], variant) in cells {
        let east_south_east_and_south_west = [[x + 1, y], [x + y % 2, y + 1], [x + y % 2 - 1, y + 1]];
        for (side, [x, y]) in east_south_east_and_south_west.into_iter().enumerate() {
            let Some(other) = cells.get(&[x.rem_euclid(wrap[0]), y.rem_euclid(wrap[1]), 0]) else { continue };
            assert_eq!(sockets(set, variant, 6)[side], sockets(set, other, 6)[side + 3], "{variant}, {other}");
        }
    }
}

#[track_caller]
fn assert_cubes_meet(set: &Value, cells: &Cells) {
    for (&[x, y, z], variant) in cells {
        for (next, own, facing) in [([x + 1, y, z], 1, 3), ([x, y + 1, z], 2, 0), ([x, y, z + 1], 4, 5)] {
            let Some(other) = cells.get(&next) else { continue };
            assert_eq!(sockets(set, variant, 4)[own], sockets(set, other, 4)[facing], "{variant}, {other}");
        }
    }
}

#[test]
fn hexes_turn_meet_wrap_round_and_keep_pins_and_counts() {
    let server = Server::start(&[]);
    let tiles = [("grass", "gggggg"), ("line", "rggrgg"), ("fork", "rgrgrg"), ("bend", "rgrggg"), ("end", "rggggg")];
    let set = json!({"tiles": tiles.map(|(name, sockets)| tile(name, sockets))});
    for (periodic, wrap) in [(false, [99, 99]), (true, [9, 8])] {
        let counts = json!({"end": {"min": 6, "max": 6}});
        let job = tiled("9x8", json!({"grid": "hex", "tileset": set, "periodic": periodic, "counts": counts}));
        let level = server.job(&with(&job, json!({"cells": [{"x": 8, "y": 3, "allow": ["bend 4"]}]}))).json();
        assert_eq!(level["board"]["grid"], "hex");
        assert_eq!(level["board"]["legend"].as_array().unwrap().len(), 1 + 3 + 2 + 6 + 6);
        let cells = cells(&level);
        assert_hexes_meet(&set, &cells, wrap);
        assert_eq!((cells[&[8, 3, 0]].as_str(), count(&cells, "end")), ("bend 4", 6));
        assert_eq!(server.job(&level["job"]).json(), level);
    }
}

#[test]
fn cubes_turn_meet_and_keep_pins_counts_and_their_outside() {
    let server = Server::start(&[]);
    let set = built_in("town");
    let job = tiled("9x7x5", json!({"counts": {"well": {"min": 3, "max": 3}}}));
    let level = server.job(&with(&job, json!({"cells": [{"x": 4, "y": 2, "z": 2, "allow": ["bridge 1"]}]}))).json();
    let cells = cells(&level);
    assert_cubes_meet(&set, &cells);
    assert_eq!((cells.len(), cells[&[4, 2, 2]].as_str(), count(&cells, "well")), (9 * 7 * 5, "bridge 1", 3));
    for (&[.., z], variant) in &cells {
        let sockets = sockets(&set, variant, 4);
        assert_eq!(sockets[5] == "earth", z == 0, "{variant} in layer {z}");
        assert!(z < 4 || sockets[4] == "air", "{variant} is open to the sky");
    }
    assert!(count(&cells, "landing") + count(&cells, "corner_landing") >= 2, "a bridge has a tower at each end");
    assert_eq!(server.job(&level["job"]).json(), level);
}

#[test]
fn listed_neighbours_hold_in_the_direction_that_they_name() {
    let server = Server::start(&[]);
    let ways = [
        ("2x2", "left", "right", [[0, 0, 0], [1, 0, 0]]),
        ("2x2", "upper_left", "lower_right", [[0, 0, 0], [0, 1, 0]]),
        ("2x2", "upper_right", "lower_left", [[1, 0, 0], [0, 1, 0]]),
        ("2x2x2", "left", "right", [[0, 0, 0], [1, 0, 0]]),
        ("2x2x2", "up", "down", [[0, 0, 0], [0, 1, 0]]),
        ("2x2x2", "below", "above", [[0, 0, 0], [0, 0, 1]]),
    ];
    for (size, first, second, [a, b]) in ways {
        let is_hex = size == "2x2";
        let others = ways.iter().filter(|way| way.0 == size && way.1 != first);
        let mut pairs: Vec<_> =
            others.flat_map(|way| [json!({way.1: "a", way.2: "b"}), json!({way.1: "b", way.2: "a"})]).collect();
        pairs.push(json!({first: "a", second: "b"}));
        let set = json!({"tiles": [tile("a", "aaaaaa"), tile("b", "bbbbbb")], "neighbors": pairs});
        let job = tiled(size, json!({"tileset": set, "grid": if is_hex { "hex" } else { "square" }}));
        let pin =
            |[x, y, z]: [i64; 3], name: &str| json!({"x": x, "y": y, "z": (!is_hex).then_some(z), "allow": [name]});
        let pinned = |names: [&str; 2]| with(&job, json!({"cells": [pin(a, names[0]), pin(b, names[1])]}));
        assert_eq!(server.job(&pinned(["a", "b"])).status, 200, "{size} {first}");
        server.job(&pinned(["b", "a"])).problem(422, "unsatisfiable");
    }
}

#[test]
fn isles_have_sea_and_land_and_towns_have_houses_and_open_ground() {
    let server = Server::start(&[]);
    let set = built_in("isles");
    for seed in 0..6 {
        let job = |size, options| cells(&server.job(&with(&tiled(size, options), json!({"seed": seed}))).json());
        let isles = job("24", json!({"grid": "hex"}));
        assert_hexes_meet(&set, &isles, [99, 99]);
        let shares = ["sea", "grass"].map(|tile| 100 * count(&isles, tile) / isles.len());
        assert!(shares.iter().all(|share| (5..=60).contains(share)), "{shares:?}");
        let town = job("12x12x6", json!({}));
        assert!((6..=40).contains(&count(&town, "door")) && count(&town, "grass") >= 15, "{town:?}");
    }
}

#[test]
fn a_tile_set_has_up_to_4096_variants() {
    let server = Server::start(&[]);
    // Tile n stands left of n + 1, and the tile 64 on stands above it, so one tile decides the whole map.
    let numbered = |n: usize| {
        let [right, above] = [n + 1, n + 64].map(|next| next % 4096);
        json!({"name": format!("t{n}"), "sockets": [n, right, n, n, above, n]})
    };
    let job = |count| tiled("4x2x3", json!({"tileset": {"tiles": (0..count).map(numbered).collect::<Vec<_>>()}}));
    let pin = json!({"cells": [{"x": 0, "y": 0, "z": 0, "allow": ["t4094"]}]});
    let cells = cells(&server.job(&with(&job(4096), pin)).json());
    assert!(cells.iter().all(|([x, _, z], variant)| *variant == format!("t{} 0", (4094 + x + 64 * z) % 4096)));
    assert_eq!(cells.values().collect::<BTreeSet<_>>().len(), 12);
    server.job(&job(4097)).refuses("options.tileset", "at most 4096");
}

#[test]
fn a_grid_that_does_not_fit_its_tiles_is_refused_with_the_mend() {
    let server = Server::start(&[]);
    let of = |sockets| json!({"tiles": [tile("a", sockets)]});
    let sockets = "options.tileset.tiles[0].sockets";
    for (size, options, field, mend) in [
        ("4", json!({"tileset": of("aaaaaa")}), sockets, "set `grid` to \"hex\""),
        ("4", json!({"tileset": of("aaaa"), "grid": "hex"}), sockets, "give a hex 6"),
        ("4x4x4", json!({"tileset": of("aaaa")}), sockets, "give a cube 6"),
        ("4x4x4", json!({"grid": "hex"}), "options.grid", "only squares stack"),
        ("4x4x4", json!({"tileset": "roads"}), "size", "two sides"),
        ("4", json!({"tileset": "town"}), "size", "\"4x4x6\""),
        ("4", json!({"tileset": "roads", "grid": "hex"}), "options.grid", "one of squares"),
        ("4x5", json!({"grid": "hex", "periodic": true}), "size", "height is even"),
        ("4x4x65", json!({}), "size", "1 to 64 layers"),
        ("256x256x5", json!({}), "size", "262144 cells"),
    ] {
        server.job(&tiled(size, options)).refuses(field, mend);
    }
}

#[test]
fn a_json_tile_set_under_a_comment_is_not_learnt_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("set.json");
    std::fs::write(&path, format!("// Mine\n{}\n", json!({"tiles": [tile("a", "aaaa")]}))).unwrap();
    let output = run(&["generate", "--ruleset", "tiled", "--option", &format!("tileset={}", path.display())]);
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(!output.status.success() && message.contains("set.json: malformed JSON"), "{message}");
}
