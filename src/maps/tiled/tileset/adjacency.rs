//! Which variants may meet, as a set of neighbours for each variant and direction.

use crate::level::Result;
use crate::wfc::{Budget, Model, bits};

/// Its memory does not grow with the number of pairs, of which 4,096 variants can have 16 million on each axis.
#[derive(Default)]
pub struct Adjacency {
    /// By direction, and then by variant. A list or a set that is too short ends in nothing.
    neighbours: [Vec<Vec<u64>>; 6],
}

impl Adjacency {
    fn set_of(&mut self, direction: usize, variant: usize, words: usize) -> &mut [u64] {
        let sets = &mut self.neighbours[direction];
        sets.resize(sets.len().max(variant + 1), Vec::new());
        let set = &mut sets[variant];
        set.resize(set.len().max(words), 0);
        set
    }

    /// Lets each of `seconds` come one step after each of `firsts` along `axis`.
    pub fn allow(&mut self, axis: usize, firsts: &[usize], seconds: &[usize]) {
        for (direction, owners, others) in [(2 * axis, firsts, seconds), (2 * axis + 1, seconds, firsts)] {
            let Some(&last) = others.iter().max() else { return };
            let others = bits::set_of(last + 1, others.iter().copied());
            for &owner in owners {
                let set = self.set_of(direction, owner, others.len());
                set.iter_mut().zip(&others).for_each(|(word, other)| *word |= other);
            }
        }
    }

    pub fn compile(mut self, variants: usize, axes: usize, budget: &mut Budget) -> Result<Model> {
        let directions = &mut self.neighbours[..2 * axes];
        for sets in directions.iter_mut() {
            sets.resize(variants, Vec::new());
            sets.iter_mut().for_each(|set| set.resize(bits::words_for(variants), 0));
            budget.poll()?;
        }
        Ok(Model::from_sets(directions))
    }
}
