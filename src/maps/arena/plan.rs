//! Checks an arena job.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::dress::AssetRules;
use super::examples::Adjacency;
use super::modules::{Module, ModuleSet};
use crate::family::Sizes;
use crate::level::{Code, Error, Job, Result, Seed, Size, within};
use crate::wfc::bits;

pub const SIZES: Sizes = Sizes { min: 8, max: 40, default: 15, square: false };
/// Epochs times cells, for a job that gives no `epochs`. It takes about half a second.
const DEFAULT_WORK: usize = 250 * 15 * 15;

static GREYBLOCKS: LazyLock<Options> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../../config/rulesets/samples/greyblocks.json")).expect("the kit is valid")
});

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = ArenaOptions)]
pub struct Options {
    fitness: FitnessWeights,
    method: Method,
    /// Left out, as many as take about half a second.
    #[schema(minimum = 1, maximum = 100_000)]
    epochs: Option<usize>,
    /// The children of each epoch. Left out, 50.
    #[schema(minimum = 2, maximum = 1000)]
    population: Option<usize>,
    /// The children, with the best of the epoch before. Left out, a fifth more than `population`.
    #[schema(minimum = 2, maximum = 2000)]
    max_population: Option<usize>,
    /// Each gene's chance to change. Left out, 0.04.
    #[schema(minimum = 0, maximum = 1)]
    mutation: Option<f64>,
    /// A child's chance to have two parents. Left out, 0.75.
    #[schema(minimum = 0, maximum = 1)]
    crossover: Option<f64>,
    /// Another gives the same layout a new look.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>)]
    dress_seed: Option<Seed>,
    /// Left out, the seven greyblocks.
    modules: Option<Vec<Module>>,
    /// Grids of modules, each as its rows: names or symbols parted by spaces, with `>`, `^`, `<` or `v` for a turn.
    examples: Option<Vec<Vec<String>>>,
    /// Pairs of assets that may not touch.
    #[schema(value_type = Option<Vec<Vec<String>>>)]
    avoid: Option<Vec<[String; 2]>>,
}

/// How much the synthetic player wants each. Fitness is their weighted sum.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = ArenaFitness)]
pub struct FitnessWeights {
    #[schema(minimum = -100, maximum = 100, default = 1)]
    pub novelty: f64,
    #[schema(minimum = -100, maximum = 100, default = 1)]
    pub safety: f64,
    #[schema(minimum = -100, maximum = 100, default = -1)]
    pub complexity: f64,
}

impl Default for FitnessWeights {
    fn default() -> Self {
        Self { novelty: 1.0, safety: 1.0, complexity: -1.0 }
    }
}

/// Genetic-WFC, or one of the paper's comparisons. `ga` and `ga_penalized` may misplace modules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = ArenaMethod)]
pub enum Method {
    #[default]
    GeneticWfc,
    NoReencode,
    Ga,
    GaPenalized,
    WfcOnly,
}

impl Method {
    pub fn uses_wfc(self) -> bool {
        !matches!(self, Self::Ga | Self::GaPenalized)
    }
}

/// A checked arena job, with its modules and examples compiled.
pub struct Plan {
    pub size: Size,
    pub module_set: ModuleSet,
    pub adjacency: Adjacency,
    pub weights: Vec<f64>,
    /// The pieces that each cell may hold.
    pub allowed: Vec<u64>,
    pub fitness_weights: FitnessWeights,
    pub method: Method,
    pub epochs: usize,
    pub population: usize,
    pub elites: usize,
    pub mutation: f64,
    pub crossover: f64,
    pub asset_rules: AssetRules,
    pub dress_seed: String,
}

/// The built-in modules, with the weights that their example gives them.
pub fn built_in_adjacency() -> Result<Adjacency> {
    let Options { modules, examples, .. } = GREYBLOCKS.clone();
    Adjacency::learn(&ModuleSet::new(&mut modules.unwrap_or_default())?, &mut examples.unwrap_or_default())
}

impl Plan {
    pub fn new(job: &mut Job<Options>) -> Result<Self> {
        job.refuse_grading()?;
        let size = job.size.get_or_insert(Size::square(SIZES.default)).within("size", SIZES.min..=SIZES.max)?;
        let options = &mut job.options;
        let Options { fitness: fitness_weights, method, .. } = *options;
        for (name, weight) in [
            ("novelty", fitness_weights.novelty),
            ("safety", fitness_weights.safety),
            ("complexity", fitness_weights.complexity),
        ] {
            within(&format!("options.fitness.{name}"), weight, -100.0..=100.0)?;
        }
        let epochs = within("options.epochs", *options.epochs.get_or_insert(DEFAULT_WORK / size.cells()), 1..=100_000)?;
        let population = within("options.population", *options.population.get_or_insert(50), 2..=1000)?;
        let max_population = *options.max_population.get_or_insert(population + population.div_ceil(5));
        let elites = within("options.max_population", max_population, population..=2 * population)? - population;
        let mutation = within("options.mutation", *options.mutation.get_or_insert(0.04), 0.0..=1.0)?;
        let crossover = within("options.crossover", *options.crossover.get_or_insert(0.75), 0.0..=1.0)?;
        let dress_seed = options.dress_seed.as_ref().map_or("", Seed::as_str).to_owned();

        if options.modules.is_none() {
            options.modules.clone_from(&GREYBLOCKS.modules);
            options.avoid = options.avoid.take().or_else(|| GREYBLOCKS.avoid.clone());
        }
        let module_set = ModuleSet::new(options.modules.get_or_insert_default())?;
        let asset_rules = AssetRules::new(&module_set, options.avoid.get_or_insert_default())?;
        let examples = options.examples.get_or_insert_with(|| GREYBLOCKS.examples.clone().unwrap_or_default());
        let adjacency = Adjacency::learn(&module_set, examples)?;
        let weights = adjacency.tiles.resolve_weights(&mut job.weights)?;
        let allowed = allowed(job, &module_set, &adjacency, &weights, size)?;
        Ok(Self {
            size,
            module_set,
            adjacency,
            weights,
            allowed,
            fitness_weights,
            method,
            epochs,
            population,
            elites,
            mutation,
            crossover,
            asset_rules,
            dress_seed,
        })
    }
}

fn allowed(
    job: &mut Job<Options>,
    module_set: &ModuleSet,
    adjacency: &Adjacency,
    weights: &[f64],
    size: Size,
) -> Result<Vec<u64>> {
    let border = 1 << module_set.border;
    let spawn = 1 << module_set.spawn;
    let wanted = bits::set_of(weights.len(), (0..weights.len()).filter(|&piece| weights[piece] > 0.0))[0];
    let mut allowed = vec![if job.options.method.uses_wfc() { wanted & !border } else { wanted }; size.cells()];
    size.rim().for_each(|(cell, _)| allowed[cell] = wanted & border);
    adjacency.tiles.resolve_cells(&mut job.cells, size)?.into_iter().for_each(|(cell, set)| allowed[cell] &= set[0]);
    if let Some(pinned) = allowed.iter().position(|&set| set == spawn) {
        allowed.iter_mut().for_each(|set| *set &= !spawn);
        allowed[pinned] = spawn;
    }
    if allowed.contains(&0) || allowed.iter().all(|set| set & spawn == 0) {
        let detail =
            "an arena has border all round its rim and nowhere else, and one spawn; loosen `cells` or `weights`";
        return Err(Error::new(Code::Unsatisfiable, detail).at(if job.cells.is_empty() { "weights" } else { "cells" }));
    }
    Ok(allowed)
}
