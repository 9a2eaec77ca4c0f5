//! Damaged and oversized files, and paths that the server must not open.

use super::*;

fn packed_layer(compression: &str, data: &str) -> String {
    format!(r#"<layer name="a"><data encoding="base64" compression="{compression}">{data}</data></layer>"#)
}

#[test]
fn each_fault_is_refused_with_its_cause() {
    let server = server();
    let many = |count: u32| map("", [count as usize, 1], &layer("a", &(1..=count).collect::<Vec<_>>()));
    let chunk = |place: i32| format!("<chunk x='{place}' y='{place}' width='1' height='1'>1</chunk>");
    let mut faults = vec![
        (ISLAND[..600].to_owned(), "XML cannot be read"),
        ("maps/island.tmx".to_owned(), "not its path"),
        (map("", [2, 2], &layer("a", &[1, 2, 3])), "the layer `a`: it holds 3 tiles"),
        (map("", [1, 1], "<layer><data encoding='csv'>-1</data></layer>"), "`-1` is no tile id"),
        (map("", [1, 1], &packed_layer("zlib", "AAAA")), "cannot be unpacked"),
        (map("", [1, 1], &packed_layer("lzma", "AAAA")), "`lzma` is unknown"),
        (map("", [1, 1], &layer("a", &[0])), "no tiles on its tile layers"),
        (map("orientation='round'", [1, 1], &layer("a", &[1])), "`round`"),
        (map("", [100_000, 100_000], &packed_layer("zlib", "AAAA")), "at most 1048576 cells"),
        (map("", [1024, 1024], &"<layer/>".repeat(5)), "4194304 on all its layers"),
        (
            map("infinite='1'", [1, 1], &format!("<layer><data>{}{}</data></layer>", chunk(i32::MIN), chunk(i32::MAX))),
            "spans",
        ),
        (map("", [1, 1], &layer("a", &[1]).repeat(65)), "at most 64"),
        (map("", [1, 1], &("<group>".repeat(20_000) + &"</group>".repeat(20_000))), "nests over 32 deep"),
        (format!("<!DOCTYPE map [<!ENTITY a 'b'>]>{}", map("", [1, 1], "&a;")), "declares entities"),
        (map("", [1, 1], &"<tileset firstgid='9' source='a'/>".repeat(256)), "over 256 tile sets"),
        (many(4097), "over 4096 different stacks"),
        ("<tileset tilewidth='8' tileheight='8'/>".to_owned(), "no terrain set"),
    ];
    for compression in ["zlib", "gzip", "zstd"] {
        faults.push((
            map("", [2, 2], &packed_layer(compression, &packed(&[1; 1 << 18], compression))),
            "holds over 4 tiles",
        ));
    }
    for (file, mend) in faults {
        server.job(&learning(file, 4)).refuses("options.tileset", mend);
    }
    let sample = |map: String| server.job(&json!({"ruleset": "overlapping", "options": {"sample": map}}));
    sample(many(1025)).refuses("options.sample", "keep to 1024");
    sample(ISLAND[..600].to_owned()).refuses("options.sample", "XML cannot be read");
    assert_eq!(server.job(&learning(many(4096), "4x1")).json()["stats"]["patterns"], 4096);
}

#[test]
fn xml_that_the_parser_would_take_quadratic_time_over_is_refused_by_every_reader() {
    let server = server();
    let attributes: String = (0..65).map(|number| format!(" a{number}='>\"'")).collect();
    let namespaces: String = (0..33).map(|number| format!("<a xmlns:n{number}='u'/>")).collect();
    for (content, mend) in [(format!("<a{attributes}/>"), "over 64 attributes"), (namespaces, "over 32 namespaces")] {
        server.job(&learning(map("", [1, 1], &content), 4)).refuses("options.tileset", mend);
        for revision in [1, 2] {
            let job = json!({"ruleset": "tiled", "revision": revision, "options": {"tileset": format!("<set>{content}</set>")}});
            server.job(&job).refuses("options.tileset", mend);
        }
        let board = format!("<?xml version='1.0'?><SokobanLevels>{content}</SokobanLevels>");
        server.post("/v1/solve", &json!({"ruleset": "sokoban", "board": board})).refuses("board", mend);
    }
}

#[test]
fn an_image_is_refused_by_its_header() {
    let server = server();
    let mut huge = COAST_PNG.to_vec();
    huge[16..24].copy_from_slice(&[5000_u32.to_be_bytes(); 2].concat());
    for (image, mend) in [(huge.as_slice(), "over 16777216 pixels"), (b"GIF89a", "`coast.png` is not a PNG")] {
        let tileset = json!({"tiled": COAST, "files": {"coast.png": base64(image)}});
        server.job(&job(tileset, 4)).refuses("options.tileset", mend);
    }
}

#[test]
fn the_server_opens_no_path_that_a_map_names() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("coast.tsx"), COAST).unwrap();
    let server = Server::from_command(crate::harness::program().current_dir(folder.path()));
    let absolute = ISLAND.replace("coast.tsx", folder.path().join("coast.tsx").to_str().unwrap());
    for tileset in
        [json!({"tiled": ISLAND}), json!({"tiled": absolute}), json!({"tiled": ISLAND, "folder": folder.path()})]
    {
        let job = json!({"ruleset": "tiled", "options": {"tileset": tileset, "subset": "Shore"}});
        server.job(&job).refuses("options.tileset", "send those in `files`");
    }
}
