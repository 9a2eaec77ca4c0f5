//! The socket on each side of each variant of a tile set.

use std::collections::BTreeMap;

#[derive(Clone, Default)]
pub struct Sockets {
    /// Each socket's number.
    numbers: BTreeMap<String, u32>,
    /// By variant, and then by direction. A variant with no sockets has an empty list, or lies past the end.
    by_variant: Vec<Vec<u32>>,
}

impl Sockets {
    /// Gives a variant its sockets, by direction.
    pub fn set<'a>(&mut self, variant: usize, names: impl IntoIterator<Item = &'a str>) {
        let number = |name: &str| {
            let next = self.numbers.len() as u32;
            *self.numbers.entry(name.to_owned()).or_insert(next)
        };
        let numbers = names.into_iter().map(number).collect();
        self.by_variant.resize(self.by_variant.len().max(variant + 1), Vec::new());
        self.by_variant[variant] = numbers;
    }

    pub fn is_empty(&self) -> bool {
        self.numbers.is_empty()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.numbers.keys().map(String::as_str)
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        self.numbers.get(name.trim()).copied()
    }

    /// The numbers of a variant's sockets, by direction. Empty if it has none.
    pub fn of(&self, variant: usize) -> &[u32] {
        self.by_variant.get(variant).map_or(&[], Vec::as_slice)
    }
}
