//! Pictures that are cut into tiles, part-drawn maps, and samples in files.

use std::fs;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use crate::harness::{Server, program, with};
use crate::samples::{MILL, learning, level, png_of};

const TILE: usize = 4;

/// A pixel of the tile for one of the mill's symbols. No tile is its own mirror image.
fn art(symbol: u8, x: usize, y: usize) -> [u8; 4] {
    [symbol, 60 * x as u8, 60 * y as u8, 255]
}

/// `?` is left transparent.
fn screenshot(rows: &[&str], margin: usize, spacing: usize) -> String {
    let step = TILE + spacing;
    let side = |tiles: usize| 2 * margin + tiles * step - spacing;
    let pixel = |x: usize, y: usize| {
        let [x, y] = [x.checked_sub(margin)?, y.checked_sub(margin)?];
        let symbol = *rows.get(y / step)?.as_bytes().get(x / step)?;
        (x % step < TILE && y % step < TILE && symbol != b'?').then(|| art(symbol, x % step, y % step))
    };
    png_of(side(rows[0].len()), side(rows.len()), |x, y| pixel(x, y).unwrap_or_default())
}

fn names(level: &Value) -> Vec<Vec<&str>> {
    let name = |cell: &Value| level["board"]["legend"][cell.as_u64().unwrap() as usize].as_str().unwrap();
    level["board"]["cells"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row.as_array().unwrap().iter().map(name).collect())
        .collect()
}

#[test]
fn a_screenshot_gives_the_map_of_its_tiles_in_its_own_art() {
    let server = Server::start(&[]);
    let mut as_text = learning(json!(MILL));
    as_text["options"]["symmetry"] = json!(1);
    let expected = level(&server, &as_text)["board"]["cells"].clone();
    let pictures = [
        json!({"png": screenshot(&MILL, 0, 0), "tile_size": TILE}),
        json!({"png": screenshot(&MILL, 2, 1), "tile_size": "4x4", "margin": 2, "spacing": 1}),
        json!({"png": screenshot(&MILL, 3, 0), "tile_size": TILE, "offset": [3, 3]}),
    ];
    for picture in &pictures {
        assert_eq!(level(&server, &learning(picture.clone()))["board"]["cells"], expected);
    }
    let drawn = server.post("/v1/levels?format=png", &learning(pictures[0].clone())).body;
    let mut reader = png::Decoder::new(std::io::Cursor::new(drawn)).read_info().unwrap();
    let width = reader.info().width as usize;
    let row = reader.next_row().unwrap().unwrap().data().to_vec();
    for x in 0..10 * TILE {
        let symbol = b".#~"[expected[0][x / TILE].as_u64().unwrap() as usize];
        assert_eq!(row[4 * (x * width / (10 * TILE))..][..4], art(symbol, x % TILE, 0));
    }
    let tiled = |tileset: &Value| json!({"ruleset": "tiled", "size": 8, "seed": 1, "options": {"tileset": tileset}});
    let learnt = level(&server, &tiled(&json!({"example": MILL})));
    assert_eq!(level(&server, &tiled(&pictures[0]))["board"]["cells"], learnt["board"]["cells"]);
    let both = json!({"samples": [{"png": screenshot(&["~.", ".."], 0, 0)}, {"png": screenshot(&MILL, 0, 0)}], "tile_size": TILE});
    assert_eq!(level(&server, &learning(both))["board"]["legend"], json!(["tile0", "tile1", "tile2"]));
    server.job(&learning(with(&pictures[0], json!({"tile_size": 7})))).refuses("options.sample", "do not fill");
    server.job(&learning(with(&pictures[0], json!({"tile_size": 0})))).refuses("options.sample.tile_size", "1 to 256");
    let wide = json!({"png": png_of(4097, 1, |_, _| [0; 4]), "tile_size": 1});
    server.job(&learning(wide)).refuses("options.sample", "at most 4096");
}

#[test]
fn a_sprite_sheets_tiles_meet_where_their_edges_do() {
    let server = Server::start(&[]);
    // Grass, a gap, a road across, and a bend from the right to the top. `grain` roughens the grass.
    let sheet = |grain: usize| {
        png_of(48, 12, |x, y| match (x / 12, x % 12, y) {
            (1, ..) => [0; 4],
            (2, _, 3..9) | (3, 3.., 3..9) | (3, 3..9, ..3) => [200, 180, 120, 255],
            _ => [40, (140 + (x * 7 + y * 3) % 5 * grain) as u8, 40, 255],
        })
    };
    // Right, up, left and down, so that a turn anticlockwise moves each on by one.
    let has_road = |name: &str, side: usize| {
        let (tile, turns) = name.split_once(' ').unwrap();
        let unturned = (side + 4 - turns.parse::<usize>().unwrap()) % 4;
        matches!((tile, unturned), ("tile2", 0 | 2) | ("tile3", 0 | 1))
    };
    for (grain, options) in [(0, json!({})), (2, json!({"edge_tolerance": 12}))] {
        let tileset = with(&json!({"png": sheet(grain), "tile_size": 12, "turns": true}), options);
        let level = level(&server, &json!({"ruleset": "tiled", "size": 8, "seed": 1, "options": {"tileset": tileset}}));
        let map = names(&level);
        assert!(map.concat().iter().any(|name| name.starts_with("tile3")));
        for (x, y) in (0..49).map(|cell| (cell % 7, cell / 7)) {
            assert_eq!(has_road(map[y][x], 0), has_road(map[y][x + 1], 2));
            assert_eq!(has_road(map[y][x], 3), has_road(map[y + 1][x], 1));
        }
    }
    let unturned = json!({"ruleset": "tiled", "size": 4, "options": {"tileset": {"png": sheet(0), "tile_size": 12}}});
    assert_eq!(level(&server, &unturned)["job"]["options"]["tileset"]["neighbors"], "edges");
}

#[test]
fn the_drawn_cells_of_a_fixed_map_stay() {
    let server = Server::start(&[]);
    let job = |sample: Value, fixed: Value| json!({"ruleset": "overlapping", "size": 8, "seed": 1, "options": {"sample": sample, "n": 2, "symmetry": 1, "fixed": fixed}});
    let drawing = ["?????", "????~", ".????"];
    let expected = level(&server, &job(json!(MILL), json!(drawing)));
    assert_eq!((names(&expected)[1][4], names(&expected)[2][0]), ("~", "."));
    let colour = |symbol: u8| if symbol == b'?' { [9, 9, 9, 0] } else { [symbol, 0, 0, 255] };
    let pixels =
        |rows: &[&str]| json!({"png": png_of(rows[0].len(), rows.len(), |x, y| colour(rows[y].as_bytes()[x]))});
    let tiles = |rows: &[&str]| json!({"png": screenshot(rows, 0, 0)});
    let forms = [
        (json!(MILL), json!("\n    ~\n.")),
        (json!(MILL), json!("; the pond\n,,,,\n,,,,~\n.,,,,")),
        (json!(MILL), json!([[], [null, null, null, null, "~"], ["."]])),
        (pixels(&MILL), pixels(&drawing)),
        (with(&tiles(&MILL), json!({"tile_size": TILE})), tiles(&drawing)),
    ];
    for (sample, fixed) in forms {
        assert_eq!(
            level(&server, &job(sample, fixed.clone()))["board"]["cells"],
            expected["board"]["cells"],
            "{fixed}"
        );
    }
    let sized = level(&server, &with(&job(json!(MILL), json!(MILL)), json!({"size": null})));
    assert_eq!(sized["job"]["size"], "6x5");
    server.job(&job(json!(MILL), json!(["??", "?x"]))).refuses("options.fixed", "cell [1, 1]");
    server.job(&job(json!(MILL), json!(["????????#"]))).refuses("options.fixed", "raise `size`");
    server.job(&job(json!(MILL), json!(["~."]))).problem(422, "unsatisfiable");
}

#[test]
fn a_maps_own_text_can_be_fixed_on_every_grid() {
    let server = Server::start(&[]);
    for (size, options) in [("6x5", json!({})), ("6x5", json!({"grid": "hex"})), ("5x4x3", json!({}))] {
        let job = json!({"ruleset": "tiled", "size": size, "seed": 1, "options": options});
        let text = server.post("/v1/levels?format=text", &job).text();
        let again = with(&job, json!({"seed": 2, "options": with(&options, json!({"fixed": text}))}));
        assert_eq!(level(&server, &again)["board"], server.job(&job).json()["board"]);
    }
}

#[test]
fn the_command_line_reads_the_files_that_a_job_names() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, bytes: &[u8]| fs::write(folder.path().join(name), bytes).unwrap();
    fs::create_dir(folder.path().join("art")).unwrap();
    let png = screenshot(&MILL, 0, 0);
    write("art/island.png", &STANDARD.decode(&png).unwrap());
    write(
        "art/mill.txt",
        &format!("\u{feff}{}", MILL.join("\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    write("art/pond.csv", b"?,?,?\n?,~,?\n");
    write("art/job.json", br#"{"options": {"sample": {"png": "island.png", "tile_size": 4}}}"#);
    let generate = |flags: &str| {
        let start = ["generate", "--ruleset=overlapping", "--size=10", "--seed=1", "--option=n=2"];
        program().current_dir(folder.path()).args(start).args(flags.split(' ')).output().unwrap()
    };
    let server = Server::start(&[]);
    let cut = json!({"sample": {"png": png, "tile_size": TILE}});
    let runs = [
        ("--option sample=art/island.png", json!({"sample": {"png": png}})),
        ("--option sample=art/island.png --option sample.tile_size=4", cut.clone()),
        ("art/job.json", cut),
        ("--option sample=art/mill.txt --option fixed=art/pond.csv", json!({"sample": MILL, "fixed": ["???", "?~?"]})),
        ("--option sample=art/mill.txt --option sample=caves", json!({"sample": {"samples": [MILL, "caves"]}})),
        ("--option sample=art/mill.txt,caves", json!({"sample": {"samples": [MILL, "caves"]}})),
    ];
    for (flags, options) in runs {
        let job = with(&learning(json!(null)), json!({"options": with(&options, json!({"n": 2}))}));
        assert_eq!(String::from_utf8(generate(flags).stdout).unwrap(), server.job(&job).text(), "{flags}");
    }
    let missing = String::from_utf8(generate("--option sample=art/isle.png").stderr).unwrap();
    assert!(missing.contains("art/isle.png: cannot be read"), "{missing}");
    let path = folder.path().join("art/mill.txt");
    server.job(&learning(json!(path))).refuses("options.sample", "names no files");
}

#[test]
fn an_operators_files_can_be_cut_listed_and_fixed() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, bytes: &[u8]| fs::write(folder.path().join(name), bytes).unwrap();
    let png = screenshot(&MILL, 0, 0);
    write("mill.png", &STANDARD.decode(&png).unwrap());
    write("mill.csv", b"1,1,2\n1,2,2\n");
    write("start.txt", b"?#\n");
    write("broken.tmx", b"<map orientation='orthogonal'");
    let map = r#"<map orientation="orthogonal" width="2" height="1" tilewidth="4" tileheight="4">
        <tileset firstgid="1" name="a" tilewidth="4" tileheight="4"><image source="../art/mill.png"/></tileset>
        <tileset firstgid="99" name="b" tilewidth="4" tileheight="4"><image source="private/b.png"/></tileset>
        <layer width="2" height="1"><data encoding="csv">1,2</data></layer></map>"#;
    write("level.tmx", map.as_bytes());
    fs::create_dir(folder.path().join("private")).unwrap();
    write("private/b.png", &STANDARD.decode(&png).unwrap());
    let server = Server::start(&["--rulesets-dir", folder.path().to_str().unwrap()]);
    let pairs = [
        (json!("level"), json!({"tiled": map, "files": {"../art/mill.png": png}})),
        (json!({"png": "mill", "tile_size": TILE}), json!({"png": png, "tile_size": TILE})),
        (json!(["mill.csv", "caves"]), json!({"samples": [["112", "122"], "caves"]})),
    ];
    for (named, content) in pairs {
        assert_eq!(level(&server, &learning(named)), level(&server, &learning(content)));
    }
    let job = json!({"ruleset": "overlapping", "size": 8, "options": {"sample": "caves", "fixed": "start"}});
    assert_eq!(names(&level(&server, &job))[0][1], "#");
}
