//! Refills a patch by WFC on a window just larger than it, so that the cost does not grow with the board.

use std::sync::LazyLock;

use super::crossing::NoChequer;
use super::tiling::Tiling;
use crate::level::{Point, Size};
use crate::logic::cells::Cells;
use crate::puzzles::islands::game::Game;
use crate::puzzles::islands::laws::Colour;
use crate::wfc::{Budget, Outcome, Random, Search, Stop, Topology, Wave, Weights};

/// A patch of five cells, and the pinned cell on each side of it.
const MAX_SIDE: usize = 7;
/// A patch that needs more is better drawn again.
const BACKTRACKS_PER_REFILL: u64 = 4;

/// Every size of window. Those up to `MAX_SIDE` are numbered as the cells of this square are.
const SIZES: Size = Size::square(MAX_SIDE + 1);

static TOPOLOGIES: LazyLock<Vec<Topology>> = LazyLock::new(|| {
    let topology = |Point(width, height)| Topology::grid(&[width, height], false);
    (0..SIZES.cells()).map(|index| topology(SIZES.point(index))).collect()
});

/// A search for each size of window, made when it is first needed.
pub struct Windows<'a> {
    game: &'a Game,
    searches: Vec<Option<Box<Search<'a>>>>,
}

impl<'a> Windows<'a> {
    pub fn new(game: &'a Game) -> Self {
        Self { game, searches: TOPOLOGIES.iter().map(|_| None).collect() }
    }

    /// The walls with the cells of `patch` drawn again. Tiles beyond the window are not looked at.
    pub fn refill<const WORDS: usize>(
        &mut self,
        tiling: &Tiling<'_, WORDS>,
        weights: &Weights,
        walls: Cells<WORDS>,
        patch: Cells<WORDS>,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Cells<WORDS>>, Stop> {
        let mask = tiling.mask;
        let wall_patterns = self.game.tiles.colours[Colour::Wall as usize];
        let (corner, inner) = mask.size.bounds(patch.bits().map(|bit| mask.size.cell(mask.point(bit))));
        let origin = Point(corner.0.saturating_sub(1), corner.1.saturating_sub(1));
        let size = Size {
            width: mask.size.width.min(corner.0 + inner.width + 1) - origin.0,
            height: mask.size.height.min(corner.1 + inner.height + 1) - origin.1,
        };
        let points = || (0..size.height).flat_map(|y| (0..size.width).map(move |x| Point(origin.0 + x, origin.1 + y)));
        let pin = |wave: &mut Wave| {
            points().enumerate().try_for_each(|(cell, point)| wave.keep(cell, &[tiling.pinned_at(point, walls, patch)]))
        };
        let search = self.search(size, weights);
        if search.attempt(pin, BACKTRACKS_PER_REFILL, random, budget)? != Outcome::Collapsed {
            return Ok(None);
        }
        let drawn = points().zip(search.each_pattern()).filter(|&(_, pattern)| wall_patterns >> pattern & 1 == 1);
        Ok(Some((walls - patch) | drawn.map(|(point, _)| mask.bit(point)).collect()))
    }

    fn search(&mut self, size: Size, weights: &Weights) -> &mut Search<'a> {
        let Game { tiles, laws, .. } = self.game;
        let index = SIZES.cell(Point(size.width, size.height));
        self.searches[index].get_or_insert_with(|| {
            let mut search = Search::new(&tiles.model, &TOPOLOGIES[index], weights.clone());
            if laws.joins_both() {
                search.constrain(|_| NoChequer { size, colours: tiles.colours });
            }
            Box::new(search)
        })
    }
}
