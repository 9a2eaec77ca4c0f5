//! MagicaVoxel files, in and out.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use crate::grids::{tile, tiled};
use crate::harness::{Server, with};
use crate::map_pictures::{BLUE, RED, Rgba, columns, lone};

fn number(bytes: &[u8], at: usize) -> usize {
    u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize
}

/// Each voxel of a file, by its place from the lowest corner of the scene.
fn voxels(file: &[u8]) -> BTreeMap<[i64; 3], Rgba> {
    assert_eq!((&file[..4], &file[8..12]), (&b"VOX "[..], &b"MAIN"[..]), "{}", String::from_utf8_lossy(file));
    assert_eq!(number(file, 16), file.len() - 20);
    let mut chunks = BTreeMap::<_, Vec<_>>::new();
    let mut rest = &file[20..];
    while !rest.is_empty() {
        let (content, after) = rest[12..].split_at(number(rest, 4));
        chunks.entry(std::str::from_utf8(&rest[..4]).unwrap()).or_default().push(content);
        rest = after;
    }
    let corner = |model: usize| -> [i64; 3] {
        let Some(transforms) = chunks.get("nTRN") else { return [0; 3] };
        let middle: Vec<i64> = std::str::from_utf8(&transforms[model + 1][38..])
            .unwrap()
            .split(' ')
            .map(|part| part.parse().unwrap())
            .collect();
        std::array::from_fn(|axis| middle[axis] - number(chunks["SIZE"][model], 4 * axis) as i64 / 2)
    };
    let mut voxels = BTreeMap::new();
    for (model, listed) in chunks["XYZI"].iter().enumerate() {
        assert_eq!(listed.len(), 4 + 4 * number(listed, 0));
        let [own, first] = [model, 0].map(corner);
        for voxel in listed[4..].as_chunks::<4>().0 {
            assert!((0..3).all(|axis| usize::from(voxel[axis]) < number(chunks["SIZE"][model], 4 * axis)));
            let colour = chunks["RGBA"][0].as_chunks().0[usize::from(voxel[3]) - 1];
            voxels.insert(std::array::from_fn(|axis| own[axis] - first[axis] + i64::from(voxel[axis])), colour);
        }
    }
    voxels
}

/// A file with no palette, so that colour 1 is white.
fn model(size: [u32; 3], voxels: &[[u8; 4]]) -> Vec<u8> {
    let numbers = |numbers: &[u32]| numbers.iter().flat_map(|number| number.to_le_bytes()).collect::<Vec<_>>();
    let count = voxels.len() as u32;
    let size = [&b"SIZE"[..], &numbers(&[12, 0]), &numbers(&size)].concat();
    let listed = [&b"XYZI"[..], &numbers(&[4 + 4 * count, 0, count]), voxels.as_flattened()].concat();
    [&b"VOX "[..], &numbers(&[150]), b"MAIN", &numbers(&[0, 40 + 4 * count]), &size, &listed].concat()
}

#[test]
fn a_vox_file_has_a_voxel_for_each_cube_or_each_tiles_model_turned() {
    let server = Server::start(&[]);
    let written = |job: &Value| voxels(&server.post("/v1/levels?format=vox", job).body);
    assert_eq!(written(&columns()), [([0, 1, 0], RED), ([0, 0, 0], BLUE), ([0, 0, 1], BLUE)].into());
    let options = |file: Vec<u8>| json!({"tileset": {"tiles": [tile("a", "abcdee")]}, "pictures": {"a.vox": STANDARD.encode(file)}});
    let pointing_right = options(model([3; 3], &[[2, 1, 0, 1], [1, 1, 2, 216]]));
    for (turns, tip) in [[2, 1, 0], [1, 2, 0], [0, 1, 0], [1, 0, 0]].into_iter().enumerate() {
        let job = lone("1x1x1", pointing_right.clone(), &format!("a {turns}"));
        assert_eq!(written(&job), [(tip, [255; 4]), ([1, 1, 2], [0xee, 0, 0, 255])].into());
    }
    let wide = with(&options(model([31; 3], &[[30, 0, 5, 1]])), json!({"tileset": {"tiles": [tile("a", "aaaaaa")]}}));
    let places = (0..11).flat_map(|x| (0..9).flat_map(move |y| (0..9).map(move |z| [31 * x + 30, 31 * y, 31 * z + 5])));
    assert!(written(&tiled("11x9x9", wide)).into_keys().eq(places), "a scene of eight models");
}

#[test]
fn a_vox_palette_comes_near_any_number_of_colours() {
    let colour = |n: usize| [n % 10 * 25, n / 10 % 10 * 25, n / 100 * 25].map(|channel| channel as u8);
    let cube = |n: usize| {
        let [red, green, blue] = colour(n);
        json!({"name": n, "sockets": [0, n + 1, 0, n, 0, 0], "colour": format!("#{red:02x}{green:02x}{blue:02x}")})
    };
    let job = tiled("256x1x1", json!({"tileset": {"tiles": (0..256).map(cube).collect::<Vec<_>>()}}));
    let written = voxels(&Server::start(&[]).post("/v1/levels?format=vox", &job).body);
    assert_eq!(written.len(), 256);
    for (n, found) in written.into_values().enumerate() {
        assert!(colour(n).iter().zip(found).all(|(wanted, found)| wanted.abs_diff(found) <= 16), "{n}: {found:?}");
    }
}

#[test]
fn models_and_maps_that_do_not_fit_are_refused_with_the_mend() {
    let server = Server::start(&[]);
    let whole = model([2; 3], &[[0, 0, 0, 1]]);
    let mut two_models = [&whole[..], &whole[20..]].concat();
    two_models[16] *= 2;
    for (size, file, mend) in [
        ("2x2x2", whole[..whole.len() - 1].to_vec(), "cut short"),
        ("2x2x2", model([2; 3], &[[0, 2, 0, 1]]), "damaged"),
        ("2x2x2", model([2, 2, 3], &[]), "is 2x2x3; make it a cube"),
        ("2x2x2", model([33; 3], &[]), "1 to 32"),
        ("2x2x2", two_models, "holds 2 models"),
        ("2", whole, "give squares a PNG"),
    ] {
        let job = tiled(size, json!({"pictures": {"grass": STANDARD.encode(file)}}));
        server.job(&job).refuses("options.pictures.grass", mend);
    }
    server.post("/v1/levels?format=vox", &tiled("2", json!({"grid": "hex"}))).refuses("format", "hexes");
    server.post("/v1/levels?format=vox", &tiled("167x1x1", json!({}))).refuses("format", "2004x12x12");
}
