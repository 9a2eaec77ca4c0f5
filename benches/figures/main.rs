//! Prints the figures of docs/performance.md as Markdown. `cargo bench -- NAME` runs one section.

mod engine;
mod flow_shapes;
mod maps;
mod measure;
mod memory;
mod puzzles;

const SECTIONS: &[(&str, fn())] = &[
    ("engine", engine::beside_wfc_crate),
    ("scaling", engine::scaling),
    ("shapes", flow_shapes::beside_paper),
    ("maps", maps::beside_wfc_crate),
    ("flow", puzzles::flow),
    ("strimko", puzzles::strimko),
    ("islands", puzzles::islands),
    ("memory", memory::idle),
];

fn main() {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, section) in SECTIONS.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|w| w == name)) {
        println!("\n## {name}\n");
        section();
    }
}
