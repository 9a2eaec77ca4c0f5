//! PNG and SVG of a learnt map, with the user's images.

use super::*;

#[test]
fn a_picture_shows_each_layer_from_the_sheet_with_its_flips() {
    let server = server();
    let sheet = pixels(COAST_PNG);
    let files = json!({"coast.tsx": COAST, "Coast.PNG": base64(COAST_PNG)});
    for flips in (0..8).map(|bits| bits * DIAGONAL) {
        let hidden = layer("hidden", &[2]).replace("<layer", "<layer visible='0'");
        let source = map("", [1, 1], &(layer("sea", &[1]) + &layer("boat", &[31 | flips]) + &hidden));
        let job = job(json!({"tiled": source, "files": files}), 1);
        let drawn = pixels(&server.post("/v1/levels?format=png", &job).body);
        let scale = drawn.len() / 16;
        for (x, y) in (0..256).map(|pixel| (pixel % 16, pixel / 16)) {
            let across = if flips & HORIZONTAL == 0 { x } else { 15 - x };
            let down = if flips & VERTICAL == 0 { y } else { 15 - y };
            let boat =
                if flips & DIAGONAL == 0 { sheet[48 + down][96 + across] } else { sheet[48 + across][96 + down] };
            assert_eq!(
                drawn[y * scale][x * scale],
                if boat[3] == 0 { sheet[y][x] } else { boat },
                "{flips:x} at {x}, {y}"
            );
        }
        assert!(server.post("/v1/levels?format=svg", &job).text().contains("data:image/png;base64,"));
    }
}

#[test]
fn a_picture_has_the_shape_of_its_orientation() {
    let server = server();
    for (attributes, expected) in [
        ("orientation='isometric'", [64, 64]),
        ("orientation='staggered' staggeraxis='y'", [88, 32]),
        ("orientation='hexagonal' staggeraxis='x' hexsidelength='8'", [64, 56]),
    ] {
        let files = json!({"coast.tsx": COAST, "coast.png": base64(COAST_PNG)});
        let tileset = json!({"tiled": map(attributes, [3, 3], &layer("a", &[1; 9])), "files": files});
        let drawn = pixels(&server.post("/v1/levels?format=png", &job(tileset, "5x3")).body);
        let scale = drawn.len() / expected[1];
        assert_eq!([drawn[0].len(), drawn.len()], expected.map(|side| side * scale), "{attributes}");
    }
}
