//! The engine against brute force, on models small enough to list every filling.

use std::ops::RangeInclusive;
use std::time::Instant;

use proptest::prelude::*;

use super::constraints::{Connected, Count, Sites};
use super::*;

const TILES: usize = 3;

#[derive(Clone, Debug)]
struct Tiny {
    topology: Topology,
    fits: Vec<bool>,
    allowed: Vec<u64>,
    first_tile_count: RangeInclusive<usize>,
    is_last_tile_joined: bool,
}

impl Tiny {
    fn fits(&self, axis: usize, a: usize, b: usize) -> bool {
        self.fits[(axis * TILES + a) * TILES + b]
    }

    fn accepts(&self, tiles: &[usize]) -> bool {
        let cell_holds = |cell: usize| {
            let forwards = self.topology.neighbours(cell).iter().filter(|next| next.direction() % 2 == 0);
            self.allowed[cell] >> tiles[cell] & 1 == 1 && { forwards }
                .all(|next| self.fits(next.direction() / 2, tiles[cell], tiles[next.cell()]))
        };
        let mut joined: Vec<_> = tiles.iter().position(|&tile| tile == TILES - 1).into_iter().collect();
        for _ in tiles {
            let touches =
                |&cell: &usize| self.topology.neighbours(cell).iter().any(|next| joined.contains(&next.cell()));
            joined.extend(
                (0..tiles.len()).filter(|cell| tiles[*cell] == TILES - 1 && !joined.contains(cell)).find(touches),
            );
        }
        (!self.is_last_tile_joined || joined.len() == tiles.iter().filter(|&&tile| tile == TILES - 1).count())
            && (0..tiles.len()).all(cell_holds)
            && self.first_tile_count.contains(&tiles.iter().filter(|&&t| t == 0).count())
    }

    fn has_filling(&self) -> bool {
        let cells = self.topology.cells() as u32;
        let filling = |code: usize| (0..cells).map(|cell| code / TILES.pow(cell) % TILES).collect::<Vec<_>>();
        (0..TILES.pow(cells)).any(|code| self.accepts(&filling(code)))
    }

    /// Spreads the tiles `gap` patterns apart, to reach the wider kinds of domain.
    fn collapse(&self, axes: usize, gap: usize, heuristic: Heuristic, seed: u8) -> Option<Vec<usize>> {
        let patterns = TILES * gap;
        let model = Model::from_rule(patterns, axes, |axis, a, b| self.fits(axis, a / gap, b / gap));
        let mut search = Search::new(&model, &self.topology, Weights::equal(patterns));
        search.set_heuristic(heuristic);
        let cells = self.topology.cells();
        for cell in 0..cells {
            search.allow(cell, &bits::set_of(patterns, bits::ones(self.allowed[cell]).map(|tile| tile * gap)));
        }
        search.constrain(|wave| Count::of_cells(wave, bits::set_of(patterns, [0]), self.first_tile_count.clone()));
        if self.is_last_tile_joined {
            search.constrain(|wave| {
                Connected::new(Sites::cells(wave, bits::set_of(patterns, [(TILES - 1) * gap])), &self.topology)
            });
        }
        let outcome = search.collapse(&mut Random::new(&[seed]), &mut Budget::unlimited()).unwrap();
        (outcome == Outcome::Collapsed).then(|| search.patterns().iter().map(|pattern| pattern / gap).collect())
    }
}

fn tiny() -> impl Strategy<Value = (Tiny, usize)> {
    let topology = prop_oneof![
        (1..4_usize, 1..4_usize, any::<bool>()).prop_map(|(x, y, periodic)| (Topology::grid(&[x, y], periodic), 2)),
        Just((Topology::grid(&[2, 2, 2], false), 3)),
        prop::collection::vec((0..8_usize, 0..8_usize), 0..16).prop_map(|edges| (Topology::graph(8, &edges), 1)),
    ];
    let fits = prop::collection::vec(prop::bool::weighted(0.65), 3 * TILES * TILES);
    let allowed = prop::collection::vec(prop_oneof![4 => Just(7_u64), 1 => 1..8_u64], 9);
    (topology, fits, allowed, 0..4_usize, 0..9_usize, any::<bool>()).prop_map(
        |((topology, axes), fits, allowed, least, more, is_last_tile_joined)| {
            (Tiny { topology, fits, allowed, first_tile_count: least..=least + more, is_last_tile_joined }, axes)
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(600))]

    #[test]
    fn agrees_with_brute_force_at_every_width(
        (tiny, axes) in tiny(),
        heuristic in prop::sample::select(&[Heuristic::Entropy, Heuristic::FewestOptions, Heuristic::Scanline][..]),
        seed: u8,
    ) {
        let narrow = tiny.collapse(axes, 1, heuristic, seed);
        prop_assert_eq!(narrow.is_some(), tiny.has_filling());
        prop_assert!(narrow.as_ref().is_none_or(|tiles| tiny.accepts(tiles)));
        for gap in [40, 60, 80, 130] {
            prop_assert_eq!(&tiny.collapse(axes, gap, heuristic, seed), &narrow);
        }
    }
}

/// Colours a complete graph with one colour too few: impossible, and slow to prove.
fn pigeonholes(colours: usize, budget: &mut Budget) -> Result<Outcome, Stop> {
    let edges: Vec<_> = (0..=colours).flat_map(|a| (0..a).map(move |b| (a, b))).collect();
    let model = Model::from_rule(colours, 1, |_, a, b| a != b);
    let topology = Topology::graph(colours + 1, &edges);
    Search::new(&model, &topology, Weights::equal(colours)).collapse(&mut Random::new(b"holes"), budget)
}

#[test]
fn restarts_do_not_cost_the_proof() {
    let mut budget = Budget::unlimited();
    assert_eq!(pigeonholes(6, &mut budget), Ok(Outcome::Impossible));
    assert!(budget.restarts() > 0);
}

#[test]
fn each_limit_stops_the_search() {
    assert_eq!(pigeonholes(20, &mut Budget::new(100)), Err(Stop::BacktrackLimit));
    assert_eq!(pigeonholes(20, &mut Budget::unlimited().with_deadline(Instant::now())), Err(Stop::Timeout));
    assert_eq!(pigeonholes(20, &mut Budget::unlimited().with_poll_hook(|| Err(Stop::Cancelled))), Err(Stop::Cancelled));
}

#[test]
fn patches_finish_a_board_too_large_for_restarts() {
    let model = Model::from_rule(3, 2, |_, a, b| a != b);
    let topology = Topology::grid(&[120, 120], false);
    let mut search = Search::new(&model, &topology, Weights::new(&[1.0, 30.0, 900.0]));
    assert_eq!(search.collapse(&mut Random::new(b"large"), &mut Budget::new(100_000)), Ok(Outcome::Collapsed));
    let colours = search.patterns();
    assert!((0..colours.len()).all(|a| topology.neighbours(a).iter().all(|b| colours[a] != colours[b.cell()])));
}

#[test]
fn cells_can_have_weights_of_their_own() {
    let model = Model::from_rule(2, 1, |_, _, _| true);
    let topology = Topology::grid(&[6], false);
    let mut search = Search::new(&model, &topology, Weights::equal(2));
    search.set_weights(vec![Weights::new(&[1.0, 0.0]), Weights::new(&[0.0, 1.0])], vec![0, 1, 1, 0, 0, 1]);
    assert_eq!(search.collapse(&mut Random::new(b"own"), &mut Budget::unlimited()), Ok(Outcome::Collapsed));
    assert_eq!(search.patterns(), [0, 1, 1, 0, 0, 1]);
}

#[test]
fn twenty_thousand_patterns_meet_by_their_faces() {
    const COUNT: u32 = 20_000;
    let model = Model::from_faces(&[(0..COUNT).map(|p| (p + 1) % COUNT).collect(), (0..COUNT).collect()]);
    let topology = Topology::grid(&[50], false);
    let mut search = Search::new(&model, &topology, Weights::equal(COUNT as usize));
    assert_eq!(search.collapse(&mut Random::new(b"wide"), &mut Budget::unlimited()), Ok(Outcome::Collapsed));
    assert!(search.patterns().windows(2).all(|pair| pair[1] == (pair[0] + 1) % COUNT as usize));
}

#[test]
fn following_lost_faces_gives_the_same_fillings_as_the_full_rule() {
    const PATTERNS: usize = 400;
    let mut random = Random::new(b"faces");
    let ids: Vec<Vec<u32>> = (0..4).map(|_| (0..PATTERNS).map(|_| random.below(16) as u32).collect()).collect();
    let by_rule =
        Model::from_rule(PATTERNS, 2, |axis, first, second| ids[2 * axis][first] == ids[2 * axis + 1][second]);
    let topology = Topology::grid(&[7, 7], true);
    let [quick, plain] = [&Model::from_faces(&ids), &by_rule].map(|model| {
        let mut search = Search::new(model, &topology, Weights::equal(PATTERNS));
        let mut budget = Budget::unlimited();
        let outcome = search.attempt(|_| Ok(()), 300, &mut Random::new(b"same"), &mut budget);
        (outcome, budget.backtracks(), (outcome == Ok(Outcome::Collapsed)).then(|| search.patterns()))
    });
    assert_eq!(quick, plain);
    assert!(quick.1 > 0);
}
