//! A map's cells and which of them meet, on any [`Grid`]. Cells are numbered row by row, then layer by layer from the
//! ground up.

use super::{Error, Grid, MirrorAxis, Position, Result, Size};
use crate::wfc::Topology;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub grid: Grid,
    /// Of one layer.
    pub size: Size,
    /// The number of layers, which is 1 unless the cells are cubes.
    pub depth: usize,
    /// Whether rows and columns wrap round. Layers never do.
    pub periodic: bool,
}

impl Layout {
    /// One layer that does not wrap round.
    pub fn flat(grid: Grid, size: Size) -> Self {
        Self { grid, size, depth: 1, periodic: false }
    }

    /// Refuses a staggered grid that cannot wrap round, because its first and last lines are shifted alike.
    pub fn checked(self) -> Result<Self> {
        let Some((side, _)) = self.odd_staggered_side().filter(|_| self.periodic) else { return Ok(self) };
        let cells = self.grid.cells_name();
        Err(Error::invalid(
            "size",
            format!("{cells} wrap round only if the {side} is even; change `size` or `periodic`"),
        ))
    }

    /// The name and length of the side that counts staggered lines, if their number is odd.
    pub fn odd_staggered_side(self) -> Option<(&'static str, usize)> {
        let side = if self.grid.stagger()?.columns { ("width", self.size.width) } else { ("height", self.size.height) };
        Some(side).filter(|(_, lines)| !lines.is_multiple_of(2))
    }

    pub fn cells(self) -> usize {
        self.size.cells() * self.depth
    }

    /// A cell's column, row and layer.
    pub fn position(self, cell: usize) -> Position {
        let Size { width, height } = self.size;
        [cell % width, cell / width % height, cell / (width * height)].map(|part| part as i64)
    }

    /// The cell at a position, wrapped round if the map is periodic.
    pub fn cell_at(self, [x, y, z]: Position) -> Option<usize> {
        let [width, height, depth] = [self.size.width, self.size.height, self.depth].map(|side| side as i64);
        let [x, y] = if self.periodic { [x.rem_euclid(width), y.rem_euclid(height)] } else { [x, y] };
        let is_inside = (0..width).contains(&x) && (0..height).contains(&y) && (0..depth).contains(&z);
        is_inside.then(|| ((z * height + y) * width + x) as usize)
    }

    /// A cell as a message names it: `[x, y]`, or `[x, y, z]`.
    pub fn cell_name(self, cell: usize) -> String {
        let position = self.position(cell);
        format!("{:?}", &position[..if self.grid == Grid::Cube { 3 } else { 2 }])
    }

    /// The neighbour in one direction. Steps in the same direction make a straight line.
    pub fn step(self, cell: usize, direction: usize) -> Option<usize> {
        self.cell_at(self.grid.step(self.position(cell), direction))
    }

    /// The cells that have no neighbour in one direction.
    pub fn edge(self, direction: usize) -> impl Iterator<Item = usize> {
        (0..self.cells()).filter(move |&cell| self.step(cell, direction).is_none())
    }

    /// The fewest steps between two cells, round the edges too if the map is periodic.
    pub fn distance(self, from: usize, to: usize) -> usize {
        let from = self.position(from);
        let [x, y, z] = self.position(to);
        let laps = if self.periodic { -1..=1 } else { 0..=0 };
        let copies = laps.clone().flat_map(|across| laps.clone().map(move |down| (across, down)));
        let places =
            copies.map(|(across, down)| [x + across * self.size.width as i64, y + down * self.size.height as i64, z]);
        places.map(|to| self.grid.distance(from, to)).min().unwrap_or(0)
    }

    /// A cell's mirror image. On a staggered grid, the cell that juts out at the end of a shifted line has none.
    /// Nor has the last of an even number of lines, since a line's image must be shifted as it is.
    pub fn mirrored(self, cell: usize, axis: MirrorAxis) -> Option<usize> {
        let mut position = self.position(cell);
        let (reversed, side) = if axis == MirrorAxis::X { (0, self.size.width) } else { (1, self.size.height) };
        position[reversed] = side as i64 - 1 - position[reversed];
        if let Some(stagger) = self.grid.stagger() {
            let lines = usize::from(!stagger.columns);
            if reversed != lines {
                position[reversed] -= i64::from(stagger.shifts(position[lines]));
            } else if side.is_multiple_of(2) {
                position[reversed] -= 1;
            }
        }
        self.cell_at(position)
    }

    pub fn topology(self) -> Topology {
        if self.grid == Grid::Square {
            return Topology::grid(&[self.size.width, self.size.height], self.periodic);
        }
        let edges_from =
            |cell| (0..self.grid.axes()).filter_map(move |axis| Some((cell, self.step(cell, 2 * axis)?, axis)));
        let edges: Vec<_> = (0..self.cells()).flat_map(edges_from).collect();
        Topology::along_axes(self.cells(), edges.iter().copied())
    }
}
