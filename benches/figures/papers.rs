//! The papers' experiments, which the binary runs itself. Their plots go to target/figures.

use std::process::Command;

fn bench(arguments: &str) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_puzzlewave"));
    assert!(command.arg("bench").args(arguments.split(' ')).status().expect("it starts").success());
}

pub fn puzzle_paper() {
    bench("strimko --runs 1");
    bench("flow --runs 3 --count 500 --output target/figures");
}

pub fn genetic_paper() {
    bench("arena --output target/figures");
    bench("sweep --epochs 5000 --output target/figures");
}
