//! What must be known of XML before it is parsed.

use std::collections::HashSet;

pub const MAX_ATTRIBUTES: usize = 64;
const MAX_NAMESPACES: usize = 32;

/// What would make the parser's time or memory grow with the square of the text's length, if anything, to end the
/// sentence "the XML …". It compares each attribute with those before it, and copies the namespaces in scope to each
/// element that declares another.
pub fn excess(xml: &str) -> Option<String> {
    let mut prefixes = HashSet::new();
    for tag in xml.split('<').skip(1).filter(|tag| !tag.starts_with(['!', '?'])) {
        let mut rest = &tag[..tag_length(tag)];
        let mut attributes = 0;
        while let Some(start) = rest.find(['"', '\'']) {
            let (name, value) = rest.split_at(start);
            attributes += 1;
            prefixes.extend(name.split_once("xmlns:").map(|(_, prefix)| prefix.trim_end_matches(['=', ' '])));
            if attributes > MAX_ATTRIBUTES {
                return Some(format!(
                    "has an element with over {MAX_ATTRIBUTES} attributes; take out those that are not read"
                ));
            }
            if prefixes.len() > MAX_NAMESPACES {
                return Some(format!("declares over {MAX_NAMESPACES} namespaces; take them out, since none is read"));
            }
            let (quote, value) = value.split_at(1);
            rest = value.split_once(quote).map_or("", |(_, rest)| rest);
        }
    }
    None
}

/// How deep the elements nest. The parser recurses, so this must be known before it starts.
pub fn nesting(xml: &str) -> usize {
    let mut depth = 0_usize;
    let mut deepest = 0;
    let mut rest = xml;
    while let Some((_, tag)) = rest.split_once('<') {
        let mut skipped = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")].into_iter();
        if let Some((inside, end)) = skipped.find_map(|(start, end)| Some((tag.strip_prefix(start)?, end))) {
            rest = inside.split_once(end).map_or("", |(_, rest)| rest);
            continue;
        }
        let (inside, after) = tag.split_at(tag_length(tag));
        if inside.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !inside.ends_with('/') {
            depth += 1;
            deepest = deepest.max(depth);
        }
        rest = after;
    }
    deepest
}

/// The bytes before a tag's `>`, which may also stand in quotes. A `<` ends it anyway, so that no tag can hide others.
fn tag_length(tag: &str) -> usize {
    let mut quote = None;
    for (index, character) in tag.char_indices() {
        match (quote, character) {
            (_, '<') | (None, '>') => return index,
            (None, '"' | '\'') => quote = Some(character),
            (Some(open), _) if open == character => quote = None,
            _ => {}
        }
    }
    tag.len()
}
