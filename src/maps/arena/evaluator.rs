//! Decodes a chromosome, and scores its layout.

use super::decode::{self, Decoder, Layout};
use super::plan::{Method, Plan};
use super::player::{Player, Scores};
use crate::level::{Result, Side};
use crate::wfc::{Budget, Random};

const PENALTY: f64 = 0.01;

/// A chromosome, the layout that it decodes to, and that layout's scores.
#[derive(Clone)]
pub struct Individual {
    pub genes: Layout,
    pub layout: Layout,
    pub spawn: usize,
    pub scores: Scores,
    /// The fitness, less any penalty.
    pub penalised_fitness: f64,
}

pub struct Evaluator<'a> {
    plan: &'a Plan,
    decoder: Decoder<'a>,
    player: Player,
}

impl<'a> Evaluator<'a> {
    pub fn new(plan: &'a Plan, decoder: Decoder<'a>) -> Self {
        Self { plan, decoder, player: Player::new(plan.size, &plan.module_set.pieces) }
    }

    /// The result depends on `genes` alone. `None` if they do not decode.
    pub fn evaluate(&mut self, mut genes: Layout, budget: &mut Budget) -> Result<Option<Individual>> {
        let method = self.plan.method;
        let spawn = decode::settle_spawn(self.plan, &mut genes);
        let layout = if method.uses_wfc() { self.decoder.boosted(&genes, spawn, budget)? } else { Some(genes.clone()) };
        Ok(layout.map(|layout| {
            if method == Method::GeneticWfc {
                genes.clone_from(&layout);
            }
            self.rate(genes, layout, spawn)
        }))
    }

    /// For [`Method::WfcOnly`], in which `genes` only place the spawn.
    pub fn draw(&mut self, mut genes: Layout, random: &mut Random, budget: &mut Budget) -> Result<Option<Individual>> {
        budget.work(8 * genes.len())?;
        let spawn = decode::settle_spawn(self.plan, &mut genes);
        Ok(self.decoder.plain(spawn, random, budget)?.map(|layout| self.rate(genes, layout, spawn)))
    }

    pub fn rate(&mut self, genes: Layout, layout: Layout, spawn: usize) -> Individual {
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
