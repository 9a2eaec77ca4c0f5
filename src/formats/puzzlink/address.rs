//! Finds an address in whatever was pasted: sites encode it and add parameters, and people put it in sentences.

use super::malformed;
use crate::formats::collection::Entry;
use crate::formats::notes::{self, is_comment, is_prose};
use crate::level::{Error, Result, Size};

/// A redirect encodes an address that may already be encoded.
const MAX_ENCODINGS: usize = 3;
const FILE_MARK: &str = "pzprv3";
const CLOSING_MARKS: &str = "=,;:!)]}>\"'`*_|’”»。、";

#[derive(PartialEq, Eq)]
pub struct Address {
    /// The game's name in lower case, without the mode.
    pub kind: String,
    pub size: Size,
    pub body: Body,
}

#[derive(PartialEq, Eq)]
pub enum Body {
    Packed {
        /// It may have words or punctuation after its last cell.
        text: String,
        /// Whether the next line could be the rest of it.
        may_go_on: bool,
    },
    /// The pzprv3 form, with `/` between its rows.
    Rows(String),
}

/// Whether `text` is meant as links, and not as a drawn board whose notes may mention one.
pub fn is_link(text: &str) -> bool {
    let text = text.trim();
    if text.starts_with(FILE_MARK) || text.lines().count() == 1 && text.contains('/') {
        return true;
    }
    let lines: Vec<_> = notes::lines(text).collect();
    let is_row = |line: &&str| !line.trim().is_empty() && !is_comment(line) && !is_prose(line) && !has_link(line);
    lines.iter().any(|line| has_link(line)) && !lines.windows(2).any(|pair| pair.iter().all(is_row))
}

/// The game that a text's one link is to.
pub fn kind(text: &str) -> Option<String> {
    Address::read(text).ok().map(|address| address.kind)
}

/// Each line that has a link, broken or not.
pub fn links(text: &str) -> Vec<Entry> {
    let lines: Vec<_> = notes::lines(text).collect();
    let linked = (0..lines.len()).filter(|&index| has_link(lines[index]));
    let ranges: Vec<_> = linked.map(|index| index..index + 1).collect();
    let mut entries = Vec::new();
    for (range, heading) in ranges.iter().zip(notes::titles(&lines, &ranges)) {
        let line = lines[range.start];
        let address = line.find(['/', '%']).unwrap_or(0);
        let label = line[..address].rsplit_once([' ', '\t', ',', '(']).map(|(label, _)| label.trim_end_matches(']'));
        let next = lines.get(range.end).copied().filter(|next| could_be_body(next)).unwrap_or_default();
        let title = label.and_then(notes::as_title).or(heading);
        entries.push(Entry { title, line: range.end, board: Ok(format!("{line}\n{next}")) });
    }
    entries
}

fn has_link(line: &str) -> bool {
    if !line.contains(['/', '%']) || line.trim_start().starts_with(';') || line.trim_start().starts_with("# ") {
        return false;
    }
    let line = percent_decoded(line);
    let has_mark = ["/p?", "/p.html?", FILE_MARK].iter().any(|mark| line.contains(mark));
    !line.trim_start().starts_with("//") && (has_mark || !packed_addresses(&line, false).is_empty())
}

fn could_be_body(line: &str) -> bool {
    let line = line.trim();
    !line.is_empty() && line.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'.' | b'+' | b'-'))
}

impl Address {
    pub fn read(text: &str) -> Result<Self> {
        let sizeless = || malformed("has no width and height");
        let lines: Vec<_> = notes::lines(text.trim()).collect();
        let linked: Vec<_> = (0..lines.len()).filter(|&index| has_link(lines[index])).collect();
        if linked.len() > 1 {
            return Err(Error::invalid("board", format!("the text holds {} links; send one at a time", linked.len())));
        }
        if text.trim_start().starts_with(FILE_MARK) && linked.is_empty() {
            return file_address(&lines.join("/")).ok_or_else(sizeless);
        }
        let index = linked.first().copied().unwrap_or(0);
        let line = percent_decoded(lines.get(index).copied().unwrap_or_default());
        if let Some(start) = line.find(FILE_MARK) {
            return file_address(&line[start..]).ok_or_else(sizeless);
        }
        let mut addresses = packed_addresses(&line, lines.get(index + 1).is_some_and(|next| could_be_body(next)));
        // Markdown and HTML write a link twice.
        addresses.dedup_by(|one, other| one.spelling() == other.spelling());
        if addresses.len() > 1 {
            return Err(Error::invalid("board", "a line holds several links; give each a line of its own"));
        }
        addresses.pop().ok_or_else(sizeless)
    }

    /// What tells one puzzle from another, without what follows the address.
    fn spelling(&self) -> (&str, Size, &str) {
        let (Body::Packed { text, .. } | Body::Rows(text)) = &self.body;
        let is_end = |character: char| !character.is_ascii_alphanumeric() && !".+-".contains(character);
        (&self.kind, self.size, text.split(is_end).next().unwrap_or_default())
    }
}

/// Every `TYPE/W/H/BODY` in a line.
fn packed_addresses(line: &str, may_go_on: bool) -> Vec<Address> {
    let parts: Vec<_> = line.split('/').filter(|part| !part.starts_with("v:")).collect();
    let address_at = |index: usize| {
        let size = Size { width: parts.get(index + 1)?.parse().ok()?, height: parts.get(index + 2)?.parse().ok()? };
        let before =
            parts[index].trim_end_matches(|letter: char| letter.is_ascii_alphanumeric() || "_-".contains(letter));
        let kind = &parts[index][before.len()..];
        // Not a host's or a folder's name, with a date after it.
        let is_in_path = before.ends_with('.') || before.is_empty() && index > 0;
        if is_in_path || !kind.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
            return None;
        }
        let body = parts.get(index + 3).and_then(|body| body.split(['&', '#', '?']).next()).unwrap_or_default();
        let text = body.trim_end_matches(|mark: char| mark.is_whitespace() || CLOSING_MARKS.contains(mark)).to_owned();
        // With no `?` before it and no body after it, it is more likely a word and a date.
        let is_address = !text.is_empty() || before.is_empty() || before.contains('?');
        is_address.then(|| Address { kind: without_mode(kind), size, body: Body::Packed { text, may_go_on } })
    };
    (0..parts.len()).filter_map(address_at).collect()
}

/// `pzprv3/TYPE/H/W/ROW/ROW…`. Here the height comes first.
fn file_address(text: &str) -> Option<Address> {
    let mut parts = text.split('&').next()?.splitn(5, '/').skip(1);
    let kind = without_mode(parts.next()?.trim());
    let height = parts.next()?.trim().parse().ok()?;
    let width = parts.next()?.trim().parse().ok()?;
    let rows = parts.next()?.trim_end_matches(|mark| CLOSING_MARKS.contains(mark));
    Some(Address { kind, size: Size { width, height }, body: Body::Rows(rows.to_owned()) })
}

/// Drops `_edit` or `_play`.
fn without_mode(kind: &str) -> String {
    kind.split('_').next().unwrap_or_default().to_ascii_lowercase()
}

/// Unlike in a form, `+` stays, since it begins a large number.
fn percent_decoded(line: &str) -> String {
    let mut text = line.replace("\\/", "/");
    for _ in 0..MAX_ENCODINGS {
        if !text.contains('%') {
            break;
        }
        let escaped = text.replace('+', "%2B").replace('&', "%26").replace('=', "%3D");
        text = form_urlencoded::parse(escaped.as_bytes()).map(|(decoded, _)| decoded).collect();
    }
    text
}
