//! Puts a clue on each island, and an orb if the ruleset has them.
//!
//! Symmetric clues come in pairs, so they need a matching: each island is paired with one that its mirror image
//! overlaps. An island that finds no free partner takes another's, which then looks for a new one.

use super::character::{Character, chance};
use super::draft::Draft;
use crate::level::Symmetry;
use crate::logic::cells::Cells;
use crate::puzzles::islands::laws::{Law, Laws};
use crate::puzzles::islands::mask::BoardMask;
use crate::puzzles::islands::r2::fill::any_of;
use crate::wfc::Random;

/// Partners taken in one placing. Each moves clues far from the patch, which undoes the solver's work there.
const MAX_PARTNERS_TAKEN: usize = 2;

/// Places clues as a level's character asks.
pub struct CluePlacer<'a> {
    character: &'a Character,
    has_orbs: bool,
    /// The mirror image of each bit. With no symmetry, it is the bit itself.
    partners: Vec<usize>,
}

/// The cells of a set that have just one neighbour in it.
pub fn dead_ends<const WORDS: usize>(mask: &BoardMask<WORDS>, cells: Cells<WORDS>) -> Cells<WORDS> {
    let mut once = Cells::NONE;
    let mut twice = Cells::NONE;
    for neighbours in [cells << 1, cells >> 1, cells << mask.stride, cells >> mask.stride] {
        twice |= once & neighbours;
        once |= neighbours;
    }
    cells & (once - twice)
}

fn diagonal_neighbours<const WORDS: usize>(mask: &BoardMask<WORDS>, cells: Cells<WORDS>) -> Cells<WORDS> {
    let beside = (cells << 1 | cells >> 1) & mask.all;
    beside << mask.stride | beside >> mask.stride
}

/// Those of `cells` that are `preferred`, or else all of them.
fn prefer<const WORDS: usize>(cells: Cells<WORDS>, preferred: Cells<WORDS>) -> Cells<WORDS> {
    if cells.meets(preferred) { cells & preferred } else { cells }
}

impl<'a> CluePlacer<'a> {
    pub fn new<const WORDS: usize>(mask: &BoardMask<WORDS>, laws: Laws, character: &'a Character) -> Self {
        let mut partners = vec![0; 64 * WORDS];
        for bit in mask.all.bits() {
            partners[bit] = mask.bit(character.symmetry.partner(mask.size, mask.point(bit)));
        }
        Self { character, has_orbs: laws.has(Law::Orbs), partners }
    }

    /// The mirror image of the cells.
    pub fn mirrored<const WORDS: usize>(&self, cells: Cells<WORDS>) -> Cells<WORDS> {
        cells.bits().map(|bit| self.partners[bit]).collect()
    }

    /// Gives a clue to every island that can have one. Clues and orbs go to `preferred` cells where they can.
    pub fn place<const WORDS: usize>(&self, draft: &mut Draft<WORDS>, preferred: Cells<WORDS>, random: &mut Random) {
        if self.character.symmetry != Symmetry::None {
            let clues = draft.clue_cells();
            for island in &mut draft.islands {
                island.clue = island.clue.filter(|&clue| clues.has(self.partners[clue]));
            }
        }
        self.pair_free_islands(draft, preferred, random);
        for _ in 0..MAX_PARTNERS_TAKEN {
            // With just one island left over, another would only be left over in its place.
            let mut unclued = (0..draft.islands.len()).filter(|&index| draft.islands[index].clue.is_none());
            let Some(index) = unclued.nth(1) else { break };
            self.take_partner(draft, index, random);
            self.pair_free_islands(draft, preferred, random);
        }
        for island in draft.islands.iter_mut().filter(|_| self.has_orbs) {
            if island.orb.is_none() || island.orb == island.clue {
                let free = island.cells - island.clue.into_iter().collect();
                island.orb = any_of(prefer(free, preferred), random);
            }
        }
    }

    /// Pairs an island that has no clue with any other that it can have, even one that is paired already.
    pub fn take_partner<const WORDS: usize>(&self, draft: &mut Draft<WORDS>, index: usize, random: &mut Random) {
        let cells = self.cells_with_partner(draft.islands[index].cells, draft.land());
        if let Some(bit) = any_of(cells, random) {
            self.put_pair(draft, bit);
        }
    }

    fn pair_free_islands<const WORDS: usize>(
        &self,
        draft: &mut Draft<WORDS>,
        preferred: Cells<WORDS>,
        random: &mut Random,
    ) {
        // The old places are tried first, so that a new pair does not break up one that could have stayed.
        for allowed in [preferred, draft.mask.all] {
            for index in 0..draft.islands.len() {
                if draft.islands[index].clue.is_some() {
                    continue;
                }
                let unclued = draft.islands.iter().filter(|island| island.clue.is_none());
                let free = unclued.fold(Cells::NONE, |free, island| free | island.cells);
                let cells = self.cells_with_partner(draft.islands[index].cells, free) & allowed;
                if let Some(bit) = self.choose(draft, cells, random) {
                    self.put_pair(draft, bit);
                }
            }
        }
    }

    /// The cells of an island that are their own mirror image, or whose image is on another island in `land`.
    fn cells_with_partner<const WORDS: usize>(&self, island: Cells<WORDS>, land: Cells<WORDS>) -> Cells<WORDS> {
        let others = land - island;
        island.bits().filter(|&bit| self.partners[bit] == bit || others.has(self.partners[bit])).collect()
    }

    fn choose<const WORDS: usize>(
        &self,
        draft: &Draft<WORDS>,
        mut cells: Cells<WORDS>,
        random: &mut Random,
    ) -> Option<usize> {
        if cells.count() <= 1 {
            return cells.first();
        }
        if chance(self.character.tip_clues, random) {
            cells = prefer(cells, dead_ends(draft.mask, draft.land()));
        }
        if chance(self.character.diagonal_clues, random) {
            cells = prefer(cells, diagonal_neighbours(draft.mask, draft.clue_cells()));
        }
        any_of(cells, random)
    }

    /// Puts clues on `bit` and its mirror image. An island that loses its partner by this loses its clue.
    fn put_pair<const WORDS: usize>(&self, draft: &mut Draft<WORDS>, bit: usize) {
        for bit in [bit, self.partners[bit]] {
            let index = draft.island_at(bit).expect("both cells are land");
            if let Some(old) = draft.islands[index].clue.filter(|&old| old != bit) {
                let partner = draft.island_at(self.partners[old]).expect("a clue's partner is on land");
                draft.islands[partner].clue = None;
            }
            draft.islands[index].clue = Some(bit);
        }
    }
}
