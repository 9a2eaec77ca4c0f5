//! Takes off the marks that rows have when they are copied from a program, its output or a Markdown table.

use super::Line;

const OPENING: [char; 3] = ['[', '{', '('];
const CLOSING: [char; 3] = [']', '}', ')'];

pub fn remove(lines: &mut Vec<Line<'_>>) {
    if has_table_rule(lines) {
        lines.remove(1);
    } else if let Some(unwrapped) = unwrapped(lines) {
        *lines = unwrapped;
    }
}

/// Whether the second line is the `|---|---|` of a Markdown table.
fn has_table_rule(lines: &[Line<'_>]) -> bool {
    let [top, rule, others @ ..] = lines else { return false };
    let is_row = |line: &Line<'_>| line.text.contains(" | ") && !line.text.contains("--");
    let is_rule = rule.text.contains("---") && rule.text.chars().all(|mark| "|-: ".contains(mark));
    is_rule && is_row(top) && !others.is_empty() && others.iter().all(is_row)
}

/// The rows of a list, if each is in brackets or quotes. Commas part them, except where NumPy prints an array.
fn unwrapped<'a>(lines: &[Line<'a>]) -> Option<Vec<Line<'a>>> {
    let is_brackets = |line: &str| line.trim().len() <= 2 && line.trim().chars().all(|mark| "[]{}();".contains(mark));
    let is_opening = |line: &str| line.contains('=') && line.trim_end().ends_with(['[', '{']);
    let rows: Vec<_> = lines.iter().filter(|line| !is_brackets(line.text) && !is_opening(line.text)).collect();
    let (last, others) = rows.split_last()?;
    let is_printed = others.first()?.text.starts_with("[[") && last.text.trim_end().ends_with("]]");
    if !is_printed && !others.iter().all(|line| line.text.trim_end().ends_with(',')) {
        return None;
    }
    rows.iter().map(|line| Some(Line { text: inside_marks(line.text)?, ..**line })).collect()
}

fn inside_marks(line: &str) -> Option<&str> {
    let line = line.trim().trim_end_matches([',', ';']);
    let quoted = |mark: char| line.strip_prefix(mark)?.strip_suffix(mark).filter(|row| !row.contains(mark));
    let listed = || {
        let inner = line.strip_prefix(OPENING)?.strip_suffix(CLOSING)?;
        let cells = inner.trim_start_matches(OPENING).trim_end_matches(CLOSING);
        (cells.contains([',', ' ']) && !cells.contains(OPENING) && !cells.contains(CLOSING)).then_some(cells)
    };
    quoted('"').or_else(|| quoted('\'')).or_else(listed)
}
