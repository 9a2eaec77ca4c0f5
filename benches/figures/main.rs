//! Prints the figures of docs/performance.md and docs/papers.md as Markdown. `cargo bench -- NAME` runs one section.

mod engine;
mod fairness;
mod flow_shapes;
mod http;
mod islands_variety;
mod load;
mod map_constraints;
mod maps;
mod measure;
mod overload;
mod packs;
mod papers;
mod puzzles;
mod rulesets;
mod samples;
mod server;
mod solo;
mod stalls;
mod worlds;
// The engine is no part of the library's public face, so its source is compiled here again.
#[path = "../../src/wfc/mod.rs"]
#[allow(dead_code, unused_imports)]
mod wfc;

/// As in the program.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const SECTIONS: &[(&str, fn())] = &[
    ("rulesets", rulesets::each_by_default),
    ("grades", puzzles::at_default_sizes),
    ("large", puzzles::at_larger_sizes),
    ("flows", puzzles::flow_by_size),
    ("islands", puzzles::islands_by_size),
    ("variety", islands_variety::by_ruleset),
    ("scores", puzzles::scores_by_grade),
    ("playfields", rulesets::playfields_by_grade),
    ("engine", engine::beside_wfc_crate),
    ("maps", maps::beside_wfc_crate),
    ("constraints", map_constraints::by_size),
    ("worlds", worlds::beside_lone_maps),
    ("samples", samples::hits_beside_first_request),
    ("solo", solo::beside_strimko),
    ("http", http::beside_nginx_and_the_library),
    ("packs", packs::on_one_worker_and_two),
    ("stalls", stalls::health_under_worst_bodies),
    ("fairness", fairness::polite_beside_flood),
    ("overload", overload::ten_times_capacity),
    ("scaling", engine::scaling),
    ("shapes", flow_shapes::beside_paper),
    ("spacetime", rulesets::beside_spacetime_paper),
    ("baselines", papers::puzzle_paper),
    ("arena", papers::genetic_paper),
];

fn main() {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, section) in SECTIONS.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|w| w == name)) {
        println!("\n## {name}\n");
        section();
    }
}
