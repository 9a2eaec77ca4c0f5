//! Learning from a tile set's terrain sets.

use super::*;
use crate::harness::with;

/// The terrain at the top left, top right, bottom left and bottom right of a tile of `coast.tsx`, once it is flipped.
fn corners(tile: u32) -> [char; 4] {
    let line = COAST.split(&format!(r#"tileid="{}" wangid=""#, (tile & 0xffff) - 1)).nth(1).unwrap();
    let mut corners = [14, 2, 10, 6].map(|place| line.chars().nth(place).unwrap());
    for (flip, order) in [(DIAGONAL, [0, 2, 1, 3]), (HORIZONTAL, [1, 0, 3, 2]), (VERTICAL, [2, 3, 0, 1])] {
        if tile & flip != 0 {
            corners = order.map(|corner| corners[corner]);
        }
    }
    corners
}

/// The tiles of a map, once it is checked that neighbours agree on the corners that they share.
fn matching_tiles(tmx: &str) -> BTreeSet<u32> {
    let stacks = stacks(tmx);
    for (direction, first, second) in pairs(&stacks, right_and_down) {
        let shared = [[[1, 0], [3, 2]], [[2, 0], [3, 1]]][direction];
        assert!(
            shared.iter().all(|&[own, other]| corners(first[0])[own] == corners(second[0])[other]),
            "{first:?} {second:?}"
        );
    }
    stacks.concat().iter().map(|stack| stack[0]).collect()
}

#[test]
fn corners_meet_whether_the_tile_set_is_alone_or_in_a_map() {
    let server = server();
    let alone = tmx(&server, &learning(COAST, 24));
    assert!(matching_tiles(&alone).len() > 12 && alone.contains(r#"<image source="coast.png""#));
    let options = json!({"tileset": {"tiled": ISLAND, "files": {"coast.tsx": COAST}}, "subset": "shore"});
    let in_map = tmx(&server, &with(&learning(COAST, 24), json!({"options": options})));
    let ground = |tmx: &str| stacks(tmx).concat().iter().map(|stack| stack[0]).collect::<Vec<_>>();
    assert_eq!(ground(&in_map), ground(&alone));
    let mut in_json = server.post("/v1/levels?format=tiled", &learning(COAST, 2)).json();
    assert_eq!(ground(&tmx(&server, &learning(in_json["tilesets"][0].take(), 24))), ground(&alone));
    let dry = tmx(&server, &with(&learning(COAST, 24), json!({"weights": {"Water": 0}})));
    assert!(matching_tiles(&alone).contains(&1) && !matching_tiles(&dry).contains(&1));
    let misnamed = with(&learning(COAST, 4), json!({"options": {"tileset": COAST, "subset": "Shora"}}));
    server.job(&misnamed).refuses("options.subset", "did you mean `Shore`");
}

#[test]
fn tiles_are_flipped_only_as_the_tile_set_allows() {
    let server = server();
    let all_turns = [0, HORIZONTAL | DIAGONAL, HORIZONTAL | VERTICAL, VERTICAL | DIAGONAL];
    for (allowed, flips) in
        [("hflip='1'", &[0, HORIZONTAL][..]), ("rotate='1'", &all_turns), ("rotate='1' preferuntransformed='1'", &[0])]
    {
        let tile_set = COAST.replace("<wangsets>", &format!("<transformations {allowed}/><wangsets>"));
        let found: BTreeSet<_> =
            matching_tiles(&tmx(&server, &learning(tile_set, 16))).iter().map(|tile| tile & !0xffff).collect();
        assert_eq!(found, flips.iter().copied().collect(), "{allowed}");
    }
}

#[test]
fn the_terrains_of_old_versions_mean_the_same() {
    let server = server();
    let each = |line: &dyn Fn(u32, [u32; 4]) -> String| {
        (0..27).map(|id| line(id, corners(id + 1).map(|corner| corner.to_digit(10).unwrap()))).collect::<String>()
    };
    let by_corner =
        each(&|id, corners| format!("<tile id='{id}' terrain='{}'/>", csv(&corners.map(|terrain| terrain - 1))));
    let in_hex = each(&|id, [nw, ne, sw, se]| format!("<wangtile tileid='{id}' wangid='0x{nw}0{sw}0{se}0{ne}0'/>"));
    for content in [
        format!("<terraintypes>{}</terraintypes>{by_corner}", "<terrain name='t'/>".repeat(3)),
        format!("<wangsets><wangset>{}{in_hex}</wangset></wangsets>", "<wangcornercolor/>".repeat(3)),
    ] {
        let tile_set = format!("<tileset tilewidth='16' tileheight='16'>{content}</tileset>");
        assert!(matching_tiles(&tmx(&server, &learning(tile_set, 24))).len() > 12);
    }
}

#[test]
fn an_edge_terrain_is_a_socket_for_paths() {
    let server = server();
    let tile = |id: u32| {
        format!(
            "<wangtile tileid='{id}' wangid='{}'/>",
            csv(&[0, 1, 2, 3].map(|side| [1 + (id >> side & 1), 0]).concat())
        )
    };
    let tile_set = format!(
        "<tileset tilewidth='8' tileheight='8'><wangsets><wangset><wangcolor name='Grass'/><wangcolor name='Road'/>{}</wangset></wangsets></tileset>",
        (0..16).map(tile).collect::<String>()
    );
    let options = json!({"tileset": tile_set, "paths": {"sockets": ["Road"], "loops": false}});
    let made = stacks(&tmx(&server, &with(&learning("", 8), json!({"options": options}))));
    let has_road = |x: usize, y: usize, side: u32| (made[y][x][0] - 1) >> side & 1 == 1;
    let mut links = 0;
    for (line, place) in (0..8).flat_map(|line| (0..7).map(move |place| (line, place))) {
        assert_eq!(has_road(place, line, 1), has_road(place + 1, line, 3));
        assert_eq!(has_road(line, place, 2), has_road(line, place + 1, 0));
        links += usize::from(has_road(place, line, 1)) + usize::from(has_road(line, place, 2));
    }
    assert_eq!(
        links + 1,
        made.concat().iter().filter(|stack| stack[0] > 1).count(),
        "a tree has one link fewer than cells"
    );
}
