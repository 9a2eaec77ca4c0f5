//! Days as a table for a person, or as JSON Lines for a script.

use serde_json::{Value, json};

use super::preview::{Preview, REGRADED_NOTE};
use crate::level::input;

const HEADINGS: [&str; 10] =
    ["channel", "date", "day", "ruleset", "revision", "size", "grade", "score", "source", "note"];

pub fn text(previews: &[Preview]) -> String {
    if previews.is_empty() {
        return String::new();
    }
    let rows: Vec<_> = [HEADINGS.map(str::to_owned)].into_iter().chain(previews.iter().map(row)).collect();
    let widths: [usize; HEADINGS.len()] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    let mut text = String::new();
    for row in &rows {
        let cells: Vec<_> = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        text += cells.join("  ").trim_end();
        text.push('\n');
    }
    if previews.iter().any(Preview::is_regraded) {
        text += &format!("\n{REGRADED_NOTE}\n");
    }
    text
}

fn row(Preview { daily, level, repeats }: &Preview) -> [String; HEADINGS.len()] {
    let made = level.as_ref().ok();
    let or_dash = |cell: Option<String>| cell.unwrap_or_else(|| "-".to_owned());
    let repeat_note = repeats.map(|date| format!("repeats {date}"));
    [
        daily.channel.clone(),
        daily.date.to_string(),
        daily.date.strftime("%a").to_string(),
        daily.ruleset.name().to_owned(),
        daily.ruleset.revision().to_string(),
        or_dash(made.and_then(|level| level.size.clone())),
        or_dash(made.and_then(|level| level.grade.clone())),
        or_dash(made.and_then(|level| level.score_text())),
        daily.source.to_string(),
        if made.is_some() { repeat_note.unwrap_or_default() } else { "no level".to_owned() },
    ]
}

/// Each line is a day with its `source`: its whole level, or the `code` and `detail` of its problem.
pub fn json_lines(previews: &[Preview]) -> String {
    let line = |Preview { daily, level, .. }: &Preview| {
        let mut line = json!({"channel": daily.channel, "date": daily.date, "source": daily.source.to_string()});
        let fields: Value = match level {
            Ok(level) => serde_json::from_slice(&level.json).expect("a level is JSON"),
            Err(error) => json!({"code": error.code, "detail": error.detail}),
        };
        input::overlay(&mut line, fields);
        format!("{line}\n")
    };
    previews.iter().map(line).collect()
}
