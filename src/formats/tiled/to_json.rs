//! Converts the elements of a TMX map to Tiled's JSON. Every layer's data must be CSV.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use serde_json::{Number, Value, json};

use super::element::Element;
use super::json_names::{IMAGE_DATA, IMAGE_FIELDS, LAYERS, LISTS, PLAIN_SHAPES, POINT_SHAPES, SINGLES};
use super::layer_data::base64_bytes;
use super::{FORMAT_VERSION, TILED_VERSION, terrain};
use crate::level::{Error, Result};

/// Attributes that are text even if they look like a number.
const TEXTS: [&str; 7] = ["name", "class", "type", "source", "template", "version", "tiledversion"];
const FLAGS: [&str; 10] =
    ["visible", "locked", "infinite", "repeatx", "repeaty", "hflip", "vflip", "dflip", "rotate", "preferuntransformed"];

/// Cells stay as text, since a [`Value`] for each would take thirty times the memory.
#[derive(Serialize)]
#[serde(untagged)]
enum Json {
    Plain(Value),
    Cells(Box<RawValue>),
    List(Vec<Json>),
    Object(BTreeMap<String, Json>),
}

pub fn write(map: &Element) -> Result<String> {
    Ok(serde_json::to_string(&object_of(map)?).map_err(Error::internal)? + "\n")
}

fn object_of(element: &Element) -> Result<Json> {
    let mut plain = defaults(element);
    for (name, text) in &element.attributes {
        plain[name] = attribute_value(name, text);
    }
    let mut fields = BTreeMap::new();
    let mut lists = BTreeMap::<_, Vec<_>>::new();
    if element.name == "map" {
        lists.insert("tilesets", Vec::new());
    }
    if matches!(element.name.as_str(), "map" | "group") {
        lists.insert("layers", Vec::new());
    }
    for child in &element.children {
        let name = child.name.as_str();
        if let Some(layers) = lists.get_mut("layers").filter(|_| LAYERS.iter().any(|&(_, known)| known == name)) {
            layers.push(object_of(child)?);
        } else if let Some(list) = LISTS.iter().find(|list| list.wrapper.unwrap_or(list.element) == name) {
            let items = if list.wrapper.is_some() { child.children.as_slice() } else { std::slice::from_ref(child) };
            for item in items {
                lists.entry(list.field).or_default().push(object_of(item)?);
            }
        } else if SINGLES.contains(&name) {
            fields.insert(child.name.clone(), object_of(child)?);
        } else if name == "data" && element.name == "layer" {
            let cells = RawValue::from_string(format!("[{}]", child.text.replace('\n', "")));
            fields.insert(child.name.clone(), cells.map_or(Json::Plain(Value::Null), Json::Cells));
        } else {
            add_plain_child(child, &mut plain);
        }
    }
    if let Value::Object(plain) = plain {
        fields.extend(plain.into_iter().map(|(name, value)| (name, Json::Plain(value))));
    }
    fields.extend(lists.into_iter().map(|(name, items)| (name.to_owned(), Json::List(items))));
    Ok(Json::Object(fields))
}

/// What TMX leaves out, and readers of the JSON expect.
fn defaults(element: &Element) -> Value {
    if let Some((kind, _)) = LAYERS.iter().find(|&&(_, name)| name == element.name) {
        let mut layer = json!({"type": kind, "name": "", "x": 0, "y": 0, "opacity": 1, "visible": true});
        if element.name == "objectgroup" {
            layer["draworder"] = "topdown".into();
            layer["objects"] = json!([]);
        }
        return layer;
    }
    match element.name.as_str() {
        "map" => json!({
            "type": "map", "version": FORMAT_VERSION, "tiledversion": TILED_VERSION,
            "renderorder": "right-down", "nextobjectid": 1,
        }),
        "tileset" if element.get("source").is_none() => json!({"margin": 0, "spacing": 0}),
        "object" => json!({"name": "", "type": "", "width": 0, "height": 0, "rotation": 0, "visible": true}),
        _ => json!({}),
    }
}

fn attribute_value(name: &str, text: &str) -> Value {
    match name {
        "wangid" => json!(terrain::wang_id(text)),
        "terrain" => text.split(',').map(|corner| corner.trim().parse().unwrap_or(-1)).collect(),
        _ if FLAGS.contains(&name) => matches!(text, "1" | "true").into(),
        _ if TEXTS.contains(&name) => text.into(),
        _ => number_or_text(text),
    }
}

fn number_or_text(text: &str) -> Value {
    text.trim().parse::<Number>().map_or_else(|_| text.into(), Value::Number)
}

fn add_plain_child(child: &Element, owner: &mut Value) {
    match child.name.as_str() {
        "properties" => owner["properties"] = child.children.iter().map(property).collect(),
        "image" => add_image(child, owner),
        shape if PLAIN_SHAPES.contains(&shape) => owner[shape] = true.into(),
        shape if POINT_SHAPES.contains(&shape) => {
            let points = child.get("points").unwrap_or_default().split_whitespace();
            let point = |(x, y)| json!({"x": number_or_text(x), "y": number_or_text(y)});
            owner[shape] = points.filter_map(|pair| pair.split_once(',')).map(point).collect();
        }
        _ => {}
    }
}

/// Tiled's JSON cannot embed an image. So one gets a file name that depends on its content, and its bytes go beside it.
fn add_image(image: &Element, owner: &mut Value) {
    for (field, attribute) in IMAGE_FIELDS {
        let Some(text) = image.get(attribute) else { continue };
        owner[field] = match attribute {
            "trans" => format!("#{}", text.trim_start_matches('#')).into(),
            _ => attribute_value(attribute, text),
        };
    }
    if let Some(png) = image.embedded_image() {
        owner["image"] = image_file_name(png).into();
        owner[IMAGE_DATA] = png.into();
    }
}

/// The files that Tiled needs beside a map that [`write`] gave: the name and the bytes of each.
pub fn embedded_images(map: &[u8]) -> Vec<(String, Vec<u8>)> {
    #[derive(Default, Deserialize)]
    #[serde(default)]
    struct Owner {
        imagedata: Option<String>,
        tilesets: Vec<Owner>,
        tiles: Vec<Owner>,
        layers: Vec<Owner>,
    }
    let mut images = Vec::new();
    let mut owners: Vec<Owner> = serde_json::from_slice(map).into_iter().collect();
    while let Some(Owner { imagedata, tilesets, tiles, layers }) = owners.pop() {
        images.extend(imagedata.and_then(|png| Some((image_file_name(&png), base64_bytes(&png)?))));
        owners.extend(tilesets.into_iter().chain(tiles).chain(layers));
    }
    images
}

fn image_file_name(base64: &str) -> String {
    format!("tiles-{}.png", &blake3::hash(base64.as_bytes()).to_hex()[..12])
}

fn property(element: &Element) -> Value {
    let mut described = json!({"type": "string"});
    for (name, text) in &element.attributes {
        described[name] = text.as_str().into();
    }
    described["value"] = property_value(element);
    described
}

fn property_value(element: &Element) -> Value {
    let text = element.get("value").unwrap_or(&element.text);
    match element.get("type") {
        Some("class") => {
            let members = element.child("properties").into_iter().flat_map(|members| &members.children);
            members.map(|member| (member.get("name").unwrap_or_default(), property_value(member))).collect()
        }
        Some("list") => element.children.iter().map(property).collect(),
        Some("bool") => matches!(text, "1" | "true").into(),
        Some("int" | "float" | "object") => number_or_text(text),
        _ => text.into(),
    }
}
