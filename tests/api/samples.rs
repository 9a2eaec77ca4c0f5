//! Samples as people save them: text, pictures, several at once, and tile sets in XML.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use crate::harness::{Server, with};

pub const MILL: [&str; 5] = ["......", ".###..", ".#~#..", ".###..", "......"];

pub fn png_file(width: usize, colour: png::ColorType, depth: png::BitDepth, data: &[u8]) -> Vec<u8> {
    let row_bytes = width * colour.samples() * depth as usize / 8;
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, (data.len() / row_bytes) as u32);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    bytes
}

pub fn png_of(width: usize, height: usize, pixel: impl Fn(usize, usize) -> [u8; 4]) -> String {
    let data: Vec<_> = (0..width * height).flat_map(|at| pixel(at % width, at / width)).collect();
    STANDARD.encode(png_file(width, png::ColorType::Rgba, png::BitDepth::Eight, &data))
}

pub fn learning(sample: Value) -> Value {
    json!({"ruleset": "overlapping", "size": 10, "seed": 1, "options": {"sample": sample, "n": 2}})
}

/// A level of revision 2, whose own job must give it again.
pub fn level(server: &Server, job: &Value) -> Value {
    let reply = server.job(job);
    assert_eq!(reply.status, 200, "{job}: {}", reply.text());
    let level = reply.json();
    assert_eq!(level["job"]["revision"], 2, "{job}");
    assert_eq!(server.job(&level["job"]).json(), level, "{job}");
    level
}

fn mill_with(joint: &str, name: impl Fn(char) -> String) -> Vec<String> {
    MILL.iter().map(|row| row.chars().map(&name).collect::<Vec<_>>().join(joint)).collect()
}

fn mill_picture(colour: impl Fn(u8, usize) -> [u8; 4]) -> Value {
    json!({"png": png_of(6, 5, |x, y| colour(MILL[y].as_bytes()[x], y * 6 + x))})
}

#[test]
fn notes_and_separators_are_not_learnt() {
    let server = Server::start(&[]);
    let expected = level(&server, &learning(json!(MILL)));
    let rows = MILL.join("\n");
    let table = |joint: &str| mill_with(joint, String::from).join("\n");
    let each = |change: &dyn Fn(&str) -> String| MILL.map(change).join("\n");
    let saved = [
        format!("; old mill\n{rows}"),
        format!("; mill\n{rows}\n; end"),
        format!("// v2\n{rows}"),
        format!("# The old mill\n\n{rows}\n"),
        format!("Old mill\n--------\n{rows}\n\nDrawn by Ann"),
        format!("```text\n{rows}\n```"),
        format!("6 5\n{rows}"),
        format!("\u{feff}{}\r\n\r\n", MILL.join("  \r\n")),
        rows.replacen(".#~#..", ".#~#..  ; the pond", 1),
        MILL.join("\n\n"),
        MILL.join("\r"),
        format!("\n{}\n    ", each(&|row| format!("    {row}"))),
        each(&|row| format!("\t{row}")),
        each(&|row| format!("  \"{row}\",")),
        json!(MILL).to_string(),
        table(","),
        table(", "),
        table(";"),
        table("\t"),
        table(" "),
        table("|"),
        format!("| {} |", table(" | ").replace('\n', " |\n| ")).replacen('\n', "\n|---|---|---|---|---|---|\n", 1),
        format!("[[{}]]", table(" ").replace('\n', "]\n [")),
        table(",").replace('\n', ",\n"),
        format!("sep=;\n{}", table(";")),
        format!("Old mill,,,,,\n,,,,,\n{}\n,,,,,", table(",")),
        format!("; old mill\n{}", table(";")),
        mill_with(",", |symbol| format!("\"{symbol}\"")).join("\n"),
    ];
    for text in saved {
        assert_eq!(level(&server, &learning(json!(text))), expected, "{text}");
    }
    let cells: Vec<Vec<_>> = MILL.iter().map(|row| row.chars().collect()).collect();
    assert_eq!(level(&server, &learning(json!(cells))), expected);
}

#[test]
fn numbers_names_and_emoji_are_whole_cells() {
    let server = Server::start(&[]);
    let cells = level(&server, &learning(json!(MILL)))["board"]["cells"].clone();
    let legends = [
        (",", ["-1", "12", "130"]),
        (" ", ["7", "12", "130"]),
        (";", ["short grass", "wall", "pond"]),
        ("", ["🌲", "⛰\u{fe0f}", "👨\u{200d}🌾"]),
        ("", ["🇫🇮", "👍🏽", "1\u{fe0f}\u{20e3}"]),
    ];
    for (joint, legend) in legends {
        let rows = mill_with(joint, |symbol| legend[".#~".find(symbol).unwrap()].to_owned());
        for text in
            [rows.join("\n"), format!("Old mill\n{}", rows.join("\n")).replacen('\u{fe0f}', "\u{fe0f}\u{200b}", 1)]
        {
            let board = &level(&server, &learning(json!(text)))["board"];
            assert_eq!((&board["legend"], &board["cells"]), (&json!(legend), &cells), "{text}");
        }
    }
    let legend = |text: &str| level(&server, &learning(json!(text)))["board"]["legend"].clone();
    assert_eq!(legend("🌲⛰\u{fe0f}\n⛰🌲"), json!(["🌲", "⛰\u{fe0f}"]));
    assert_eq!(legend("A,B,C\n5,6,5\n6,5,6"), json!(["5", "6"]));
    assert_eq!(legend(",0,1,2\n0,5.0,6.0,5.0\n1,6.0,5.0,6.0"), json!(["5", "6"]));
    assert_eq!(legend("#,#,#,#\n#,,,#\n#,#,#,#"), json!(["#", " "]));
    assert_eq!(legend("deep sea ,sand,sand\nsand,Sand,sand\nsand,sand,ＳＡＮＤ\n,,\n,,"), json!(["deep sea", "sand"]));
    assert_eq!(legend("sea,sea,sea\nsea,buoy 🚩!,sea\nsea,1E+00,1"), json!(["sea", "buoy 🚩!", "1"]));
    server.job(&learning(json!("1, 2, 3\n1, 2\n3, 2, 1"))).refuses("options.sample[1]", "every row 3");
    server.job(&learning(json!("ab\nba\n\nab\nba"))).refuses("options.sample[3]", "samples");
}

#[test]
fn commas_spaces_and_letters_that_are_drawn_stay_symbols() {
    let server = Server::start(&[]);
    let drawings: [&[&str]; 15] = [
        &["+-+-+-+", "|.|.|.|", "| |.| |", "|.|.|.|", "+-+-+-+"],
        &["bbccca  a", "abbb,, c ", "b,,,,,  a"],
        &["###", ",,,", "#,.", "   "],
        &[";  ", "...", "  ;"],
        &["<////=", ".//..=", "..<=/>"],
        &["#,,#", "#,,#", "#,,#"],
        &[",,#,,", ",###,", ",,#,,"],
        &["..,..", "##,##", "..,.."],
        &[";;..", ";..;", "..;;"],
        &["# # #", "     ", "# # #"],
        &["#########", "#  TTT  #", "#       #", "#########"],
        &["    ", " ## ", " #. ", "    "],
        &["wwwgg", "wsggf", "sggff", "ggffm"],
        &["//..", "....", "..//"],
        &["abcd", "....", "....", "efgh"],
    ];
    for rows in drawings {
        let job = learning(json!(rows));
        let released = server.job(&with(&job, json!({"revision": 1}))).json();
        assert_eq!(level(&server, &job)["job"]["options"]["sample"], released["job"]["options"]["sample"]);
    }
    let literal = level(&server, &learning(json!({"rows": ["1,2,1", "2,1,2"]})));
    assert_eq!(literal["board"]["legend"], json!(["1", ",", "2"]));
}

#[test]
fn colours_that_look_the_same_are_one_and_numbers_stay_apart() {
    let server = Server::start(&[]);
    let board = |sample: Value| level(&server, &learning(sample))["board"].clone();
    let clean = |symbol| match symbol {
        b'.' => [0; 4],
        b'#' => [120, 60, 20, 255],
        _ => [20, 60, 200, 255],
    };
    let expected = board(mill_picture(|symbol, _| clean(symbol)));
    let erased = |symbol, at| if symbol == b'.' { [at as u8 * 8, 9, 9, 0] } else { clean(symbol) };
    assert_eq!(board(mill_picture(erased)), expected);
    let stray = |step: u8| move |symbol, at| if at == 7 { [120 + step, 60, 20, 255] } else { clean(symbol) };
    let noisy = mill_picture(|symbol, at| match at {
        7..=9 => [114 + at as u8, 60, 20, 255],
        _ => clean(symbol),
    });
    assert_eq!(board(noisy.clone()), expected);
    assert_eq!(board(with(&noisy, json!({"tolerance": 0})))["legend"].as_array().unwrap().len(), 6);
    assert_eq!(board(with(&mill_picture(stray(20)), json!({"tolerance": 20}))), expected);
    for kept in [mill_picture(stray(20)), mill_picture(stray(2))] {
        assert_eq!(board(kept)["legend"].as_array().unwrap().len(), 4);
    }
    let numbers: Vec<_> = MILL.concat().chars().map(|symbol| ".#~".find(symbol).unwrap() as u8).collect();
    let grey =
        |depth, data: &[u8]| json!({"png": STANDARD.encode(png_file(6, png::ColorType::Grayscale, depth, data))});
    assert_eq!(board(grey(png::BitDepth::Eight, &numbers))["cells"], expected["cells"]);
    let deep = board(grey(png::BitDepth::Sixteen, &numbers.iter().flat_map(|&low| [1, low]).collect::<Vec<_>>()));
    assert_eq!((&deep["legend"], &deep["cells"]), (&json!(["256", "257", "258"]), &expected["cells"]));
    let red: Vec<_> = numbers.iter().flat_map(|&low| [0, low, 0, 0, 0, 0]).collect();
    let red = STANDARD.encode(png_file(6, png::ColorType::Rgb, png::BitDepth::Sixteen, &red));
    server.job(&learning(json!({"png": red}))).refuses("options.sample", "16 bits");
    server.job(&learning(json!({"png": STANDARD.encode(b"GIF89a....")}))).refuses("options.sample", "GIF");
}

#[test]
fn a_styles_near_black_is_wall_and_its_near_white_is_floor() {
    let server = Server::start(&[]);
    let rows = |wall: [u8; 4], floor: [u8; 4]| {
        let style = mill_picture(|symbol, _| if symbol == b'#' { wall } else { floor });
        level(&server, &json!({"ruleset": "dungeon", "size": "30x12", "seed": 1, "options": {"styles": [style]}}))["board"]["rows"].clone()
    };
    assert_eq!(rows([20, 20, 28, 255], [230, 228, 220, 255]), rows([0, 0, 0, 255], [255; 4]));
}

#[test]
fn a_sample_has_up_to_1024_symbols() {
    let server = Server::start(&[]);
    let job = |height| {
        let png = png_of(32, height, |x, y| [x as u8, y as u8, 0, 255]);
        json!({"ruleset": "overlapping", "size": 4, "options": {"sample": {"png": png}, "n": 2, "symmetry": 1}})
    };
    assert_eq!(level(&server, &job(32))["board"]["legend"].as_array().unwrap().len(), 1024);
    server.job(&job(33)).refuses("options.sample", "over 1024 colours");
}

#[test]
fn several_samples_share_a_legend_and_no_window_spans_two() {
    let server = Server::start(&[]);
    let job = |sample: Value| json!({"ruleset": "overlapping", "size": 6, "seed": 1, "options": {"sample": sample, "n": 2, "symmetry": 1, "periodic_input": false}});
    let expected = level(&server, &job(json!({"samples": [["..#", "..#"], ["#~~", "#~~"]]})));
    assert_eq!((&expected["board"]["legend"], &expected["stats"]["patterns"]), (&json!([".", "#", "~"]), &json!(4)));
    for listed in [json!([["..#", "..#"], ["#~~", "#~~"]]), json!(["..#\n..#", "#,~,~\n#,~,~"])] {
        assert_eq!(level(&server, &job(listed)), expected);
    }
    let named = level(&server, &job(json!(["ruins", "caves"])));
    assert_eq!(named["job"]["options"]["sample"], json!({"samples": ["ruins", "caves"]}));
    server.job(&job(json!({"samples": ["ruins", "cave"]}))).refuses("options.sample.samples[1]", "caves");
    server.job(&job(json!({"samples": vec!["ruins"; 33]}))).refuses("options.sample", "1 to 32");
}

#[test]
fn several_tiled_maps_are_joined_by_their_tile_sets() {
    let map = |first: u32, tiles: [u32; 2]| {
        let data = [tiles, tiles].concat().iter().map(|tile| (first + tile).to_string()).collect::<Vec<_>>().join(",");
        format!(
            r#"<map orientation="orthogonal" width="2" height="2" tilewidth="8" tileheight="8"><tileset firstgid="{first}" source="a.tsx"/>
            <layer name="ground" width="2" height="2"><data encoding="csv">{data}</data></layer></map>"#
        )
    };
    let maps = json!([{"tiled": map(1, [0, 1])}, {"tiled": map(11, [1, 2])}]);
    let job = json!({"ruleset": "tiled", "size": "3x2", "options": {"tileset": maps}});
    let server = Server::start(&[]);
    assert_eq!(server.post("/v1/levels?format=text", &job).text(), "123\n123\n");
    assert!(server.post("/v1/levels?format=tmx", &job).text().contains("1,2,3"));
}

#[test]
fn other_ports_xml_gives_the_map_of_gumins() {
    let server = Server::start(&[]);
    let xml = r#"<set><tiles><tile name="lawn" symmetry="X" weight="1.5"/><tile name="slope" symmetry="\" weight="0.25"/><tile name="gate" symmetry="F"/></tiles>
        <neighbors><neighbor left="lawn" right="lawn"/><neighbor left="lawn" right="slope"/><neighbor left="slope" right="slope 1"/>
        <neighbor left="gate 5" right="lawn"/><neighbor left="gate" right="lawn"/><neighbor left="gate 2" right="gate 1"/><neighbor left="slope" right="gate 1"/></neighbors></set>"#;
    let job = |xml: &str| json!({"ruleset": "tiled", "size": 8, "seed": 1, "options": {"tileset": xml}});
    let expected = level(&server, &job(xml))["board"].clone();
    let ports = [
        xml.replace("symmetry", "Symmetry").replace("weight", "WEIGHT").replace("tile", "Tile"),
        xml.replace('.', ","),
        xml.replace('\\', "D"),
        xml.replace("\"F\"", "\"P\"").replace("gate 5", "gate 7"),
        xml.replace("neighbor", "neighbour"),
        xml.replace(
            "</neighbors>",
            &format!("{}</neighbors>", r#"<neighbor left="lawn" right="lawn"></neighbor>"#.repeat(300)),
        ),
    ];
    for port in ports {
        assert_eq!(level(&server, &job(&port))["board"], expected, "{port}");
    }
    server.job(&job(&xml.replace("weight", "wieght"))).refuses("options.tileset", "did you mean `weight`");
    server.job(&job(&xml.replace("1.5", "1,500"))).refuses("options.tileset", "thousands");
    server.job(&job(&"<a>".repeat(100_000))).refuses("options.tileset", "32 deep");
}

#[test]
fn damaged_xml_is_not_learnt_as_a_drawing() {
    let server = Server::start(&[]);
    for sample in ["<map version=\"1.0\" width=\"3\"><lay", "<map>\n<layer/>\n</map>"] {
        let reply = server.job(&json!({"ruleset": "overlapping", "options": {"sample": sample}}));
        reply.refuses("options.sample", "no whole Tiled map");
    }
}
