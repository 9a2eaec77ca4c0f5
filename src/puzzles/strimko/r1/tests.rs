use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;

use super::*;
use crate::family::Solutions;
use crate::level::Difficulty;
use crate::puzzles::strimko::deduce::deduce;
use crate::puzzles::strimko::fill::{fill, numbers_differ};
use crate::puzzles::strimko::solver_state::SolverState;
use crate::puzzles::strimko::streams::StreamLayer;
use crate::puzzles::strimko::units::{Cells, Units, each};

fn plan(side: usize, unique: bool) -> Plan {
    Plan { side, cells: BTreeMap::new(), unique, difficulty: None }
}

#[test]
fn three_by_three_has_the_132_grids_of_table_i_and_92_can_be_filled() {
    let around = StreamLayer::new(3, [1, 1]).around;
    let chains = (0..9).flat_map(|middle| {
        let ends = around[middle];
        each(ends)
            .flat_map(move |first| each(ends >> first >> 1 << first << 1).map(move |last| vec![first, middle, last]))
    });
    let chains: Vec<_> = chains.collect();
    let set = |chain: &Vec<usize>| chain.iter().map(|cell| 1 << cell).sum::<Cells>();
    let mut grids = BTreeSet::new();
    for (first, second, third) in chains
        .iter()
        .flat_map(|a| chains.iter().map(move |b| (a, b)))
        .flat_map(|(a, b)| chains.iter().map(move |c| (a, b, c)))
    {
        if set(first) | set(second) | set(third) == 0x1ff {
            grids.insert(BTreeSet::from([first.clone(), second.clone(), third.clone()]));
        }
    }
    let model = numbers_differ(3);
    let mut random = Random::new(b"table");
    let can_be_filled = |grid: &&BTreeSet<_>| {
        let units = Units::new(3, &grid.iter().cloned().collect::<Vec<_>>());
        fill(&model, &units, &plan(3, false), u64::MAX, &mut random, &mut Budget::unlimited()).unwrap().is_some()
    };
    assert_eq!((grids.len(), grids.iter().filter(can_be_filled).count()), (132, 92));
}

/// Every completion of `numbers`, with no cleverness.
fn completions(units: &Units, numbers: &mut Vec<usize>, found: &mut Vec<Vec<usize>>) {
    let Some(cell) = numbers.iter().position(|&number| number == 0) else { return found.push(numbers.clone()) };
    for number in 1..=units.side {
        if each(units.peers[cell]).all(|peer| numbers[peer] != number) {
            numbers[cell] = number;
            completions(units, numbers, found);
            numbers[cell] = 0;
        }
    }
}

proptest! {
    #[test]
    fn counts_and_techniques_agree_with_brute_force(seed: u64, side in 4..7_usize, dropped in 0..3_usize) {
        let budget = &mut Budget::unlimited();
        let Candidate { filling, mut givens, .. } = generate::generate(&plan(side, true), [3, 1], &mut Random::new(&seed.to_le_bytes()), budget).unwrap();
        givens.iter_mut().filter(|given| **given != 0).take(dropped).for_each(|given| *given = 0);
        let units = filling.units;
        let mut all = Vec::new();
        completions(&units, &mut givens.clone(), &mut all);
        prop_assert!(dropped > 0 || all.len() == 1);
        let (solutions, solution) = solve::count(&units, &givens, budget).unwrap();
        prop_assert_eq!(solutions, if all.len() == 1 { Solutions::Unique } else { Solutions::Multiple });
        prop_assert!(all.contains(&solution.unwrap()));
        // No technique may rule out a number that some solution has.
        let mut state = SolverState::new(&units, &givens).unwrap();
        deduce(&mut state, Difficulty::Expert, units.all, budget, drop).unwrap();
        let written = state.numbers();
        for (cell, &number) in all.iter().flat_map(|solution| solution.iter().enumerate()) {
            prop_assert!(written[cell] == number || state.digits_of(cell) >> (number - 1) & 1 == 1);
        }
    }
}
