//! The synthetic player, which walks an arena and rates it.

use super::modules::{MAX_HEIGHT, Piece, Role};
use super::plan::{FitnessWeights, SIZES};
use crate::level::{Side, Size};

/// A cell is wholly new again after this many steps.
const MEMORY: u32 = 200;
const STEPS_PER_CELL: usize = 5;
/// A move is packed so that the least is the best: when its cell was last seen, then its side, then its cell.
const CELL_BITS: u32 = 11;
const TIME_SHIFT: u32 = CELL_BITS + 2;
const CELLS: usize = 1 << CELL_BITS;
const CLOSED: u32 = u32::MAX;
/// More than a row, so that the compiler sees that no cell's neighbour is out of bounds.
const MARGIN: usize = 64;
const LEVELS: usize = MAX_HEIGHT + 1;

/// Each is the mean over the player's steps.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Scores {
    pub novelty: f64,
    pub safety: f64,
    pub complexity: f64,
}

impl Scores {
    pub fn fitness(self, fitness_weights: FitnessWeights) -> f64 {
        fitness_weights.novelty * self.novelty
            + fitness_weights.safety * self.safety
            + fitness_weights.complexity * self.complexity
    }
}

/// What the player needs to know of a piece.
#[derive(Clone, Copy, Default)]
struct Shape {
    /// The level at each side. Two cells are joined where theirs are equal, which a closed side's never is.
    edges: [u8; 4],
    /// The level from which it is looked out of. It hides what is behind it from any level below `top`.
    eye: u8,
    top: u8,
    module: u8,
}

impl Shape {
    fn of(piece: &Piece) -> Self {
        let height = piece.height as u8;
        let is_border = piece.role == Some(Role::Border);
        let edge = |side: Side| match piece.facing.filter(|_| piece.stairs) {
            None if !is_border => height,
            Some(up) if side == up => height,
            Some(up) if side == up.opposite() => height - 1,
            _ => u8::MAX - side as u8,
        };
        let top = if is_border { LEVELS as u8 } else { height };
        Self { edges: Side::ALL.map(edge), eye: height - u8::from(piece.stairs), top, module: piece.module as u8 }
    }
}

/// Scores layouts of one size. Its tables are reused from one layout to the next.
pub struct Player {
    size: Size,
    shapes: [Shape; 64],
    roots: Vec<[f64; 2]>,
    cells: Vec<Shape>,
    moves: Box<[[u32; 4]; CELLS]>,
    last_seen: Box<[u32; CELLS + 2 * MARGIN]>,
    visits: Box<[u16; CELLS]>,
    /// For each axis and each line along it: the cells that block sight from each level.
    blockers: [[[u64; LEVELS + 1]; SIZES.max]; 2],
    /// For each axis and cell: how often the module has changed along its line, up to that cell.
    changes: [Vec<u8>; 2],
}

impl Player {
    pub fn new(size: Size, pieces: &[Piece]) -> Self {
        Self {
            size,
            shapes: std::array::from_fn(|piece| pieces.get(piece).map(Shape::of).unwrap_or_default()),
            roots: (0..=3 * SIZES.max).map(|count| [count as f64, count as f64 / 3.0].map(f64::sqrt)).collect(),
            cells: Vec::new(),
            moves: Box::new([[0; 4]; CELLS]),
            last_seen: Box::new([0; CELLS + 2 * MARGIN]),
            visits: Box::new([0; CELLS]),
            blockers: [[[0; LEVELS + 1]; SIZES.max]; 2],
            changes: [vec![0; size.cells()], vec![0; size.cells()]],
        }
    }

    /// `layout` has border all round. `visit` is called with each cell stepped on.
    pub fn rate(&mut self, layout: &[u8], spawn: usize, visit: impl FnMut(usize)) -> Scores {
        self.survey(layout);
        let steps = STEPS_PER_CELL * layout.len();
        let novelty = f64::from(self.walk(spawn, steps as u32, visit)) / f64::from(MEMORY);
        let Size { width, height } = self.size;
        let mut safety = 0.0;
        let mut complexity = 0.0;
        let span = (2 * (width + height)) as f64;
        for y in 1..height - 1 {
            for x in (1..width - 1).filter(|x| self.visits[y * width + x] > 0) {
                let [sight, variety] = self.look(x, y);
                let visits = f64::from(self.visits[y * width + x]);
                safety += visits * span / (sight + span);
                complexity += visits * variety;
            }
        }
        let steps = steps as f64;
        Scores { novelty: novelty / steps, safety: safety / steps, complexity: complexity / span / steps }
    }

    fn survey(&mut self, layout: &[u8]) {
        let Size { width, height } = self.size;
        self.cells.clear();
        self.cells.extend(layout.iter().map(|&piece| self.shapes[usize::from(piece) % 64]));
        let [rows, columns] = &mut self.blockers;
        let [across, down] = &mut self.changes;
        let cells = &self.cells;
        rows[..height].fill([0; LEVELS + 1]);
        columns[..width].fill([0; LEVELS + 1]);
        for (y, row) in rows[..height].iter_mut().enumerate() {
            for (x, column) in columns[..width].iter_mut().enumerate() {
                let top = usize::from(cells[y * width + x].top);
                row[top] |= 1 << x;
                column[top] |= 1 << y;
            }
        }
        for line in rows[..height].iter_mut().chain(&mut columns[..width]) {
            line.iter_mut().rfold(0, |higher, level| higher | std::mem::replace(level, higher));
        }
        for cell in width..cells.len() - width {
            // Only differences along one line are read, so the counts may run on from the line before.
            across[cell] = across[cell - 1].wrapping_add(u8::from(cells[cell].module != cells[cell - 1].module));
            down[cell] = down[cell - width] + u8::from(cells[cell].module != cells[cell - width].module);
            let way = |side: usize, next: usize| {
                let is_open = cells[cell].edges[side] == cells[next].edges[side ^ 1];
                (side << CELL_BITS | next) as u32 | (CLOSED * u32::from(!is_open))
            };
            self.moves[cell] = [way(0, cell + 1), way(1, cell - 1), way(2, cell + width), way(3, cell - width)];
        }
    }

    /// Returns the sum of the steps' novelty, in units of one part in `MEMORY`.
    fn walk(&mut self, spawn: usize, steps: u32, mut visit: impl FnMut(usize)) -> u32 {
        self.last_seen[MARGIN..][..self.size.cells()].fill(0);
        self.visits[..self.size.cells()].fill(0);
        let width = self.size.width % MARGIN;
        let mut cell = spawn % CELLS;
        let mut novelty = 0;
        for step in 1..=steps {
            self.last_seen[MARGIN + cell] = (step + MEMORY - 1) << TIME_SHIFT;
            // Each step waits for the last, so no lookup here may wait for another.
            let way =
                |side: usize, next: usize| self.last_seen[next + cell].max(step << TIME_SHIFT) | self.moves[cell][side];
            let across = way(0, MARGIN + 1).min(way(1, MARGIN - 1));
            let mut best = across.min(way(2, MARGIN + width).min(way(3, MARGIN - width)));
            if best == CLOSED {
                std::hint::cold_path();
                best = self.last_seen[MARGIN + cell] | cell as u32;
            }
            cell = best as usize % CELLS;
            novelty += step + MEMORY - (best >> TIME_SHIFT);
            self.visits[cell] += 1;
            visit(cell);
        }
        novelty
    }

    /// Over the four ways: the sum of the roots of the cells seen, and of the changes along three rays.
    fn look(&self, x: usize, y: usize) -> [f64; 2] {
        let width = self.size.width;
        let mut sums = [0.0; 2];
        let cell = y * width + x;
        for (axis, line, at, along, aside) in [(0, y, x, 1, width), (1, x, y, width, 1)] {
            let blockers = self.blockers[axis][line][usize::from(self.cells[cell].eye)];
            let changes = &self.changes[axis];
            let ahead = (blockers >> (at + 1)).trailing_zeros() as usize;
            let behind = (blockers << (64 - at)).leading_zeros() as usize;
            let rays =
                |cell: usize| changes[cell - aside].wrapping_add(changes[cell]).wrapping_add(changes[cell + aside]);
            let [first, here, last] = [rays(cell - behind * along), rays(cell), rays(cell + ahead * along)];
            sums[0] += self.roots[ahead][0] + self.roots[behind][0];
            sums[1] += self.roots[usize::from(last.wrapping_sub(here))][1]
                + self.roots[usize::from(here.wrapping_sub(first))][1];
        }
        sums
    }
}
