//! `.slc` collections: XML in which each `Level` has an `L` for each row.

use roxmltree::{Document, Node};

use super::rows::{is_plain, without_tabs};
use crate::formats::collection::Entry;
use crate::formats::encoding::is_stray;
use crate::formats::notes::as_title;
use crate::formats::xml::{excess, nesting};
use crate::level::{Error, Result, quoted};

/// The format needs 4.
const MAX_NESTING: usize = 32;

pub fn is_slc(text: &str) -> bool {
    let text = text.trim_start();
    let has_levels = || text.contains("<Level") || text.contains("<SokobanLevels");
    text.starts_with("<?xml") || text.starts_with('<') && has_levels()
}

pub fn levels(text: &str) -> Result<Vec<Entry>> {
    let refuse = |problem: String| Error::invalid("board", format!("the .slc file {problem}"));
    let xml = text.trim_start();
    if nesting(xml) > MAX_NESTING {
        return Err(refuse(format!("nests over {MAX_NESTING} deep; keep each `Level` straight in `LevelCollection`")));
    }
    if let Some(problem) = excess(xml) {
        return Err(refuse(problem));
    }
    let document = Document::parse(xml).map_err(|error| match error {
        roxmltree::Error::DtdDetected => refuse("has a DOCTYPE, which is not read; take it out".to_owned()),
        _ => refuse(format!("is not well-formed XML: {error}; mend it there, or save it as XSB")),
    })?;
    let mut line = 1 + text[..text.len() - xml.len()].matches('\n').count();
    let mut counted = 0;
    let mut levels = Vec::new();
    for level in document.descendants().filter(|node| is_named(node, "Level")) {
        line += xml[counted..level.range().start].matches('\n').count();
        counted = level.range().start;
        let id = level.attributes().find(|attribute| attribute.name().eq_ignore_ascii_case("Id"));
        levels.push(Entry { title: id.and_then(|id| as_title(id.value())), line, board: board(level) });
    }
    if levels.is_empty() {
        return Err(refuse("has no `Level`; send a SokobanLevels file, or the board as text".to_owned()));
    }
    Ok(levels)
}

fn is_named(node: &Node<'_, '_>, name: &str) -> bool {
    node.tag_name().name().eq_ignore_ascii_case(name)
}

fn board(level: Node<'_, '_>) -> Result<String> {
    let mut rows = Vec::new();
    for row in level.children().filter(|node| is_named(node, "L")) {
        let text: String = row.children().filter(Node::is_text).filter_map(|node| node.text()).collect();
        let text = text.trim_end().replace('\u{a0}', " ");
        if text.contains(is_stray) {
            return Err(Error::invalid("board", "a row is not in the file's encoding; save the file as UTF-8"));
        }
        if !is_plain(&text) {
            let detail = format!("the row {} is not XSB; use only # - @ D $ . * + and spaces", quoted(&text));
            return Err(Error::invalid("board", detail));
        }
        rows.push(text);
    }
    let Some(first) = rows.iter().position(|row| !row.is_empty()) else {
        return Err(Error::invalid("board", "the level has no rows; write each in an `L` element"));
    };
    let last = rows.iter().rposition(|row| !row.is_empty()).unwrap_or(first);
    let rows: Vec<&str> = rows[first..=last].iter().map(|row| if row.is_empty() { "-" } else { row }).collect();
    let tabbed = || Error::invalid("board", "a row has a tab, whose width the walls do not show; write spaces instead");
    Ok(without_tabs(&rows).ok_or_else(tabbed)?.join("\n"))
}
