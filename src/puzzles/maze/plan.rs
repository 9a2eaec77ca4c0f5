//! Checks a job for a maze.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Maze;
use super::aim::{self, Aim, MAX_SIDE, MIN_SIDE};
use crate::family::SizeRange;
use crate::level::{Error, Job, Result, Size};
use crate::puzzles::spacetime::{MIN_MOVES, most_moves};

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = PlayfieldOptions)]
pub struct Options {
    /// The fewest moves that the shortest solution may have. It never has under 3.
    #[schema(minimum = 0, maximum = 640)]
    min_moves: Option<usize>,
    /// Maze only, from revision 2. The number of independent loops in the floor. Left out, 0: the floor is a tree.
    #[schema(minimum = 0, maximum = 320)]
    loops: Option<usize>,
    // Revision 1's options are read only to say why they are refused.
    #[serde(skip_serializing)]
    steps: Option<usize>,
    #[serde(skip_serializing)]
    boxes: Option<usize>,
}

pub struct Plan {
    pub size: Size,
    pub loops: usize,
    pub aim: Aim,
    /// For each shape of tile.
    pub weights: Vec<f64>,
}

impl Plan {
    pub fn new(maze: &Maze, job: &mut Job<Options>) -> Result<Self> {
        refuse_unsupported(job)?;
        let size = job.size.get_or_insert(Size::square(maze.default_side)).within("size", MIN_SIDE..=MAX_SIDE)?;
        SizeRange::check(aim::sizes, job.difficulty, size, 0)?;
        let loops = loops(job, size)?;
        let min_moves = min_moves(job, size, loops)?;
        let weights = maze.shapes.resolve_weights(&mut job.weights)?;
        if weights.contains(&0.0) {
            return Err(Error::invalid("weights", "a maze may need any shape of tile; give each a weight above 0"));
        }
        Ok(Self { size, loops, aim: Aim::new(size, job.difficulty, min_moves), weights })
    }
}

fn refuse_unsupported(job: &mut Job<Options>) -> Result<()> {
    if job.unique.take() == Some(true) {
        return Err(Error::invalid("unique", "a player can always waste moves, so no level is unique; leave it out"));
    }
    if job.options.boxes.is_some() {
        return Err(Error::invalid("options.boxes", "this game has no boxes; leave `boxes` out"));
    }
    if let Some(steps) = job.options.steps {
        // If no revision could take the job, that is the more useful thing to say.
        most_moves(steps, job.options.min_moves.unwrap_or(0).max(MIN_MOVES))?;
        let detail = "only revision 1 limits a maze's frames; leave `steps` out, or make a job for `revision` 1";
        return Err(Error::invalid("options.steps", detail));
    }
    if !job.cells.is_empty() {
        let detail = "only revision 1 fixes a maze's cells; leave `cells` out, or make a job for `revision` 1";
        return Err(Error::invalid("cells", detail));
    }
    Ok(())
}

fn loops(job: &mut Job<Options>, size: Size) -> Result<usize> {
    let loops = *job.options.loops.get_or_insert(0);
    let limit = aim::max_loops(size, job.difficulty);
    if loops <= limit {
        return Ok(loops);
    }
    let detail = format!("`loops` is at most {limit} for {}; lower it, {}", mazes(job, size), other_mends(job));
    Err(Error::invalid("options.loops", detail))
}

fn min_moves(job: &mut Job<Options>, size: Size, loops: usize) -> Result<usize> {
    let min_moves = job.options.min_moves.unwrap_or(0).max(MIN_MOVES);
    job.options.min_moves = Some(min_moves);
    let limit = aim::max_min_moves(size, job.difficulty, loops);
    if min_moves <= limit {
        return Ok(min_moves);
    }
    let mends = if loops > 0 { " with these `loops`; lower either" } else { "; lower it" };
    let detail = format!("`min_moves` is at most {limit} for {}{mends}, {}", mazes(job, size), other_mends(job));
    Err(Error::invalid("options.min_moves", detail))
}

/// Such as "hard 9x9 mazes".
fn mazes(job: &Job<Options>, size: Size) -> String {
    job.difficulty.map_or_else(|| format!("{size} mazes"), |grade| format!("{grade} {size} mazes"))
}

fn other_mends(job: &Job<Options>) -> &'static str {
    if job.difficulty.is_some() { "raise `size`, or leave `difficulty` out" } else { "or raise `size`" }
}
