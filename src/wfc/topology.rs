//! Cells and their labelled neighbours.

/// One cell's view of a neighbour, packed small so that a large board stays in the cache.
#[derive(Clone, Copy, Debug)]
pub struct Neighbour(u32);

impl Neighbour {
    fn new(cell: usize, direction: usize) -> Self {
        Self((cell << 8 | direction) as u32)
    }

    #[inline]
    pub fn cell(self) -> usize {
        (self.0 >> 8) as usize
    }

    /// `2 * axis` looks forwards along an axis, and `2 * axis + 1` backwards.
    #[inline]
    pub fn direction(self) -> usize {
        (self.0 & 255) as usize
    }
}

/// Which cells meet, and along which axis. Cells are numbered from 0.
#[derive(Clone, Debug)]
pub struct Topology {
    starts: Vec<u32>,
    neighbours: Vec<Neighbour>,
}

impl Topology {
    /// The maximum number of cells that a search can order.
    pub const MAX_CELLS: usize = 1 << 22;

    /// A block with any number of axes. The first varies fastest: cell `(x, y)` is `y * width + x`.
    pub fn grid(lengths: &[usize], periodic: bool) -> Self {
        let cells: usize = lengths.iter().product();
        assert!(cells <= Self::MAX_CELLS);
        let mut starts = Vec::with_capacity(cells + 1);
        let mut neighbours = Vec::with_capacity(cells * 2 * lengths.len());
        let mut position = vec![0; lengths.len()];
        for cell in 0..cells {
            starts.push(neighbours.len() as u32);
            let mut stride = 1;
            for (axis, (&length, &at)) in lengths.iter().zip(&position).enumerate() {
                let mut meet = |cell, direction| neighbours.push(Neighbour::new(cell, direction));
                if at + 1 < length {
                    meet(cell + stride, 2 * axis);
                } else if periodic {
                    meet(cell - at * stride, 2 * axis);
                }
                if at > 0 {
                    meet(cell - stride, 2 * axis + 1);
                } else if periodic {
                    meet(cell + (length - 1) * stride, 2 * axis + 1);
                }
                stride *= length;
            }
            for (at, &length) in position.iter_mut().zip(lengths) {
                *at += 1;
                if *at < length {
                    break;
                }
                *at = 0;
            }
        }
        starts.push(neighbours.len() as u32);
        Self { starts, neighbours }
    }

    /// A stack of grids, in which no cell meets one of another grid.
    pub fn planes(width: usize, height: usize, count: usize) -> Self {
        let plane = Self::grid(&[width, height], false);
        let mut starts = Vec::new();
        let mut neighbours = Vec::new();
        for first in (0..count).map(|index| index * plane.cells()) {
            starts.extend(plane.starts[..plane.cells()].iter().map(|start| start + neighbours.len() as u32));
            neighbours
                .extend(plane.neighbours.iter().map(|next| Neighbour::new(first + next.cell(), next.direction())));
        }
        starts.push(neighbours.len() as u32);
        Self { starts, neighbours }
    }

    /// Any graph. Each edge runs forwards along axis 0, from its first cell to its second.
    pub fn graph(cells: usize, edges: &[(usize, usize)]) -> Self {
        Self::along_axes(cells, edges.iter().map(|&(from, to)| (from, to, 0)))
    }

    /// Any graph. Each edge runs forwards from its first cell to its second, along the axis that it names.
    pub fn along_axes(cells: usize, edges: impl ExactSizeIterator<Item = (usize, usize, usize)> + Clone) -> Self {
        assert!(cells <= Self::MAX_CELLS);
        let mut starts = vec![0_u32; cells + 1];
        for (from, to, _) in edges.clone() {
            starts[from + 1] += 1;
            starts[to + 1] += 1;
        }
        for cell in 0..cells {
            starts[cell + 1] += starts[cell];
        }
        let mut next_free = starts.clone();
        let mut neighbours = vec![Neighbour(0); 2 * edges.len()];
        for (from, to, axis) in edges {
            for (cell, other, direction) in [(from, to, 2 * axis), (to, from, 2 * axis + 1)] {
                neighbours[next_free[cell] as usize] = Neighbour::new(other, direction);
                next_free[cell] += 1;
            }
        }
        Self { starts, neighbours }
    }

    /// The neighbour in one direction. Steps in the same direction make a straight line.
    #[inline]
    pub fn step(&self, cell: usize, direction: usize) -> Option<usize> {
        self.neighbours(cell).iter().find(|next| next.direction() == direction).map(|next| next.cell())
    }

    /// The cells at most `radius` steps from `centre`, nearest first, and whether they are all that it can reach.
    /// `is_marked` is scratch, all false before and after.
    pub(super) fn cells_within(&self, centre: usize, radius: usize, is_marked: &mut Vec<bool>) -> (Vec<usize>, bool) {
        is_marked.resize(self.cells(), false);
        is_marked[centre] = true;
        let mut cells = vec![centre];
        let mut rim = 0..1;
        for _ in 0..radius {
            for index in rim.clone() {
                let beyond = self.neighbours(cells[index]).iter().map(|next| next.cell());
                cells.extend(beyond.filter(|&cell| !std::mem::replace(&mut is_marked[cell], true)));
            }
            rim = rim.end..cells.len();
        }
        cells.iter().for_each(|&cell| is_marked[cell] = false);
        (cells, rim.is_empty())
    }

    /// Each edge once, as [`Self::along_axes`] takes it.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        (0..self.cells()).flat_map(|cell| {
            let forwards = self.neighbours(cell).iter().filter(|next| next.direction() % 2 == 0);
            forwards.map(move |next| (cell, next.cell(), next.direction() / 2))
        })
    }

    pub fn cells(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn neighbours(&self, cell: usize) -> &[Neighbour] {
        &self.neighbours[self.starts[cell] as usize..self.starts[cell + 1] as usize]
    }
}
