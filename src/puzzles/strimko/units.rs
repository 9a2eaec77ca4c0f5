//! A board's rows, columns and streams. A set of cells is the bits of a `u128`.

pub const MAX_SIDE: usize = 10;

pub type Cells = u128;

#[inline]
pub fn each(mut cells: Cells) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (cells != 0).then(|| cells.trailing_zeros() as usize);
        cells &= cells.wrapping_sub(1);
        lowest
    })
}

/// The units of a board: each row, column and stream, as a list and as a set of cells.
pub struct Units {
    pub side: usize,
    pub all: Cells,
    /// The rows, then the columns, then the streams.
    pub lists: Vec<Vec<usize>>,
    pub sets: Vec<Cells>,
    /// For each cell, a bit for each of its three units.
    pub of_cell: Vec<u32>,
    /// For each cell, the others that share a unit with it.
    pub peers: Vec<Cells>,
}

impl Units {
    pub fn new(side: usize, streams: &[Vec<usize>]) -> Self {
        let rows = (0..side).map(|y| (0..side).map(|x| y * side + x).collect());
        let columns = (0..side).map(|x| (0..side).map(|y| y * side + x).collect());
        let lists: Vec<Vec<usize>> = rows.chain(columns).chain(streams.iter().cloned()).collect();
        let sets: Vec<Cells> = lists.iter().map(|cells| cells.iter().map(|cell| 1 << cell).sum()).collect();
        let mut of_cell = vec![0; side * side];
        let mut peers = vec![0; side * side];
        for (unit, &set) in sets.iter().enumerate() {
            for cell in each(set) {
                of_cell[cell] |= 1 << unit;
                peers[cell] |= set & !(1 << cell);
            }
        }
        Self { side, all: (1 << (side * side)) - 1, lists, sets, of_cell, peers }
    }
}
