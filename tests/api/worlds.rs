//! Endless worlds: chunks are asked for one by one, laid side by side, and checked as one map.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::harness::{Server, run, with};

/// Each cell's tile, by its column, row and layer in the world.
type World = BTreeMap<[i64; 3], String>;

const FURTHEST: i64 = (1 << 53) - 1;
const VILLAGE: &str = include_str!("../../config/rulesets/samples/village.txt");

fn job(ruleset: &str, size: Value, options: Value) -> Value {
    json!({"ruleset": ruleset, "size": size, "seed": "atlas", "options": options})
}

fn chunk(job: &Value, x: i64, y: i64) -> Value {
    with(job, json!({"options": with(&job["options"], json!({"chunk": [x, y]}))}))
}

/// A square of chunks, from the one at `first`.
fn world(server: &Server, job: &Value, first: [i64; 2], side: i64) -> World {
    let mut world = World::new();
    for (cx, cy) in (0..side * side).map(|index| (first[0] + index % side, first[1] + index / side)) {
        let board = server.job(&chunk(job, cx, cy)).json()["board"].take();
        let layers = board.get("layers").cloned().unwrap_or(json!([board["cells"]]));
        let layers: Vec<Vec<Vec<usize>>> = serde_json::from_value(layers).unwrap();
        for (z, rows) in (0..).zip(&layers) {
            for (y, row) in (cy * rows.len() as i64..).zip(rows) {
                for (x, &symbol) in (cx * row.len() as i64..).zip(row) {
                    world.insert([x, y, z], board["legend"][symbol].as_str().unwrap().trim_end_matches(" 0").into());
                }
            }
        }
    }
    world
}

fn windows(world: &World) -> BTreeSet<String> {
    let window = |&[x, y, z]: &[i64; 3]| (0..9).map(|at| world.get(&[x + at % 3, y + at / 3, z]).cloned()).collect();
    world.keys().filter_map(window).collect()
}

/// Pipes that never end. A tile's name is its sockets.
fn pipes(sides: usize) -> Value {
    let tile = |bits: u32| {
        let name = format!("{bits:0sides$b}");
        json!({"sockets": name.chars().collect::<Vec<_>>(), "name": name, "weight": if bits == 0 { 8 } else { 1 }})
    };
    json!({"tiles": (0..1_u32 << sides).filter(|bits| bits.count_ones() <= 2 && bits.count_ones() != 1).map(tile).collect::<Vec<_>>()})
}

/// Asserts that each cell's socket numbered `own` equals the socket `facing` of the cell that `step` leads to.
#[track_caller]
fn assert_pipes_join(world: &World, own: usize, facing: usize, step: impl Fn([i64; 3]) -> [i64; 3]) {
    let mut joined = 0;
    for (&place, name) in world {
        let Some(next) = world.get(&step(place)) else { continue };
        assert_eq!(name.as_bytes()[own], next.as_bytes()[facing], "at {place:?}");
        joined += usize::from(name.as_bytes()[own] == b'1');
    }
    assert!(joined > 0);
}

fn share<'a>(cells: impl Iterator<Item = &'a String> + Clone, tile: &str) -> f64 {
    cells.clone().filter(|name| *name == tile).count() as f64 / cells.count() as f64
}

#[test]
fn every_window_across_chunks_is_the_samples() {
    let server = Server::start(&[]);
    let rows: Vec<_> = VILLAGE.lines().map(str::as_bytes).collect();
    let place = |at: usize| {
        let [x, y] = [at % 20, at / 20];
        ([x as i64, y as i64, 0], char::from(rows[y % rows.len()][x % rows[0].len()]).to_string())
    };
    let known = windows(&(0..400).map(place).collect());
    // Chunks that share a block, that are one block, and that are several of unequal size.
    for (size, first, side) in [
        (json!("5x3"), [-4, -4], 8),
        (json!(16), [-1, -1], 3),
        (json!(16), [FURTHEST - 1, -FURTHEST], 2),
        (json!("53x20"), [-1, 7], 2),
    ] {
        let job = job("overlapping", size, json!({"sample": "village", "symmetry": 1}));
        let found = windows(&world(&server, &job, first, side));
        assert!(found.is_subset(&known) && found.len() > known.len() / 2, "{job}");
    }
}

#[test]
fn sockets_meet_across_chunks_on_every_grid() {
    let server = Server::start(&[]);
    for size in [json!("9x7"), json!(2)] {
        let squares = world(&server, &job("tiled", size, json!({"tileset": pipes(4)})), [-3, -3], 6);
        assert_pipes_join(&squares, 1, 3, |[x, y, z]| [x + 1, y, z]);
        assert_pipes_join(&squares, 2, 0, |[x, y, z]| [x, y + 1, z]);
    }

    // Half of 10 is odd, so some blocks begin on a shifted row.
    let hexes = world(&server, &job("tiled", json!("9x10"), json!({"tileset": pipes(6), "grid": "hex"})), [-1, -2], 3);
    assert_pipes_join(&hexes, 0, 3, |[x, y, z]| [x + 1, y, z]);
    assert_pipes_join(&hexes, 1, 4, |[x, y, z]| [x + y.rem_euclid(2), y + 1, z]);
    assert_pipes_join(&hexes, 2, 5, |[x, y, z]| [x + y.rem_euclid(2) - 1, y + 1, z]);

    let options = json!({"tileset": pipes(6), "border": {"below": ["000000"]}});
    let cubes = world(&server, &job("tiled", json!("8x8x3"), options), [-1, -1], 2);
    assert_pipes_join(&cubes, 1, 3, |[x, y, z]| [x + 1, y, z]);
    assert_pipes_join(&cubes, 2, 0, |[x, y, z]| [x, y + 1, z]);
    assert_pipes_join(&cubes, 4, 5, |[x, y, z]| [x, y, z + 1]);
    assert!(cubes.iter().all(|([.., z], name)| *z > 0 || name == "000000"));
}

#[test]
fn a_chunk_is_the_same_from_any_replica_in_any_order() {
    let job = job("tiled", json!(12), json!({}));
    let used = Server::start(&[]);
    world(&used, &with(&job, json!({"seed": "other", "weights": {"grass": 1}})), [0, 0], 1);
    let first = world(&used, &job, [2, -4], 2);
    let alone = world(&Server::start(&[]), &job, [3, -3], 1);
    assert!(alone.iter().all(|(place, name)| first[place] == *name));
    assert_ne!(alone, world(&used, &with(&job, json!({"seed": "other"})), [3, -3], 1));

    let level = used.job(&chunk(&job, 3, -3)).json();
    assert_eq!(used.job(&level["job"]).json()["board"], level["board"]);
}

#[test]
fn the_command_line_takes_a_chunk_as_people_type_it() {
    let level = Server::start(&[]).job(&chunk(&job("tiled", json!(6), json!({})), -3, 2)).json();
    for option in ["chunk=[-3, 2]", "chunk=-3,2", r#"chunk=["-3","2"]"#] {
        let flags = ["--ruleset", "tiled", "--size", "6", "--seed", "atlas", "--format", "json", "--option", option];
        let output = run(&[&["generate"], flags.as_slice()].concat());
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        assert_eq!(serde_json::from_slice::<Value>(&output.stdout).unwrap()["board"], level["board"]);
    }
}

#[test]
fn a_world_shows_no_grid_and_does_not_repeat() {
    const SIDE: i64 = 16;
    let server = Server::start(&[]);
    let world = world(&server, &job("overlapping", json!(SIDE), json!({"sample": "village"})), [-6, -6], 12);
    let everywhere = share(world.values(), ".");
    assert!((0.4..0.65).contains(&everywhere), "{everywhere}");
    for (axis, line) in (0..SIDE).flat_map(|line| [(0, line), (1, line)]) {
        let on_line = world.iter().filter(|(place, _)| place[axis].rem_euclid(SIDE) == line);
        let open = share(on_line.map(|(_, name)| name), ".");
        assert!((open - everywhere).abs() < 0.08, "line {line} of axis {axis}: {open}, against {everywhere}");
    }
    for distance in 8..=128 {
        let row = world.range([-96, -96, 0]..[-64, -96, 0]);
        let same = row.clone().filter(|&(&[x, y, z], name)| world[&[x + distance, y, z]] == *name).count();
        assert!(same * 10 < row.count() * 7, "it repeats after {distance} cells");
    }
}

#[test]
fn weights_hold_in_a_world() {
    let server = Server::start(&[]);
    let job = job("tiled", json!(12), json!({}));
    let weighted = |weights| world(&server, &with(&job, json!({"weights": weights})), [-1, -1], 2);
    let plain = world(&server, &job, [-1, -1], 2);
    assert!(share(weighted(json!({"grass": 100})).values(), "grass") > share(plain.values(), "grass") + 0.2);
    assert!(share(plain.values(), "crossing") > 0.0);
    assert_eq!(share(weighted(json!({"crossing": 0})).values(), "crossing"), 0.0);
}

#[test]
fn runs_and_separations_hold_across_chunks() {
    let tile = |name| json!({"name": name, "sockets": ["a", "a", "a", "a"]});
    let tileset = json!({"tiles": [tile("grass"), tile("tree"), tile("well")]});
    let job = job("tiled", json!(10), json!({"tileset": tileset, "max_run": {"tree": 2}, "separation": {"well": 5}}));
    let world = world(&Server::start(&[]), &job, [-3, -3], 6);
    let holds = |x, y, tile| world.get(&[x, y, 0]).is_some_and(|name| name == tile);
    let has_run = |length| {
        let starts_run = |&[x, y, _]: &[i64; 3]| {
            (0..length).all(|at| holds(x + at, y, "tree")) || (0..length).all(|at| holds(x, y + at, "tree"))
        };
        world.keys().any(starts_run)
    };
    assert!(has_run(2) && !has_run(3));
    let wells: Vec<_> = world.keys().filter(|&&[x, y, _]| holds(x, y, "well")).collect();
    let pairs = wells.iter().enumerate().flat_map(|(index, one)| wells[..index].iter().map(move |other| (one, other)));
    assert_eq!(pairs.map(|(one, other)| (one[0] - other[0]).abs() + (one[1] - other[1]).abs()).min(), Some(5));
}

#[test]
fn rules_with_a_period_of_their_own_keep_it() {
    let server = Server::start(&[]);
    for period in [2, 11] {
        let letter = |at: i64| char::from(b'a' + at.rem_euclid(period) as u8);
        let rows: Vec<String> = (0..period).map(|y| (0..period).map(|x| letter(x + y)).collect()).collect();
        let job = job("overlapping", json!(7), json!({"sample": rows, "n": 2, "symmetry": 1}));
        // Finding the period takes backtracks, which are not the job's own.
        let world = world(&server, &with(&job, json!({"limits": {"max_backtracks": 1}})), [-1, -1], 3);
        let phase = i64::from(world[&[0, 0, 0]].as_bytes()[0] - b'a');
        assert!(world.iter().all(|(&[x, y, _], name)| name.starts_with(letter(phase + x + y))), "{period}");
    }
}

#[test]
fn rules_that_make_no_world_are_refused() {
    let server = Server::start(&[]);
    let ask = |tileset: Value| server.job(&chunk(&job("tiled", json!(2), json!({"tileset": tileset})), 0, 0));
    let tile = |name: &str, sockets: [&str; 4]| json!({"name": name, "sockets": sockets});

    let two_wide = ask(json!({"tiles": [tile("a", ["x", "m", "x", "l"]), tile("b", ["x", "r", "x", "m"])]}));
    assert_eq!(two_wide.problem(422, "unsatisfiable")["field"], "options.chunk");

    let step = |at: usize| tile(&format!("s{at}"), ["x", &format!("e{}", at + 1), "x", &format!("e{at}")]);
    ask(json!({"tiles": (0..50).map(step).collect::<Vec<_>>()})).refuses("options.chunk", "wraps round");

    ask(json!({"tiles": [tile("a", ["x", "a", "x", "a"]), tile("b", ["x", "b", "x", "b"])]}))
        .refuses("options.chunk", "stripes");
}

#[test]
fn options_without_meaning_in_a_world_are_refused() {
    let server = Server::start(&[]);
    let ask = |ruleset, size, options| server.job(&chunk(&job(ruleset, json!(size), options), 0, 0));
    for (name, value) in [
        ("periodic", json!(true)),
        ("border", json!({"left": ["grass"]})),
        ("fixed", json!([["grass"]])),
        ("connected", json!(["road"])),
        ("paths", json!({"sockets": ["road"]})),
        ("mirror", json!("x")),
        ("counts", json!({"house": {"max": 3}})),
    ] {
        ask("tiled", 12, json!({name: value})).refuses(&format!("options.{name}"), "endless world");
    }
    ask("overlapping", 12, json!({"ground": true})).refuses("options.ground", "endless world");
    ask("tiled", 12, json!({"separation": {"house": 17}})).refuses("options.separation.house", "at most 16");
    ask("tiled", 11, json!({"grid": "hex"})).refuses("size", "height is even");

    let plain = job("tiled", json!(12), json!({}));
    let pinned = with(&plain, json!({"cells": [{"x": 0, "y": 0, "allow": ["grass"]}]}));
    server.job(&chunk(&pinned, 0, 0)).refuses("cells", "endless world");
    server.job(&chunk(&plain, 0, i64::MIN)).refuses("options.chunk[1]", &FURTHEST.to_string());
}
