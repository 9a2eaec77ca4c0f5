//! Filled patterns against the rule checker, which shares nothing with the fill.

use serde_json::{Value, json};

use super::Filler;
use crate::family::{Description, FromFiles};
use crate::formats::TomlFile;
use crate::level::input;
use crate::puzzles::islands::clues::Clues;
use crate::puzzles::islands::game::Game;
use crate::puzzles::islands::mask::BoardMask;
use crate::puzzles::islands::r2::Islands;
use crate::puzzles::islands::r2::plan::Plan;
use crate::puzzles::islands::{definition, rules};
use crate::wfc::{Budget, Random};

fn game(text: &str) -> Game {
    definition::read(Description::default(), &[TomlFile { path: "test.toml".to_owned(), text: text.to_owned() }])
        .unwrap()
}

fn assert_fills_lawfully(game: &Game, size: Value, holes: usize) {
    let job = json!({"ruleset": "", "size": size, "unique": false, "options": {"holes": holes}});
    let plan = Plan::new(game, &mut input::read(&job).unwrap()).unwrap();
    let mut random = Random::new(b"fill");
    let mut budget = Budget::new(100_000);
    let mut filled = 0;
    while filled < 3 {
        budget.restart().unwrap();
        let is_hole = plan.holes.place(plan.size, &plan.cells, &mut random).unwrap();
        let mask = BoardMask::<4>::new(plan.size, |cell| is_hole[cell]);
        let Some(walls) = Filler::new(game, &plan, &mask).fill(&mut random, &mut budget).unwrap() else { continue };
        let clues = Clues::blank(&mask, game.laws);
        let solution = clues.rows([walls, mask.all - walls]);
        assert_eq!(rules::check(game.laws.of_pattern(), &clues.to_board(), &solution).unwrap(), []);
        filled += 1;
    }
}

#[test]
fn every_built_in_ruleset_is_filled_with_and_without_holes() {
    for (_, text) in Islands::BUILT_IN {
        assert_fills_lawfully(&game(text), json!("13x11"), 0);
        assert_fills_lawfully(&game(text), json!(9), 4);
    }
}

#[test]
fn laws_hold_even_where_the_tiles_do_not_keep_them() {
    for laws in [r#""walls_of_three""#, r#""no_junction", "no_island_square""#] {
        let tiles = "drawn = [\"wall\"]\nshapes = [\"end\", \"straight\", \"corner\", \"tee\"]";
        assert_fills_lawfully(&game(&format!("laws = [\"clues\", {laws}]\n{tiles}")), json!(7), 0);
    }
}
