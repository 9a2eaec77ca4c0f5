//! What must be known of XML before it is parsed.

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
