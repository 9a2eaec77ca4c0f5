//! A Tiled map as the part-drawn map.

use super::*;
use crate::harness::with;

fn keeping(drawn: &str) -> Value {
    with(&learning(ISLAND, 12), json!({"options": {"tileset": ISLAND, "fixed": {"tiled": drawn}}}))
}

#[test]
fn drawn_cells_stay_though_their_map_numbers_its_tiles_otherwise() {
    let server = server();
    let mut things = [0; 36];
    things[5 * 6 + 4] = 130;
    let drawn = map("", [6, 6], &layer("Things", &things))
        .replace(r#"firstgid="1" source=""#, r#"firstgid="101" source="../art/"#);
    assert_eq!(stacks(&tmx(&server, &keeping(&drawn)))[5][4], [3, 30], "a house, and the grass that it was learnt on");
    let whole = with(&keeping(ISLAND), json!({"size": null}));
    assert_eq!(stacks(&tmx(&server, &whole)), stacks(ISLAND));
}

#[test]
fn a_drawing_that_cannot_be_kept_is_refused() {
    let server = server();
    let chunk = "<layer><data><chunk x='-1' y='0' width='1' height='1'>1</chunk></data></layer>";
    for (drawn, mend) in [
        (map("", [2, 1], &layer("Ground", &[0, 32])), "`32` at [1, 0] is not one that the rules know"),
        (map("", [1, 1], &layer("Ground", &[1])).replace("coast", "cave"), "is not one that the rules know"),
        (map("infinite='1'", [1, 1], chunk), "at [-1, 0] lies outside"),
        (map("orientation='hexagonal'", [1, 1], &layer("Ground", &[1])), "same orientation"),
        (COAST.to_owned(), "this is a tile set"),
    ] {
        server.job(&keeping(&drawn)).refuses("options.fixed", mend);
    }
}

#[test]
fn an_export_can_be_sent_back_as_the_drawing_on_every_grid() {
    let server = server();
    for (size, tileset) in [("6x5", "roads"), ("6x5", "isles"), ("6x5x3", "town")] {
        let first = job(json!(tileset), size);
        let board = &server.job(&first).json()["board"];
        for drawn in [json!(tmx(&server, &first)), server.post("/v1/levels?format=tiled", &first).json()] {
            let again =
                json!({"ruleset": "tiled", "seed": 2, "options": {"tileset": tileset, "fixed": {"tiled": drawn}}});
            assert_eq!(&server.job(&again).json()["board"], board, "{tileset}");
        }
    }
}
