//! Converts a map or a tile set in Tiled's JSON to the elements of TMX.

use serde_json::Value;

use super::element::Element;
use super::json_names::{IMAGE_DATA, IMAGE_FIELDS, LAYERS, LISTS, PLAIN_SHAPES, POINT_SHAPES, SINGLES};
use super::refuse;
use super::xml::MAX_NESTING;
use crate::formats::xml::MAX_ATTRIBUTES;
use crate::level::{Result, input, quoted};
use crate::wfc::Budget;

pub fn read(file: &Value, budget: &mut Budget) -> Result<Element> {
    let is_map = file["type"] == "map" || file.get("layers").is_some();
    element_of(if is_map { "map" } else { "tileset" }, file, 1, budget)
}

fn element_of(name: &str, object: &Value, depth: usize, budget: &mut Budget) -> Result<Element> {
    budget.work(500)?;
    let fields = object.as_object().filter(|fields| fields.len() <= MAX_ATTRIBUTES).ok_or_else(|| {
        refuse(format!(
            "each {name} must be an object of up to {MAX_ATTRIBUTES} fields; send the file as Tiled saves it"
        ))
    })?;
    if depth > MAX_NESTING {
        return Err(refuse(format!("the JSON nests over {MAX_NESTING} deep; use fewer groups inside groups")));
    }
    let mut element = Element::new(name);
    for (field, value) in fields.iter().filter(|(field, _)| is_attribute(name, field)) {
        element.attributes.extend(text_of(value).map(|text| (field.clone(), text)));
    }
    for field in ["wangid", "terrain"].into_iter().filter(|field| object[field].is_array()) {
        element.set(field, csv_of(&object[field]));
    }
    element.children.extend(properties_of(&object["properties"]));
    element.children.extend(image_of(object));
    element.children.extend(shape_of(object));
    for single in SINGLES.into_iter().filter(|single| object[single].is_object()) {
        element.children.push(element_of(single, &object[single], depth + 1, budget)?);
    }
    for list in &LISTS {
        let mut items = Vec::new();
        for (key, item) in entries(&object[list.field]) {
            let item = element_of(list.element, item, depth + 1, budget)?;
            // Before Tiled 1.2, `tiles` was an object whose keys were the ids.
            items.push(key.into_iter().fold(item, |item, id| item.with("id", id)));
        }
        match list.wrapper.filter(|_| !items.is_empty()) {
            Some(wrapper) => element.children.push(Element::new(wrapper).with_children(items)),
            None => element.children.extend(items),
        }
    }
    for (_, layer) in entries(&object["layers"]) {
        let kind = layer["type"].as_str().unwrap_or("tilelayer");
        let unknown = || refuse(format!("a layer has the type {}; send the file as Tiled saves it", quoted(kind)));
        let (_, name) = LAYERS.iter().find(|&&(known, _)| input::same_name(kind, known)).ok_or_else(unknown)?;
        element.children.push(element_of(name, layer, depth + 1, budget)?);
    }
    match name {
        "layer" => element.children.push(data_of(object, depth, budget)?),
        "chunk" => element.text = csv_of(&object["data"]),
        _ => {}
    }
    Ok(element)
}

/// A field's name becomes XML, so it must be a plain word.
fn is_attribute(element: &str, field: &str) -> bool {
    let is_word = !field.is_empty() && field.bytes().all(|byte| byte.is_ascii_lowercase()) && !field.starts_with("xml");
    let names_its_kind = field == "type" && !matches!(element, "tile" | "object" | "wangset");
    let belongs_to_child = ["data", "encoding", "compression", IMAGE_DATA].contains(&field)
        || PLAIN_SHAPES.contains(&field)
        || IMAGE_FIELDS.iter().any(|&(known, _)| known == field);
    is_word && !names_its_kind && !belongs_to_child
}

/// The items of a list, or the fields of an object with their names.
fn entries(value: &Value) -> impl Iterator<Item = (Option<&String>, &Value)> {
    let fields = value.as_object().into_iter().flatten().map(|(key, value)| (Some(key), value));
    value.as_array().into_iter().flatten().map(|item| (None, item)).chain(fields)
}

fn text_of(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        Value::Bool(flag) => Some(u8::from(*flag).to_string()),
        _ => None,
    }
}

/// A list of numbers as CSV. Text, such as base64, stays as it is.
fn csv_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        _ => value.to_string().replace(['[', ']', '"'], ""),
    }
}

fn data_of(layer: &Value, depth: usize, budget: &mut Budget) -> Result<Element> {
    let mut data = Element { text: csv_of(&layer["data"]), ..Element::new("data") };
    for (_, chunk) in entries(&layer["chunks"]) {
        data.children.push(element_of("chunk", chunk, depth + 1, budget)?);
    }
    // A script that has unpacked a layer into a list may leave its `encoding` behind.
    if layer["data"].is_string() || layer["chunks"][0]["data"].is_string() {
        data.set("encoding", layer["encoding"].as_str().unwrap_or("base64"));
        data.set("compression", layer["compression"].as_str().unwrap_or_default());
    }
    Ok(data)
}

fn image_of(owner: &Value) -> Option<Element> {
    owner["image"].as_str()?;
    let mut image = Element::new("image");
    for (field, attribute) in IMAGE_FIELDS {
        let Some(text) = text_of(&owner[field]) else { continue };
        image.set(attribute, if attribute == "trans" { text.trim_start_matches('#') } else { &text });
    }
    // Tiled draws a tile's embedded image, but not an embedded sheet, which therefore keeps its file's name too.
    if let Some(png) = owner[IMAGE_DATA].as_str() {
        if owner.get("id").is_some() {
            image.remove(&["source"]);
        }
        image.embed_png(png.to_owned());
    }
    Some(image)
}

fn shape_of(object: &Value) -> Option<Element> {
    if let Some(shape) = PLAIN_SHAPES.into_iter().find(|shape| object[shape] == true) {
        return Some(Element::new(shape));
    }
    let shape = POINT_SHAPES.into_iter().find(|shape| object[shape].is_array())?;
    let points: Vec<_> = entries(&object[shape]).map(|(_, point)| format!("{},{}", point["x"], point["y"])).collect();
    Some(Element::new(shape).with("points", points.join(" ")))
}

/// Properties are a list of descriptions, or plain fields: in a class, and before Tiled 1.2.
fn properties_of(properties: &Value) -> Option<Element> {
    let property = |(key, entry): (Option<&String>, &Value)| match key {
        Some(name) => with_value(Element::new("property").with("name", name).with("type", type_of(entry)), entry),
        None => described("property", entry),
    };
    let children: Vec<_> = entries(properties).map(property).collect();
    (!children.is_empty()).then(|| Element::new("properties").with_children(children))
}

fn described(name: &str, description: &Value) -> Element {
    let mut element = Element::new(name);
    for field in ["name", "type", "propertytype"] {
        element.attributes.extend(text_of(&description[field]).map(|text| (field.to_owned(), text)));
    }
    with_value(element, &description["value"])
}

fn with_value(property: Element, value: &Value) -> Element {
    match value {
        Value::Object(_) => property.with_children(properties_of(value)),
        Value::Array(items) => property.with_children(items.iter().map(|item| described("item", item))),
        Value::Bool(flag) => property.with("value", flag),
        _ => property.with("value", text_of(value).unwrap_or_default()),
    }
}

fn type_of(value: &Value) -> &'static str {
    match value {
        Value::Object(_) => "class",
        Value::Array(_) => "list",
        Value::Bool(_) => "bool",
        Value::Number(number) if input::whole_number(number.as_str()).is_some() => "int",
        Value::Number(_) => "float",
        _ => "string",
    }
}
