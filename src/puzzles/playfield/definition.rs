//! A ruleset file for Field, Maze or Sokoban. One that extends another adds its playthroughs to that one's.

use serde::Deserialize;
use toml::Spanned;

use super::Game;
use super::grade::Ladder;
use super::rules::{BOX, LEGEND, Position, Room, WALL};
use crate::family::Description;
use crate::formats::TomlFile;
use crate::formats::frames_text::{self, Rows};
use crate::level::{Error, Result, Size, quoted};
use crate::puzzles::spacetime::{Film, Lesson, Symmetry, Window};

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
    let lesson =
        Lesson { films: Vec::new(), symbols: LEGEND.len() as u8, pad: WALL, window, symmetry: Symmetry::TopDown };
    let ladder = Ladder { moves: [8, 14, 22], labour: [0; 3] };
    let mut game =
        Game { about, lesson, has_boxes: false, wall_weight: 0, default_side: 8, smallest_side: [4; 4], ladder };
    for file in files {
        let given: Definition = file.parse_body()?;
        game.lesson.window.corners = given.corners.unwrap_or(game.lesson.window.corners);
        file.take("walls_per_hundred_floors", given.walls_per_hundred_floors, 0..=1000, &mut game.wall_weight)?;
        file.take("default_side", given.default_side, 4..=10, &mut game.default_side)?;
        file.take_each("smallest_side", given.smallest_side, 4..=10, &mut game.smallest_side)?;
        file.take_each("grade_moves", given.grade_moves, 4..=100, &mut game.ladder.moves)?;
        file.take_each("grade_labour", given.grade_labour, 0..=100, &mut game.ladder.labour)?;
        if let Some(text) = &given.playthroughs {
            let first = file.text[text.span()].find(text.get_ref().as_str()).unwrap_or(0) + text.span().start;
            for (at, frames) in frames_text::read(text.get_ref()) {
                game.lesson.films.push(read_film(&frames).map_err(|error| file.error(first + at..first + at, error))?);
            }
        }
        if game.lesson.films.is_empty() || !game.ladder.moves.is_sorted_by(|lower, higher| lower < higher) {
            return Err(file.error(0..0, "give `playthroughs`, and `grade_moves` that rise"));
        }
    }
    game.has_boxes = game.lesson.films.iter().any(|film| film.frames[0].contains(&BOX));
    Ok(game)
}

/// One illegal step would be learnt as a mechanic, so each playthrough is held to the real rules.
fn read_film(frames: &[Rows]) -> Result<Film> {
    let number = |symbol: char| {
        let unknown = || format!("has {}; use only # - @ D $ . * +", quoted(&symbol.to_string()));
        LEGEND.iter().position(|&known| known == symbol).map(|index| index as u8).ok_or_else(unknown)
    };
    let film = Film::read(frames, |index| format!("frame {}", index + 1), number)?;
    let room = Room::of(film.size, &film.frames[0]);
    let is_solved = film.frames.last().and_then(|last| Position::of(last)).is_some_and(|last| room.is_solved(&last));
    if !is_solved || room.moves_in(&film.frames).is_none() {
        let detail = "a playthrough makes one legal move a frame, and ends solved; write it with `puzzlewave record`";
        return Err(Error::invalid("playthroughs", detail));
    }
    Ok(film)
}
