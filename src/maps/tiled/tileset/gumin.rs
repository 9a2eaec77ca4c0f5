//! Reads the tile sets of Maxim Gumin's WaveFunctionCollapse, and of its ports.
//!
//! A tile's symmetry letter gives its variants. Each listed pair of neighbours also holds after every rotation and mirror.

use std::collections::{HashMap, HashSet};

use roxmltree::{Document, Node, ParsingOptions};
use serde_json::Value;

use super::{FIELD, TileSetBuilder};
use crate::formats::xml;
use crate::level::{Error, Grid, Result, input, quoted};
use crate::wfc::Budget;

/// A symmetry's letters, and the variant that each of its variants becomes when rotated, and when mirrored.
type Symmetry = (&'static [&'static str], &'static [usize], &'static [usize]);

/// The Unity port writes `D` for `\`, and fast-wfc writes `P` for `F`.
const SYMMETRIES: [Symmetry; 6] = [
    (&["X", ""], &[0], &[0]),
    (&["I"], &[1, 0], &[0, 1]),
    (&["\\", "D", "/", "\\\\"], &[1, 0], &[1, 0]),
    (&["L"], &[1, 2, 3, 0], &[1, 0, 3, 2]),
    (&["T"], &[1, 2, 3, 0], &[0, 3, 2, 1]),
    (&["F", "P"], &[1, 2, 3, 0, 7, 4, 5, 6], &[4, 5, 6, 7, 0, 1, 2, 3]),
];
/// The format needs 4.
const MAX_NESTING: usize = 32;
const MAX_NODES: u32 = 600_000;
const ATTRIBUTES: [&str; 5] = ["name", "symmetry", "weight", "left", "right"];

pub fn is_xml(written: &Value) -> bool {
    written.as_str().is_some_and(|text| {
        text.trim_start_matches('\u{feff}').trim_start().starts_with('<') && text.contains(char::is_alphabetic)
    })
}

/// Leaves `written` canonical.
pub fn read(written: &mut Value, subset: Option<&str>, budget: &mut Budget) -> Result<TileSetBuilder> {
    let text = written.as_str().unwrap_or_default().trim_start_matches('\u{feff}').trim().replace("\r\n", "\n");
    let document = parse(&text)?;
    let root = document.root_element();
    let chosen = subset.map(|name| subset_tiles(root, name)).transpose()?;
    let mut reader = Reader { set: TileSetBuilder::new(Grid::Square), ..Reader::default() };
    for node in items(root, "tiles", "tile") {
        budget.work(200)?;
        reader.add_tile(node, chosen.as_ref())?;
    }
    for node in items(root, "neighbors", "neighbor") {
        budget.work(2000)?;
        reader.add_pair(node)?;
    }
    let set = reader.finish();
    *written = text.into();
    Ok(set)
}

fn parse(text: &str) -> Result<Document<'_>> {
    if xml::nesting(text) > MAX_NESTING {
        return Err(Error::invalid(
            FIELD,
            format!("the tile set nests over {MAX_NESTING} deep; keep each <tile> straight in <tiles>"),
        ));
    }
    if let Some(problem) = xml::excess(text) {
        return Err(Error::invalid(FIELD, format!("the tile set {problem}")));
    }
    let options = ParsingOptions { nodes_limit: MAX_NODES, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).map_err(|error| {
        let problem = match error {
            roxmltree::Error::DtdDetected => "has a DOCTYPE, which is not read; take it out".to_owned(),
            roxmltree::Error::NodesLimitReached => {
                format!("has over {MAX_NODES} nodes; give its tiles sockets in JSON")
            }
            _ => format!("is not well-formed XML: {error}; mend it there"),
        };
        Error::invalid(FIELD, format!("the tile set {problem}"))
    })
}

fn refuse(node: Node<'_, '_>, problem: impl std::fmt::Display) -> Error {
    let line = node.document().text_pos_at(node.range().start).row;
    Error::invalid(FIELD, format!("line {line} of the tile set: {problem}"))
}

/// In any case, and with `neighbor` spelt either way.
fn has_name(node: &Node<'_, '_>, name: &str) -> bool {
    node.tag_name().name().to_ascii_lowercase().replace("bour", "bor") == name
}

/// The `item` elements in the root's `list` elements, or straight in the root.
fn items<'a, 'x>(root: Node<'a, 'x>, list: &'static str, item: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    let lists = root.children().filter(move |node| has_name(node, list)).chain([root]);
    lists.flat_map(move |list| list.children().filter(move |node| has_name(node, item)))
}

fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|own| own.name().eq_ignore_ascii_case(name)).map(|own| own.value().trim())
}

fn required<'a>(node: Node<'a, '_>, name: &str) -> Result<&'a str> {
    attribute(node, name).ok_or_else(|| refuse(node, format!("<{}> has no `{name}`; add it", node.tag_name().name())))
}

/// Ports add attributes of their own, which are ignored. One that is a slip away from ours is a typo.
fn refuse_typos(node: Node<'_, '_>) -> Result<()> {
    let is_typo = |typed: &str| {
        let is_near = |known: &&str| strsim::damerau_levenshtein(&typed.to_ascii_lowercase(), known) == 1;
        let meant = ["symmetry", "weight"].into_iter().find(is_near).filter(|_| !typed.eq_ignore_ascii_case("height"));
        meant.is_some_and(|meant| attribute(node, meant).is_none())
    };
    match node.attributes().find(|own| own.name().len() < 12 && is_typo(own.name())) {
        Some(typo) => Err(refuse(node, Error::unknown("attribute", typo.name(), ATTRIBUTES)).without_fallback()),
        None => Ok(()),
    }
}

/// The Unity port writes the decimal comma of the machine that it runs on.
fn weight_of(node: Node<'_, '_>) -> Result<f64> {
    let Some(text) = attribute(node, "weight") else { return Ok(1.0) };
    if text.split_once(',').is_some_and(|(whole, fraction)| fraction.len() == 3 && !["", "0"].contains(&whole)) {
        let problem =
            format!("the comma in the weight {} may mark thousands or a fraction; write it like 0.5", quoted(text));
        return Err(refuse(node, problem));
    }
    text.replace(',', ".").parse().map_err(|_| refuse(node, "`weight` is no number; write it like 0.5"))
}

fn subset_tiles<'a>(root: Node<'a, '_>, name: &str) -> Result<HashSet<&'a str>> {
    let subsets = || items(root, "subsets", "subset");
    let subset = subsets().find(|&node| attribute(node, "name").is_some_and(|own| input::same_name(name, own)));
    let names = subsets().filter_map(|node| attribute(node, "name"));
    let subset = subset.ok_or_else(|| Error::unknown("subset", name, names).at("options.subset"))?;
    let tiles = items(subset, "tiles", "tile").map(|node| required(node, "name")).collect::<Result<HashSet<_>>>()?;
    if tiles.is_empty() {
        return Err(refuse(subset, format!("the subset {} is empty; list its tiles", quoted(name))));
    }
    Ok(tiles)
}

#[derive(Default)]
struct Reader<'a> {
    set: TileSetBuilder,
    /// Every tile of the file, in the subset or not, and whether its variants are numbered as in fast-wfc.
    known: HashMap<&'a str, bool>,
    /// What each variant becomes after a quarter turn anticlockwise.
    turned: Vec<usize>,
    /// What each variant becomes when left and right are swapped.
    mirrored: Vec<usize>,
}

impl<'a> Reader<'a> {
    fn add_tile(&mut self, node: Node<'a, '_>, subset: Option<&HashSet<&str>>) -> Result<()> {
        refuse_typos(node)?;
        let name = required(node, "name")?;
        let letter = attribute(node, "symmetry").unwrap_or_default();
        self.known.insert(name, letter.eq_ignore_ascii_case("P"));
        if subset.is_some_and(|subset| !subset.contains(name)) {
            return Ok(());
        }
        let found =
            SYMMETRIES.iter().find(|(letters, ..)| letters.iter().any(|known| letter.eq_ignore_ascii_case(known)));
        let unknown = || refuse(node, Error::unknown("symmetry", letter, SYMMETRIES.map(|(letters, ..)| letters[0])));
        let &(_, turns, mirrors) = found.ok_or_else(unknown)?;
        let first = self.set.add(name, weight_of(node)?, turns.len()).map_err(|error| refuse(node, error))?;
        self.turned.extend(turns.iter().map(|variant| first + variant));
        self.mirrored.extend(mirrors.iter().map(|variant| first + variant));
        Ok(())
    }

    /// The variant that one side of a pair names. `None` if its tile is outside the subset.
    fn variant(&self, node: Node<'_, '_>, side: &str) -> Result<Option<usize>> {
        let text = required(node, side)?;
        let numbered = text.rsplit_once(' ').and_then(|(name, number)| Some((name.trim(), number.parse().ok()?)));
        let (name, transform): (_, usize) = numbered.filter(|_| !self.known.contains_key(text)).unwrap_or((text, 0));
        let Some(&mirrors_first) = self.known.get(name).filter(|_| transform < 8) else {
            let mut names: Vec<_> = self.known.keys().copied().collect();
            names.sort_unstable();
            return Err(refuse(node, Error::unknown("tile", text, names)));
        };
        // Mirroring and then turning is turning the other way and then mirroring.
        let turns = if mirrors_first && transform > 4 { 8 - transform } else { transform % 4 };
        let turned =
            self.set.first_variant(name).map(|first| (0..turns).fold(first, |variant, _| self.turned[variant]));
        Ok(turned.map(|variant| if transform < 4 { variant } else { self.mirrored[variant] }))
    }

    fn add_pair(&mut self, node: Node<'_, '_>) -> Result<()> {
        let (Some(left), Some(right)) = (self.variant(node, "left")?, self.variant(node, "right")?) else {
            return Ok(());
        };
        for mut pair in [[left, right], [self.mirrored[right], self.mirrored[left]]] {
            for axis in [0, 1, 0, 1] {
                self.set.allow(axis, &pair[..1], &pair[1..]);
                pair = pair.map(|variant| self.turned[variant]);
                // A quarter turn anticlockwise puts the right tile above the left, and the upper one left of the lower.
                if axis == 0 {
                    pair.reverse();
                }
            }
        }
        Ok(())
    }

    fn finish(mut self) -> TileSetBuilder {
        let images = |&across: &usize| [across, self.turned[self.turned[across]]].map(|image| Some(image as u16));
        self.set.symbols.mirror_images = self.mirrored.iter().map(images).collect();
        self.set
    }
}
