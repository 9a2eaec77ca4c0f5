//! The paper's Algorithm 1, and the methods that it is compared with.

use std::thread;

use super::breed::Breeder;
use super::decode::{self, Decoder, Layout};
use super::evaluator::{Evaluator, Individual};
use super::helpers::Helpers;
use super::plan::{Method, Plan};
use crate::level::{Result, Side};
use crate::wfc::{Budget, Model, Random, Topology};

const MAX_CURVE_POINTS: usize = 60;

/// The result of a genetic search.
pub struct Evolved {
    pub best: Individual,
    /// Epochs, each with the fitness of the best by then.
    pub curve: Vec<(usize, f64)>,
}

/// `preview` serialises the best individual so far, for progress reports.
pub fn evolve(
    plan: &Plan,
    random: &mut Random,
    budget: &mut Budget,
    preview: impl Fn(&Individual) -> String,
) -> Result<Evolved> {
    let fits = |axis, first, second| plan.adjacency.fits(first as u8, Side::ALL[2 * axis], second as u8);
    let model = Model::from_rule(plan.module_set.pieces.len(), 2, fits);
    let topology = Topology::grid(&[plan.size.width, plan.size.height], false);
    let mut fallback = decode::any_layout(plan, &model, &topology, random, budget)?;
    let stream = random.fork();
    let new_evaluator = || Evaluator::new(plan, Decoder::new(plan, &model, &topology, stream.clone()));
    let mut evaluator = new_evaluator();
    let spawn = decode::settle_spawn(plan, &mut fallback);
    let fallback = evaluator.rate(fallback.clone(), fallback, spawn);
    thread::scope(|scope| {
        let mut helpers = Helpers::new(scope, &new_evaluator);
        let evaluate = |chromosomes: Vec<Layout>, random: &mut Random, budget: &mut Budget| match plan.method {
            Method::WfcOnly => chromosomes.into_iter().map(|genes| evaluator.draw(genes, random, budget)).collect(),
            _ => helpers.evaluate(chromosomes, &mut evaluator, budget),
        };
        run_epochs(plan, fallback, evaluate, random, budget, preview)
    })
}

/// `fallback` replaces any chromosome that fails to decode.
fn run_epochs(
    plan: &Plan,
    fallback: Individual,
    mut evaluate: impl FnMut(Vec<Layout>, &mut Random, &mut Budget) -> Result<Vec<Option<Individual>>>,
    random: &mut Random,
    budget: &mut Budget,
    preview: impl Fn(&Individual) -> String,
) -> Result<Evolved> {
    let breeder = Breeder::new(plan);
    let mut population = Vec::<Individual>::new();
    let mut curve = Vec::new();
    let mut best: Option<Individual> = None;
    for epoch in 1..=plan.epochs {
        let chromosomes: Vec<_> = if population.is_empty() || plan.method == Method::WfcOnly {
            (0..plan.population).map(|_| breeder.random_chromosome(random)).collect()
        } else {
            offspring(&breeder, &population, plan.population, random)
        };
        population.truncate(plan.elites);
        let children = evaluate(chromosomes, random, budget)?;
        population.extend(children.into_iter().map(|child| child.unwrap_or_else(|| fallback.clone())));
        population.sort_by(|a, b| b.penalised_fitness.total_cmp(&a.penalised_fitness));
        let best = best.get_or_insert_with(|| population[0].clone());
        if population[0].penalised_fitness > best.penalised_fitness {
            best.clone_from(&population[0]);
        }
        if epoch == 1 || epoch == plan.epochs || epoch % plan.epochs.div_ceil(MAX_CURVE_POINTS) == 0 {
            curve.push((epoch, best.scores.fitness(plan.fitness_weights)));
        }
        budget.report(epoch as u64, plan.epochs as u64, || preview(best));
    }
    Ok(Evolved { best: best.unwrap_or(fallback), curve })
}

/// Picks `count` parents by tournaments of two, and breeds each with its partner in the list.
fn offspring(breeder: &Breeder<'_>, population: &[Individual], count: usize, random: &mut Random) -> Vec<Layout> {
    let tournament = |_| {
        let first = random.index(population.len());
        let second = random.index(population.len());
        // The population is sorted best first, so the lower index wins.
        &population[first.min(second)].genes
    };
    let parents: Vec<_> = (0..count).map(tournament).collect();
    let mate = |index: usize| parents.get(index ^ 1).unwrap_or(&parents[0]);
    (0..parents.len()).map(|index| breeder.child(parents[index], mate(index), random)).collect()
}
