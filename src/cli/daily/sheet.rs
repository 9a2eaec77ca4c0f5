//! Days as a sheet of pictures, a week to a row.

use super::preview::{Preview, REGRADED_NOTE};
use crate::formats::{Card, Picture};
use crate::level::{Error, Result, View};
use crate::service::Daily;

const WEEK: usize = 7;
/// A year of one channel. As a PNG, that takes about 200 MB to paint.
const MAX_ROWS: usize = 53;

pub fn check_size(dailies: &[Daily]) -> Result<()> {
    let channels = dailies.chunk_by(|one, other| one.channel == other.channel);
    let rows: usize = channels.map(|days| days.len().div_ceil(WEEK)).sum();
    if rows <= MAX_ROWS {
        return Ok(());
    }
    let detail = format!("a sheet holds {MAX_ROWS} rows of a week, not {rows}; ask for fewer days or channels");
    Err(Error::invalid("days", detail))
}

pub fn draw(previews: &[Preview], view: View) -> Result<Picture> {
    let mut sections = Vec::new();
    for days in previews.chunk_by(|one, other| one.daily.channel == other.daily.channel) {
        let cards = days.iter().map(|preview| card(preview, view)).collect::<Result<_>>()?;
        sections.push((days[0].daily.channel.clone(), cards));
    }
    let note = previews.iter().any(Preview::is_regraded).then_some(REGRADED_NOTE);
    Ok(Picture::of_cards("Daily puzzles", sections, WEEK, note.as_slice()))
}

fn card(Preview { daily, level, repeats }: &Preview, view: View) -> Result<Card> {
    let title = daily.date.strftime("%a %F").to_string();
    let Ok(level) = level else {
        let lines = vec![daily.ruleset.name().to_owned(), "no level".to_owned()];
        return Ok(Card { title, picture: None, lines, is_marked: true });
    };
    let score = level.score_text().map(|score| format!("score {score}"));
    let source = daily.is_overridden().then(|| format!("swapped: {}", daily.source));
    let lines = [
        [Some(daily.ruleset.name().to_owned()), level.size.clone()],
        [level.grade.clone(), score],
        [source, repeats.map(|date| format!("repeats {date}"))],
    ];
    Ok(Card {
        title,
        picture: Some(daily.ruleset.picture(&level.json, view)?),
        lines: lines.map(|parts| parts.into_iter().flatten().collect::<Vec<_>>().join(", ")).into(),
        is_marked: daily.is_overridden() || repeats.is_some(),
    })
}
