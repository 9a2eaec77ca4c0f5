//! The edges that a network may use, and the faces between them. Nothing here changes during a search.

use crate::wfc::{Model, Topology, bits};

const NO_FACE: u32 = u32::MAX;

/// The patterns that join their neighbour, in each direction.
pub struct JoiningSides {
    pub(super) patterns: Vec<Vec<u64>>,
    /// For each direction, whether a side that joins can only ever face another that does.
    pub(super) is_matched: Vec<bool>,
}

impl JoiningSides {
    pub fn new(model: &Model, patterns: Vec<Vec<u64>>) -> Self {
        let is_matched = |direction: usize| {
            bits::is_subset(&model.beside(&patterns[direction], direction), &patterns[direction ^ 1])
        };
        Self { is_matched: (0..patterns.len()).map(is_matched).collect(), patterns }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// It runs forwards from the first to the second.
    ends: [u32; 2],
    pub axis: u8,
    /// On its two sides.
    faces: [u32; 2],
}

impl Edge {
    /// `None` if it lies outside the plane.
    pub fn faces(self) -> Option<[u32; 2]> {
        (self.faces[0] != NO_FACE).then_some(self.faces)
    }

    pub fn ends(self) -> [usize; 2] {
        [self.ends[0] as usize, self.ends[1] as usize]
    }
}

/// One end's view of an edge.
#[derive(Clone, Copy)]
struct Link {
    edge: u32,
    other: u32,
    direction: u8,
}

/// The sites of a layout, and the edges between those that touch.
pub struct NetworkGraph {
    pub(super) edges: Vec<Edge>,
    pub(super) faces: usize,
    starts: Vec<u32>,
    links: Vec<Link>,
}

impl NetworkGraph {
    /// `clockwise` lists the directions that lie in the plane, in their order round a site. It affects only speed.
    pub fn new(layout: &Topology, clockwise: &[usize]) -> Self {
        let mut starts = vec![0];
        (0..layout.cells()).for_each(|site| starts.push(starts[site] + layout.neighbours(site).len() as u32));
        let mut next_free = starts.clone();
        let mut links = vec![Link { edge: 0, other: 0, direction: 0 }; starts[layout.cells()] as usize];
        let mut edges = Vec::with_capacity(links.len() / 2);
        for (from, to, axis) in layout.edges() {
            for (site, other, direction) in [(from, to, 2 * axis), (to, from, 2 * axis + 1)] {
                let link = Link { edge: edges.len() as u32, other: other as u32, direction: direction as u8 };
                links[next_free[site] as usize] = link;
                next_free[site] += 1;
            }
            edges.push(Edge { ends: [from as u32, to as u32], axis: axis as u8, faces: [NO_FACE; 2] });
        }
        let mut graph = Self { edges, faces: 0, starts, links };
        graph.number_faces(clockwise);
        graph
    }

    /// Walks round each face, by always taking the next edge clockwise.
    fn number_faces(&mut self, clockwise: &[usize]) {
        for first in self.links.iter().filter(|link| clockwise.contains(&link.direction.into())) {
            let mut link = *first;
            let mut is_new = false;
            while let face @ &mut NO_FACE = &mut self.edges[link.edge as usize].faces[usize::from(link.direction % 2)] {
                *face = self.faces as u32;
                is_new = true;
                link = self.next_round_face(link, clockwise);
            }
            self.faces += usize::from(is_new);
        }
    }

    fn next_round_face(&self, link: Link, clockwise: &[usize]) -> Link {
        let back = usize::from(link.direction ^ 1);
        let onward = self.links_of(link.other as usize);
        let mut turns = clockwise.iter().cycle().skip_while(|&&direction| direction != back).skip(1);
        let next = turns.find_map(|&direction| onward.iter().find(|link| usize::from(link.direction) == direction));
        *next.expect("the way back is always there")
    }

    #[inline]
    fn links_of(&self, site: usize) -> &[Link] {
        &self.links[self.starts[site] as usize..self.starts[site + 1] as usize]
    }

    /// Each of a site's edges, and the site at its other end.
    #[inline]
    pub(super) fn around(&self, site: usize) -> impl Iterator<Item = (usize, usize)> {
        self.links_of(site).iter().map(|link| (link.edge as usize, link.other as usize))
    }

    /// The same, with the direction of each.
    pub(super) fn directed(&self, site: usize) -> impl Iterator<Item = (usize, usize, usize)> {
        self.links_of(site).iter().map(|link| (link.edge as usize, link.other as usize, link.direction.into()))
    }

    pub(super) fn sites(&self) -> usize {
        self.starts.len() - 1
    }
}
