//! A ruleset file for Field, Maze or Sokoban. One that extends another adds its playthroughs to that one's.

use serde::Deserialize;
use toml::Spanned;

use super::Game;
use super::grade::GradeThresholds;
use crate::family::Description;
use crate::formats::TomlFile;
use crate::formats::frames_text::{self, Rows};
use crate::level::{Error, Result, Size, quoted};
use crate::puzzles::playfield::rules::{BOX, LEGEND, Position, Room, WALL};
use crate::puzzles::spacetime::{Playthrough, Symmetry, TrainingSet, Window};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Definition {
    playthroughs: Option<Spanned<String>>,
    corners: Option<bool>,
    walls_per_hundred_floors: Option<Spanned<usize>>,
    default_side: Option<Spanned<usize>>,
    smallest_side: Option<Spanned<[usize; 4]>>,
    grade_moves: Option<Spanned<[usize; 3]>>,
    grade_labour: Option<Spanned<[usize; 3]>>,
}

pub fn read(about: Description, files: &[TomlFile]) -> Result<Game> {
    let window = Window { frames: 2, size: Size::square(3), corners: true };
    let training = TrainingSet {
        playthroughs: Vec::new(),
        symbols: LEGEND.len() as u8,
        pad: WALL,
        window,
        symmetry: Symmetry::TopDown,
    };
    let thresholds = GradeThresholds { moves: [8, 14, 22], labour: [0; 3] };
    let mut game =
        Game { about, training, has_boxes: false, wall_weight: 0, default_side: 8, smallest_side: [4; 4], thresholds };
    for file in files {
        let given: Definition = file.parse_body()?;
        game.training.window.corners = given.corners.unwrap_or(game.training.window.corners);
        file.take("walls_per_hundred_floors", given.walls_per_hundred_floors, 0..=1000, &mut game.wall_weight)?;
        file.take("default_side", given.default_side, 4..=10, &mut game.default_side)?;
        file.take_each("smallest_side", given.smallest_side, 4..=10, &mut game.smallest_side)?;
        file.take_each("grade_moves", given.grade_moves, 4..=100, &mut game.thresholds.moves)?;
        file.take_each("grade_labour", given.grade_labour, 0..=100, &mut game.thresholds.labour)?;
        if let Some(text) = &given.playthroughs {
            let first = file.text[text.span()].find(text.get_ref().as_str()).unwrap_or(0) + text.span().start;
            for (at, frames) in frames_text::read(text.get_ref()) {
                game.training
                    .playthroughs
                    .push(read_playthrough(&frames).map_err(|error| file.error(first + at..first + at, error))?);
            }
        }
        if game.training.playthroughs.is_empty() || !game.thresholds.moves.is_sorted_by(|lower, higher| lower < higher)
        {
            return Err(file.error(0..0, "give `playthroughs`, and `grade_moves` that rise"));
        }
    }
    game.has_boxes = game.training.playthroughs.iter().any(|playthrough| playthrough.frames[0].contains(&BOX));
    Ok(game)
}

/// One illegal step would be learnt as a mechanic, so each playthrough is held to the real rules.
fn read_playthrough(frames: &[Rows]) -> Result<Playthrough> {
    let number = |symbol: char| {
        let unknown = || format!("has {}; use only # - @ D $ . * +", quoted(&symbol.to_string()));
        LEGEND.iter().position(|&known| known == symbol).map(|index| index as u8).ok_or_else(unknown)
    };
    let playthrough = Playthrough::read(frames, |index| format!("frame {}", index + 1), number)?;
    let room = Room::of(playthrough.size, &playthrough.frames[0]);
    let is_solved =
        playthrough.frames.last().and_then(|last| Position::of(last)).is_some_and(|last| room.is_solved(&last));
    if !is_solved || room.moves_in(&playthrough.frames).is_none() {
        let detail = "a playthrough makes one legal move a frame, and ends solved; write it with `puzzlewave record`";
        return Err(Error::invalid("playthroughs", detail));
    }
    Ok(playthrough)
}
