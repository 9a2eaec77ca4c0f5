//! A level's character: what its author would decide before drawing. The seed chooses it, within the job's options.
//!
//! The shares here follow the 10x10 Nurikabe published at janko.at.

use std::ops::RangeInclusive;

use super::limits::MAX_SMALL_CELLS;
use crate::level::{Difficulty, Symmetry};
use crate::puzzles::islands::game::Game;
use crate::puzzles::islands::laws::{Law, Laws};
use crate::puzzles::islands::r2::plan::Plan;
use crate::wfc::Random;

/// The smallest clue with two digits.
pub const LARGE_ISLAND: usize = 10;
/// In per cent of levels.
const SYMMETRIC_LEVELS: usize = 30;
const LEVELS_WITHOUT_SINGLES: usize = 18;
/// Beyond this, symmetry makes Strict and Minimal several times as slow, so they have it only on request.
const MAX_SYMMETRIC_THIN_WALL_CELLS: usize = 180;

/// What a level aims at. Only `symmetry` and `bounds` are binding.
pub struct Character {
    pub symmetry: Symmetry,
    pub bounds: RangeInclusive<usize>,
    /// The size of each island, largest first.
    pub sizes: Vec<usize>,
    /// How many 2x2 blocks of land go unpunished.
    pub land_blocks: usize,
    /// How often a clue is put at the tip of its island if it can be, in per cent.
    pub tip_clues: usize,
    /// How often it is put diagonally beside another clue.
    pub diagonal_clues: usize,
    /// After this many tries with no gain, tuning may stray one cell further from the planned sizes.
    pub tries_per_misfit: usize,
}

/// How the sizes of islands are spread.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Theme {
    /// Mostly small, and a few of up to 9 cells.
    Mixed,
    /// As `Mixed`, with about one island of 10 or more to each 100 cells.
    FewLarge,
    Sparse,
    Dense,
    /// All of one size, or nearly.
    Even,
}

pub fn chance(per_cent: usize, random: &mut Random) -> bool {
    random.index(100) < per_cent
}

fn between(range: RangeInclusive<usize>, random: &mut Random) -> usize {
    range.start() + random.index(range.end() + 1 - range.start())
}

impl Theme {
    fn draw(random: &mut Random) -> Self {
        match random.index(100) {
            0..48 => Self::Mixed,
            48..63 => Self::FewLarge,
            63..83 => Self::Sparse,
            83..90 => Self::Dense,
            _ => Self::Even,
        }
    }

    /// The sizes of its ordinary islands, single cells aside.
    fn usual_sizes(self, random: &mut Random) -> RangeInclusive<usize> {
        match self {
            Self::Mixed => 2..=between(6..=9, random),
            Self::FewLarge => 2..=between(4..=7, random),
            Self::Sparse => between(3..=5, random)..=between(8..=9, random),
            Self::Dense => 2..=between(4..=5, random),
            Self::Even => {
                let size = between(2..=4, random);
                size..=size
            }
        }
    }
}

/// Whether walls cannot branch, as in Strict and Minimal. They then part the board into fewer and larger islands.
pub fn has_thin_walls(laws: Laws) -> bool {
    laws.has(Law::NoJunction) || laws.has(Law::WallsOfThree)
}

/// The cells that an island takes up with its share of wall, in tenths. A fit to published boards.
fn footprint(size: usize) -> usize {
    26 + 15 * size
}

/// The island sizes that the job and the ruleset allow.
fn allowed_sizes(game: &Game, plan: &Plan) -> RangeInclusive<usize> {
    let lawful = if game.laws.has(Law::Orbs) { 2 } else { 1 };
    let smallest = plan.min_island.unwrap_or(1).max(lawful);
    let usual = game.style.largest_island.min(plan.size.cells() / 3).max(2 * smallest).max(4);
    smallest..=plan.max_island.unwrap_or(usual)
}

/// Whether the seed may choose a symmetry. With holes or without small islands, it is too often out of reach.
fn suits_symmetry(laws: Laws, plan: &Plan) -> bool {
    let cells = plan.size.cells();
    let highest_min = if cells <= MAX_SMALL_CELLS { 2 } else { 1 };
    let has_room = plan.holes.count() == 0 && plan.min_island.unwrap_or(1) <= highest_min;
    has_room && (!has_thin_walls(laws) || cells <= MAX_SYMMETRIC_THIN_WALL_CELLS)
}

/// A large board has more look to spare, and each of its tries takes longer. The variants' techniques get stuck more
/// often, and to stray from the plan is better than to give a cell.
fn tries_per_misfit(game: &Game, cells: usize) -> usize {
    let most = if game.style.needs_no_givens() { 200 } else { 50 };
    (20_000 / cells).clamp(40, most)
}

impl Character {
    /// A `plain` character binds the level to nothing that the job did not ask for. `land_doublings` is how far
    /// the job's weights favour land.
    pub fn draw(
        game: &Game,
        plan: &Plan,
        grade: Difficulty,
        land_doublings: i32,
        is_plain: bool,
        random: &mut Random,
    ) -> Self {
        let cells = plan.size.cells() - plan.holes.count();
        let may_be_symmetric = !is_plain && suits_symmetry(game.laws, plan);
        let symmetry = plan.symmetry.unwrap_or_else(|| match chance(SYMMETRIC_LEVELS, random) && may_be_symmetric {
            true if chance(75, random) => Symmetry::HalfTurn,
            true => Symmetry::Mirror,
            false => Symmetry::None,
        });
        // The easy techniques need small islands, and symmetry makes it slow to split large ones later.
        let theme = match grade == Difficulty::Easy && symmetry != Symmetry::None {
            true => Theme::Dense,
            false if is_plain => Theme::Mixed,
            false => Theme::draw(random),
        };
        let has_singles = !matches!(theme, Theme::Even | Theme::Sparse) && !chance(LEVELS_WITHOUT_SINGLES, random);
        let singles = if has_singles { between(8..=25, random) } else { 0 };
        let (mut smallest, largest) = allowed_sizes(game, plan).into_inner();
        let sizes =
            SizeDraw { theme, singles, eighths: scale(game.laws, grade, land_doublings), bounds: smallest..=largest };
        let room = cells * between(95..=105, random).saturating_add_signed(3 * land_doublings as isize) / 10;
        let sizes = sizes.fill(cells, room, random);
        // The job's own weights or cells may call for single cells, and a large board nearly always does.
        let may_bind = !is_plain && !plan.is_custom && !has_thin_walls(game.laws) && cells <= MAX_SMALL_CELLS;
        if may_bind && !has_singles {
            smallest = smallest.max(2);
        }
        Self {
            symmetry,
            bounds: smallest..=largest,
            sizes,
            land_blocks: plan.size.cells() * random.index(4) / 100,
            tip_clues: between(10..=90, random),
            diagonal_clues: between(0..=60, random),
            tries_per_misfit: tries_per_misfit(game, cells),
        }
    }
}

/// What the usual sizes are multiplied by, in eighths: from a half to double, as the weights favour wall or land.
/// Easy levels end up with smaller islands anyway, and get there sooner if they start so.
fn scale(laws: Laws, grade: Difficulty, land_doublings: i32) -> usize {
    let change = if land_doublings > 0 { 2 * land_doublings } else { land_doublings };
    let eighths = (8 + change) as usize - usize::from(grade == Difficulty::Easy);
    if has_thin_walls(laws) { (eighths * 3 / 2).min(16) } else { eighths }
}

/// Small islands are the common ones, though published boards have fewer of two cells than of three.
fn usual_size(sizes: &RangeInclusive<usize>, random: &mut Random) -> usize {
    let smaller = between(sizes.clone(), random).min(between(sizes.clone(), random));
    if smaller == 2 && chance(60, random) { between(sizes.clone(), random) } else { smaller }
}

/// How the planned sizes are drawn.
struct SizeDraw {
    theme: Theme,
    /// The share of single cells, in per cent.
    singles: usize,
    eighths: usize,
    bounds: RangeInclusive<usize>,
}

impl SizeDraw {
    /// Draws islands for a board of `cells`, until their footprints fill `room`.
    fn fill(&self, cells: usize, room: usize, random: &mut Random) -> Vec<usize> {
        let usual = self.theme.usual_sizes(random);
        let shift = self.bounds.start().saturating_sub(usual.start() * self.eighths / 8);
        let large_islands = if self.theme == Theme::FewLarge { (cells + random.index(60)) / 100 } else { 0 };
        let mut sizes: Vec<usize> = Vec::new();
        let mut taken = 0;
        loop {
            let size = if sizes.len() < large_islands {
                let longest = if chance(20, random) { 20 } else { 13 };
                between(LARGE_ISLAND..=longest, random)
            } else if *self.bounds.start() == 1 && chance(self.singles, random) {
                1
            } else {
                usual_size(&usual, random)
            };
            // Rounded at random, so that a doubled size can still be odd.
            let size = (size * self.eighths + 7 - random.index(self.eighths)) / 8;
            let size = (size + shift).clamp(*self.bounds.start(), *self.bounds.end());
            if taken + footprint(size) / 2 > room && !sizes.is_empty() {
                sizes.sort_unstable_by(|one, other| other.cmp(one));
                return sizes;
            }
            taken += footprint(size);
            sizes.push(size);
        }
    }
}
