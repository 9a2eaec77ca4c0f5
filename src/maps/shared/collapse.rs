//! Fills a map under a job's wishes, checks it, and explains a failure.

use std::ops::RangeInclusive;

use super::compiled::Compiled;
use crate::level::{CellSets, Code, Error, Point, Result, Size, quoted};
use crate::logic::steering::{Step, WeightFactor};
use crate::wfc::constraints::{Connected, Count, Site, Sites};
use crate::wfc::{Budget, Heuristic, Outcome, Random, Search, Topology, Wave, Weights, bits};

/// The wave's memory, and the trail's, follow this product.
const MAX_CELLS_TIMES_PATTERNS: usize = 20_000_000;
/// Free fills in which to find weights that come near the counts.
const PROBES: usize = 8;

/// What a job asks for, by symbol and by the map's own cells.
#[derive(Default)]
pub struct MapConstraints {
    /// For each symbol. 0 keeps it out.
    pub weights: Vec<f64>,
    pub pins: CellSets,
    pub counts: Vec<(Vec<u64>, RangeInclusive<usize>)>,
    pub connected: Option<Vec<u64>>,
    pub heuristic: Heuristic,
    /// The last pattern fills the bottom row, and stands nowhere else.
    pub ground: bool,
}

/// How many of the wishes a search takes on. Each stage has those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Rules,
    Weights,
    Ground,
    Pins,
    Connected,
    Counts,
}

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
        check_room("size", wave.cells(), compiled)?;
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
        check_room("options.nodes", topology.cells(), compiled)?;
        let sites = (0..topology.cells()).map(|cell| Site { cell, view: 0 }).collect();
        Ok(Self { compiled, constraints, topology, bottom_row: 0, sites, layout: None })
    }

    fn layout(&self) -> &Topology {
        self.layout.as_ref().unwrap_or(&self.topology)
    }

    /// A pattern's weight is its frequency, times the fourth root of each of its symbols' weights.
    fn pattern_weights(&self, by_symbol: &[f64]) -> Weights {
        let factors: Vec<_> = by_symbol
            .iter()
            .map(|&weight| if self.compiled.side == 1 { weight } else { weight.sqrt().sqrt() })
            .collect();
        let patterns = self.compiled.symbols.chunks(self.compiled.views()).zip(&self.compiled.frequencies);
        Weights::new(
            &patterns
                .map(|(symbols, frequency)| {
                    symbols.iter().fold(*frequency, |weight, &symbol| weight * factors[usize::from(symbol)])
                })
                .collect::<Vec<_>>(),
        )
    }

    fn search(&self, stage: Stage, by_symbol: &[f64]) -> Search<'_> {
        let compiled = self.compiled;
        let constraints = self.constraints;
        let patterns = self.compiled.model.patterns();
        let mut search = Search::new(&compiled.model, &self.topology, self.pattern_weights(by_symbol));
        search.set_heuristic(constraints.heuristic);
        let is_unwanted = |&pattern: &usize| {
            stage >= Stage::Weights
                && compiled.symbols[pattern * compiled.views()..][..compiled.views()]
                    .iter()
                    .any(|&symbol| constraints.weights[usize::from(symbol)] == 0.0)
        };
        let unwanted = bits::set_of(patterns, (0..patterns).filter(is_unwanted));
        let ground = bits::set_of(patterns, [patterns - 1]);
        for cell in 0..self.topology.cells() {
            search.deny(cell, &unwanted);
            match constraints.ground && stage >= Stage::Ground {
                true if cell >= self.bottom_row => search.allow(cell, &ground),
                true => search.deny(cell, &ground),
                false => {}
            }
        }
        for (&site, symbols) in constraints.pins.iter().filter(|_| stage >= Stage::Pins) {
            search.allow(self.sites[site].cell, &compiled.showing(symbols, self.sites[site].view));
        }
        let sites = |wave: &mut Wave, symbols: &[u64]| {
            Sites::new(
                wave,
                self.sites.clone(),
                (0..compiled.views()).map(|view| compiled.showing(symbols, view)).collect(),
            )
        };
        if let Some(symbols) = constraints.connected.as_ref().filter(|_| stage >= Stage::Connected) {
            search.constrain(|wave| Connected::new(sites(wave, symbols), self.layout()));
        }
        for (symbols, bounds) in constraints.counts.iter().filter(|_| stage >= Stage::Counts) {
            search.constrain(|wave| {
                let sites = sites(wave, symbols);
                Count::new(wave, sites, bounds.clone())
            });
        }
        search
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
            self.topology
                .neighbours(cell)
                .iter()
                .all(|next| compiled.model.fits(patterns[cell], next.direction(), patterns[next.cell()]))
        };
        if !(0..patterns.len()).all(fits) {
            return Err(Error::internal("the map has neighbours that may not meet"));
        }
        Ok(Some(
            self.sites
                .iter()
                .map(|site| compiled.symbols[patterns[site.cell] * compiled.views() + site.view].into())
                .collect(),
        ))
    }

    /// Each of the map's symbols. `legend` names them, for an error.
    pub fn solve(&self, legend: &[String], random: &mut Random, budget: &mut Budget) -> Result<Vec<usize>> {
        let mut weights = self.constraints.weights.clone();
        // A count alone bites only in the last cells, so weights first bring free fills near it.
        for _ in 0..if self.constraints.counts.is_empty() { 0 } else { PROBES } {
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

    fn checked(&self, symbols: Vec<usize>) -> Result<Vec<usize>> {
        let is_connected = self.constraints.connected.as_ref().is_none_or(|set| {
            let mut is_left: Vec<_> = symbols.iter().map(|&symbol| bits::contains(set, symbol)).collect();
            let mut pending: Vec<_> = is_left.iter().position(|&left| left).into_iter().collect();
            while let Some(site) = pending.pop() {
                if std::mem::take(&mut is_left[site]) {
                    pending.extend(self.layout().neighbours(site).iter().map(|next| next.cell()));
                }
            }
            !is_left.contains(&true)
        });
        let keeps_pins = self.constraints.pins.iter().all(|(&site, set)| bits::contains(set, symbols[site]));
        let keeps_counts = !self.steer(&symbols, &mut self.constraints.weights.clone());
        if is_connected && keeps_pins && keeps_counts {
            Ok(symbols)
        } else {
            Err(Error::internal("the map breaks a constraint of the job"))
        }
    }

    /// Blames the first of the wishes with which a short search finds no filling.
    fn explain(&self, legend: &[String], random: &mut Random, budget: &mut Budget) -> Result<Error> {
        let constraints = self.constraints;
        let stages = [
            (
                Stage::Rules,
                true,
                "options",
                "the rules allow no map of this size; allow more neighbours, or change `size` or `periodic`",
            ),
            (
                Stage::Weights,
                constraints.weights.contains(&0.0),
                "weights",
                "no map is left without the tiles whose weight is 0; raise one",
            ),
            (
                Stage::Ground,
                constraints.ground,
                "options.ground",
                "no map stands on the sample's last pattern; turn `ground` off",
            ),
            (
                Stage::Pins,
                !constraints.pins.is_empty(),
                "cells",
                "no map has these `cells` and this `border`; loosen them",
            ),
            (
                Stage::Connected,
                constraints.connected.is_some(),
                "options.connected",
                "no map has these tiles all joined; list more, or loosen `cells`",
            ),
            (
                Stage::Counts,
                !constraints.counts.is_empty(),
                "options.counts",
                "no map meets these counts along with the rest of the job; widen them",
            ),
        ];
        let mut blamed = stages[0];
        for stage in stages.into_iter().filter(|stage| stage.1) {
            blamed = stage;
            if self.search(stage.0, &constraints.weights).attempt(|_| Ok(()), 200, random, budget)?
                == Outcome::Impossible
            {
                break;
            }
        }
        let lonely = self.lonely_tile(legend).filter(|_| blamed.0 == Stage::Rules || blamed.0 == Stage::Pins);
        Ok(Error::new(Code::Unsatisfiable, format!("{}{}", lonely.unwrap_or_default(), blamed.3)).at(blamed.2))
    }

    fn lonely_tile(&self, legend: &[String]) -> Option<String> {
        let model = &self.compiled.model;
        let directions = (0..self.topology.cells())
            .flat_map(|cell| self.topology.neighbours(cell))
            .map(|next| next.direction())
            .max()?
            + 1;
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

fn check_room(field: &str, cells: usize, compiled: &Compiled) -> Result<()> {
    let patterns = compiled.model.patterns();
    if cells * patterns <= MAX_CELLS_TIMES_PATTERNS {
        return Ok(());
    }
    let detail = format!(
        "{cells} cells times {patterns} patterns is over {MAX_CELLS_TIMES_PATTERNS}; make the map smaller, or the rules simpler"
    );
    Err(Error::invalid(field, detail))
}
