//! What people write around a board: titles, comments, underlines and banners.

use std::collections::BTreeMap;
use std::ops::Range;

use super::encoding::{is_stray, legible};

/// What a cell holds when it holds no dot, clue or colour.
pub const EMPTY_CELLS: [&str; 6] = [".", "-", "_", "?", "0", "·"];
const MAX_TITLE_CHARS: usize = 200;

/// A text's lines, whatever ends them, less the invisible marks that joining files and pasting leave.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().flat_map(|line| line.trim_end_matches('\r').split(['\r', '\u{2028}']));
    lines.map(|line| line.trim_matches(['\u{feff}', '\u{200b}']))
}

/// The pieces of a line, however they are separated or quoted.
pub fn tokens(line: &str) -> impl Iterator<Item = &str> {
    line.split(|character: char| character.is_whitespace() || ",;\"".contains(character))
        .filter(|token| !token.is_empty())
}

fn is_letter(character: char) -> bool {
    character.is_alphabetic() || is_stray(character)
}

/// Whether a line has three letters in a row, or two such as `No`. Runs of holes and orbs do not count.
pub fn has_word(line: &str) -> bool {
    line.split(|character| !is_letter(character)).any(|run| {
        let is_capitalised = run.starts_with(char::is_uppercase) && run.ends_with(char::is_lowercase);
        let shortest = if is_capitalised || !run.is_ascii() { 2 } else { 3 };
        run.chars().count() >= shortest && !run.chars().all(|letter| "xXoO".contains(letter))
    })
}

/// Whether a line reads as words, or as a number such as `#12`, and not as cells.
pub fn is_prose(line: &str) -> bool {
    let line = line.trim();
    let words = line.trim_start_matches(['#', ';', '/']);
    if !has_word(words) {
        let number = line.strip_prefix('#').or_else(|| line.strip_suffix([')', ':']));
        return number.is_some_and(|number| number.trim().parse::<u32>().is_ok());
    }
    if letters_pair_up(words) {
        return false;
    }
    let count = tokens(words).count();
    if count == 1 && !words.starts_with(char::is_whitespace) {
        return !words.contains(['.', '?', '#', '+', '·']);
    }
    let cells = tokens(words).filter(|token| EMPTY_CELLS.contains(token) || ["#", "+"].contains(token));
    2 * cells.count() <= count
}

/// A row of whole pairs could be dropped from a board unnoticed, so it is never taken for words.
fn letters_pair_up(line: &str) -> bool {
    let mut counts = BTreeMap::<char, usize>::new();
    for letter in line.chars().filter(|&character| is_letter(character)) {
        *counts.entry(letter).or_default() += 1;
    }
    counts.values().all(|&count| count == 2)
}

/// Whether a line is marked as a comment. A row of a semicolon CSV can begin with `;` too, and a hole is `#`.
pub fn is_comment(line: &str) -> bool {
    let line = line.trim();
    match line.chars().next() {
        Some(';') => line.matches(';').count() == 1 || is_prose(line),
        Some('#') => line.trim_start_matches('#').starts_with(char::is_whitespace) && is_prose(line),
        _ => line.starts_with("//") || line.starts_with("```"),
    }
}

/// The symbol of a line that could be an underline or part of a banner.
pub fn rule_symbol(line: &str) -> Option<char> {
    let line = line.trim();
    let symbol = line.chars().next().filter(|&symbol| "-_=*~#".contains(symbol))?;
    (line.len() >= 3 && line.chars().all(|other| other == symbol)).then_some(symbol)
}

/// Whether a line is just a level's number, as in `12.`.
pub fn is_numbering(line: &str) -> bool {
    line.trim().strip_suffix('.').is_some_and(|number| number.parse::<u32>().is_ok())
}

/// A note without the marks around it. `None` if nothing is left.
pub fn as_title(line: &str) -> Option<String> {
    let title = line.trim_matches(|mark: char| mark.is_whitespace() || ";:#/=*~-_,'\"`<([".contains(mark));
    let title: String = legible(title).chars().take(MAX_TITLE_CHARS).collect();
    (!title.is_empty()).then_some(title)
}

/// The value of a `Title:` line.
fn named_title(line: &str) -> Option<String> {
    let (key, value) = line.trim_start_matches([';', '#', ' ']).split_once(':')?;
    key.trim().eq_ignore_ascii_case("title").then(|| as_title(value))?
}

/// The title of each board, given the lines that the boards take up, in order.
pub fn titles(lines: &[&str], boards: &[Range<usize>]) -> Vec<Option<String>> {
    let starts = boards.iter().map(|board| board.start).chain([lines.len()]);
    let ends = [0].into_iter().chain(boards.iter().map(|board| board.end));
    let gaps: Vec<&[&str]> = ends.zip(starts).map(|(from, to)| &lines[from..to]).collect();
    let has_named_title = |notes: &[&str]| notes.iter().any(|line| named_title(line).is_some());
    // Some programs write `Title:` under a board, and some above it.
    let titles_follow = has_named_title(gaps[boards.len()])
        || gaps[1..].iter().any(|gap| gap.iter().any(|line| is_blank(line)) && has_named_title(first_paragraph(gap)));
    let title = |index: usize| {
        let heading = heading(gaps[index], index == 0);
        let notes = if titles_follow { gaps[index + 1] } else { heading };
        let is_title = |line: &&&str| !is_field(line) && !line.trim_start().starts_with("```");
        let plain = || heading.iter().rev().filter(is_title).find_map(|line| as_title(line));
        notes.iter().find_map(|line| named_title(line)).or_else(plain)
    };
    (0..boards.len()).map(title).collect()
}

fn is_blank(line: &str) -> bool {
    line.trim().is_empty()
}

fn first_paragraph<'a>(lines: &'a [&'a str]) -> &'a [&'a str] {
    lines.split(|line| is_blank(line)).next().unwrap_or_default()
}

/// The last paragraph of the notes above a board, unless it belongs to the board before.
fn heading<'a>(gap: &'a [&'a str], is_first: bool) -> &'a [&'a str] {
    let is_parted = !is_first && gap.iter().any(|line| is_blank(line));
    let paragraphs = gap.split(|line| is_blank(line)).skip(usize::from(is_parted));
    let last = paragraphs.filter(|paragraph| !paragraph.is_empty()).last().unwrap_or_default();
    let is_solution = last.first().is_some_and(|line| line.trim().to_lowercase().starts_with("solution"));
    if is_solution { &[] } else { last }
}

/// Whether a line is one such as `Author: Ann` or `sep=;`, or part of the legend of a `.sok` file.
fn is_field(line: &str) -> bool {
    let key = line.trim_start_matches([';', '#', ' ']).split_once(':').map(|(key, _)| key);
    line.starts_with("sep=") || key.is_some_and(|key| key.chars().all(|letter| letter.is_alphabetic() || letter == '-'))
}
