//! From a chromosome to a layout: WFC, with each cell's gene boosted.

use super::plan::Plan;
use crate::level::{Code, Error, Result, Side};
use crate::wfc::constraints::Count;
use crate::wfc::{Budget, Heuristic, Model, Outcome, Random, Search, Topology, Wave, Weights, bits};

/// A boosted piece weighs this many times as much as the heaviest.
const BOOST: f64 = 10_000.0;
const BACKTRACK_LIMIT: u64 = 200;

/// A piece for each cell. A chromosome has the same form.
pub type Layout = Vec<u8>;

/// A reusable WFC search that turns chromosomes into layouts.
pub struct Decoder<'a> {
    plan: &'a Plan,
    search: Search<'a>,
    /// Every collapse starts from this same stream, so a chromosome always gives one layout.
    stream: Random,
    is_settled: Vec<bool>,
}

fn search<'a>(plan: &Plan, model: &'a Model, topology: &'a Topology) -> Search<'a> {
    let mut search = Search::new(model, topology, Weights::new(&plan.weights));
    search.set_heuristic(Heuristic::Unevenness);
    plan.allowed.iter().enumerate().for_each(|(cell, &pieces)| search.allow(cell, &[pieces]));
    search
}

fn layout(search: &Search<'_>) -> Layout {
    search.each_pattern().map(|piece| piece as u8).collect()
}

/// Some layout that meets the job, or the proof that none does.
pub fn any_layout(
    plan: &Plan,
    model: &Model,
    topology: &Topology,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Layout> {
    let mut search = search(plan, model, topology);
    search.constrain(|wave| Count::of_cells(wave, vec![1 << plan.module_set.spawn], 1..=1));
    if search.collapse(random, budget)? != Outcome::Collapsed {
        let detail = "the examples allow no arena of this size with one spawn; show more in them, or loosen `cells`";
        return Err(Error::new(Code::Unsatisfiable, detail).at("options.examples"));
    }
    Ok(layout(&search))
}

impl<'a> Decoder<'a> {
    pub fn new(plan: &'a Plan, model: &'a Model, topology: &'a Topology, stream: Random) -> Self {
        let heaviest = plan.weights.iter().copied().fold(0.0, f64::max);
        let boosting = |piece| {
            let mut weights = plan.weights.clone();
            weights[piece] = heaviest * BOOST;
            Weights::new(&weights)
        };
        // The palette's last entry boosts nothing.
        let palette = (0..plan.weights.len()).map(boosting).chain([Weights::new(&plan.weights)]).collect();
        let mut search = search(plan, model, topology);
        search.set_weights(palette, vec![plan.weights.len() as u16; plan.size.cells()]);
        Self { plan, search, stream, is_settled: Vec::new() }
    }

    /// `genes` has one spawn, at `spawn`. `None` if no layout was found with the spawn there.
    pub fn boosted(&mut self, genes: &[u8], spawn: usize, budget: &mut Budget) -> Result<Option<Layout>> {
        let size = self.plan.size;
        let adjacency = &self.plan.adjacency;
        self.search.weights_of().iter_mut().zip(genes).for_each(|(boost, &gene)| *boost = gene.into());
        // Where a gene fits all four around it, its boost would win. Placing those at once leaves
        // WFC only the cells whose genes conflict, which is several times as fast.
        self.is_settled.clear();
        self.is_settled.resize(genes.len(), true);
        for (side, stride) in [(Side::Right, 1), (Side::Down, size.width)] {
            for (cell, (&gene, &next)) in genes.iter().zip(&genes[stride..]).enumerate() {
                if !adjacency.fits(gene, side, next) {
                    self.is_settled[cell] = false;
                    self.is_settled[cell + stride] = false;
                }
            }
        }
        match self.collapse(genes, spawn, &mut self.stream.clone(), budget)? {
            None => {
                self.is_settled.clear();
                self.collapse(genes, spawn, &mut self.stream.clone(), budget)
            }
            found => Ok(found),
        }
    }

    /// A layout by the examples' frequencies alone. It is never mixed with [`Self::boosted`].
    pub fn plain(&mut self, spawn: usize, random: &mut Random, budget: &mut Budget) -> Result<Option<Layout>> {
        self.collapse(&[], spawn, random, budget)
    }

    fn collapse(
        &mut self,
        genes: &[u8],
        spawn: usize,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Layout>> {
        let spawn_bit = 1 << self.plan.module_set.spawn;
        let is_settled = &self.is_settled;
        let pieces = |cell: usize| match is_settled.get(cell) {
            _ if cell == spawn => spawn_bit,
            Some(true) => 1 << genes[cell],
            _ => !spawn_bit,
        };
        let pin = |wave: &mut Wave| (0..wave.cells()).try_for_each(|cell| wave.keep(cell, &[pieces(cell)]));
        Ok((self.search.attempt(pin, BACKTRACK_LIMIT, random, budget)? == Outcome::Collapsed)
            .then(|| layout(&self.search)))
    }
}

/// Leaves one spawn among the genes, and says where. Which one depends on the genes alone.
pub fn settle_spawn(plan: &Plan, genes: &mut [u8]) -> usize {
    let piece = plan.module_set.spawn;
    let mut places: Vec<_> = (0..genes.len()).filter(|&cell| genes[cell] == piece).collect();
    if let [only] = places[..] {
        return only;
    }
    for &cell in &places {
        let others = plan.allowed[cell] & !(1 << piece);
        let is_air = others >> plan.module_set.air & 1 == 1;
        genes[cell] =
            if is_air { plan.module_set.air } else { bits::ones(others).next().map_or(piece, |other| other as u8) };
    }
    if places.is_empty() {
        places.extend((0..genes.len()).filter(|&cell| plan.allowed[cell] >> piece & 1 == 1));
    }
    let spawn = places[genes.iter().map(|&gene| usize::from(gene)).sum::<usize>() % places.len()];
    genes[spawn] = piece;
    spawn
}
