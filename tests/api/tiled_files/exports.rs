//! Maps that did not come from Tiled, written for it.

use super::*;

#[test]
fn every_kind_of_map_has_a_picture_for_each_tile_in_both_formats() {
    let server = server();
    for job in [
        json!({"ruleset": "tiled", "size": 6, "revision": 1}),
        json!({"ruleset": "tiled", "size": 6, "options": {"grid": "hex"}}),
        json!({"ruleset": "tiled", "size": "4x4x3"}),
        json!({"ruleset": "overlapping", "size": 8}),
        json!({"ruleset": "overlapping", "size": 8, "revision": 1}),
        json!({"ruleset": "graph"}),
        json!({"ruleset": "dungeon", "size": 24}),
        json!({"ruleset": "arena", "size": 12, "options": {"epochs": 40}}),
    ] {
        let job = crate::harness::with(&job, json!({"seed": 1}));
        let written = tmx(&server, &job);
        let document = roxmltree::Document::parse(&written).unwrap();
        let embedded = document.descendants().filter(|node| node.attribute("encoding") == Some("base64"));
        let tiles: Vec<_> = embedded.map(|data| pixels(&STANDARD.decode(data.text().unwrap()).unwrap())).collect();
        let used: BTreeSet<_> = stacks(&written).concat().concat().into_iter().filter(|&tile| tile > 0).collect();
        let looks: BTreeSet<_> = used.iter().map(|&tile| &tiles[tile as usize - 1]).collect();
        assert!(looks.len() > 1, "{job}");
        let as_json = server.post("/v1/levels?format=tiled", &job).json();
        let set = &as_json["tilesets"][0];
        let sheet = pixels(&STANDARD.decode(set["imagedata"].as_str().unwrap()).unwrap());
        let [columns, width, height, count] =
            ["columns", "tilewidth", "tileheight", "tilecount"].map(|name| set[name].as_u64().unwrap() as usize);
        assert_eq!([count, columns * width], [tiles.len(), sheet[0].len()], "{job}");
        for (id, tile) in tiles.iter().enumerate() {
            let rows = sheet[id / columns * height..][..height].iter();
            assert!(rows.map(|row| &row[id % columns * width..][..width]).eq(tile), "tile {id} of {job}");
        }
        let bottom: Vec<_> = stacks(&written).concat().iter().map(|stack| stack[0]).collect();
        assert_eq!(as_json["layers"][0]["data"], json!(bottom), "{job}");
    }
}

#[test]
fn the_json_keeps_the_fields_of_the_first_release_and_names_stay_text() {
    let server = server();
    let name = "\"/><b>&]]>";
    let job = job(json!({"tiles": [{"name": name, "sockets": ["a", "a", "a", "a"]}]}), "2x1");
    let mut made = server.post("/v1/levels?format=tiled", &job).json();
    let colour = made["tilesets"][0]["tiles"][0]["properties"][0]["value"].clone();
    for added in ["image", "imagewidth", "imageheight", "imagedata"] {
        made["tilesets"][0].as_object_mut().unwrap().remove(added).unwrap();
    }
    let expected = json!({
        "type": "map", "version": "1.10", "tiledversion": "1.10.2", "orientation": "orthogonal", "renderorder": "right-down",
        "infinite": false, "width": 2, "height": 1, "tilewidth": 16, "tileheight": 16, "nextlayerid": 2, "nextobjectid": 1,
        "layers": [{"id": 1, "name": "tiles", "type": "tilelayer", "x": 0, "y": 0, "width": 2, "height": 1, "opacity": 1,
                    "visible": true, "data": [1, 1]}],
        "tilesets": [{"firstgid": 1, "name": "tiled", "tilewidth": 16, "tileheight": 16, "tilecount": 1, "columns": 1, "margin": 0, "spacing": 0,
                      "tiles": [{"id": 0, "type": format!("{name} 0"), "properties": [{"name": "colour", "type": "string", "value": colour}]}]}],
    });
    assert_eq!(made, expected);
    let written = tmx(&server, &job);
    let document = roxmltree::Document::parse(&written).unwrap();
    let tile = document.descendants().find(|node| node.has_tag_name("tile")).unwrap();
    assert_eq!(tile.attribute("type").unwrap(), format!("{name} 0"));
}
