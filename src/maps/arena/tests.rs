//! The synthetic player's expected figures are worked out from the paper's equations, beside each test.

use serde_json::{Value, json};

use super::breed::Breeder;
use super::decode::{self, Decoder};
use super::plan::Plan;
use super::player::{Player, Scores};
use crate::level::{Point, Side, Size, input};
use crate::wfc::{Budget, Model, Random, Topology};

fn plan(options: Value) -> Plan {
    Plan::new(&mut input::read(&json!({"ruleset": "arena", "size": 8, "options": options})).unwrap()).unwrap()
}

/// The scores and the walk of these rows, with a border put round them.
fn play(rows: &[&str]) -> (Scores, Vec<Point>) {
    let module_set = plan(json!({})).module_set;
    let inner = rows[0].split(' ').count();
    let size = Size { width: inner + 2, height: rows.len() + 2 };
    let rim = "# ".repeat(size.width);
    let text = format!("{rim} # {} # {rim}", rows.join(" # # "));
    let layout: Vec<_> = text.split_whitespace().map(|token| module_set.piece(token).unwrap()).collect();
    let spawn = layout.iter().position(|&piece| piece == module_set.spawn).unwrap();
    let mut walk = Vec::new();
    (Player::new(size, &module_set.pieces).rate(&layout, spawn, |cell| walk.push(size.point(cell))), walk)
}

fn reached(rows: &[&str]) -> usize {
    play(rows).1.into_iter().collect::<std::collections::BTreeSet<_>>().len()
}

#[track_caller]
fn assert_near(measured: f64, expected: f64) {
    assert!((measured - expected).abs() < 1e-12, "{measured} is not {expected}");
}

#[test]
fn the_player_changes_level_only_along_stairs() {
    assert_eq!(reached(&["S . 1 ."]), 2);
    assert_eq!(reached(&["S a> 1 b> 2"]), 5);
    assert_eq!(reached(&["S a> 1 . ."]), 3, "no jump down");
    assert_eq!(reached(&["S . a< 1"]), 2, "no climb from the high end");
    assert_eq!(reached(&["S . a^ ."]), 2, "no way in from the flank");
    assert_eq!(reached(&["S a> 1 b> # 2"]), 4, "no walk on the border");
}

#[test]
fn the_player_goes_where_it_has_not_been_for_longest() {
    let walk = play(&["S .", ". ."]).1;
    assert_eq!(walk[..5], [Point(2, 1), Point(2, 2), Point(1, 2), Point(1, 1), Point(2, 1)]);
    // Of 80 steps round this ring, three find a new cell, and the rest one seen 4 steps before.
    assert_near(play(&["S .", ". ."]).0.novelty, (3.0 + 77.0 * 4.0 / 200.0) / 80.0);
    // Shut in, it stands where it stood one step before.
    assert_near(play(&["S 1"]).0.novelty, 1.0 / 200.0);
}

#[test]
fn safety_falls_with_the_roots_of_the_cells_in_sight() {
    assert_near(play(&["S 1"]).0.safety, 1.0);
    // Each corner of the ring sees one cell in two ways, and W is 4.
    assert_near(play(&["S .", ". ."]).0.safety, 1.0 / (2.0 / 16.0 + 1.0));
    // This is 8x3, so 4W is 22. The walk goes to and fro: 120 steps are 20 on each end and 40 on each of the two between.
    // The spawn sees nothing, as stairs hide what is behind them. The stairs see the spawn. The two blocks see
    // 2 cells each way, and 3 and 1, as far as the high block.
    let safety = |roots: f64| 1.0 / (roots / 22.0 + 1.0);
    let from_first = 2.0 * 2_f64.sqrt();
    let from_second = 3_f64.sqrt() + 1.0;
    let expected = (20.0 + 40.0 * safety(1.0) + 40.0 * safety(from_first) + 20.0 * safety(from_second)) / 120.0;
    assert_near(play(&["S a> 1 1 . 2"]).0.safety, expected);
}

#[test]
fn complexity_counts_changes_along_three_rays() {
    assert_near(play(&["S 1"]).0.complexity, 0.0);
    // Each of the two cells sees the other: one change on the middle ray, and none along the borders. 4W is 14.
    assert_near(play(&["S ."]).0.complexity, (1.0_f64 / 3.0).sqrt() / 14.0);
    // A second change on a side ray, where a low block meets a high one. 4W is 16.
    assert_near(play(&["S .", "1 2"]).0.complexity, (2.0_f64 / 3.0).sqrt() / 16.0);
    assert_near(play(&["S 1", ". 2"]).0.complexity, (2.0_f64 / 3.0).sqrt() / 16.0);
}

#[test]
fn any_chromosome_grows_into_a_fitting_layout_that_then_breeds_true() {
    let plan = plan(json!({}));
    let mut random = Random::new(b"genes");
    let fits = |axis: usize, first, second| plan.adjacency.fits(first as u8, Side::ALL[2 * axis], second as u8);
    let model = Model::from_rule(plan.module_set.pieces.len(), 2, fits);
    let topology = Topology::grid(&[8, 8], false);
    let mut decoder = Decoder::new(&plan, &model, &topology, random.fork());
    for _ in 0..100 {
        let mut genes = Breeder::new(&plan).random_chromosome(&mut random);
        let spawn = decode::settle_spawn(&plan, &mut genes);
        let mut decode = |genes: &[u8]| decoder.boosted(genes, spawn, &mut Budget::unlimited()).unwrap().unwrap();
        let layout = decode(&genes);
        assert_eq!((&decode(&genes), &decode(&layout)), (&layout, &layout));
        assert_eq!(layout.iter().filter(|&&piece| piece == plan.module_set.spawn).count(), 1);
        for (cell, side) in (0..64).flat_map(|cell| Side::ALL.map(|side| (cell, side))) {
            assert!(plan.size.step(cell, side).is_none_or(|next| plan.adjacency.fits(
                layout[cell],
                side,
                layout[next]
            )));
        }
    }
}

#[test]
fn a_crossover_cuts_across_or_down() {
    let plan = plan(json!({"mutation": 0, "crossover": 1}));
    let mut random = Random::new(b"cuts");
    let mut is_across = |_| {
        let child = Breeder::new(&plan).child(&[0; 64], &[1; 64], &mut random);
        let is_down = child.chunks(8).all(|row| row == &child[..8]);
        assert!(child[0] == 0 && child[63] == 1 && if is_down { child[..8].is_sorted() } else { child.is_sorted() });
        !is_down
    };
    assert!((30..70).contains(&(0..100).filter(|&trial| is_across(trial)).count()));
}
