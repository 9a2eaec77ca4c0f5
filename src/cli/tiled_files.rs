//! The files beside a Tiled map: those that it names when it is read, and those that it needs where it is written.
//!
//! Only the command line opens them. It puts them in the job, so the rest of the program never sees a path as a file.

use std::collections::BTreeSet;
use std::fs;
use std::path::{self, Component, Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Map, Value, json};

use super::files::{self, Output};
use crate::formats::tiled::{self, MAX_IMAGE_PIXELS, NamedFiles, paths};
use crate::level::{Format, Result, input, quoted};

/// Of all the files beside one map.
const MAX_SIDE_FILE_BYTES: usize = 32 << 20;

/// A job's value for the Tiled file at `path`, whose content is `text`, with its external tile sets and its images.
/// With `listed`, those are found by name among its files, and no path that the map names is opened.
pub fn read(path: &Path, text: &str, listed: Option<&[PathBuf]>) -> Result<Value> {
    let folder = absolute(path.parent().unwrap_or(Path::new("")));
    let mut named = NamedFiles::in_text(text, "").map_err(|error| error.about(path.display()))?;
    let mut reader = SideFileReader { folder: &folder, listed, bytes_left: MAX_SIDE_FILE_BYTES };
    let warn = |name: &str, problem: &str| eprintln!("puzzlewave: {}: {} {problem}", path.display(), quoted(name));
    let mut side_files = Map::new();
    for name in BTreeSet::from_iter(named.tile_sets) {
        let text = reader.read(&name).and_then(|bytes| Some(crate::formats::decode(&bytes).ok()?.into_owned()));
        let Some(text) = text.filter(|text| tiled::is_tiled_text(text)) else {
            warn(&name, "cannot be read as a tile set, so its images and terrains are left out");
            continue;
        };
        let own = NamedFiles::in_text(&text, &name).map_err(|error| error.about(folder.join(&name).display()))?;
        named.images.extend(own.images);
        side_files.insert(name, text.into());
    }
    let mut pixels = 0;
    for name in BTreeSet::from_iter(named.images) {
        let png = reader.read(&name).and_then(|bytes| Some((tiled::png_pixels(&bytes)?, bytes)));
        let Some((own_pixels, bytes)) = png.filter(|(own, _)| pixels + own <= MAX_IMAGE_PIXELS) else {
            warn(&name, "is missing, too large or not a PNG, so `png` and `svg` show its tiles as plain colours");
            continue;
        };
        pixels += own_pixels;
        side_files.insert(name, STANDARD.encode(bytes).into());
    }
    Ok(json!({"tiled": text, "files": side_files, "folder": slashed(&folder)}))
}

struct SideFileReader<'a> {
    folder: &'a Path,
    listed: Option<&'a [PathBuf]>,
    bytes_left: usize,
}

impl SideFileReader<'_> {
    /// A map may name a device or a pipe, which would never end, so this reads only plain files.
    fn read(&mut self, name: &str) -> Option<Vec<u8>> {
        let path = PathBuf::from(paths::joined(&slashed(self.folder), name));
        let path = match self.listed {
            Some(listed) => listed.iter().find(|own| own.file_name() == path.file_name())?.clone(),
            None => path,
        };
        let length = fs::metadata(&path).ok().filter(fs::Metadata::is_file)?.len();
        self.bytes_left = self.bytes_left.checked_sub(usize::try_from(length).ok()?)?;
        files::read_bytes(&path).ok()
    }
}

/// The folder that a result is written to, unless it goes to a pipe or a terminal.
pub fn output_folder(output: Option<&Path>) -> Option<PathBuf> {
    let file = match output.filter(|&path| path != Path::new("-") && !path.starts_with("/dev")) {
        Some(path) => path.to_owned(),
        None => {
            fs::canonicalize("/dev/stdout").ok().filter(|target| target.is_file() && !target.starts_with("/dev"))?
        }
    };
    Some(absolute(file.parent()?))
}

/// Makes each absolute `folder` in a request relative to `destination`, so that the result and the art can move
/// together. A format that has no paths gets no `folder`, and so is the same on every machine.
pub fn aim_paths(request: &mut Value, format: Format, destination: Option<&Path>) {
    if input::field(request, "tiled").is_none() {
        match request {
            Value::Object(fields) => fields.values_mut().for_each(|field| aim_paths(field, format, destination)),
            Value::Array(items) => items.iter_mut().for_each(|item| aim_paths(item, format, destination)),
            _ => {}
        }
        return;
    }
    let Some(folder) = request["folder"].as_str().map(PathBuf::from).filter(|folder| folder.is_absolute()) else {
        return;
    };
    if !matches!(format, Format::Tiled | Format::Tmx) {
        input::take_field(request, "folder");
    } else if let Some(relative) = destination.and_then(|destination| relative(&folder, destination)) {
        request["folder"] = slashed(&relative).into();
    }
}

/// Tiled's JSON cannot embed images, so those of a map in that format become files in `destination`.
pub fn write_images(rendered: &[u8], format: Format, destination: Option<&Path>) -> Result<()> {
    let Some(destination) = destination.filter(|_| format == Format::Tiled) else { return Ok(()) };
    for (name, png) in tiled::embedded_images(rendered) {
        Output::new(Some(&destination.join(name))).write(&png)?;
    }
    Ok(())
}

/// Links are not followed, since Tiled resolves `..` by the text of a path.
pub fn absolute(folder: &Path) -> PathBuf {
    let whole = path::absolute(folder.join(".")).unwrap_or_else(|_| folder.to_owned());
    let mut plain = PathBuf::new();
    for component in whole.components() {
        match component {
            Component::ParentDir => drop(plain.pop()),
            other => plain.push(other),
        }
    }
    plain
}

/// The way from the folder `from` to `to`. `None` if they are on different drives.
fn relative(to: &Path, from: &Path) -> Option<PathBuf> {
    let shared = to.components().zip(from.components()).take_while(|(first, second)| first == second).count();
    let ups = from.components().skip(shared).map(|_| Component::ParentDir);
    (shared > 0).then(|| ups.chain(to.components().skip(shared)).collect())
}

fn slashed(path: &Path) -> String {
    path.to_string_lossy().replace(path::MAIN_SEPARATOR, "/")
}
