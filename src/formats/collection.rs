//! Files of several levels: how they are split, and how a level is written into one.

use std::ops::Range;

use serde_json::value::RawValue;

use super::grid_lines::size_numbers;
use super::notes::{self, is_comment, is_numbering, is_prose, rule_symbol};
use super::{puzzlink, xsb};
use crate::level::{Error, Format, Result};

const MAX_LEVELS: usize = 100_000;

/// One level of a file.
pub struct Entry {
    pub title: Option<String>,
    /// The line on which it begins.
    pub line: usize,
    /// Its text or JSON, or why that cannot be had.
    pub board: Result<String>,
}

pub struct Collection {
    /// At least one.
    pub levels: Vec<Entry>,
    /// Whether they are grids, and so could also be one board with blank lines between its rows.
    pub may_be_one_board: bool,
}

impl Collection {
    pub fn read(text: &str) -> Result<Self> {
        let mut may_be_one_board = false;
        let mut levels = match json_levels(text) {
            Some(levels) => levels,
            None => {
                let mut levels = marked_levels(text)?;
                if levels.is_empty() {
                    levels = grid_levels(text);
                    may_be_one_board = true;
                }
                // A game's own reader knows best what surrounds a single board.
                if levels.len() == 1 { Vec::new() } else { levels }
            }
        };
        if levels.len() > MAX_LEVELS {
            let detail = format!("the file holds {} levels; split it into files of {MAX_LEVELS} at most", levels.len());
            return Err(Error::invalid("board", detail));
        }
        if levels.is_empty() {
            levels.push(Entry { title: None, line: 1, board: Ok(text.to_owned()) });
        }
        Ok(Self { levels, may_be_one_board })
    }
}

/// How a rendered level stands in a collection. `number` counts from 1.
pub fn collection_entry(format: Format, number: usize, rendered: &[u8]) -> Vec<u8> {
    let gap = if number > 1 { "\n" } else { "" };
    let heading = match format {
        Format::Xsb => format!("{gap}; Level {number}\n"),
        Format::Text => gap.to_owned(),
        _ => String::new(),
    };
    [heading.as_bytes(), rendered].concat()
}

/// Links or XSB levels. Empty if the text holds neither.
fn marked_levels(text: &str) -> Result<Vec<Entry>> {
    if xsb::is_slc(text) {
        return xsb::levels(text);
    }
    if puzzlink::is_link(text) {
        return Ok(puzzlink::links(text));
    }
    let levels = xsb::levels(text)?;
    Ok(if xsb::are_levels(&levels) { levels } else { Vec::new() })
}

/// JSON Lines, objects one after another, or a list. `None` if the text is not JSON.
fn json_levels(text: &str) -> Option<Vec<Entry>> {
    let values: serde_json::Result<Vec<&RawValue>> = match text.trim_start().chars().next()? {
        '{' => serde_json::Deserializer::from_str(text).into_iter().collect(),
        '[' => Ok(serde_json::from_str(text).ok()?),
        _ => return None,
    };
    let entry = |line: usize, json: &str| Entry { title: None, line, board: Ok(json.to_owned()) };
    let Ok(values) = values else {
        // One broken line must not stop the others.
        let lines: Vec<_> = notes::lines(text).zip(1..).filter(|(line, _)| !line.trim().is_empty()).collect();
        let objects = lines.iter().filter(|(line, _)| line.starts_with('{')).count();
        let is_object = |line: &str| line.starts_with('{') && serde_json::from_str::<&RawValue>(line).is_ok();
        let is_json_lines = 2 * objects >= lines.len() && lines.iter().any(|(line, _)| is_object(line));
        let entries = lines.iter().filter(|_| is_json_lines).map(|&(json, line)| entry(line, json));
        return Some(entries.collect());
    };
    let mut line = 1;
    let mut counted = 0;
    let mut levels = Vec::new();
    for json in values.into_iter().map(RawValue::get) {
        // Each value is a slice of the text.
        let start = json.as_ptr().addr() - text.as_ptr().addr();
        line += text[counted..start].matches('\n').count();
        counted = start;
        levels.push(entry(line, json));
    }
    Some(levels)
}

fn grid_levels(text: &str) -> Vec<Entry> {
    let paragraphs = grid_paragraphs(text);
    if paragraphs.iter().filter(|paragraph| paragraph.rows > 1).count() < 2 {
        return Vec::new();
    }
    let ranges: Vec<_> = paragraphs.iter().map(|paragraph| paragraph.board.clone()).collect();
    let titles = notes::titles(&notes::lines(text).collect::<Vec<_>>(), &ranges);
    let entry = |(Paragraph { text, line, .. }, title)| Entry { title, line, board: Ok(text) };
    paragraphs.into_iter().zip(titles).map(entry).collect()
}

/// Lines that could be one grid.
#[derive(Default)]
pub(super) struct Paragraph {
    /// With the notes that touch it, since only a game can tell some of them from rows.
    pub text: String,
    pub rows: usize,
    /// The line on which `text` begins.
    line: usize,
    /// The indices of the lines from its first row to its last.
    board: Range<usize>,
}

/// Splits a text at its blank lines, and at each heading that follows a board.
pub(super) fn grid_paragraphs(text: &str) -> Vec<Paragraph> {
    let mut paragraphs = Vec::new();
    let mut current = Paragraph::default();
    // What the paragraph's first row may be, if it stays the only one.
    let mut may_be_size = false;
    let mut may_be_number = false;
    for (index, line) in notes::lines(text).chain([""]).enumerate() {
        // Tabs alone are a blank row of a TSV.
        let is_blank = line.trim().is_empty() && !line.contains("\t\t");
        let is_note = is_comment(line) || is_prose(line);
        let is_heading = is_comment(line) || is_note && line.trim().contains(' ');
        let is_size = current.rows == 1 && may_be_size;
        if is_blank && !is_size || is_heading && current.rows >= 3 {
            let finished = std::mem::take(&mut current);
            if finished.rows > usize::from(may_be_number) {
                paragraphs.push(finished);
            }
        }
        if current.text.is_empty() && is_blank {
            continue;
        }
        if current.text.is_empty() {
            current.line = index + 1;
        }
        current.text.push_str(line);
        current.text.push('\n');
        let is_underline = rule_symbol(line).is_some() && current.rows == 0;
        if !is_blank && !is_note && !is_underline {
            if current.rows == 0 {
                may_be_size = size_numbers(line).is_some_and(|numbers| numbers.len() == 2);
                may_be_number = is_numbering(line) || line.trim().parse::<u32>().is_ok();
                current.board.start = index;
            }
            current.board.end = index + 1;
            current.rows += 1;
        }
    }
    paragraphs
}
