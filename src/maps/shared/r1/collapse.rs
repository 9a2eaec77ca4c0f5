//! Fills a map under a job's constraints, checks it, and explains a failure.

use std::ops::RangeInclusive;

use crate::level::{CellSets, Code, Error, Point, Result, Size, quoted};
use crate::logic::steering::{Step, WeightFactor};
use crate::maps::shared::compiled::Compiled;
use crate::wfc::constraints::{Connected, Count, Site, Sites};
use crate::wfc::{Budget, Heuristic, Outcome, Random, Search, Topology, Wave, bits};

/// Fills without the count constraints, in which to find weights that come near the counts.
const PROBES: usize = 8;
/// Backtracks for each stage, when looking for the cause of a failure.
const EXPLAIN_BACKTRACK_LIMIT: u64 = 200;

/// What a job asks for, by symbol and by the map's own cells.
#[derive(Default)]
pub struct MapConstraints {
    /// For each symbol. 0 keeps it out.
    pub weights: Vec<f64>,
    pub pins: CellSets,
    pub counts: Vec<(Vec<u64>, RangeInclusive<usize>)>,
    pub connected: Option<Vec<u64>>,
    pub heuristic: Heuristic,
    /// The last pattern fills the bottom row, and occurs nowhere else.
    pub ground: bool,
}

/// How many of the constraints a search applies. Each stage includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Rules,
    Weights,
    Ground,
    Pins,
    Connected,
    Counts,
}

/// A stage that may make a job unsatisfiable, and the error to give if it does.
#[derive(Clone, Copy)]
struct FailureCause {
    stage: Stage,
    /// Whether the job has this stage's constraint.
    applies: bool,
    field: &'static str,
    detail: &'static str,
}

/// A compiled model and a job's constraints, laid on a grid or a graph.
pub struct Problem<'a> {
    compiled: &'a Compiled,
    constraints: &'a MapConstraints,
    /// Of the wave's cells, and the first of its bottom row.
    topology: Topology,
    bottom_row: usize,
    /// One for each cell of the map, and which of them touch.
    sites: Vec<Site>,
    layout: Option<Topology>,
}

impl<'a> Problem<'a> {
    /// Unless the map wraps round, the wave stops short of its edges by the overhang of a pattern.
    pub fn on_grid(
        compiled: &'a Compiled,
        constraints: &'a MapConstraints,
        size: Size,
        periodic: bool,
    ) -> Result<Self> {
        let overhang = if periodic { 0 } else { compiled.side - 1 };
        let wave = Size { width: size.width - overhang, height: size.height - overhang };
        compiled.check_wave_size("size", wave.cells())?;
        let site = |Point(x, y)| {
            let corner = Point(x.min(wave.width - 1), y.min(wave.height - 1));
            Site { cell: wave.cell(corner), view: (y - corner.1) * compiled.side + x - corner.0 }
        };
        let sites = (0..size.height).flat_map(|y| (0..size.width).map(move |x| site(Point(x, y)))).collect();
        let layout = (overhang > 0 && constraints.connected.is_some())
            .then(|| Topology::grid(&[size.width, size.height], false));
        let topology = Topology::grid(&[wave.width, wave.height], periodic);
        Ok(Self { compiled, constraints, topology, bottom_row: wave.cells() - wave.width, sites, layout })
    }

    pub fn on_graph(compiled: &'a Compiled, constraints: &'a MapConstraints, topology: Topology) -> Result<Self> {
        compiled.check_wave_size("options.nodes", topology.cells())?;
        let sites = (0..topology.cells()).map(|cell| Site { cell, view: 0 }).collect();
        Ok(Self { compiled, constraints, topology, bottom_row: 0, sites, layout: None })
    }

    fn layout(&self) -> &Topology {
        self.layout.as_ref().unwrap_or(&self.topology)
    }

    /// A search under the constraints up to `stage`.
    fn search(&self, stage: Stage, by_symbol: &[f64]) -> Search<'_> {
        let mut search = Search::new(&self.compiled.model, &self.topology, self.compiled.pattern_weights(by_symbol));
        search.set_heuristic(self.constraints.heuristic);
        self.restrict_cells(&mut search, stage);
        if stage >= Stage::Connected
            && let Some(symbols) = &self.constraints.connected
        {
            search.constrain(|wave| Connected::new(self.sites_holding(wave, symbols), self.layout()));
        }
        if stage >= Stage::Counts {
            for (symbols, bounds) in &self.constraints.counts {
                search.constrain(|wave| {
                    let sites = self.sites_holding(wave, symbols);
                    Count::new(wave, sites, bounds.clone())
                });
            }
        }
        search
    }

    /// Applies the constraints on single cells, up to `stage`: weights of 0, the ground, and pins.
    fn restrict_cells(&self, search: &mut Search<'_>, stage: Stage) {
        let compiled = self.compiled;
        let constraints = self.constraints;
        let patterns = compiled.model.patterns();
        let has_zero_weight = |&symbol: &u16| constraints.weights[usize::from(symbol)] == 0.0;
        let is_unwanted =
            |&pattern: &usize| stage >= Stage::Weights && compiled.symbols_of(pattern).iter().any(has_zero_weight);
        let unwanted = bits::set_of(patterns, (0..patterns).filter(is_unwanted));
        let ground = bits::set_of(patterns, [patterns - 1]);
        let has_ground = constraints.ground && stage >= Stage::Ground;
        for cell in 0..self.topology.cells() {
            search.deny(cell, &unwanted);
            if has_ground && cell >= self.bottom_row {
                search.allow(cell, &ground);
            } else if has_ground {
                search.deny(cell, &ground);
            }
        }
        if stage >= Stage::Pins {
            for (&site, symbols) in &constraints.pins {
                let Site { cell, view } = self.sites[site];
                search.allow(cell, &compiled.showing(symbols, view));
            }
        }
    }

    /// Tracks which of the map's cells hold one of `symbols`.
    fn sites_holding(&self, wave: &mut Wave, symbols: &[u64]) -> Sites {
        let patterns_by_view = (0..self.compiled.views()).map(|view| self.compiled.showing(symbols, view)).collect();
        Sites::new(wave, self.sites.clone(), patterns_by_view)
    }

    /// Each of the map's symbols, or `None` if it is proved that there is no filling.
    fn fill(
        &self,
        stage: Stage,
        by_symbol: &[f64],
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Vec<usize>>> {
        let mut search = self.search(stage, by_symbol);
        if search.collapse(random, budget)? != Outcome::Collapsed {
            return Ok(None);
        }
        let patterns = search.patterns();
        let compiled = self.compiled;
        let fits = |cell: usize| {
            let neighbours = self.topology.neighbours(cell);
            neighbours.iter().all(|next| compiled.model.fits(patterns[cell], next.direction(), patterns[next.cell()]))
        };
        if !(0..patterns.len()).all(fits) {
            return Err(Error::internal("the map has neighbours that may not meet"));
        }
        let symbol_at = |site: &Site| usize::from(compiled.symbols_of(patterns[site.cell])[site.view]);
        Ok(Some(self.sites.iter().map(symbol_at).collect()))
    }

    /// Each of the map's symbols. `legend` names them, for an error.
    pub fn solve(&self, legend: &[String], random: &mut Random, budget: &mut Budget) -> Result<Vec<usize>> {
        let mut weights = self.constraints.weights.clone();
        // A count constraint prunes only in the last cells, so the weights are first tuned to come near it.
        let probes = if self.constraints.counts.is_empty() { 0 } else { PROBES };
        for _ in 0..probes {
            let Some(symbols) = self.fill(Stage::Connected, &weights, random, budget)? else { break };
            if !self.steer(&symbols, &mut weights) {
                return self.checked(symbols);
            }
            budget.restart()?;
        }
        match self.fill(Stage::Counts, &weights, random, budget)? {
            Some(symbols) => self.checked(symbols),
            None => Err(self.explain(legend, random, budget)?),
        }
    }

    /// Moves weights towards the counts that a map misses, and says whether it misses any.
    fn steer(&self, symbols: &[usize], weights: &mut [f64]) -> bool {
        let mut misses = false;
        for (set, bounds) in &self.constraints.counts {
            let count = symbols.iter().filter(|&&symbol| bits::contains(set, symbol)).count();
            let mut factor = WeightFactor::new(1.0, 0.05..=20.0, Step::Proportional);
            misses |= !factor.accepts(count, bounds);
            bits::members(set).for_each(|symbol| weights[symbol] *= factor.value);
        }
        misses
    }

    /// Whether the cells that hold a symbol of `set` form at most one region.
    fn is_connected(&self, symbols: &[usize], set: &[u64]) -> bool {
        let mut is_unreached: Vec<_> = symbols.iter().map(|&symbol| bits::contains(set, symbol)).collect();
        let mut pending: Vec<_> = is_unreached.iter().position(|&unreached| unreached).into_iter().collect();
        while let Some(site) = pending.pop() {
            if std::mem::take(&mut is_unreached[site]) {
                pending.extend(self.layout().neighbours(site).iter().map(|next| next.cell()));
            }
        }
        !is_unreached.contains(&true)
    }

    /// Verifies a finished map against the job, independently of the search.
    fn checked(&self, symbols: Vec<usize>) -> Result<Vec<usize>> {
        let is_connected = self.constraints.connected.as_ref().is_none_or(|set| self.is_connected(&symbols, set));
        let keeps_pins = self.constraints.pins.iter().all(|(&site, set)| bits::contains(set, symbols[site]));
        let keeps_counts = !self.steer(&symbols, &mut self.constraints.weights.clone());
        if is_connected && keeps_pins && keeps_counts {
            Ok(symbols)
        } else {
            Err(Error::internal("the map breaks a constraint of the job"))
        }
    }

    /// Reports the first constraint with which a short search finds no filling.
    fn explain(&self, legend: &[String], random: &mut Random, budget: &mut Budget) -> Result<Error> {
        let causes = self.failure_causes();
        let mut blamed = causes[0];
        for cause in causes.into_iter().filter(|cause| cause.applies) {
            blamed = cause;
            let mut search = self.search(cause.stage, &self.constraints.weights);
            if search.attempt(|_| Ok(()), EXPLAIN_BACKTRACK_LIMIT, random, budget)? == Outcome::Impossible {
                break;
            }
        }
        let prefix = self.tile_without_neighbour(legend).filter(|_| matches!(blamed.stage, Stage::Rules | Stage::Pins));
        let detail = format!("{}{}", prefix.unwrap_or_default(), blamed.detail);
        Ok(Error::new(Code::Unsatisfiable, detail).at(blamed.field))
    }

    /// One for each stage, in order.
    fn failure_causes(&self) -> [FailureCause; 6] {
        let constraints = self.constraints;
        [
            FailureCause {
                stage: Stage::Rules,
                applies: true,
                field: "options",
                detail: "the rules allow no map of this size; allow more neighbours, or change `size` or `periodic`",
            },
            FailureCause {
                stage: Stage::Weights,
                applies: constraints.weights.contains(&0.0),
                field: "weights",
                detail: "no map is left without the tiles whose weight is 0; raise one",
            },
            FailureCause {
                stage: Stage::Ground,
                applies: constraints.ground,
                field: "options.ground",
                detail: "no map stands on the sample's last pattern; turn `ground` off",
            },
            FailureCause {
                stage: Stage::Pins,
                applies: !constraints.pins.is_empty(),
                field: "cells",
                detail: "no map has these `cells` and this `border`; loosen them",
            },
            FailureCause {
                stage: Stage::Connected,
                applies: constraints.connected.is_some(),
                field: "options.connected",
                detail: "no map has these tiles all joined; list more, or loosen `cells`",
            },
            FailureCause {
                stage: Stage::Counts,
                applies: !constraints.counts.is_empty(),
                field: "options.counts",
                detail: "no map meets these counts along with the rest of the job; widen them",
            },
        ]
    }

    /// The start of an error message, if some tile allows no neighbour on one side.
    fn tile_without_neighbour(&self, legend: &[String]) -> Option<String> {
        let model = &self.compiled.model;
        let neighbours = (0..self.topology.cells()).flat_map(|cell| self.topology.neighbours(cell));
        let directions = neighbours.map(|next| next.direction()).max()? + 1;
        let mut sides = (0..model.patterns())
            .flat_map(|tile| (0..directions).map(move |direction| (tile, direction)))
            .take_while(|_| self.compiled.side == 1);
        let (tile, direction) =
            sides.find(|&(tile, direction)| !(0..model.patterns()).any(|other| model.fits(tile, direction, other)))?;
        let side =
            if directions > 2 { [" to its right", " to its left", " below it", " above it"][direction] } else { "" };
        Some(format!("the tile {} has no possible neighbour{side}, and ", quoted(&legend[tile])))
    }
}
