//! A set of patterns as a decision diagram: a trie in which equal branches are one.
//!
//! Thousands of patterns that differ only in their background cells share a few hundred nodes, so asking
//! which of them still fit is far quicker than looking at each.

use rustc_hash::FxHashMap;

use super::{Budget, Stop};

const END: u32 = 0;

/// A symbol, and the node that it leads to.
type Edge = (u8, u32);

/// Patterns of one length, over at most 64 symbols.
#[derive(Debug)]
pub struct Diagram {
    /// Where each node's edges begin.
    starts: Vec<u32>,
    edges: Vec<Edge>,
    root: u32,
}

/// Scratch space for [`Diagram::narrow`].
#[derive(Default)]
pub struct DiagramScratch {
    /// For each node: twice the number of the last walk that met it, plus 1 if it led to the end.
    marks: Vec<u64>,
    number: u64,
    pub steps: usize,
}

impl Diagram {
    /// `patterns` is sorted, and not empty.
    pub fn new(patterns: &[Vec<u8>], budget: &mut Budget) -> Result<Self, Stop> {
        let mut diagram = Self { starts: vec![0, 0], edges: Vec::new(), root: END };
        diagram.root = diagram.add(patterns, 0, &mut FxHashMap::default(), budget)?;
        Ok(diagram)
    }

    fn add(
        &mut self,
        patterns: &[Vec<u8>],
        place: usize,
        known: &mut FxHashMap<Vec<Edge>, u32>,
        budget: &mut Budget,
    ) -> Result<u32, Stop> {
        if place == patterns[0].len() {
            return Ok(END);
        }
        budget.work(40 + patterns.len())?;
        let branches = patterns.chunk_by(|a, b| a[place] == b[place]);
        let edge = |branch: &[Vec<u8>]| Ok((branch[0][place], self.add(branch, place + 1, known, budget)?));
        let edges = branches.map(edge).collect::<Result<_, Stop>>()?;
        Ok(*known.entry(edges).or_insert_with_key(|edges| {
            self.edges.extend(edges);
            self.starts.push(self.edges.len() as u32);
            self.starts.len() as u32 - 2
        }))
    }

    /// For each place, the symbols of the patterns that lie wholly within `domains`. `None` if none does.
    pub fn narrow(&self, domains: &[u64], scratch: &mut DiagramScratch) -> Option<Vec<u64>> {
        scratch.marks.resize(self.starts.len(), 0);
        scratch.number += 1;
        let mut kept = vec![0; domains.len()];
        self.leads_to_end(self.root as usize, domains, &mut kept, scratch).then_some(kept)
    }

    fn leads_to_end(&self, node: usize, domains: &[u64], kept: &mut [u64], scratch: &mut DiagramScratch) -> bool {
        let mut symbols = 0;
        for &(symbol, next) in &self.edges[self.starts[node] as usize..self.starts[node + 1] as usize] {
            let is_open = domains[0] >> symbol & 1 == 1
                && match scratch.marks[next as usize] {
                    _ if next == END => true,
                    mark if mark / 2 == scratch.number => mark % 2 == 1,
                    _ => self.leads_to_end(next as usize, &domains[1..], &mut kept[1..], scratch),
                };
            symbols |= u64::from(is_open) << symbol;
        }
        kept[0] |= symbols;
        scratch.steps += 2;
        scratch.marks[node] = 2 * scratch.number + u64::from(symbols != 0);
        symbols != 0
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.starts) + size_of_val(&*self.edges)
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::{btree_set, vec};
    use proptest::prelude::*;

    use super::*;

    proptest! {
            #[test]
            fn it_narrows_as_a_look_at_every_pattern_would(
                patterns in btree_set(vec(0_u8..3, 4), 1..30),
                questions in vec(vec(1_u64..8, 4), 3),
            ) {
                let patterns: Vec<_> = patterns.into_iter().collect();
    let diagram = Diagram::new(&patterns, &mut Budget::unlimited()).unwrap();
    let mut scratch = DiagramScratch::default();
                for domains in questions {
                    let fitting = patterns.iter().filter(|pattern| (0..4).all(|at| domains[at] >> pattern[at] & 1 == 1));
                    let sets = fitting.map(|pattern| pattern.iter().map(|symbol| 1 << symbol).collect::<Vec<u64>>());
                    let expected = sets.reduce(|all, one| all.iter().zip(one).map(|(all, one)| all | one).collect());
                    prop_assert_eq!(diagram.narrow(&domains, &mut scratch), expected);
                }
            }
        }
}
