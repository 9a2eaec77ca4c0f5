//! The seam between the service and a game: the traits that a game implements, and how it describes itself.
//!
//! Every game is a [`Family`]. One whose boards can be solved is a [`Puzzle`] too, and one that makes grids of named
//! tiles implements the smaller [`MapFamily`] instead.

mod description;
mod map;
mod memo;
mod puzzle;

use serde::Serialize;
use serde::de::DeserializeOwned;
use utoipa::ToSchema;

pub use self::description::{Description, Oblongs, SizeRange, Sizes};
pub use self::map::{MapFamily, NoSolution};
pub use self::memo::Memoized;
pub use self::puzzle::{
    Grade, Hint, MarksVerdict, Puzzle, ScoreBands, Solutions, Solved, Technique, judge_marks, no_hint, no_solution,
};
use crate::formats::{Picture, TileMap, TomlFile};
use crate::level::{Error, Fingerprint, Job, Point, Result};
use crate::wfc::{Budget, Random};

/// A type that travels as JSON and appears in the OpenAPI document.
pub trait Wire: Serialize + DeserializeOwned + ToSchema + Send + Sync + 'static {}

impl<T: Serialize + DeserializeOwned + ToSchema + Send + Sync + 'static> Wire for T {}

/// One kind of game. A value of the type is one ruleset of the family.
pub trait Family: Sized + Send + Sync + 'static {
    type Options: Wire + Default;
    /// A checked job, in the form the generator wants.
    type Plan: Send + Sync;
    type Board: Wire;
    type Solution: Wire;
    type Stats: Serialize + ToSchema;

    /// Whether a job's `size` may have a third side.
    const HAS_DEPTH: bool = false;
    /// Whether pictures are drawn from art in the job, which may take long to read.
    const HAS_ART: bool = false;

    fn describe(&self) -> Description;

    /// Refuses what the ruleset cannot honour, and leaves `job` canonical. Work that takes more than a pass over the
    /// job polls `budget`.
    fn plan(&self, job: &mut Job<Self::Options>, budget: &mut Budget) -> Result<Self::Plan>;

    /// Whether this plan's levels have `stats.score`.
    fn has_score(&self, _: &Self::Plan) -> bool {
        false
    }

    /// The level must depend on `plan` and `random` alone.
    fn generate(&self, plan: &Self::Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>>;

    /// Judges a solution by the game's rules. Every level passes this before it leaves.
    fn check(&self, board: &Self::Board, solution: &Self::Solution) -> Result<Vec<Violation>>;

    /// What a pack compares, to hold no two boards alike.
    fn fingerprint(&self, board: &Self::Board) -> Result<Fingerprint>;

    /// The board, with the solution drawn in if it is given.
    fn text(&self, board: &Self::Board, solution: Option<&Self::Solution>) -> String;

    fn picture(&self, board: &Self::Board, solution: Option<&Self::Solution>) -> Result<Picture>;

    /// `options` are those of the level's job.
    fn png(
        &self,
        _options: Self::Options,
        board: &Self::Board,
        solution: Option<&Self::Solution>,
        budget: &mut Budget,
    ) -> Result<Vec<u8>> {
        self.picture(board, solution)?.png(budget)
    }

    /// `options` are those of the level's job. Called only if the family [`Self::HAS_ART`].
    fn svg(
        &self,
        _options: Self::Options,
        board: &Self::Board,
        solution: Option<&Self::Solution>,
        _: &mut Budget,
    ) -> Result<String> {
        Ok(self.picture(board, solution)?.svg())
    }

    /// The level as tiles with their art, for Tiled and MagicaVoxel. Needed only by a ruleset that lists their formats.
    fn export(&self, _options: Self::Options, _board: &Self::Board, _: &mut Budget) -> Result<TileMap> {
        Err(Error::invalid("format", "this game has no map of tiles; use another format"))
    }

    /// Needed only by a ruleset that lists the format.
    fn puzzlink(&self, _board: &Self::Board) -> Result<String> {
        Err(Error::invalid("format", "puzz.link does not know this game; use another format"))
    }

    /// Needed only by a ruleset that lists the format.
    fn xsb(&self, _board: &Self::Board, _solution: Option<&Self::Solution>) -> Result<String> {
        Err(Error::invalid("format", "only Sokoban can be written as XSB; use another format"))
    }
}

/// A family whose rulesets are written as files. Each revision is a type of its own.
pub trait FromFiles: Family {
    /// What a ruleset file gives as its `family`.
    const NAME: &str;
    /// The path and text of each ruleset that is built in, as [`built_in_files`] lists them.
    const BUILT_IN: &[(&str, &str)];

    /// `files` is a ruleset's file, after those it extends. `about` has its name, title and rules.
    fn load(about: Description, files: &[TomlFile]) -> Result<Self>;
}

/// Builds files of `config/rulesets` into the binary.
macro_rules! built_in_files {
    ($($path:literal),*) => {
        &[$(($path, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/config/rulesets/", $path)))),*]
    };
}
pub(crate) use built_in_files;

/// What a generator returns.
pub struct Generated<F: Family> {
    pub board: F::Board,
    pub solution: F::Solution,
    pub stats: F::Stats,
}

/// A broken rule, and where it is broken.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
pub struct Violation {
    /// The rule's name, which never changes.
    pub rule: &'static str,
    pub cells: Vec<Point>,
}

impl Violation {
    /// Nothing if no cell breaks the rule.
    pub fn at(rule: &'static str, cells: impl IntoIterator<Item = Point>) -> Option<Self> {
        let cells: Vec<_> = cells.into_iter().collect();
        (!cells.is_empty()).then_some(Self { rule, cells })
    }
}
