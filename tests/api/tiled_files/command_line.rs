//! The command line reads the files beside a map, and its result finds them from wherever it is written.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use super::*;
use crate::harness::program;

/// `maps/island.tmx` names `sets/coast.tsx`, which names `art/coast.png`.
fn project() -> tempfile::TempDir {
    let root = tempfile::tempdir().unwrap();
    for folder in ["maps", "sets", "art", "out/deep"] {
        fs::create_dir_all(root.path().join(folder)).unwrap();
    }
    fs::write(root.path().join("maps/island.tmx"), ISLAND.replace("coast.tsx", "../sets/coast.tsx")).unwrap();
    fs::write(root.path().join("sets/coast.tsx"), COAST.replace("coast.png", "../art/coast.png")).unwrap();
    fs::write(root.path().join("art/coast.png"), COAST_PNG).unwrap();
    root
}

fn generate(root: &Path, arguments: &str) -> Command {
    let mut command = program();
    command
        .current_dir(root)
        .args(["generate", "--ruleset", "tiled", "--seed", "1", "--size", "8"])
        .args(arguments.split(' '));
    command
}

fn output(command: &mut Command) -> Vec<u8> {
    let output = command.output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

fn first_source(tmx: &str) -> &str {
    tmx.split("source=\"").nth(1).unwrap().split('"').next().unwrap()
}

#[test]
fn the_result_names_the_art_from_where_it_is_written() {
    let project = project();
    let root = project.path();
    for (arguments, file, source) in [
        ("tileset=maps/island.tmx -o out/deep/a.tmx", "out/deep/a.tmx", "../../sets/coast.tsx"),
        ("tileset=maps/island.tmx -o maps/a.tmx", "maps/a.tmx", "../sets/coast.tsx"),
        ("tileset=sets/coast.tsx -o a.tmx", "a.tmx", "art/coast.png"),
        ("tileset=sets/coast.tsx --count 2 -o pack", "pack/0002.tmx", "../art/coast.png"),
    ] {
        output(&mut generate(root, &format!("--format tmx --option {arguments}")));
        assert_eq!(first_source(&fs::read_to_string(root.join(file)).unwrap()), source);
    }
    let to_stdout = || generate(root, "--format tmx --option tileset=maps/island.tmx");
    let piped = String::from_utf8(output(&mut to_stdout())).unwrap();
    assert!(Path::new(first_source(&piped)).is_absolute() && Path::new(first_source(&piped)).is_file(), "{piped}");
    output(to_stdout().stdout(File::create(root.join("out/b.tmx")).unwrap()));
    assert!(root.join("out").join(first_source(&fs::read_to_string(root.join("out/b.tmx")).unwrap())).is_file());
}

#[test]
fn the_job_holds_the_side_files_and_no_path_of_this_machine() {
    let project = project();
    let level = output(&mut generate(project.path(), "--option tileset=maps/island.tmx"));
    let job = &serde_json::from_slice::<Value>(&level).unwrap()["job"];
    assert_eq!(job["options"]["tileset"]["files"]["../art/coast.png"], base64(COAST_PNG));
    assert_eq!(job["options"]["tileset"].get("folder"), None);
    let picture = output(&mut generate(project.path(), "--format png --option tileset=maps/island.tmx"));
    assert!(server().post("/v1/levels?format=png", job).body == picture);
    fs::write(project.path().join("art/coast.png"), "private").unwrap();
    let without = generate(project.path(), "--option tileset=maps/island.tmx").output().unwrap();
    assert!(String::from_utf8_lossy(&without.stderr).contains("`../art/coast.png` is missing, too large or not a PNG"));
    assert!(without.status.success() && !String::from_utf8_lossy(&without.stdout).contains(&base64("private")));
}

#[test]
fn json_gets_its_sheet_as_a_file_beside_it() {
    let project = project();
    output(&mut generate(project.path(), "--format tiled -o out/a.tmj"));
    let map: Value = serde_json::from_slice(&fs::read(project.path().join("out/a.tmj")).unwrap()).unwrap();
    let sheet = fs::read(project.path().join("out").join(map["tilesets"][0]["image"].as_str().unwrap())).unwrap();
    assert_eq!(map["tilesets"][0]["imagewidth"], pixels(&sheet)[0].len());
}
