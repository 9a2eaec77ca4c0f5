//! The engine's speed, beside the `wfc` crate and as boards grow.

use std::hint::black_box;
use std::num::NonZeroU32;

use crate::wfc::{Budget, Model, Outcome, Random, Search, Topology, Weights, bits};
use peer::wrap::WrapNone;
use rand08::SeedableRng;
use serde_json::json;

use crate::measure::{heading, level, race};

/// The paper's ten tiles, as sets of sides: right 1, left 2, down 4, up 8.
const LINKS: [u8; 10] = [1, 2, 4, 8, 5, 6, 9, 10, 3, 12];

fn fits(axis: usize, first: usize, second: usize) -> bool {
    let first = LINKS[first];
    let second = LINKS[second];
    let forwards = 1 << (2 * axis);
    let backwards = 2 << (2 * axis);
    let joined = first & forwards != 0;
    // Two joined ends have nothing else, and a U-turn has the same other side twice.
    joined == (second & backwards != 0) && !(joined && first & !forwards == second & !backwards)
}

/// The tiles that would link off the board from this cell.
fn leaving(x: usize, y: usize, side: usize) -> impl Iterator<Item = usize> {
    let edges = u8::from(x == side - 1) | u8::from(x == 0) << 1 | u8::from(y == side - 1) << 2 | u8::from(y == 0) << 3;
    (0..LINKS.len()).filter(move |&tile| LINKS[tile] & edges != 0)
}

fn rim(side: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..side - 1).flat_map(move |at| [(at, 0), (side - 1, at), (at + 1, side - 1), (0, at + 1)])
}

#[derive(Clone)]
struct ClosedRim(usize);

impl peer::ForbidPattern for ClosedRim {
    fn forbid<W: peer::Wrap, R: rand08::Rng>(&mut self, wave: &mut peer::ForbidInterface<W>, random: &mut R) {
        for (x, y) in rim(self.0) {
            for tile in leaving(x, y, self.0) {
                wave.forbid_pattern(peer::Coord::new(x as i32, y as i32), tile as u32, random)
                    .expect("the rim is possible");
            }
        }
    }
}

/// The same rules, as the `wfc` crate takes them.
pub fn peer_rules(weights: &[u32], fits: impl Fn(usize, usize, usize) -> bool) -> peer::GlobalStats {
    let description = |own: usize| {
        let allowed =
            |holds: &dyn Fn(usize) -> bool| (0..weights.len() as u32).filter(|&other| holds(other as usize)).collect();
        let north = allowed(&|other| fits(1, other, own));
        let east = allowed(&|other| fits(0, own, other));
        let south = allowed(&|other| fits(1, own, other));
        let west = allowed(&|other| fits(0, other, own));
        peer::PatternDescription::new(
            NonZeroU32::new(weights[own]),
            direction::CardinalDirectionTable::new_array([north, east, south, west]),
        )
    };
    peer::GlobalStats::new((0..weights.len()).map(description).collect())
}

/// Both engines keep their rules and scratch space between seeds, and retry until they succeed.
pub fn beside_wfc_crate() {
    heading(&["Flow tiles", "`wfc` crate, ms", "Engine, ms", "Ratio", "Whole level, ms", "Ratio"]);
    let model = Model::from_rule(LINKS.len(), 2, fits);
    let rules = peer_rules(&[1; LINKS.len()], fits);
    for (side, seeds) in [(10, 1000), (30, 30)] {
        let mut context = peer::Context::new();
        let mut wave = peer::Wave::new(peer::Size::new(side as u32, side as u32));
        let mut peer = |seed| {
            let mut random = rand08::rngs::SmallRng::seed_from_u64(seed);
            let mut run = peer::RunBorrow::new_wrap_forbid(
                &mut context,
                &mut wave,
                &rules,
                WrapNone,
                ClosedRim(side),
                &mut random,
            );
            while run.collapse(&mut random).is_err() {}
        };
        let topology = Topology::grid(&[side, side], false);
        let mut search = Search::new(&model, &topology, Weights::equal(LINKS.len()));
        rim(side).for_each(|(x, y)| search.deny(y * side + x, &bits::set_of(LINKS.len(), leaving(x, y, side))));
        let mut engine = |seed: u64| {
            assert_eq!(
                search.collapse(&mut Random::new(&seed.to_le_bytes()), &mut Budget::unlimited()),
                Ok(Outcome::Collapsed)
            );
        };
        let [peer, engine, whole] = race(seeds, [&mut peer, &mut engine, &mut plain_flow(side, 1)]);
        println!(
            "| {side}x{side} | {peer:.3} | {engine:.4} | {:.1} | {whole:.4} | {:.1} |",
            peer / engine,
            peer / whole
        );
    }
}

fn plain_flow(side: usize, straight: u32) -> impl FnMut(u64) {
    let job = json!({"ruleset": "flow", "size": side, "unique": false, "weights": {"straight": straight}});
    move |seed| drop(black_box(level(&job, seed).expect("plain Flow always has a level")))
}

pub fn scaling() {
    heading(&["Whole level", "25x25, ms", "80x80, ms", "Ratio", "253x253, ms", "Ratio"]);
    for (name, straight) in [("Equal weights", 1), ("Straights at 50", 50)] {
        let [small, medium, large] =
            race(10, [&mut plain_flow(25, straight), &mut plain_flow(80, straight), &mut plain_flow(253, straight)]);
        println!("| {name} | {small:.2} | {medium:.2} | {:.1} | {large:.1} | {:.1} |", medium / small, large / medium);
    }
}
