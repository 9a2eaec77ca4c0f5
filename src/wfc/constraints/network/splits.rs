//! Finds out whether cutting an edge splits the graph of the edges that are left, in time that suits the smaller part.

use super::components::{Components, UNDECIDED};
use crate::wfc::{ConstraintState, Wave};

/// A breadth-first walk along the undecided edges. It crosses a component by going round its rim.
#[derive(Default)]
struct Walk {
    number: u64,
    sites: Vec<usize>,
    expanded: usize,
}

pub(super) struct Splits {
    /// A union-find of the faces, in which a cut edge merges its two. A root is its own parent.
    face_parents: ConstraintState,
    face_ranks: ConstraintState,
    walks: [Walk; 2],
    last_number: u64,
    /// The last walk to reach each site, and each component.
    site_reached_by: Vec<u64>,
    component_reached_by: Vec<u64>,
    /// Sites expanded since the caller last cleared it.
    pub steps: usize,
}

impl Splits {
    pub fn new(wave: &mut Wave, components: &Components<'_>) -> Self {
        let graph = components.graph;
        Self {
            face_parents: wave.add_state(0..graph.faces),
            face_ranks: wave.add_state((0..graph.faces).map(|_| 0)),
            walks: Default::default(),
            last_number: 0,
            site_reached_by: vec![0; graph.sites()],
            component_reached_by: vec![0; graph.sites()],
            steps: 0,
        }
    }

    /// Records a cut between two faces, and says whether they were distinct. If so, there is a way round either one.
    pub fn merge_faces(&self, wave: &mut Wave, faces: [u32; 2]) -> bool {
        let root = |face: u32| {
            let mut face = face as usize;
            while wave.state(self.face_parents, face) != face {
                face = wave.state(self.face_parents, face);
            }
            (wave.state(self.face_ranks, face), face)
        };
        let mut roots = [root(faces[0]), root(faces[1])];
        roots.sort_unstable();
        let [(low_rank, low), (high_rank, high)] = roots;
        if low != high {
            wave.set_state(self.face_parents, low, high);
            if low_rank == high_rank {
                wave.set_state(self.face_ranks, high, high_rank + 1);
            }
        }
        low != high
    }

    /// Walks from both `ends` in turns. Returns the one whose walk runs out first, or `None` if they meet.
    pub fn smaller_part(&mut self, wave: &Wave, components: &Components<'_>, ends: [usize; 2]) -> Option<usize> {
        if components.of(wave, ends[0]) == components.of(wave, ends[1]) {
            return None;
        }
        self.start(0, ends[0], wave, components);
        self.start(1, ends[1], wave, components);
        let mut side = 0;
        while self.walks[side].expanded < self.walks[side].sites.len() {
            if self.expand(side, wave, components) {
                return None;
            }
            side ^= usize::from(self.walks[side].expanded < self.walks[side].sites.len());
        }
        Some(side)
    }

    /// The sites that the last walk from one end reached. Of each component, they include only the rim.
    pub fn reached(&self, side: usize) -> &[usize] {
        &self.walks[side].sites
    }

    /// The sites that cannot be reached from `root`.
    pub fn beyond(&mut self, wave: &Wave, components: &Components<'_>, root: usize) -> Vec<usize> {
        self.walks[1].number = u64::MAX;
        self.start(0, root, wave, components);
        while self.walks[0].expanded < self.walks[0].sites.len() {
            self.expand(0, wave, components);
        }
        let is_beyond = |&site: &usize| self.component_reached_by[components.of(wave, site)] != self.walks[0].number;
        (0..components.graph.sites()).filter(is_beyond).collect()
    }

    fn start(&mut self, side: usize, site: usize, wave: &Wave, components: &Components<'_>) {
        let component = components.of(wave, site);
        self.last_number += 1;
        let walk = &mut self.walks[side];
        walk.number = self.last_number;
        walk.sites.clear();
        walk.sites.push(component);
        walk.expanded = 0;
        self.site_reached_by[component] = walk.number;
        self.component_reached_by[component] = walk.number;
    }

    /// Takes one step of a walk, and says whether it came to a component that the other walk has reached.
    fn expand(&mut self, side: usize, wave: &Wave, components: &Components<'_>) -> bool {
        let other_walk = self.walks[side ^ 1].number;
        let walk = &mut self.walks[side];
        let site = walk.sites[walk.expanded];
        walk.expanded += 1;
        self.steps += 1;
        let undecided =
            components.graph.around(site).filter(|&(edge, _)| components.edge_state(wave, edge) == UNDECIDED);
        for next in undecided.map(|(_, next)| next).chain([components.next_on_rim(wave, site)]) {
            if self.site_reached_by[next] == walk.number {
                continue;
            }
            let reached_by = &mut self.component_reached_by[components.of(wave, next)];
            if std::mem::replace(reached_by, walk.number) == other_walk {
                return true;
            }
            self.site_reached_by[next] = walk.number;
            walk.sites.push(next);
        }
        false
    }
}
