//! Learning from a drawn map, in every form that Tiled saves.

use super::*;
use crate::harness::with;

const GROUND: [u32; 12] = [1, 1, 2, 1, 1, 2, 2, 1, 1, 1, 1, 1];
const TOP: [u32; 12] = [0, 0, 5 | HORIZONTAL, 0, 0, 5, 5 | VERTICAL | DIAGONAL, 0, 0, 0, 0, 0];

fn bytes(tiles: &[u32]) -> Vec<u8> {
    tiles.iter().flat_map(|tile| tile.to_le_bytes()).collect()
}

#[test]
fn a_larger_map_comes_back_with_the_same_neighbours_tile_sets_and_layers() {
    let server = server();
    let sample = json!({"ruleset": "overlapping", "seed": 1, "size": "30x22", "options": {"sample": ISLAND, "n": 2}});
    let drawn = pairs(&stacks(ISLAND), right_and_down);
    for job in [learning(ISLAND, "30x22"), sample] {
        let written = tmx(&server, &job);
        let made = stacks(&written);
        assert_eq!([made[0].len(), made.len(), made[0][0].len()], [30, 22, 2]);
        let found = pairs(&made, right_and_down);
        assert!(found.len() > 20 && found.is_subset(&drawn), "{found:?}");
        assert!(written.contains(r#"<tileset firstgid="1" source="coast.tsx"/>"#), "{written}");
        let as_json = server.post("/v1/levels?format=tiled", &job).json();
        assert_eq!(as_json["tilesets"], json!([{"firstgid": 1, "source": "coast.tsx"}]));
        for (index, name) in ["Ground", "Things"].into_iter().enumerate() {
            let tiles: Vec<_> = made.iter().flatten().map(|stack| stack[index]).collect();
            assert_eq!(
                (&as_json["layers"][index]["name"], &as_json["layers"][index]["data"]),
                (&json!(name), &json!(tiles))
            );
        }
        let level = server.job(&job).json();
        assert_eq!(server.job(&level["job"]).json(), level);
    }
}

#[test]
fn every_encoding_gives_the_same_level() {
    let server = server();
    let both =
        |layer: &dyn Fn(&[u32]) -> String| format!("<layer>{}</layer><layer>{}</layer>", layer(&GROUND), layer(&TOP));
    let in_json = |layer: &dyn Fn(&[u32]) -> Value, infinite: bool| {
        json!({"width": 4, "height": 3, "tilewidth": 16, "tileheight": 16, "infinite": infinite, "tilesets": [],
               "layers": [layer(&GROUND), {"type": "objectgroup"}, {"type": "group", "layers": [layer(&TOP)]}]})
    };
    let plain = map("", [4, 3], &(layer("a", &GROUND) + &layer("b", &TOP)));
    let elements = |tiles: &[u32]| tiles.iter().map(|tile| format!(r#"<tile gid="{tile}"/>"#)).collect::<String>();
    let rows = |tiles: &[u32]| {
        let chunk =
            |(row, y): (&[u32], i32)| format!(r#"<chunk x="-2" y="{y}" width="5" height="1">0,{}</chunk>"#, csv(row));
        format!(r#"<data encoding="csv">{}</data>"#, tiles.chunks(4).zip(-1..).map(chunk).collect::<String>())
    };
    let mut forms = vec![
        json!({"tiled": map("", [4, 3], &both(&|tiles| format!("<data>{}</data>", elements(tiles).replace(r#" gid="0""#, ""))))}),
        json!({"tiled": map(r#"infinite="1""#, [30, 20], &both(&rows))}),
        json!({"tiled": format!("\u{feff}<?xml version=\"1.0\"?>\r\n<!DOCTYPE map SYSTEM \"map.dtd\">\r\n{plain}")}),
        json!({"tiled": in_json(&|tiles| json!({"data": tiles}), false).to_string()}),
        in_json(&|tiles| json!({"data": tiles.iter().map(|tile| tile.cast_signed()).collect::<Vec<_>>()}), false),
        json!(plain),
        json!(format!(
            "```json\n// cave\n{}\n```\n",
            in_json(&|tiles| json!({"type": "TileLayer", "data": csv(tiles).split(',').collect::<Vec<_>>()}), false)
        )),
        json!(plain.lines().collect::<Vec<_>>()),
    ];
    for compression in ["", "zlib", "gzip", "zstd"] {
        let data = |tiles: &[u32]| packed(&bytes(tiles), compression);
        let in_xml =
            |tiles: &[u32]| format!("<data encoding='base64' compression='{compression}'>\n {}\n</data>", data(tiles));
        let chunks = |tiles: &[u32]| json!({"compression": compression, "chunks": [{"x": 16, "y": -32, "width": 4, "height": 3, "data": data(tiles)}]});
        forms.push(json!({"tiled": map("", [4, 3], &both(&in_xml))}));
        forms.push(json!({"tiled": in_json(&|tiles| json!({"compression": compression, "data": data(tiles)}), false)}));
        forms.push(json!({"tiled": in_json(&chunks, true)}));
    }
    let expected = &server.job(&learning(plain, 8)).json()["board"];
    assert_eq!(expected["legend"], json!(["1", "2+5", "2+5vd", "2+5h"]));
    for form in forms {
        assert_eq!(&server.job(&job(form.clone(), 8)).json()["board"], expected, "{form}");
        assert!(tmx(&server, &job(form, 8)).contains(r#"orientation="orthogonal""#));
    }
}

#[test]
fn staggered_maps_keep_the_neighbours_that_they_were_drawn_with() {
    let server = server();
    let tiles =
        |cell: u32| 1 + u32::from(cell == 27) + 2 * u32::from(cell == 28 || cell == 35) + 3 * u32::from(cell == 36);
    let drawn: Vec<_> = (0..64).map(tiles).collect();
    for orientation in ["hexagonal", "staggered"] {
        for (axis, index) in [("y", "odd"), ("y", "even"), ("x", "odd"), ("x", "even")] {
            let attributes = format!(r#"orientation="{orientation}" staggeraxis="{axis}" staggerindex="{index}""#);
            let neighbours = |x: i64, y: i64| {
                let [along, line] = if axis == "y" { [x, y] } else { [y, x] };
                let shift = i64::from((line % 2 == 0) == (index == "even"));
                let beside = if orientation == "hexagonal" { along + 1 } else { -1 };
                let cells = [[along + shift, line + 1], [along + shift - 1, line + 1], [beside, line]];
                cells.map(|[along, line]| if axis == "y" { [along, line] } else { [line, along] })
            };
            let source = map(&attributes, [8, 8], &layer("a", &drawn));
            let written = tmx(&server, &with(&learning(source.as_str(), 14), json!({"weights": {"1": 1}})));
            assert!(written.contains(&attributes), "{written}");
            let found = pairs(&stacks(&written), neighbours);
            assert!(found.len() > 6 && found.is_subset(&pairs(&stacks(&source), neighbours)), "{attributes}");
            // The same drawing as an infinite map, with its first line left out.
            let [x, y] = if axis == "y" { [0, -2] } else { [-2, 0] };
            let erased = |(cell, &tile): (usize, &u32)| {
                if (if axis == "y" { cell / 8 } else { cell % 8 }) == 0 { 0 } else { tile }
            };
            let cropped = csv(&drawn.iter().enumerate().map(erased).collect::<Vec<_>>());
            let chunk =
                format!("<layer><data><chunk x='{x}' y='{y}' width='8' height='8'>{cropped}</chunk></data></layer>");
            let infinite = map(&format!("{attributes} infinite='1'"), [1, 1], &chunk);
            let made = tmx(&server, &with(&learning(infinite, 14), json!({"weights": {"1": 1}})));
            assert!(pairs(&stacks(&made), neighbours).is_subset(&pairs(&stacks(&source), neighbours)), "{attributes}");
        }
    }
}

#[test]
fn groups_properties_and_embedded_tile_sets_survive_both_formats() {
    let server = server();
    let name = "<b a=\"'\">&\n007";
    let properties = json!([
        {"name": "hp", "type": "int", "value": 3}, {"name": "code", "type": "string", "value": "12"},
        {"name": "loot", "type": "class", "propertytype": "Loot", "value": {"gold": 2.5, "rare": true}},
    ]);
    let tile = json!({"id": 0, "type": name, "properties": properties, "animation": [{"tileid": 1, "duration": 90}],
        "objectgroup": {"type": "objectgroup", "name": "", "x": 0, "y": 0, "opacity": 1, "visible": true, "draworder": "index",
            "objects": [{"id": 1, "name": "", "type": "", "x": 1, "y": 2, "width": 0, "height": 0, "rotation": 0, "visible": true,
                "polygon": [{"x": 0, "y": 0}, {"x": 4.5, "y": -2}]}]}});
    let tile_sets = json!([{"firstgid": 1, "name": "1", "tilewidth": 8, "tileheight": 8, "margin": 1, "spacing": 2,
        "image": "a.png", "imagewidth": 30, "imageheight": 10, "transparentcolor": "#ff00ff", "tiles": [tile],
        "tileoffset": {"x": 0, "y": 4}, "wangsets": [{"name": "w", "type": "edge", "tile": -1,
            "colors": [{"name": "c", "color": "#112233", "tile": 0, "probability": 1}],
            "wangtiles": [{"tileid": 0, "wangid": [1, 0, 1, 0, 1, 0, 1, 0]}]}]}]);
    let inner = json!({"type": "tilelayer", "name": name, "opacity": 0.5, "visible": false, "offsetx": 3, "data": [1, 1, 1, 1]});
    let objects = json!({"type": "objectgroup", "name": "spawns", "objects": [{"id": 1, "x": 1, "y": 1}]});
    let source = json!({"orientation": "isometric", "width": 2, "height": 2, "tilewidth": 8, "tileheight": 4, "properties": properties,
        "layers": [{"type": "group", "name": "g", "layers": [inner]}, objects], "tilesets": tile_sets});
    let through_tmx = tmx(&server, &learning(source.clone(), 3));
    assert!(!through_tmx.contains("<b "), "{through_tmx}");
    for source in [source, json!(through_tmx)] {
        let made = server.post("/v1/levels?format=tiled", &learning(source, 3)).json();
        assert_eq!((&made["tilesets"], &made["properties"]), (&tile_sets, &properties));
        assert_eq!((&made["orientation"], &made["layers"][1]["objects"]), (&json!("isometric"), &json!([])));
        let changes = json!({"id": 2, "x": 0, "y": 0, "width": 3, "height": 3, "data": vec![1; 9]});
        assert_eq!(made["layers"][0]["layers"][0], with(&inner, changes));
    }
}

#[test]
fn several_maps_are_matched_by_tile_set_and_layer() {
    let server = server();
    let first = map("", [2, 1], &(layer("Ground", &[1, 2]) + &layer("Things", &[0, 0])));
    let second = map("", [2, 1], &(layer("Things", &[0, 1]) + &layer("Ground", &[12, 13])))
        .replace(r#"<tileset firstgid="1""#, r#"<tileset firstgid="1" source="props.tsx"/><tileset firstgid="11""#);
    let job = job(json!({"samples": [{"tiled": first}, {"tiled": second}]}), "3x1");
    let written = tmx(&server, &job);
    assert_eq!(stacks(&written), [[[1, 0], [2, 0], [3, 100_001]]]);
    assert!(written.contains(r#"<tileset firstgid="100001" source="props.tsx"/>"#), "{written}");
}
