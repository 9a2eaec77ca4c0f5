//! Improves a board by filling one patch of it again, and keeping the better of the two.
//!
//! A generator picks a [`Patch`], lets WFC refill it with the rest pinned, and offers the result to a [`PatchSearch`].
//! The search ends after a number of tries and never after a time, so its result depends on the seed alone.

use std::ops::RangeInclusive;

use crate::level::{Point, Size};

/// A rectangle of cells. It may reach past the board's edge.
pub struct Patch {
    pub across: RangeInclusive<usize>,
    pub down: RangeInclusive<usize>,
}

impl Patch {
    /// The square of cells at most `radius` from `centre`, diagonals included.
    pub fn around(centre: Point, radius: usize) -> Self {
        let span = |middle: usize| middle.saturating_sub(radius)..=middle + radius;
        Self { across: span(centre.0), down: span(centre.1) }
    }

    pub fn contains(&self, Point(x, y): Point) -> bool {
        self.across.contains(&x) && self.down.contains(&y)
    }

    /// The cells that a refill keeps, in rising order.
    pub fn outside(&self, size: Size) -> impl Iterator<Item = usize> {
        (0..size.cells()).filter(move |&cell| !self.contains(size.point(cell)))
    }
}

/// The board being improved, and how long it has gone without a gain. A lower cost is better.
pub struct PatchSearch<Board, Cost> {
    kept: Option<Kept<Board, Cost>>,
    /// How many tries with no gain make it stuck.
    patience: usize,
    tries_since_gain: usize,
}

struct Kept<Board, Cost> {
    board: Board,
    cost: Cost,
    /// Below `cost` after a setback.
    least_cost: Cost,
}

impl<Board, Cost: Copy + Ord> PatchSearch<Board, Cost> {
    /// A search that keeps the first board it is offered.
    pub fn new(patience: usize) -> Self {
        Self { kept: None, patience, tries_since_gain: 0 }
    }

    pub fn starting_from(board: Board, cost: Cost, patience: usize) -> Self {
        Self { kept: Some(Kept { board, cost, least_cost: cost }), ..Self::new(patience) }
    }

    pub fn board(&self) -> Option<&Board> {
        self.kept.as_ref().map(|kept| &kept.board)
    }

    pub fn into_board(self) -> Option<Board> {
        self.kept.map(|kept| kept.board)
    }

    /// Counts a try, and gives the board to change. `None` if there is none yet, or if the search is stuck.
    pub fn next_try(&mut self) -> Option<&Board> {
        if self.tries_since_gain >= self.patience {
            return None;
        }
        self.tries_since_gain += 1;
        self.board()
    }

    /// Like [`Self::next_try`], but a search that is stuck forgets its board and starts again.
    pub fn next_try_or_restart(&mut self) -> Option<&Board> {
        if self.next_try().is_none() {
            self.restart();
        }
        self.board()
    }

    pub fn restart(&mut self) {
        self.kept = None;
        self.tries_since_gain = 0;
    }

    /// Keeps `board` if it is no worse. Keeping an equal one lets the search cross a plateau.
    pub fn offer(&mut self, board: Board, cost: Cost) {
        self.offer_with_setbacks(board, cost, |_| false);
    }

    /// Also keeps a worse board if `takes_setback` says so, given the least cost so far.
    pub fn offer_with_setbacks(&mut self, board: Board, cost: Cost, takes_setback: impl FnOnce(Cost) -> bool) {
        let least_cost = match &self.kept {
            Some(kept) if cost >= kept.least_cost => {
                if cost > kept.cost && !takes_setback(kept.least_cost) {
                    return;
                }
                kept.least_cost
            }
            _ => {
                self.tries_since_gain = 0;
                cost
            }
        };
        self.kept = Some(Kept { board, cost, least_cost });
    }
}
