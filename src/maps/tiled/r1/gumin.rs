//! Reads the tile sets of Maxim Gumin's WaveFunctionCollapse, as they are.

use roxmltree::{Document, Node};

use super::tileset::{FIELD, TileSet};
use crate::formats::xml::excess;
use crate::level::{Error, Result, input, quoted};
use crate::wfc::Budget;

/// For each symmetry letter: the variant that each becomes when rotated, and when mirrored.
const SYMMETRIES: [(&str, &[usize], &[usize]); 6] = [
    ("X", &[0], &[0]),
    ("I", &[1, 0], &[0, 1]),
    ("\\", &[1, 0], &[1, 0]),
    ("L", &[1, 2, 3, 0], &[1, 0, 3, 2]),
    ("T", &[1, 2, 3, 0], &[0, 3, 2, 1]),
    ("F", &[1, 2, 3, 0, 7, 4, 5, 6], &[4, 5, 6, 7, 0, 1, 2, 3]),
];

fn refuse(node: Node<'_, '_>, problem: impl std::fmt::Display) -> Error {
    Error::invalid(
        FIELD,
        format!("line {} of the tile set: {problem}", node.document().text_pos_at(node.range().start).row),
    )
}

fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Result<&'a str> {
    node.attribute(name)
        .map(str::trim)
        .ok_or_else(|| refuse(node, format!("<{}> has no `{name}`; add it", node.tag_name().name())))
}

fn items<'a, 'x>(root: Node<'a, 'x>, list: &'static str, item: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    root.children()
        .filter(move |node| node.has_tag_name(list))
        .flat_map(move |list| list.children().filter(move |node| node.has_tag_name(item)))
}

/// The parser recurses, so deep nesting must be refused before it starts.
fn is_too_deep(xml: &str) -> bool {
    // A `>` inside an attribute's quotes does not end the tag.
    let has_balanced_quotes =
        |tag: &str| tag.matches('"').count().is_multiple_of(2) && tag.matches('\'').count().is_multiple_of(2);
    let is_self_closing = |tag: &str| tag.ends_with('/') && has_balanced_quotes(tag);
    let opens = |tag: &str| !tag.starts_with(['/', '?', '!']) && !tag.split('>').next().is_some_and(is_self_closing);
    xml.split('<').skip(1).filter(|tag| opens(tag)).count() > 200
}

pub fn read(xml: &str, subset: Option<&str>, budget: &mut Budget) -> Result<TileSet> {
    if is_too_deep(xml) {
        return Err(Error::invalid(
            FIELD,
            "the tile set has over 200 elements with content; write tiles and neighbours as <tile … />",
        ));
    }
    if let Some(problem) = excess(xml) {
        return Err(Error::invalid(FIELD, format!("the tile set {problem}")));
    }
    let document = Document::parse(xml).map_err(|error| {
        Error::invalid(FIELD, format!("the tile set is not well-formed XML: {error}; mend it there"))
    })?;
    let root = document.root_element();
    let chosen = subset.map(|name| subset_tiles(root, name)).transpose()?;
    let mut set = TileSet::default();
    let mut turn = Vec::new();
    let mut mirror = Vec::new();
    let mut known = Vec::new();
    for node in items(root, "tiles", "tile") {
        let name = attribute(node, "name")?;
        known.push(name);
        budget.work(chosen.as_ref().map_or(0, Vec::len) + set.transforms.len())?;
        if chosen.as_ref().is_some_and(|chosen| !chosen.contains(&name)) {
            continue;
        }
        let letter = node.attribute("symmetry").unwrap_or("X");
        let found = SYMMETRIES.iter().find(|(known, ..)| input::same_name(letter, known));
        let &(_, turns, mirrors) = found
            .ok_or_else(|| refuse(node, Error::unknown("symmetry", letter, SYMMETRIES.map(|(letter, ..)| letter))))?;
        let weight = node.attribute("weight").map_or(Ok(1.0), |weight| weight.trim().parse());
        let weight = weight.map_err(|_| refuse(node, "`weight` is no number; write it like 0.5"))?;
        let first = set.add(name, weight, turns.len()).map_err(|error| refuse(node, error))?;
        turn.extend(turns.iter().map(|variant| first + variant));
        mirror.extend(mirrors.iter().map(|variant| first + variant));
    }
    for node in items(root, "neighbors", "neighbor") {
        budget.work(4 * known.len())?;
        let variant = |side| {
            let text = attribute(node, side)?;
            let numbered = text
                .rsplit_once(' ')
                .and_then(|(name, number)| Some((name.trim(), number.parse().ok()?)))
                .filter(|_| !known.contains(&text));
            let (name, transform): (_, usize) = numbered.unwrap_or((text, 0));
            if !known.contains(&name) || transform > 7 {
                return Err(refuse(node, Error::unknown("tile", text, known.iter().copied())));
            }
            let turned =
                set.first_variant(name).map(|first| (0..transform % 4).fold(first, |variant, _| turn[variant]));
            Ok(turned.map(|variant| if transform < 4 { variant } else { mirror[variant] }))
        };
        let (Some(left), Some(right)) = (variant("left")?, variant("right")?) else { continue };
        for (mut first, mut second) in [(left, right), (mirror[right], mirror[left])] {
            // A quarter turn anticlockwise puts the right tile above the left, and the upper one left of the lower.
            for axis in [0, 1, 0, 1] {
                set.allow(axis, first, second);
                (first, second) = if axis == 0 { (turn[second], turn[first]) } else { (turn[first], turn[second]) };
            }
        }
    }
    Ok(set)
}

fn subset_tiles<'a>(root: Node<'a, '_>, name: &str) -> Result<Vec<&'a str>> {
    let names: Vec<_> = items(root, "subsets", "subset").filter_map(|node| node.attribute("name")).collect();
    let subset = items(root, "subsets", "subset")
        .find(|node| node.attribute("name").is_some_and(|own| input::same_name(name, own)));
    let subset = subset.ok_or_else(|| Error::unknown("subset", name, names).at("options.subset"))?;
    let tiles: Vec<_> = subset
        .children()
        .filter(|node| node.has_tag_name("tile"))
        .map(|node| attribute(node, "name"))
        .collect::<Result<_>>()?;
    if tiles.is_empty() {
        Err(refuse(subset, format!("the subset {} is empty; list its tiles", quoted(name))))
    } else {
        Ok(tiles)
    }
}
