//! Imports run down the list of folders, and never up.

use std::fs;
use std::path::{Path, PathBuf};

const FOLDERS: [&str; 12] =
    ["cli", "lab", "http", "service", "registry", "puzzles", "maps", "logic", "family", "formats", "level", "wfc"];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|ending| ending == "rs")).collect()
}

#[test]
fn no_folder_imports_one_above_it() {
    for (index, folder) in FOLDERS.into_iter().enumerate() {
        let games = ["puzzles", "maps"].into_iter().filter(|_| ["http", "service"].contains(&folder));
        let forbidden: Vec<_> = FOLDERS[..index].iter().copied().chain(games).collect();
        for path in sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(folder)) {
            let text = fs::read_to_string(&path).unwrap();
            for other in &forbidden {
                assert!(!text.contains(&format!("crate::{other}")), "{path:?} imports {other}");
            }
        }
    }
}
