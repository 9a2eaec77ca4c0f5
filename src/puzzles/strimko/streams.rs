//! Lays the streams by the puzzle paper's search: walk from an empty cell in eight directions, and
//! step back from a dead end. Each stream starts in the cell with the fewest empty neighbours, and must
//! leave empty regions that whole streams can fill, which avoids nearly all backtracking.

use super::units::{Cells, each};
use crate::wfc::{Budget, Random, Stop};

/// Steps back, for each cell of the board, before starting afresh.
const BACKTRACKS_PER_CELL: usize = 4;

/// Lays random streams on boards of one size. It holds each cell's neighbours.
pub struct StreamLayer {
    side: usize,
    /// For each cell, its neighbours across and down, and all eight.
    straight: Vec<Cells>,
    pub around: Vec<Cells>,
    /// For a straight step and a diagonal one.
    step_weights: [u64; 2],
}

impl StreamLayer {
    pub fn new(side: usize, step_weights: [u64; 2]) -> Self {
        let within = |reach: usize| {
            let gaps =
                |one: usize, other: usize| [(one % side).abs_diff(other % side), (one / side).abs_diff(other / side)];
            let is_near = |[across, down]: [usize; 2]| across.max(down) == 1 && across + down <= reach;
            let near = |cell: usize| {
                (cell.saturating_sub(side + 1)..(cell + side + 2).min(side * side))
                    .filter(move |&other| is_near(gaps(cell, other)))
            };
            (0..side * side).map(|cell| near(cell).map(|other| 1 << other).sum()).collect()
        };
        Self { side, straight: within(1), around: within(2), step_weights }
    }

    pub fn lay(&self, random: &mut Random, budget: &mut Budget) -> Result<Vec<Vec<usize>>, Stop> {
        loop {
            if let Some(walk) = self.try_to_lay(random, budget)? {
                let streams: Vec<_> = walk.chunks(self.side).map(<[_]>::to_vec).collect();
                if self.is_mixed(&streams) {
                    return Ok(streams);
                }
            }
            budget.restart()?;
        }
    }

    /// Every cell, stream after stream.
    fn try_to_lay(&self, random: &mut Random, budget: &mut Budget) -> Result<Option<Vec<usize>>, Stop> {
        let cells = self.side * self.side;
        let mut walk = Vec::<usize>::with_capacity(cells);
        let mut empty = (1_u128 << cells) - 1;
        // For each step of the walk and the next: the cells not yet tried for it.
        let mut untried: Vec<Cells> = vec![empty];
        let mut steps_back = 0;
        while walk.len() < cells {
            let depth = walk.len();
            if untried[depth] == 0 {
                untried.pop();
                steps_back += 1;
                budget.backtrack()?;
                let Some(cell) = walk.pop().filter(|_| steps_back < BACKTRACKS_PER_CELL * cells) else {
                    return Ok(None);
                };
                empty |= 1 << cell;
                continue;
            }
            let from = walk.last().copied().filter(|_| !depth.is_multiple_of(self.side));
            let cell = self.draw(from, untried[depth], random);
            untried[depth] &= !(1 << cell);
            walk.push(cell);
            empty &= !(1 << cell);
            let stream = &walk[depth - depth % self.side..];
            untried.push(if stream.len() < self.side { self.steps_on(stream, empty) } else { self.starts(empty) });
        }
        Ok(Some(walk))
    }

    fn draw(&self, from: Option<usize>, choices: Cells, random: &mut Random) -> usize {
        let weight =
            |cell: usize| from.map_or(1, |from| self.step_weights[usize::from(self.straight[from] >> cell & 1 == 0)]);
        let mut left = random.below(each(choices).map(weight).sum());
        let is_drawn = |&cell: &usize| match left.checked_sub(weight(cell)) {
            Some(rest) => {
                left = rest;
                false
            }
            None => true,
        };
        each(choices).find(is_drawn).expect("the draw is below the total")
    }

    /// Where a stream may go next: not across its own diagonal link, which would read as a knot.
    fn steps_on(&self, stream: &[usize], empty: Cells) -> Cells {
        let tip = stream[stream.len() - 1];
        let crosses = |cell: usize| {
            stream.windows(2).any(|link| self.straight[tip] & self.straight[cell] == 1 << link[0] | 1 << link[1])
        };
        each(self.around[tip] & empty).filter(|&cell| !crosses(cell)).map(|cell| 1 << cell).sum()
    }

    /// Where the next stream may start: nowhere, if some empty region cannot hold whole streams.
    fn starts(&self, empty: Cells) -> Cells {
        let mut left = empty;
        while left != 0 {
            let mut region = 0;
            let mut rim = 1 << left.trailing_zeros();
            while rim != 0 {
                region |= rim;
                rim = each(rim).fold(0, |beyond, cell| beyond | self.around[cell]) & left & !region;
            }
            if !(Cells::count_ones(region) as usize).is_multiple_of(self.side) {
                return 0;
            }
            left &= !region;
        }
        let room = |cell: usize| (self.around[cell] & empty).count_ones();
        let min_room = each(empty).map(room).min();
        each(empty).filter(|&cell| Some(room(cell)) == min_room).map(|cell| 1 << cell).sum()
    }

    /// A stream that is a whole row or column adds no rule, and with few diagonals it is a jigsaw.
    fn is_mixed(&self, streams: &[Vec<usize>]) -> bool {
        let side = self.side;
        let is_line = |stream: &Vec<usize>| {
            stream.iter().all(|cell| cell / side == stream[0] / side)
                || stream.iter().all(|cell| cell % side == stream[0] % side)
        };
        let links = streams.iter().flat_map(|stream| stream.windows(2));
        let diagonals = links.filter(|link| self.straight[link[0]] >> link[1] & 1 == 0).count();
        streams.iter().filter(|stream| is_line(stream)).count() <= usize::from(side == 3) && diagonals >= side - 1
    }
}
