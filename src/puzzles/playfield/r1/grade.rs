//! Grades a level by its shortest solution.

use std::ops::RangeInclusive;

use crate::level::Difficulty;
use crate::puzzles::playfield::solve::Route;

/// What medium, hard and expert each take at the least.
#[derive(Clone, Copy)]
pub struct GradeThresholds {
    pub moves: [usize; 3],
    /// Pushes, plus the pushes that go another way than the last.
    pub labour: [usize; 3],
}

impl GradeThresholds {
    pub fn grade(&self, route: &Route) -> Difficulty {
        let is_met = |&rung: &usize| route.moves.len() >= self.moves[rung] && route.labour >= self.labour[rung];
        Difficulty::ALL[(0..3).take_while(is_met).count()]
    }

    /// The moves that a generated level of this grade takes.
    pub fn band(&self, grade: Option<Difficulty>) -> RangeInclusive<usize> {
        let Some(rung) = grade.map(|grade| grade as usize) else { return 0..=usize::MAX };
        let fewest = rung.checked_sub(1).map_or(0, |below| self.moves[below]);
        fewest..=self.moves.get(rung).map_or(usize::MAX, |above| above - 1)
    }
}
