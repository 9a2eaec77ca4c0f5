//! The places that a global constraint is about.

use crate::wfc::{Conflict, ConstraintState, Wave};

/// A place whose content one cell's pattern decides. Most are just cells; but where patterns
/// overlap, a cell on the edge decides several pixels, each by its own view of the pattern.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub cell: usize,
    /// An index into the constraint's sets of patterns.
    pub view: usize,
}

pub(super) const OPEN: usize = 0;
pub(super) const INSIDE: usize = 1;
pub(super) const OUTSIDE: usize = 2;

/// Follows which sites certainly hold something, and which certainly do not.
pub struct Sites {
    sites: Vec<Site>,
    /// For each view, the patterns that put the thing in its site.
    sets: Vec<Vec<u64>>,
    /// The sites in the order of their cells, and where each cell's begin.
    by_cell: Vec<u32>,
    starts: Vec<u32>,
    states: ConstraintState,
}

impl Sites {
    pub fn new(wave: &mut Wave, sites: Vec<Site>, sets: Vec<Vec<u64>>) -> Self {
        let mut by_cell: Vec<_> = (0..sites.len() as u32).collect();
        by_cell.sort_by_key(|&site| sites[site as usize].cell);
        let mut starts = vec![0; wave.cells() + 1];
        sites.iter().for_each(|site| starts[site.cell + 1] += 1);
        (0..wave.cells()).for_each(|cell| starts[cell + 1] += starts[cell]);
        Self { states: wave.add_state(sites.iter().map(|_| OPEN)), sites, sets, by_cell, starts }
    }

    /// Every cell, for holding one of `patterns`.
    pub fn cells(wave: &mut Wave, patterns: Vec<u64>) -> Self {
        Self::new(wave, (0..wave.cells()).map(|cell| Site { cell, view: 0 }).collect(), vec![patterns])
    }

    pub(super) fn len(&self) -> usize {
        self.sites.len()
    }

    #[inline]
    pub(super) fn state(&self, wave: &Wave, site: usize) -> usize {
        wave.state(self.states, site)
    }

    /// Takes in changed cells. Returns how many sites became inside, and how many outside.
    #[inline]
    pub(super) fn update(&self, wave: &mut Wave, changed: &[u32]) -> [usize; 2] {
        let mut settled = [0; 2];
        self.update_each(wave, changed, |_, state| settled[state - INSIDE] += 1);
        settled
    }

    /// Takes in changed cells, and tells `settled` each site that is no longer open, with its state.
    #[inline]
    pub(super) fn update_each(&self, wave: &mut Wave, changed: &[u32], mut settled: impl FnMut(usize, usize)) {
        for cell in changed.iter().map(|&cell| cell as usize) {
            for site in self.of_cell(cell) {
                if self.state(wave, site) != OPEN {
                    continue;
                }
                let words = || wave.domain(cell).iter().zip(&self.sets[self.sites[site].view]);
                let state = if words().all(|(word, set)| word & set == 0) {
                    OUTSIDE
                } else if words().all(|(word, set)| word & !set == 0) {
                    INSIDE
                } else {
                    continue;
                };
                wave.set_state(self.states, site, state);
                settled(site, state);
            }
        }
    }

    /// Takes in changed cells. Returns the sites that became inside.
    pub(super) fn newly_inside(&self, wave: &mut Wave, changed: &[u32]) -> Vec<usize> {
        let mut inside = Vec::new();
        self.update_each(wave, changed, |site, state| inside.extend((state == INSIDE).then_some(site)));
        inside
    }

    /// The sites that a cell decides.
    #[inline]
    pub(super) fn of_cell(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.by_cell[self.starts[cell] as usize..self.starts[cell + 1] as usize].iter().map(|&site| site as usize)
    }

    /// The cell that decides a site.
    #[inline]
    pub(super) fn cell(&self, site: usize) -> usize {
        self.sites[site].cell
    }

    /// The patterns that put the thing in a site.
    pub(super) fn patterns(&self, site: usize) -> &[u64] {
        &self.sets[self.sites[site].view]
    }

    pub(super) fn force(&self, wave: &mut Wave, site: usize, state: usize) -> Result<(), Conflict> {
        let Site { cell, view } = self.sites[site];
        if state == INSIDE { wave.keep(cell, &self.sets[view]) } else { wave.remove(cell, &self.sets[view]) }
    }
}
