//! The files that a job on the command line names as its samples, tile set and pictures.
//!
//! Each path is replaced by the file's content before the job is read, so the level's `job` stands alone, and the rest
//! of the program never takes a caller's text for a path.

use std::fs;
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Map, Value, json};

use super::{files, tiled_files};
use crate::formats::{self, raster, tiled};
use crate::level::{Error, Result, input};

/// The options that take a sample, or several.
const SAMPLE_OPTIONS: [&str; 5] = ["sample", "tileset", "fixed", "styles", "examples"];
/// The fields of an object that hold a sample or a file in their turn.
const INNER_FIELDS: [&str; 4] = ["samples", "example", "png", "tiled"];
const EXTENSIONS: [&str; 16] =
    ["png", "vox", "txt", "csv", "tsv", "xml", "json", "tmx", "tmj", "tsx", "tsj", "jpg", "jpeg", "gif", "bmp", "webp"];

/// A file as a job would hold it. Its content decides its form, whatever its extension.
fn read(path: &Path) -> Result<Value> {
    read_among(path, None)
}

/// The same. With `listed`, a Tiled file brings only files that are among those.
pub fn read_among(path: &Path, listed: Option<&[PathBuf]>) -> Result<Value> {
    let about = |error: Error| error.about(path.display());
    let bytes = files::read_bytes(path)?;
    if raster::picture_format(&bytes).is_some() {
        return Ok(json!({"png": STANDARD.encode(bytes)}));
    }
    let text = formats::decode(&bytes).map_err(about)?;
    if tiled::is_tiled_text(&text) {
        return tiled_files::read(path, &text, listed);
    }
    let start = text.trim_start();
    if start.starts_with('<') && start.contains("</") && start.contains(char::is_alphabetic) {
        return Ok(text.into());
    }
    // Broken JSON would pass for a text sample.
    if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json")) {
        return input::parse_json(start).map_err(about);
    }
    let content = start.starts_with(['{', '[']).then(|| input::parse_json(start).ok()).flatten();
    Ok(content.unwrap_or_else(|| json!([text])))
}

/// Takes the flags that give a whole sample out of `pairs`: each such option, and its values.
pub fn take_samples<'a>(pairs: &mut Vec<(String, &'a str)>) -> Vec<(&'static str, Vec<&'a str>)> {
    let take = |option: &'static str| {
        let name = format!("options.{option}");
        let values = pairs.extract_if(.., |(typed, value)| input::same_name(typed, &name) && !value.is_empty());
        Some((option, values.map(|(_, value)| value).collect::<Vec<_>>())).filter(|(_, values)| !values.is_empty())
    };
    SAMPLE_OPTIONS.into_iter().filter_map(take).collect()
}

/// Sets an option from its flags. `job` may already hold fields for it, from flags such as `sample.tile_size=16`.
pub fn add_to(job: &mut Value, option: &str, values: &[&str]) -> Result<()> {
    let mut items: Vec<Value> = values.iter().flat_map(|value| listed(value)).map(Value::from).collect();
    let fields = job.get_mut("options").and_then(|options| input::take_field(options, option));
    let is_list = ["styles", "examples"].contains(&option);
    let is_one_as_typed =
        items.len() == 1 && !(is_list && items[0].as_str().is_some_and(|text| is_path(text, Path::new(""))));
    let sample = match fields {
        None if is_one_as_typed => items.remove(0),
        None if is_list => items.into(),
        None => json!({"samples": items}),
        Some(mut fields) => {
            let mut sample = if let [only] = &mut items[..] { only.take() } else { json!({"samples": items}) };
            replace_paths(&mut sample, Path::new(""))?;
            if !sample.is_object() {
                sample = json!({"samples": [sample]});
            }
            input::overlay(&mut sample, fields.take());
            sample
        }
    };
    input::overlay(job, json!({"options": {option: sample}}));
    Ok(())
}

/// The paths and names in `a.png,b.png` or `caves,mine.txt`, or else the whole value.
fn listed(value: &str) -> Vec<&str> {
    let parts: Vec<_> = value.split(',').map(str::trim).collect();
    let is_entry = |part: &&str| is_path(part, Path::new("")) || input::is_plain_name(part);
    if parts.iter().all(is_entry) && !Path::new(value).exists() { parts } else { vec![value] }
}

/// A bare word is always a name, so that no stray file changes what `village` means.
fn is_path(text: &str, folder: &Path) -> bool {
    if text.len() > 4096
        || text.contains(['\n', '\r', '"'])
        || text.starts_with(['<', '{', '['])
        || text.starts_with("data:")
    {
        return false;
    }
    let path = Path::new(text.trim());
    let has_extension =
        path.extension().is_some_and(|own| EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known)));
    let is_there = || fs::metadata(folder.join(path)).is_ok_and(|found| !found.is_dir());
    has_extension || text.contains(['.', '/', '\\']) && is_there()
}

/// Reads the files that a job, a pack or its stages name. Paths are relative to `folder`.
pub fn read_named_in(request: &mut Value, folder: &Path) -> Result<()> {
    for (name, value) in request.as_object_mut().into_iter().flatten() {
        if input::same_name(name, "options") {
            read_options(value, folder)?;
        } else if input::same_name(name, "job") {
            read_named_in(value, folder)?;
        } else if input::same_name(name, "stages") {
            value.as_array_mut().into_iter().flatten().try_for_each(|stage| read_named_in(stage, folder))?;
        }
    }
    Ok(())
}

fn read_options(options: &mut Value, folder: &Path) -> Result<()> {
    let tileset = input::field(options, "tileset").and_then(Value::as_str).filter(|text| is_path(text, folder));
    let tileset = tileset.map(|path| folder.join(path.trim()));
    for (name, value) in options.as_object_mut().into_iter().flatten() {
        let is = |option| input::same_name(name, option);
        if is("pictures") {
            value.as_object_mut().into_iter().flatten().try_for_each(|(_, png)| read_picture(png, folder))?;
        } else if is("styles") || is("examples") {
            if value.as_str().is_some_and(|text| is_path(text, folder)) {
                *value = json!([value.take()]);
            }
            value.as_array_mut().into_iter().flatten().try_for_each(|style| replace_paths(style, folder))?;
            // Space-time examples are one text, and no list of samples.
            if let Some(texts) = value.as_array_mut().filter(|_| is("examples")) {
                texts
                    .iter_mut()
                    .filter(|text| text[0].is_string() && text[1].is_null())
                    .for_each(|text| *text = text[0].take());
            }
        } else if SAMPLE_OPTIONS.into_iter().any(is) {
            replace_paths(value, folder)?;
        }
    }
    if let Some(path) = tileset.filter(|_| input::field(options, "pictures").is_none()) {
        let xml = input::field(options, "tileset").and_then(Value::as_str).unwrap_or_default();
        let pictures = pictures_beside(&path, xml)?;
        if !pictures.is_empty() {
            options["pictures"] = pictures.into();
        }
    }
    Ok(())
}

fn replace_paths(sample: &mut Value, folder: &Path) -> Result<()> {
    match sample {
        Value::String(text) if is_path(text, folder) => *sample = read(&folder.join(text.trim()))?,
        // JSON inside a flag.
        Value::String(text) if text.trim_start().starts_with(['{', '[']) => {
            let Ok(mut inner) = input::parse_json(text) else { return Ok(()) };
            replace_paths(&mut inner, folder)?;
            *sample = inner;
        }
        Value::Array(items) if lists_files(items, folder) => {
            *sample = json!({"samples": sample.take()});
            replace_paths(sample, folder)?;
        }
        Value::Object(_) => replace_inner_paths(sample, folder)?,
        _ => {}
    }
    Ok(())
}

/// Whether a list holds whole samples, of which some may be files. Any other list is the rows of one sample.
fn lists_files(items: &[Value], folder: &Path) -> bool {
    let may_name_file = |item: &Value| item.is_object() || item.as_str().is_some_and(|text| is_path(text, folder));
    let is_name = |item: &Value| item.as_str().is_some_and(input::is_plain_name);
    items.iter().any(may_name_file) && items.iter().all(|item| may_name_file(item) || is_name(item))
}

fn replace_inner_paths(sample: &mut Value, folder: &Path) -> Result<()> {
    for name in INNER_FIELDS {
        let Some(mut inner) = input::take_field(sample, name) else { continue };
        match (name, &mut inner) {
            ("samples", Value::Array(items)) => items.iter_mut().try_for_each(|item| replace_paths(item, folder))?,
            ("png", _) => read_picture(&mut inner, folder)?,
            ("tiled", Value::String(path)) if is_path(path, folder) => {
                let content = read(&folder.join(path.trim()))?;
                let own = std::mem::replace(sample, if content.is_object() { content } else { json!({name: content}) });
                input::overlay(sample, own);
                continue;
            }
            ("tiled", _) => {}
            _ => replace_paths(&mut inner, folder)?,
        }
        sample[name] = inner;
    }
    Ok(())
}

fn read_picture(png: &mut Value, folder: &Path) -> Result<()> {
    if let Some(path) = png.as_str().filter(|text| is_path(text, folder)) {
        *png = STANDARD.encode(files::read_bytes(&folder.join(path.trim()))?).into();
    }
    Ok(())
}

/// Gumin keeps the pictures of `Knots.xml` in the folder `Knots`, and formerly beside `data.xml`. Each is named for its
/// tile or its variant.
fn pictures_beside(tile_set: &Path, xml: &str) -> Result<Map<String, Value>> {
    let own_folder = tile_set.with_extension("");
    let folder = if own_folder.is_dir() { own_folder } else { tile_set.with_file_name(".") };
    let mut pictures = Map::new();
    let mut paths: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    for path in paths.iter().filter(|path| path.is_file() && path.extension().is_some_and(|ending| ending == "png")) {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let tile =
            name.rsplit_once(' ').filter(|(_, turn)| turn.parse::<u8>().is_ok()).map_or(&*name, |(tile, _)| tile);
        if xml.contains(&format!("<tile name=\"{tile}\"")) {
            pictures.insert(name.into_owned(), STANDARD.encode(files::read_bytes(path)?).into());
        }
    }
    Ok(pictures)
}
