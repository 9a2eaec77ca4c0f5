//! What the search looks for at each grade, and how much a job may ask of it.

use std::ops::RangeInclusive;

use super::lattice::rooms_in;
use super::score::{self, Measure};
use crate::family::SizeRange;
use crate::level::{Difficulty, Size};
use crate::puzzles::playfield::board::MAX_FRAME_CELLS;

pub const MIN_SIDE: usize = 5;
pub const MAX_SIDE: usize = 64;
/// No way of this many moves is too long. The smallest boards have only a few mazes with shorter ones.
const SHORT_WAY: usize = 14;
/// Between the largest `min_moves` and the longest way with frames, so that the search has lengths to choose from.
const SPARE_MOVES: usize = 12;

/// The mazes that a job accepts.
pub struct Aim {
    moves: RangeInclusive<usize>,
    tenths: RangeInclusive<usize>,
    /// Keeps the player and the door apart, which a search for detours would not.
    least_direct: usize,
    is_expert: bool,
}

/// What holds for a grade at every size. Beyond these limits the search grows slow, and then fails.
struct GradeLimits {
    min_side: usize,
    /// The usual way, in tenths of the mean side.
    way: RangeInclusive<usize>,
    /// The longest way that a job may ask for, in tenths of the mean side.
    longest_way: usize,
    /// There may be one loop for this many posts.
    posts_per_loop: usize,
}

impl GradeLimits {
    fn of(grade: Option<Difficulty>) -> Self {
        match grade {
            None => Self { min_side: MIN_SIDE, way: 15..=80, longest_way: 100, posts_per_loop: 3 },
            Some(Difficulty::Easy) => Self { min_side: MIN_SIDE, way: 10..=15, longest_way: 15, posts_per_loop: 3 },
            Some(Difficulty::Medium) => Self { min_side: 7, way: 15..=22, longest_way: 25, posts_per_loop: 4 },
            Some(Difficulty::Hard) => Self { min_side: 7, way: 22..=30, longest_way: 40, posts_per_loop: 6 },
            Some(Difficulty::Expert) => Self { min_side: 9, way: 30..=80, longest_way: 100, posts_per_loop: 10 },
        }
    }
}

/// The side of a square of the same area, times `tenths` / 10.
fn sides(size: Size, tenths: usize) -> usize {
    (size.cells() * tenths * tenths).isqrt().div_ceil(10)
}

fn usual_fewest_moves(size: Size, grade: Option<Difficulty>) -> usize {
    match grade {
        Some(Difficulty::Expert) => score::expert_moves(size),
        _ => sides(size, *GradeLimits::of(grade).way.start()),
    }
}

/// The longest way whose solution has frames, and as JSON still fits a request of the default size.
fn most_moves_with_frames(size: Size) -> usize {
    let frame_bytes = size.height * (size.width + r#""", "#.len()) + "[], ".len();
    // Room is left for the first frame, the board and the moves.
    MAX_FRAME_CELLS / frame_bytes - 3
}

pub fn sizes(grade: Option<Difficulty>) -> SizeRange {
    let min_side = GradeLimits::of(grade).min_side;
    SizeRange { min_side, max_side: MAX_SIDE, min_cells: min_side * min_side }
}

pub fn max_loops(size: Size, grade: Option<Difficulty>) -> usize {
    let rooms = rooms_in(size);
    let posts = (rooms.width - 1) * (rooms.height - 1);
    (posts - 1) / GradeLimits::of(grade).posts_per_loop
}

/// The largest `min_moves`. Loops are short cuts, so it falls to the usual way as they near their own limit.
pub fn max_min_moves(size: Size, grade: Option<Difficulty>, loops: usize) -> usize {
    let usual = usual_fewest_moves(size, grade);
    // A move for each room is a way through half of the floor.
    let longest = sides(size, GradeLimits::of(grade).longest_way).min(rooms_in(size).cells());
    let longest = longest.min(most_moves_with_frames(size) - SPARE_MOVES);
    let loop_limit = max_loops(size, grade) + 1;
    usual + longest.saturating_sub(usual) * (loop_limit - loops) / loop_limit
}

impl Aim {
    pub fn new(size: Size, grade: Option<Difficulty>, min_moves: usize) -> Self {
        let fewest = usual_fewest_moves(size, grade).max(min_moves);
        let usual_most = sides(size, *GradeLimits::of(grade).way.end()) - 1;
        let most = usual_most.max(fewest + sides(size, 4)).max(SHORT_WAY);
        let most = most.min(most_moves_with_frames(size));
        let [medium, hard, expert] = score::least_tenths(size);
        let tenths = match grade {
            None => 0..=usize::MAX,
            Some(Difficulty::Easy) => 0..=medium - 1,
            Some(Difficulty::Medium) => medium..=hard - 1,
            Some(Difficulty::Hard) => hard..=expert - 1,
            Some(Difficulty::Expert) => expert..=usize::MAX,
        };
        let is_expert = grade == Some(Difficulty::Expert);
        Self { moves: fewest..=most, tenths, least_direct: sides(size, 8), is_expert }
    }

    /// How far a maze is from being accepted, in tenths of a point. A move counts as a point.
    pub fn shortfall(&self, measure: &Measure) -> usize {
        let outside = |range: &RangeInclusive<usize>, value: usize| {
            range.start().saturating_sub(value) + value.saturating_sub(*range.end())
        };
        let too_direct = if self.is_expert { measure.expert_moves().saturating_sub(measure.moves) } else { 0 };
        let too_near = self.least_direct.saturating_sub(measure.direct);
        let has_no_choice = usize::from(measure.wrong_turns == 0);
        let points = outside(&self.moves, measure.moves).max(too_direct) + too_near + has_no_choice;
        10 * points + outside(&self.tenths, measure.tenths)
    }
}
