use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::family::Solutions;
use crate::level::{Difficulty, Size, Symmetry};
use crate::puzzles::strimko::deduce::deduce;
use crate::puzzles::strimko::plan::Plan as CommonPlan;
use crate::puzzles::strimko::solver_state::SolverState;
use crate::puzzles::strimko::units::Units;

const SYMMETRIES: [Symmetry; 3] = [Symmetry::None, Symmetry::HalfTurn, Symmetry::Mirror];

fn level(side: usize, difficulty: Difficulty, symmetry: Option<Symmetry>, seed: u8) -> Candidate {
    let common = CommonPlan { side, cells: BTreeMap::new(), unique: true, difficulty: Some(difficulty) };
    let random = &mut Random::new(&[seed]);
    generate::generate(&Plan { common, symmetry }, [3, 1], random, &mut Budget::unlimited()).unwrap()
}

fn has_symmetry(level: &Candidate, symmetry: Symmetry) -> bool {
    let size = Size::square(level.filling.units.side);
    let is_blank = |cell: usize| level.givens[cell] == 0;
    (0..size.cells()).all(|cell| is_blank(cell) == is_blank(symmetry.partner_cell(size, cell)))
}

#[test]
fn each_level_is_unique_and_has_its_grade_and_symmetry() {
    for side in 5..=8 {
        for (seed, difficulty) in (0..).zip(Difficulty::ALL) {
            for symmetry in SYMMETRIES {
                let level = level(side, difficulty, Some(symmetry), seed);
                let counted = solve::count(&level.filling.units, &level.givens, &mut Budget::unlimited()).unwrap();
                assert_eq!(counted, (Solutions::Unique, Some(level.filling.numbers.clone())));
                assert_eq!(level.grade.difficulty, Some(difficulty));
                assert!(!level.grade.needs_search());
                assert!(has_symmetry(&level, symmetry), "{side} {difficulty} {symmetry}");
            }
        }
    }
}

#[test]
fn the_seed_chooses_among_all_symmetries() {
    let kind = |seed| {
        let level = level(6, Difficulty::Easy, None, seed);
        SYMMETRIES.iter().rposition(|&symmetry| has_symmetry(&level, symmetry))
    };
    assert_eq!((0..30).map(kind).collect::<BTreeSet<_>>().len(), SYMMETRIES.len());
}

#[test]
fn rotating_mirroring_and_relabelling_change_nothing() {
    let random = &mut Random::new(b"labels");
    for seed in 0..24 {
        let side = 5 + usize::from(seed % 3);
        let level = level(side, Difficulty::ALL[usize::from(seed % 4)], None, seed);
        for image in 0..8 {
            let (_, sources) = Size::square(side).image(image);
            let moved = |cell: &usize| sources.iter().position(|source| source == cell).unwrap();
            let mut streams: Vec<Vec<_>> =
                level.filling.streams.iter().map(|stream| stream.iter().map(moved).collect()).collect();
            random.shuffle(&mut streams);
            let mut labels: Vec<_> = (0..=side).collect();
            random.shuffle(&mut labels[1..]);
            let givens: Vec<_> = sources.iter().map(|&cell| labels[level.givens[cell]]).collect();
            let seen = grade::grade(&Units::new(side, &streams), &givens, &mut Budget::unlimited()).unwrap();
            assert_eq!(serde_json::json!(seen), serde_json::json!(level.grade), "seed {seed}, image {image}");
        }
    }
}

/// The generator deduces step by step, and trusts that rounds come just as far.
#[test]
fn rounds_and_single_steps_end_in_the_same_state() {
    let budget = &mut Budget::unlimited();
    for seed in 0..30 {
        let Candidate { filling, mut givens, .. } = level(6, Difficulty::Expert, None, seed);
        *givens.iter_mut().find(|given| **given != 0).unwrap() = 0;
        let mut by_steps = SolverState::new(&filling.units, &givens).unwrap();
        let mut by_rounds = by_steps;
        deduce(&mut by_steps, Difficulty::Expert, filling.units.all, budget, drop).unwrap();
        while rounds::play(&mut by_rounds, budget).unwrap().is_some() {}
        assert_eq!((by_rounds.numbers(), by_rounds.places), (by_steps.numbers(), by_steps.places), "seed {seed}");
    }
}

#[test]
fn the_score_rises_with_the_grade_and_the_size() {
    let total = |side, grade| (0..12).map(|seed| level(side, grade, None, seed).grade.score.unwrap()).sum::<f64>();
    let by_grade = Difficulty::ALL.map(|grade| total(6, grade));
    assert!(by_grade.is_sorted_by(|easier, harder| easier < harder), "{by_grade:?}");
    assert!(total(4, Difficulty::Easy) < by_grade[0]);
}
