//! The paper's Algorithm 1, and the methods that it is compared with.

use super::breed::Breeder;
use super::decode::{self, Decoder, Layout};
use super::plan::{Method, Plan};
use super::player::{Player, Scores};
use crate::level::{Result, Side};
use crate::wfc::{Budget, Model, Random, Topology};

const PENALTY: f64 = 0.01;
const MAX_CURVE_POINTS: usize = 60;

/// A chromosome, the layout that it decodes to, and that layout's scores.
#[derive(Clone)]
pub struct Individual {
    genes: Layout,
    pub layout: Layout,
    pub spawn: usize,
    pub scores: Scores,
    /// The fitness, less any penalty.
    penalised_fitness: f64,
}

/// The result of a genetic search.
pub struct Evolved {
    pub best: Individual,
    /// Epochs, each with the fitness of the best by then.
    pub curve: Vec<(usize, f64)>,
}

/// Decodes chromosomes and scores their layouts.
struct Evaluator<'a> {
    plan: &'a Plan,
    decoder: Decoder<'a>,
    player: Player,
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
    let decoder = Decoder::new(plan, &model, &topology, random.fork());
    let mut evaluator = Evaluator { plan, decoder, player: Player::new(plan.size, &plan.module_set.pieces) };
    let spawn = decode::settle_spawn(plan, &mut fallback);
    // It replaces any chromosome that fails to decode.
    let fallback = evaluator.rate(fallback.clone(), fallback, spawn);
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
        for genes in chromosomes {
            population.push(evaluator.evaluate(genes, random, budget)?.unwrap_or_else(|| fallback.clone()));
            budget.work(8 * plan.size.cells())?;
        }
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

impl Evaluator<'_> {
    fn evaluate(&mut self, mut genes: Layout, random: &mut Random, budget: &mut Budget) -> Result<Option<Individual>> {
        let method = self.plan.method;
        let spawn = decode::settle_spawn(self.plan, &mut genes);
        let layout = match method {
            Method::GeneticWfc | Method::NoReencode => self.decoder.boosted(&genes, spawn, budget)?,
            Method::Ga | Method::GaPenalized => Some(genes.clone()),
            Method::WfcOnly => self.decoder.plain(spawn, random, budget)?,
        };
        Ok(layout.map(|layout| {
            if method == Method::GeneticWfc {
                genes.clone_from(&layout);
            }
            self.rate(genes, layout, spawn)
        }))
    }

    fn rate(&mut self, genes: Layout, layout: Layout, spawn: usize) -> Individual {
        let scores = self.player.rate(&layout, spawn, |_| ());
        let faults = if self.plan.method == Method::GaPenalized { misplaced(self.plan, &layout) } else { 0 };
        Individual {
            penalised_fitness: scores.fitness(self.plan.fitness_weights) - PENALTY * faults as f64,
            genes,
            layout,
            spawn,
            scores,
        }
    }
}

/// Border inside the rim, and stairs beside something that the examples never put there.
pub fn misplaced(plan: &Plan, layout: &[u8]) -> usize {
    let size = plan.size;
    let inner = (1..size.height - 1).flat_map(|y| (1..size.width - 1).map(move |x| y * size.width + x));
    let is_misplaced = |&cell: &usize| {
        let fits = |side| plan.adjacency.fits(layout[cell], side, layout[size.beside(cell, side)]);
        layout[cell] == plan.module_set.border
            || plan.module_set.pieces[usize::from(layout[cell])].stairs && !Side::ALL.into_iter().all(fits)
    };
    inner.filter(is_misplaced).count()
}
