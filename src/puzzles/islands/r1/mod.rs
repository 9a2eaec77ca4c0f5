//! Revision 1 of Logic Islands. Its levels are released, so nothing here may change what a job gives.
//!
//! WFC fills the board with line tiles, which gives a legal pattern of walls and islands. Patches are refilled until
//! the pattern looks like a published one. Clues are then placed, and clues, givens and patches are changed wherever
//! the grader is stuck, until it solves the board at the wanted grade. It never guesses, so the solution is unique.

mod appearance;
mod definition;
mod draft;
mod fill;
mod generate;
mod grade;
mod hint;
mod plan;
mod solve;
mod solver_state;
mod stats;
mod techniques;
#[cfg(test)]
mod tests;
mod tiles;
mod tuning;

use serde_json::json;

use self::definition::Style;
use self::plan::{Options, Plan};
use self::stats::Stats;
use self::tiles::TileSet;
use super::board::{self, Board, HOLE, Solution};
use super::clues::Clues;
use super::laws::{Law, Laws};
use super::links::LinkKind;
use super::mask::BoardMask;
use super::{draw, rules, text};
use crate::family::{
    Description, Family, FromFiles, Generated, Grade, Hint, Puzzle, Sizes, Solutions, Solved, Violation, built_in_files,
};
use crate::formats::{Picture, TomlFile, puzzlink};
use crate::level::{Difficulty, Error, Fingerprint, Format, Job, Mark, Result};
use crate::wfc::{Budget, Random};

/// Enough for the largest board that may be sent in.
const WIDE_WORDS: usize = ((board::MAX_SIDE + 1) * board::MAX_SIDE).div_ceil(64);

/// One Islands ruleset, as read from its files.
pub struct Islands {
    about: Description,
    laws: Laws,
    tiles: TileSet,
    style: Style,
    link: Option<LinkKind>,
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
        definition::read(about, files)
    }
}

impl Family for Islands {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Solution = Solution;
    type Stats = Stats;

    fn describe(&self) -> Description {
        let formats = [Format::Json, Format::Text, Format::Svg, Format::Png].into_iter();
        Description {
            family: "islands",
            sizes: Sizes {
                min: *plan::SIDES.start(),
                max: *plan::SIDES.end(),
                default: plan::DEFAULT_SIDE,
                square: false,
            },
            difficulties: Difficulty::ALL.map(|grade| self.style.sizes_for(Some(grade)).offer(grade)).into(),
            techniques: techniques::ladder(self.laws),
            tiles: self.tiles.names.clone(),
            weights: self.tiles.names.default_weights(),
            formats: formats.chain(self.link.map(|_| Format::Puzzlink)).collect(),
            example: json!({"ruleset": self.about.name, "size": 8, "seed": 42, "difficulty": "medium"}),
            ..self.about.clone()
        }
    }

    fn plan(&self, job: &mut Job<Options>, _: &mut Budget) -> Result<Plan> {
        Plan::new(self, job)
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        generate::generate(self, plan, random, budget)
    }

    fn check(&self, board: &Board, solution: &Solution) -> Result<Vec<Violation>> {
        rules::check(self.laws, board, solution)
    }

    fn fingerprint(&self, board: &Board) -> Result<Fingerprint> {
        let size = board.size();
        let givens = board.given_symbols(self.laws)?;
        // Where the laws treat the colours alike, swapping them gives the same puzzle.
        let mark = |symbol: u8| {
            if self.laws.joins_both() && b"#.".contains(&symbol) {
                Mark::Named(symbol.into())
            } else {
                Mark::Fixed(symbol.into())
            }
        };
        let mut marks: Vec<_> = givens.into_iter().map(mark).collect();
        board.orbs.iter().for_each(|&orb| marks[size.cell(orb)] = Mark::Fixed(256));
        board
            .clues
            .iter()
            .for_each(|clue| marks[size.cell(clue.point())] = Mark::Fixed(clue.size.map_or(255, |size| 256 + size)));
        Ok(Fingerprint::of(size, &[marks]))
    }

    fn text(&self, board: &Board, solution: Option<&Solution>) -> String {
        text::write(board, solution)
    }

    fn picture(&self, board: &Board, solution: Option<&Solution>) -> Result<Picture> {
        draw::picture(&self.about.title, self.laws, board, solution)
    }

    fn puzzlink(&self, board: &Board) -> Result<String> {
        self.link_kind("format")?.write(board, &board.given_symbols(self.laws)?, self.style.needs_no_givens())
    }
}

impl Islands {
    fn link_kind(&self, field: &str) -> Result<LinkKind> {
        self.link.ok_or_else(|| {
            Error::invalid(field, format!("puzz.link does not know `{}`; use text or JSON", self.about.name))
        })
    }

    fn solve_on<const WORDS: usize>(
        &self,
        board: &Board,
        givens: &[u8],
        budget: &mut Budget,
    ) -> Result<Solved<Solution>> {
        let mask = BoardMask::<WORDS>::new(board.size(), |cell| givens[cell] == HOLE);
        let clues = Clues::of(&mask, self.laws, board, givens);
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
        hint::hint(&Clues::of(&mask, self.laws, board, givens), progress, budget)
    }
}

impl Puzzle for Islands {
    fn read_board(&self, text: &str) -> Result<Board> {
        let board = if puzzlink::is_link(text) { self.link_kind("board")?.read(text) } else { text::read(text) }?;
        if self.laws.has(Law::Clues) && board.clues.is_empty() {
            return Err(Error::invalid("board", "the board has no clue; write each island's size in one of its cells"));
        }
        board.given_symbols(self.laws).map(|_| board)
    }

    fn resemblance(&self, text: &str) -> f64 {
        if puzzlink::is_link(text) {
            return f64::from(self.link.is_some_and(|link| puzzlink::kind(text).as_deref() == Some(link.name())));
        }
        text::resemblance(text, self.laws)
    }

    fn solve(&self, board: &Board, budget: &mut Budget) -> Result<Solved<Solution>> {
        let givens = board.given_symbols(self.laws)?;
        let solve = if BoardMask::<{ fill::WORDS }>::fits(board.size()) {
            Self::solve_on::<{ fill::WORDS }>
        } else {
            Self::solve_on::<WIDE_WORDS>
        };
        solve(self, board, &givens, budget)
    }

    fn hint(&self, board: &Board, progress: Option<Solution>, budget: &mut Budget) -> Result<Hint<Solution>> {
        let givens = board.given_symbols(self.laws)?;
        let progress = board.symbols("progress.rows", &progress.unwrap_or_default().rows)?;
        let hint = if BoardMask::<{ fill::WORDS }>::fits(board.size()) {
            Self::hint_on::<{ fill::WORDS }>
        } else {
            Self::hint_on::<WIDE_WORDS>
        };
        hint(self, board, &givens, &progress, budget)
    }
}
