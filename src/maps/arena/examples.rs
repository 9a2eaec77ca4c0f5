//! Learns from example grids which pieces are adjacent, and how often each occurs.

use super::modules::ModuleSet;
use crate::level::{Error, Point, Result, Side, Size, Tile, Tiles, within};

const MAX_SIDE: usize = 64;
const MAX_EXAMPLES: usize = 32;

/// Which pieces are adjacent in the examples, and how often each occurs, in all four rotations.
pub struct Adjacency {
    /// For each piece and side, the pieces seen there.
    pub beside: Vec<[u64; 4]>,
    pub tiles: Tiles,
}

impl Adjacency {
    /// Leaves each example as its rows, with cells separated by one space.
    pub fn learn(module_set: &ModuleSet, examples: &mut [Vec<String>]) -> Result<Self> {
        within("options.examples", examples.len(), 1..=MAX_EXAMPLES)?;
        let mut beside = vec![[0_u64; 4]; module_set.pieces.len()];
        let mut counts = vec![0_u32; module_set.pieces.len()];
        for (index, rows) in examples.iter_mut().enumerate() {
            let (size, grid) = read(module_set, rows, &format!("options.examples[{index}]"))?;
            for (cell, side) in (0..size.cells()).flat_map(|cell| Side::ALL.map(|side| (cell, side))) {
                let Some(next) = size.step(cell, side) else { continue };
                let mut piece = usize::from(grid[cell]);
                let mut other = usize::from(grid[next]);
                let mut side = side;
                for _ in 0..4 {
                    beside[piece][side as usize] |= 1 << other;
                    piece = module_set.turned(piece);
                    other = module_set.turned(other);
                    side = anticlockwise(side);
                }
            }
            for &piece in &grid {
                let turns = std::iter::successors(Some(usize::from(piece)), |&piece| Some(module_set.turned(piece)));
                turns.take(4).for_each(|piece| counts[piece] += 1);
            }
        }
        if counts[usize::from(module_set.spawn)] == 0 {
            let token = &module_set.pieces[usize::from(module_set.spawn)].token;
            return Err(Error::invalid("options.examples", format!("no example has a spawn; put `{token}` in one")));
        }
        let tile = |(piece, count): (usize, u32)| Tile {
            name: module_set.name(piece),
            group: module_set.modules[module_set.pieces[piece].module].name.clone(),
            weight: count.into(),
        };
        Ok(Self { beside, tiles: Tiles(counts.into_iter().enumerate().map(tile).collect()) })
    }

    #[inline]
    pub fn fits(&self, piece: u8, side: Side, other: u8) -> bool {
        self.beside[usize::from(piece)][side as usize] >> other & 1 == 1
    }
}

fn anticlockwise(side: Side) -> Side {
    match side {
        Side::Right => Side::Up,
        Side::Up => Side::Left,
        Side::Left => Side::Down,
        Side::Down => Side::Right,
    }
}

/// Short rows are filled with air, and a ring of border is added unless one is drawn.
fn read(module_set: &ModuleSet, rows: &mut Vec<String>, field: &str) -> Result<(Size, Vec<u8>)> {
    let lines = rows.iter().flat_map(|row| row.split(['\n', '\r'])).filter(|line| !line.trim().is_empty());
    let read_row = |line: &str| {
        let tokens: Vec<_> = if line.contains([',', '\t']) {
            line.split([',', '\t']).collect()
        } else {
            line.split_whitespace().collect()
        };
        within(field, tokens.len(), 1..=MAX_SIDE)?;
        tokens.into_iter().map(|token| module_set.piece(token.trim()).map_err(|error| error.at(field))).collect()
    };
    let drawn = lines.take(MAX_SIDE + 1).map(read_row).collect::<Result<Vec<Vec<u8>>>>()?;
    let size = Size { width: drawn.iter().map(Vec::len).max().unwrap_or(0), height: drawn.len() };
    size.within(field, 1..=MAX_SIDE)?;
    let at = |Point(x, y): Point| drawn[y].get(x).copied().unwrap_or(module_set.air);
    let token = |x, y| module_set.pieces[usize::from(at(Point(x, y)))].token.as_str();
    *rows = (0..size.height).map(|y| (0..size.width).map(|x| token(x, y)).collect::<Vec<_>>().join(" ")).collect();
    let margin = usize::from(size.rim().any(|(cell, _)| at(size.point(cell)) != module_set.border));
    let whole = Size { width: size.width + 2 * margin, height: size.height + 2 * margin };
    let piece = |Point(x, y): Point| {
        let inner = Point(x.wrapping_sub(margin), y.wrapping_sub(margin));
        if size.contains(inner) { at(inner) } else { module_set.border }
    };
    Ok((whole, (0..whole.cells()).map(|cell| piece(whole.point(cell))).collect()))
}
