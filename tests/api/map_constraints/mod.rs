//! `connected`, `paths`, `mirror`, `max_run` and `separation`, and the errors that name clashing pins.

mod referee;

use serde_json::{Value, json};

use self::referee::{Map, Tile};
use crate::harness::{Server, with};

const ROADS: [&str; 5] = ["road", "bend", "fork", "crossing", "house"];

fn built_in(name: &str) -> Value {
    let path = format!("{}/config/rulesets/tilesets/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn tree() -> Value {
    json!({"sockets": ["road"], "loops": false})
}

fn tiled(size: &str, seed: usize, options: &Value) -> Value {
    json!({"ruleset": "tiled", "size": size, "seed": seed, "options": options, "limits": {"timeout_ms": 60_000}})
}

/// The options of `each` whose bits are set in `chosen`.
fn combination(each: &[Value], chosen: usize) -> Value {
    let options = each.iter().enumerate().filter(|(bit, _)| chosen >> bit & 1 == 1);
    options.fold(json!({}), |all, (_, option)| with(&all, option.clone()))
}

fn pin(x: usize, y: usize, tile: &str) -> Value {
    json!({"x": x, "y": y, "allow": [tile]})
}

#[test]
fn connected_leaves_one_road_network_from_revision_2() {
    let server = Server::start(&[]);
    let roads = built_in("roads");
    let map = |job: &Value| Map::of(&server.job(job).json(), &roads);
    for seed in 0..6 {
        let job = tiled("24x24", seed, &json!({"connected": ROADS}));
        let joined = map(&job);
        assert_eq!(joined.roads().0, 1);
        assert!(joined.holding("grass").len() < 24 * 24 * 3 / 4, "the network closed early");
        assert!(map(&with(&job, json!({"revision": 1}))).roads().0 > 1);
        // Unlisted tiles have `road` sides too, and those that are listed still join by them alone.
        for names in [&ROADS[..4], &ROADS[..2]] {
            assert_eq!(map(&tiled("12x12", seed, &json!({"connected": names}))).groups(&json!(names), "grass"), 1);
        }
        assert_eq!(map(&tiled("12x12", seed, &json!({"connected": ["grass"]}))).groups(&json!(["grass"]), ""), 1);
    }
}

#[test]
fn every_combination_holds_on_every_grid() {
    let server = Server::start(&[]);
    for (name, sizes, dead_end) in [
        ("roads", ["15x12", "12x13"], "house"),
        ("isles", ["11x10", "10x11"], "village"),
        ("town", ["9x8x4", "8x9x4"], "door"),
    ] {
        let tileset = built_in(name);
        let mut broken_when_free = std::collections::BTreeSet::new();
        for chosen in 0..64 {
            let each = [
                json!({"paths": {"sockets": ["road"], "loops": chosen % 3 == 0}}),
                json!({"mirror": (["x", "y", "both"][chosen / 4 % 3])}),
                json!({"max_run": {"road": 2}}),
                json!({"separation": {dead_end: 4}}),
                json!({"counts": {dead_end: {"min": 0, "max": 4}}}),
                json!({"periodic": chosen % 2 == 0 && chosen % 5 < 3}),
            ];
            let options = with(&combination(&each, chosen), json!({"tileset": name}));
            let level = server.job(&tiled(sizes[chosen % 2], chosen, &options)).json();
            let map = Map::of(&level, &tileset);
            assert_eq!(map.broken(&options), None, "{}", level["job"]);
            broken_when_free.extend(each.iter().filter_map(|option| map.broken(option)));
            if chosen == 31 {
                assert_eq!(server.job(&level["job"]).json(), level);
            }
        }
        assert!(broken_when_free.len() >= 4, "{name}: the referee found only {broken_when_free:?}");
    }
}

#[test]
fn a_sample_is_mirrored_and_joined_to_the_last_pixel() {
    let server = Server::start(&[]);
    for (seed, size) in ["17x14", "16x15", "14x14", "15x17"].into_iter().enumerate() {
        for mirror in ["x", "y", "both"] {
            let options = json!({"sample": "caves", "n": 2 + seed % 2, "periodic": seed > 1, "mirror": mirror,
                                 "connected": ["."], "max_run": {"#": 7}});
            let level = server.job(&with(&tiled(size, seed, &options), json!({"ruleset": "overlapping"}))).json();
            assert_eq!(Map::of(&level, &Value::Null).broken(&options), None, "{}", level["job"]);
        }
    }
    let options = json!({"sample": ["....", ".o..", "....", "...."], "n": 2, "separation": {"o": 5},
                         "counts": {"o": {"min": 5, "max": 50}}});
    let level = server.job(&with(&tiled("16x16", 0, &options), json!({"ruleset": "overlapping"}))).json();
    assert_eq!(Map::of(&level, &Value::Null).broken(&options), None);
}

#[test]
fn a_sample_of_hexes_is_mirrored_though_its_windows_have_no_images() {
    let data: Vec<_> = (0..100_u8).map(|cell| 1 + blake3::hash(&[cell]).as_bytes()[0] % 2).collect();
    let drawn = json!({
        "orientation": "hexagonal", "staggeraxis": "y", "staggerindex": "odd", "hexsidelength": 8,
        "width": 10, "height": 10, "tilewidth": 16, "tileheight": 16,
        "layers": [{"type": "tilelayer", "name": "ground", "width": 10, "height": 10, "data": data}],
        "tilesets": [{"firstgid": 1, "source": "ground.tsx"}],
    });
    let options =
        json!({"sample": {"tiled": drawn}, "n": 2, "mirror": "both", "connected": ["1"], "max_run": {"2": 3}});
    let level = Server::start(&[]).job(&with(&tiled("12x10", 1, &options), json!({"ruleset": "overlapping"}))).json();
    let map = Map::of(&level, &Value::Null);
    assert!(map.is_hex && !map.holding("1").is_empty() && !map.holding("2").is_empty());
    assert_eq!(map.broken(&options), None);
}

#[test]
fn a_tree_reaches_the_corners_of_the_largest_map() {
    let options = json!({"paths": tree()});
    let corners = json!({"cells": [pin(0, 0, "bend"), pin(255, 255, "bend")]});
    let level = Server::start(&[]).job(&with(&tiled("256x256", 1, &options), corners)).json();
    let map = Map::of(&level, &built_in("roads"));
    assert_eq!(map.roads(), (1, false));
    assert!(map.at([0, 0, 0]).name == "bend" && map.at([255, 255, 0]).name == "bend");
}

#[test]
fn a_tree_with_few_dead_ends_is_found() {
    let server = Server::start(&[]);
    for few in [json!({"counts": {"house": {"min": 6, "max": 10}}}), json!({"separation": {"house": 7}})] {
        let options = with(&json!({"paths": tree(), "border": {"all": ["grass"]}}), few);
        let job = with(&tiled("40x40", 1, &options), json!({"limits": {"max_backtracks": 5000, "timeout_ms": 60_000}}));
        assert_eq!(Map::of(&server.job(&job).json(), &built_in("roads")).broken(&options), None);
    }
}

/// Every map of `roads` that is 3x3 and has no road off its edge.
fn all_small_maps(roads: &Value) -> Vec<Map> {
    let variants = ROADS.iter().chain(&["grass"]).flat_map(|name| (0..4).map(move |turns| format!("{name} {turns}")));
    let tiles: Vec<_> = variants.map(|variant| referee::tile(roads, &variant, false)).collect();
    let tile = |edges: usize, cell: usize| -> Tile {
        let across = |x: usize| x < 2 && edges >> (cell / 3 * 2 + x) & 1 == 1;
        let down = |y: usize| y < 2 && edges >> (6 + cell % 3 * 2 + y) & 1 == 1;
        let sides =
            [down((cell / 3).wrapping_sub(1)), across(cell % 3), down(cell / 3), across((cell % 3).wrapping_sub(1))];
        tiles.iter().find(|tile| tile.sockets.iter().map(|socket| socket == "road").eq(sides)).unwrap().clone()
    };
    let map = |edges| Map {
        size: [3, 3, 1],
        is_hex: false,
        is_periodic: false,
        tiles: (0..9).map(|cell| tile(edges, cell)).collect(),
    };
    (0..1 << 12).map(map).collect()
}

#[test]
fn a_small_job_is_refused_only_if_no_map_meets_it_and_the_named_pins_are_the_cause() {
    let server = Server::start(&[]);
    let tileset = with(&built_in("roads"), json!({"outside": {"sides": ["grass"]}}));
    let maps = all_small_maps(&tileset);
    let each = [
        json!({"paths": tree()}),
        json!({"connected": ROADS}),
        json!({"mirror": "x"}),
        json!({"separation": {"house": 2}}),
    ];
    let mut refused = 0;
    for chosen in 0..16 {
        let options = with(&combination(&each, chosen), json!({"tileset": tileset}));
        let valid: Vec<_> = maps.iter().filter(|map| map.broken(&options).is_none()).collect();
        for seed in 0..8 {
            let noise = *blake3::hash(&[chosen as u8, seed as u8]).as_bytes();
            let names = ["grass", "house", "bend", "road", "house", "fork"];
            let pins: Vec<_> = (0..9)
                .filter(|&cell| noise[cell] < 70)
                .map(|cell| (cell, names[usize::from(noise[9 + cell]) % 6]))
                .collect();
            let can_meet = |pins: &[(usize, &str)]| {
                valid.iter().any(|map| pins.iter().all(|&(cell, name)| map.tiles[cell].name == name))
            };
            let cells: Vec<_> = pins.iter().map(|&(cell, name)| pin(cell % 3, cell / 3, name)).collect();
            let reply = server.job(&with(&tiled("3x3", seed, &options), json!({"cells": cells})));
            if can_meet(&pins) {
                assert_eq!(Map::of(&reply.json(), &tileset).broken(&options), None);
                continue;
            }
            let problem = reply.problem(422, "unsatisfiable");
            let is_named = |(cell, _): &(usize, _)| {
                problem["detail"].as_str().unwrap().contains(&format!("[{}, {}]", cell % 3, cell / 3))
            };
            assert!(!can_meet(&pins.iter().copied().filter(is_named).collect::<Vec<_>>()), "{pins:?}: {problem}");
            refused += 1;
        }
    }
    assert!((25..100).contains(&refused), "{refused} of 128 were refused");
}

#[test]
fn clashing_pins_are_named_and_no_others() {
    let server = Server::start(&[]);
    let others: Vec<_> = (0..24).map(|x| pin(x, 20, "grass")).collect();
    let clash = |options: Value, cells: &[Value]| {
        let problem = server.job(&with(&tiled("24x24", 1, &options), json!({"cells": ([cells, &others].concat())})));
        let problem = problem.problem(422, "unsatisfiable");
        format!("{}: {}", problem["field"].as_str().unwrap(), problem["detail"].as_str().unwrap())
    };
    assert_eq!(
        clash(json!({}), &[pin(3, 4, "crossing"), pin(4, 4, "grass")]),
        "cells: the pins on the cells [3, 4] (`crossing 0`) and [4, 4] (`grass 0`) clash; loosen one, in `cells`"
    );
    assert_eq!(
        clash(json!({"border": {"top": ["grass"]}}), &[pin(5, 0, "crossing")]),
        "cells: the pins on the cell [5, 0] clash, and leave it no tile; loosen `cells` or `options.border`"
    );
    let ring = [pin(5, 5, "house 0"), pin(5, 4, "house 2"), pin(12, 12, "crossing")];
    let line = [pin(2, 2, "grass"), pin(3, 2, "grass"), pin(4, 2, "grass")];
    let cases: [(_, &[_], _); 5] = [
        (json!({"separation": {"house": 5}}), &[pin(2, 2, "house"), pin(4, 4, "house")], "separation"),
        (json!({"mirror": "x"}), &[pin(2, 2, "grass"), pin(21, 2, "bend")], "mirror"),
        (json!({"max_run": {"grass": 24, "crossing": 1}}), &[pin(2, 2, "crossing"), pin(2, 3, "crossing")], "max_run"),
        (json!({"paths": tree()}), &ring, "paths"),
        (json!({"connected": ROADS}), &ring, "connected"),
    ];
    for (options, cells, option) in cases {
        let message = clash(options, cells);
        assert!(message.starts_with(&format!("options.{option}: ")), "{message}");
        assert!(cells.iter().all(|pin| message.contains(&format!("[{}, {}]", pin["x"], pin["y"]))), "{message}");
        assert_eq!(message.matches('[').count(), cells.len(), "{message}");
    }
    let drawn = clash(json!({"fixed": [["grass", "crossing"]]}), &line);
    assert!(drawn.starts_with("options.fixed: the pins on the cells [0, 0] (`grass 0`) and [1, 0]"), "{drawn}");
    let cubes =
        json!({"cells": [{"x": 2, "y": 2, "z": 0, "allow": ["grass"]}, {"x": 2, "y": 2, "z": 1, "allow": ["roof"]}]});
    let problem = server.job(&with(&tiled("6x6x4", 1, &json!({})), cubes)).problem(422, "unsatisfiable");
    assert!(problem["detail"].as_str().unwrap().contains("[2, 2, 0] (`grass 0`) and [2, 2, 1]"), "{problem}");
}

#[test]
fn what_cannot_be_meant_or_met_is_refused_at_once() {
    let server = Server::start(&[]);
    let job = |options: Value| server.job(&tiled("24x24", 1, &options));
    job(json!({"paths": {"sockets": ["raod"]}})).refuses("options.paths.sockets", "did you mean `road`");
    job(json!({"paths": {"sockets": []}})).refuses("options.paths.sockets", "list those");
    job(json!({"paths": tree(), "tileset": {"example": ["ab"]}})).refuses("options.paths", "`connected`");
    job(json!({"mirror": "z"})).refuses("options.mirror", "`x`");
    job(json!({"max_run": {"road": 0}})).refuses("options.max_run.road", "1 to 256");
    job(json!({"separation": {"hose": 3}})).refuses("options.separation.hose", "did you mean `house`");
    let blamed = |options: Value| job(options).problem(422, "unsatisfiable")["field"].clone();
    assert_eq!(blamed(json!({"paths": tree(), "mirror": "both"})), "options.paths.loops");
    assert_eq!(blamed(json!({"mirror": "x", "counts": {"house": {"min": 3, "max": 3}}})), "options.counts.house");
    let one_way = json!({"tiles": [{"name": "a", "sockets": ["1", "2", "1", "3"]}, {"name": "b", "sockets": ["4", "3", "4", "2"]}]});
    assert_eq!(blamed(json!({"tileset": one_way, "mirror": "x"})), "options.mirror");
}
