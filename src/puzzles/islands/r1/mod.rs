//! Revision 1 of Logic Islands. Its levels are released, so nothing here may change what a job gives.
//!
//! WFC fills the board with line tiles, which gives a legal pattern of walls and islands. Patches are refilled until
//! the pattern looks like a published one. Clues are then placed, and clues, givens and patches are changed wherever
//! the grader is stuck, until it solves the board at the wanted grade. It never guesses, so the solution is unique.

mod appearance;
mod draft;
mod fill;
mod generate;
mod grade;
mod hint;
mod plan;
mod solve;
mod solver_state;
mod techniques;
#[cfg(test)]
mod tests;
mod tuning;

use self::plan::{Options, Plan};
use super::board::{Board, HOLE, Solution};
use super::clues::Clues;
use super::game::Game;
use super::mask::BoardMask;
use super::stats::Stats;
use super::{definition, draw, rules, text};
use crate::family::{
    Description, Family, FromFiles, Generated, Grade, Hint, Puzzle, Sizes, Solutions, Solved, Violation, built_in_files,
};
use crate::formats::{Picture, TomlFile};
use crate::level::{Difficulty, Fingerprint, Job, Result, Size};
use crate::wfc::{Budget, Random};

/// The longest side of a board that this revision solves.
const MAX_SOLVED_SIDE: usize = 25;
/// Enough for a board of that size.
const WIDE_WORDS: usize = ((MAX_SOLVED_SIDE + 1) * MAX_SOLVED_SIDE).div_ceil(64);

/// One Islands ruleset, with this revision's generator and grader.
pub struct Islands {
    game: Game,
}

impl FromFiles for Islands {
    const NAME: &str = "islands";
    const BUILT_IN: &[(&str, &str)] = built_in_files!(
        "nurikabe.toml",
        "nurikabe-modern.toml",
        "nurikabe-strict.toml",
        "nurikabe-minimal.toml",
        "nurikabe-orb.toml",
        "yin-yang.toml"
    );

    fn load(about: Description, files: &[TomlFile]) -> Result<Self> {
        Ok(Self { game: definition::read(about, files)? })
    }
}

impl Family for Islands {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Solution = Solution;
    type Stats = Stats;

    fn describe(&self) -> Description {
        Description {
            sizes: Sizes {
                min: *plan::SIDES.start(),
                max: *plan::SIDES.end(),
                default: plan::DEFAULT_SIDE,
                square: false,
            },
            difficulties: Difficulty::ALL.map(|grade| self.game.style.sizes_for(Some(grade)).offer(grade)).into(),
            any_difficulty: Some(self.game.style.sizes_for(None)),
            techniques: techniques::ladder(self.game.laws),
            ..self.game.describe()
        }
    }

    fn plan(&self, job: &mut Job<Options>, _: &mut Budget) -> Result<Plan> {
        Plan::new(&self.game, job)
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        generate::generate(&self.game, plan, random, budget)
    }

    fn check(&self, board: &Board, solution: &Solution) -> Result<Vec<Violation>> {
        rules::check(self.game.laws, board, solution)
    }

    fn fingerprint(&self, board: &Board) -> Result<Fingerprint> {
        self.game.fingerprint(board)
    }

    fn text(&self, board: &Board, solution: Option<&Solution>) -> String {
        text::write(board, solution)
    }

    fn picture(&self, board: &Board, solution: Option<&Solution>) -> Result<Picture> {
        draw::picture(&self.game.about.title, self.game.laws, board, solution)
    }

    fn puzzlink(&self, board: &Board) -> Result<String> {
        self.game.puzzlink(board)
    }
}

impl Islands {
    fn solve_on<const WORDS: usize>(
        &self,
        board: &Board,
        givens: &[u8],
        budget: &mut Budget,
    ) -> Result<Solved<Solution>> {
        let mask = BoardMask::<WORDS>::new(board.size(), |cell| givens[cell] == HOLE);
        let clues = Clues::of(&mask, self.game.laws, board, givens);
        let (solutions, walls) = solve::count(&clues, budget)?;
        let grade = match walls {
            Some(walls) if solutions == Solutions::Unique => grade::grade(&clues, walls, Difficulty::Expert, budget)?,
            _ => Grade::default(),
        };
        Ok(Solved { solutions, solution: walls.map(|walls| clues.rows([walls, mask.all - walls])), grade })
    }

    fn hint_on<const WORDS: usize>(
        &self,
        board: &Board,
        givens: &[u8],
        progress: &[u8],
        budget: &mut Budget,
    ) -> Result<Hint<Solution>> {
        let mask = BoardMask::<WORDS>::new(board.size(), |cell| givens[cell] == HOLE);
        hint::hint(&Clues::of(&mask, self.game.laws, board, givens), progress, budget)
    }
}

impl Puzzle for Islands {
    fn read_board(&self, text: &str) -> Result<Board> {
        self.game.read_board(text)
    }

    fn resemblance(&self, text: &str) -> f64 {
        self.game.resemblance(text)
    }

    fn size_to_check(&self, board: &Board) -> Option<Size> {
        Some(board.size())
    }

    fn solve(&self, board: &Board, budget: &mut Budget) -> Result<Solved<Solution>> {
        board.size().within("board", 1..=MAX_SOLVED_SIDE)?;
        let givens = board.given_symbols(self.game.laws)?;
        let solve = if BoardMask::<{ fill::WORDS }>::fits(board.size()) {
            Self::solve_on::<{ fill::WORDS }>
        } else {
            Self::solve_on::<WIDE_WORDS>
        };
        solve(self, board, &givens, budget)
    }

    fn level_of(&self, board: Board, budget: &mut Budget) -> Result<Generated<Self>> {
        super::given::level_of(self, self.game.laws, board, budget)
    }

    fn hint(&self, board: &Board, progress: Option<Solution>, budget: &mut Budget) -> Result<Hint<Solution>> {
        board.size().within("board", 1..=MAX_SOLVED_SIDE)?;
        let givens = board.given_symbols(self.game.laws)?;
        let progress = board.symbols("progress.rows", &progress.unwrap_or_default().rows)?;
        let hint = if BoardMask::<{ fill::WORDS }>::fits(board.size()) {
            Self::hint_on::<{ fill::WORDS }>
        } else {
            Self::hint_on::<WIDE_WORDS>
        };
        hint(self, board, &givens, &progress, budget)
    }
}
