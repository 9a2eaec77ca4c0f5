//! Runs each target on the files that are kept for it.

use std::fs;
use std::path::Path;

fn replay(name: &str, target: fn(&[u8])) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fuzz/inputs").join(name);
    let paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        println!("{}", path.display());
        target(&fs::read(path).unwrap());
    }
}

macro_rules! replay_each {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            replay(stringify!($name), super::$name);
        }
    )*};
}

replay_each!(boards, headers, pictures, puzzlink, requests, samples, tile_sets, tiled, toml_files, xsb);
