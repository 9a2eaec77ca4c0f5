//! Checks a job for Sokoban.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::family::{SizeRange, Sizes};
use crate::level::{Difficulty, Error, Job, Result, Seed, Size, Tile, Tiles, within};
use crate::wfc::Random;

pub const SIZES: Sizes = Sizes { min: 4, max: 16, default: 8, square: false };
const MAX_BOXES: usize = 6;
/// A board has at least this many cells for each box.
const CELLS_PER_BOX: usize = 8;
const WEIGHTS: [(&str, &str, f64); 2] = [("#", "wall", 30.0), ("-", "floor", 100.0)];

/// What the levels of a grade can be, as found by trying seeds.
struct Reach {
    min_side: usize,
    min_cells: usize,
    boxes: RangeInclusive<usize>,
    /// Those from which the seed chooses.
    usual_boxes: &'static [usize],
    /// The most that `min_moves` may ask for.
    max_moves: usize,
}

const REACH: [Reach; 4] = [
    Reach { min_side: 4, min_cells: 16, boxes: 1..=3, usual_boxes: &[2], max_moves: 20 },
    Reach { min_side: 4, min_cells: 25, boxes: 2..=5, usual_boxes: &[2, 2, 3, 3, 3], max_moves: 40 },
    Reach { min_side: 5, min_cells: 30, boxes: 2..=6, usual_boxes: &[2, 3, 3, 3, 4, 4], max_moves: 60 },
    Reach { min_side: 5, min_cells: 36, boxes: 3..=6, usual_boxes: &[3, 4, 4, 4, 5], max_moves: 110 },
];

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = PlayfieldOptions)]
pub struct Options {
    /// The fewest moves that the shortest solution may have.
    #[schema(minimum = 0, maximum = 110)]
    min_moves: Option<usize>,
    /// Sokoban only. Left out, the seed chooses a number that suits the grade.
    #[schema(minimum = 1, maximum = 6)]
    boxes: Option<usize>,
    // Revision 1's option is read only to say why it is refused.
    #[serde(skip_serializing)]
    steps: Option<usize>,
}

pub struct Plan {
    pub size: Size,
    pub boxes: usize,
    /// Those from which the seed chooses.
    pub grades: Vec<Difficulty>,
    pub min_moves: usize,
    /// Against floor, as a multiple of the default.
    pub wall_weight: f64,
}

/// Wall and floor, which take weights.
pub fn scenery() -> Tiles {
    Tiles(WEIGHTS.map(|(name, group, weight)| Tile { name: name.to_owned(), group: group.to_owned(), weight }).into())
}

/// Those of revision 1, to which a job with `cells` goes.
pub fn tiles() -> Tiles {
    let piece = |(name, group): (&str, &str)| Tile { name: name.to_owned(), group: group.to_owned(), weight: 100.0 };
    let pieces = [("@", "player"), ("+", "player"), ("$", "box"), ("*", "box"), (".", "target")].map(piece);
    Tiles(scenery().0.into_iter().chain(pieces).collect())
}

pub fn sizes_for(grade: Option<Difficulty>) -> SizeRange {
    let Reach { min_side, min_cells, .. } = REACH[grade.map_or(0, |grade| grade as usize)];
    SizeRange { min_side, max_side: SIZES.max, min_cells }
}

impl Plan {
    pub fn new(job: &mut Job<Options>) -> Result<Self> {
        if job.unique.take() == Some(true) {
            return Err(Error::invalid(
                "unique",
                "a player can always waste moves, so no level is unique; leave it out",
            ));
        }
        if !job.cells.is_empty() {
            return Err(Error::invalid(
                "cells",
                "revision 2 shapes the whole room; leave `cells` out, or use revision 1",
            ));
        }
        if job.options.steps.is_some() {
            let detail = "only revision 1 limits a level's frames; leave `steps` out, or make a job for `revision` 1";
            return Err(Error::invalid("options.steps", detail));
        }
        let size = job.size.get_or_insert(Size::square(SIZES.default)).within("size", SIZES.min..=SIZES.max)?;
        SizeRange::check(sizes_for, job.difficulty, size, 0)?;
        let mut grades = job.difficulty.map_or(Difficulty::ALL.into(), |grade| vec![grade]);
        grades.retain(|&grade| SizeRange::check(sizes_for, Some(grade), size, 0).is_ok());
        if let Some(boxes) = job.options.boxes {
            keep_grades_with_boxes(&mut grades, boxes, size)?;
        }
        let min_moves = *job.options.min_moves.get_or_insert(0);
        keep_grades_with_moves(&mut grades, min_moves, size)?;
        let mut random = Random::new(job.seed.as_ref().map_or("", Seed::as_str).as_bytes());
        let boxes = *job.options.boxes.get_or_insert_with(|| {
            let usual = REACH[grades[random.index(grades.len())] as usize].usual_boxes;
            usual[random.index(usual.len())].min(most_boxes(size))
        });
        keep_grades_with_boxes(&mut grades, boxes, size)?;
        Ok(Self { size, boxes, grades, min_moves, wall_weight: wall_weight(job)? })
    }
}

fn most_boxes(size: Size) -> usize {
    (size.cells() / CELLS_PER_BOX).min(MAX_BOXES)
}

fn keep_grades_with_boxes(grades: &mut Vec<Difficulty>, boxes: usize, size: Size) -> Result<()> {
    let refuse = |detail: String| Err(Error::invalid("options.boxes", detail));
    if within("options.boxes", boxes, 1..=MAX_BOXES)? > most_boxes(size) {
        return refuse(format!(
            "a {size} level has at most {} boxes; lower `boxes`, or raise `size`",
            most_boxes(size)
        ));
    }
    let hardest = grades[grades.len() - 1];
    grades.retain(|&grade| REACH[grade as usize].boxes.contains(&boxes));
    if grades.is_empty() {
        let (fewest, most) = REACH[hardest as usize].boxes.clone().into_inner();
        return refuse(format!("{hardest} levels have {fewest} to {most} boxes; change `boxes`, or the grade"));
    }
    Ok(())
}

fn keep_grades_with_moves(grades: &mut Vec<Difficulty>, min_moves: usize, size: Size) -> Result<()> {
    let max_moves = |grade: Difficulty| REACH[grade as usize].max_moves.min(2 * size.cells());
    let hardest = grades[grades.len() - 1];
    grades.retain(|&grade| min_moves <= max_moves(grade));
    if grades.is_empty() {
        let detail = format!(
            "`min_moves` is at most {} for a {size} {hardest} level; lower it, or raise the grade, `boxes` or `size`",
            max_moves(hardest)
        );
        return Err(Error::invalid("options.min_moves", detail));
    }
    Ok(())
}

fn wall_weight(job: &mut Job<Options>) -> Result<f64> {
    let given = scenery().resolve_weights(&mut job.weights)?;
    if given.contains(&0.0) {
        return Err(Error::invalid("weights", "a level has both walls and floor; give each a weight above 0"));
    }
    let [(.., wall), (.., floor)] = WEIGHTS;
    Ok(given[0] / wall * floor / given[1])
}
