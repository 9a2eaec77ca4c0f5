//! Tells when two boards are the same but for a turn, a mirror or the naming of their parts.

use std::collections::HashMap;

use super::Size;

/// What a cell holds, in one layer of a board.
#[derive(Clone, Copy)]
pub enum Mark {
    /// Means the same on every board, like a wall.
    Fixed(usize),
    /// Only says which cells belong together, like a flow's colour.
    Named(usize),
}

/// Equal for boards that are alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint([u8; 32]);

impl Fingerprint {
    /// Each layer has a mark for every cell.
    pub fn of(size: Size, layers: &[Vec<Mark>]) -> Self {
        (1..8)
            .map(|symmetry| Self::seen_through(symmetry, size, layers))
            .fold(Self::seen_through(0, size, layers), Self::min)
    }

    /// For a board whose every symbol means the same on any board.
    pub fn of_rows(size: Size, rows: &[String]) -> Self {
        Self::of(size, &[rows.concat().chars().map(|symbol| Mark::Fixed(symbol as usize)).collect()])
    }

    fn seen_through(symmetry: u8, size: Size, layers: &[Vec<Mark>]) -> Self {
        let (seen, sources) = size.image(symmetry);
        let mut codes = vec![seen.width];
        for layer in layers {
            let mut names = HashMap::new();
            codes.extend(sources.iter().map(|&cell| {
                let next_name = names.len();
                match layer[cell] {
                    Mark::Fixed(code) => 2 * code,
                    Mark::Named(name) => 2 * *names.entry(name).or_insert(next_name) + 1,
                }
            }));
        }
        let bytes: Vec<_> = codes.into_iter().flat_map(|code| (code as u32).to_le_bytes()).collect();
        Self(*blake3::hash(&bytes).as_bytes())
    }
}
