//! A Tiled map or tile set as a job holds it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::drawing::Drawing;
use super::element::Element;
use super::origin::Origin;
use super::side_files::SideFiles;
use super::{from_json, paths, refuse, xml};
use crate::level::{Error, Result, input};
use crate::wfc::Budget;

const MAX_FOLDER_LENGTH: usize = 1024;
/// How far into a text its root element is looked for.
const MAX_PROLOGUE_TAGS: usize = 32;

/// A map or a tile set of the Tiled editor. No path that it names is opened.
#[derive(Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct TiledSource {
    /// The text of a .tmx, .tmj, .tsx or .tsj file, or its JSON.
    tiled: Value,
    /// By path or file name: the text of each external tile set, and each image as a PNG in base64. Pictures and
    /// terrain sets need them.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    files: BTreeMap<String, Value>,
    /// The path to the map's folder from that of the result. It is put before each relative path.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    #[schema(max_length = 1024)]
    folder: String,
}

pub struct TiledFile {
    /// Always a map. A lone tile set is put in an empty one.
    map: Element,
    pub is_lone_tile_set: bool,
    pub origin: Origin,
}

impl TiledFile {
    /// Reads a value for which [`is_tiled`] holds, and leaves it canonical.
    pub fn read(written: &mut Value, field: &str, budget: &mut Budget) -> Result<Self> {
        if input::field(written, "tiled").is_none() {
            *written = json!({"tiled": written.take()});
        }
        let mut source: TiledSource = input::read_field(field, written)?;
        if let Some(text) = joined_lines(&source.tiled) {
            source.tiled = text.into();
        }
        if source.folder.chars().count() > MAX_FOLDER_LENGTH {
            return Err(refuse(format!("`folder` is too long; give a path of up to {MAX_FOLDER_LENGTH} characters")));
        }
        let root = root_of(&source.tiled, budget)?;
        let is_lone_tile_set = root.name == "tileset";
        let map = if is_lone_tile_set { map_around(root)? } else { root };
        let origin = Origin::new(&map, &mut SideFiles::new(&source.files), &source.folder, budget)?;
        *written = serde_json::to_value(source).map_err(Error::internal)?;
        Ok(Self { map, is_lone_tile_set, origin })
    }

    pub fn drawing(&self, budget: &mut Budget) -> Result<Drawing> {
        Drawing::read(&self.map, self.origin.grid, budget)
    }
}

/// Whether a job's value is a Tiled file: in `{"tiled": …}`, or bare as text, as lines of text or as its JSON.
pub fn is_tiled(written: &Value) -> bool {
    match written {
        Value::String(text) => is_tiled_text(text),
        Value::Array(_) => joined_lines(written).is_some_and(|text| is_tiled_text(&text)),
        _ => input::field(written, "tiled").is_some() || is_tiled_json(written),
    }
}

/// Whether a text is a map or a tile set of Tiled's, in XML or JSON, even a damaged one.
pub fn is_tiled_text(text: &str) -> bool {
    let text = trimmed(text);
    if text.starts_with('{') {
        let has = |field: &str| text.contains(field);
        return !has("\"tiled\"") && (has("\"tilewidth\"") || has("\"tilelayer\""));
    }
    let mut tags = text.strip_prefix('<').into_iter().flat_map(|rest| rest.split('<')).take(MAX_PROLOGUE_TAGS);
    let root = tags.find(|tag| tag.starts_with(char::is_alphabetic)).unwrap_or_default();
    matches!(root.split_whitespace().next(), Some("map" | "tileset"))
        && ["tilewidth", "orientation"].iter().any(|attribute| root.contains(attribute))
}

fn is_tiled_json(file: &Value) -> bool {
    file.get("tilewidth").is_some() || file["layers"].is_array() && file["tilesets"].is_array()
}

/// Without the blanks, code fences and comment lines that surround a file pasted from a chat or a note.
fn trimmed(text: &str) -> &str {
    let is_blank = |letter: char| letter.is_whitespace() || letter == '\u{feff}';
    let mut text = text.trim_start_matches(is_blank);
    while ["```", "//", "# "].iter().any(|start| text.starts_with(start)) {
        text = text.split_once('\n').map_or("", |(_, rest)| rest).trim_start_matches(is_blank);
    }
    text.trim_end_matches(|letter| is_blank(letter) || letter == '`')
}

/// `None` unless these are lines that begin like XML or JSON.
fn joined_lines(lines: &Value) -> Option<String> {
    let lines: Vec<_> = lines.as_array()?.iter().map(Value::as_str).collect::<Option<_>>()?;
    let first = lines.iter().map(|line| trimmed(line)).find(|line| !line.is_empty())?;
    // A list of several whole files is not one file.
    let holds_files = lines.len() > 1 && lines.iter().all(|line| is_tiled_text(line));
    (first.starts_with(['<', '{']) && !holds_files).then(|| lines.join("\n"))
}

/// The root element of a map or a tile set, given as text or as JSON.
pub(super) fn root_of(file: &Value, budget: &mut Budget) -> Result<Element> {
    let root = match file.as_str().map(trimmed) {
        Some(text) if text.starts_with('<') => xml::read(text, budget)?,
        Some(text) if text.starts_with('{') => {
            // A file may nest deeper than a request. The second parser mends small slips, and explains the rest.
            return root_of(&serde_json::from_str(text).or_else(|_| input::parse_json(text))?, budget);
        }
        None if is_tiled_json(file) || file["layers"].is_array() => from_json::read(file, budget)?,
        _ => Element::default(),
    };
    if !matches!(root.name.as_str(), "map" | "tileset") {
        return Err(refuse(
            "this is no Tiled map or tile set; send the content of a .tmx, .tmj, .tsx or .tsj file, and not its path",
        ));
    }
    Ok(root)
}

fn map_around(tile_set: Element) -> Result<Element> {
    let (orientation, cell) = match tile_set.child("grid").filter(|grid| grid.get("orientation") == Some("isometric")) {
        Some(grid) => ("isometric", [grid.required::<u32>("width")?, grid.required("height")?]),
        None => ("orthogonal", [tile_set.required("tilewidth")?, tile_set.required("tileheight")?]),
    };
    let map = super::empty_map(orientation, cell.map(|side| side as usize));
    Ok(map.with_children([tile_set.with("firstgid", 1)]))
}

/// The files that a map or a tile set names, by their paths from the folder of the map.
pub struct NamedFiles {
    pub tile_sets: Vec<String>,
    pub images: Vec<String>,
}

impl NamedFiles {
    /// `path` is that of the file whose text this is.
    pub fn in_text(text: &str, path: &str) -> Result<Self> {
        let root = root_of(&text.into(), &mut Budget::unlimited())?;
        let source = |element: &Element| Some(paths::joined(paths::folder_of(path), element.get("source")?));
        let tile_sets: Vec<_> = if root.name == "map" { root.children_named("tileset").collect() } else { vec![&root] };
        let images = tile_sets.iter().flat_map(|set| set.images()).filter(|image| image.embedded_image().is_none());
        Ok(Self {
            images: images.filter_map(source).collect(),
            tile_sets: tile_sets.into_iter().filter_map(source).collect(),
        })
    }
}
