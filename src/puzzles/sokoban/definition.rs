//! A ruleset file for revision 2 of Sokoban. One that extends another replaces its rooms.

use serde::Deserialize;
use toml::Spanned;

use super::Sokoban;
use super::rooms::RoomPatterns;
use crate::family::{Description, ScoreBands};
use crate::formats::TomlFile;
use crate::level::{Error, Result};
use crate::maps::shared::r1::Sample;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Definition {
    rooms: Option<Spanned<String>>,
    grade_scores: Option<Spanned<[f64; 3]>>,
}

pub fn read(about: Description, files: &[TomlFile]) -> Result<Sokoban> {
    let mut patterns = None;
    let mut bands = None;
    for file in files {
        let Definition { rooms, grade_scores } = file.parse_body()?;
        if let Some(rooms) = rooms {
            patterns = Some(learn(rooms.get_ref()).map_err(|error| file.error(rooms.span(), error))?);
        }
        if let Some(scores) = grade_scores {
            let [medium, hard, expert] = *scores.get_ref();
            if !(2.0 <= medium && medium + 1.0 <= hard && hard + 1.0 <= expert && expert <= 30.0) {
                return Err(
                    file.error(scores.span(), "give `grade_scores` from 2 to 30, each at least 1 above the last")
                );
            }
            bands = Some(ScoreBands([medium, hard, expert]));
        }
    }
    let missing = || files[files.len() - 1].error(0..0, "give `rooms` and `grade_scores`, or extend `sokoban`");
    let (patterns, bands) = patterns.zip(bands).ok_or_else(missing)?;
    Ok(Sokoban { about, patterns, bands })
}

fn learn(rooms: &str) -> Result<RoomPatterns> {
    let mut rows = rooms.lines().map(|row| row.trim().to_owned()).collect();
    let sample = Sample::from_rows("rooms", &mut rows)?;
    let is_walled = sample.size.rim().all(|(cell, _)| sample.cells[cell] == 0);
    if sample.legend != ["#", "-"] || !is_walled {
        return Err(Error::invalid("rooms", "draw `rooms` with `#` for wall and `-` for floor, and wall all round"));
    }
    RoomPatterns::learn(&sample)
}
