//! The program's input and output files.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::json;

use super::sample_files;
use crate::formats::{self, TomlFile};
use crate::level::{Code, Error, Result, input};
use crate::registry::{Library, Registry};

const MAX_FILE_BYTES: u64 = 16 << 20;

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let source: Box<dyn Read> =
            if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
        let mut bytes = Vec::new();
        source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map(|_| bytes)
    };
    let refuse = |problem: String| Error::new(Code::InvalidRequest, problem).about(path.display());
    let bytes = read().map_err(|error: io::Error| refuse(format!("cannot be read: {error}")))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(refuse(format!("a file may hold {} MiB at most", MAX_FILE_BYTES >> 20)));
    }
    Ok(bytes)
}

/// Reads a text file, or standard input for `-`.
pub fn read_text(path: &Path) -> Result<String> {
    Ok(formats::decode(&read_bytes(path)?).map_err(|error| error.about(path.display()))?.into_owned())
}

/// Reads a file of boards, whose titles and comments may be in a legacy code page.
pub fn read_boards(path: &Path) -> Result<String> {
    let bytes = read_bytes(path)?;
    let text = formats::decode_keeping_strays(&bytes).map_err(|error| error.about(path.display()))?;
    Ok(json_among_remarks(&text).unwrap_or_else(|| text.into_owned()))
}

/// JSON as it is pasted from a chat or a note, with its fences and comment lines blanked. `None` if it is not JSON.
fn json_among_remarks(text: &str) -> Option<String> {
    let is_remark = |line: &str| ["```", "//", "# "].iter().any(|start| line.trim_start().starts_with(start));
    let lines: Vec<_> = text.lines().map(|line| if is_remark(line) { "" } else { line }).collect();
    lines.iter().find(|line| !line.trim().is_empty())?.trim_start().starts_with('{').then(|| lines.join("\n"))
}

/// The built-in rulesets, with the ruleset files, samples, tile sets and graphs in `folder`.
pub fn read_registry(folder: &str) -> Result<Registry> {
    if folder.is_empty() {
        return Ok(Registry::built_in());
    }
    let listed =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>());
    let mut paths = listed
        .map_err(|error| Error::invalid("rulesets_dir", format!("`rulesets_dir` {folder} cannot be read: {error}")))?;
    paths.sort();
    let mut rulesets = Vec::new();
    let mut library = Library::default();
    let mut later_kinds = Vec::new();
    let lower_case = |part: Option<&OsStr>| part.unwrap_or_default().to_string_lossy().to_lowercase();
    for path in &paths {
        let name = lower_case(path.file_stem());
        let content = match lower_case(path.extension()).as_str() {
            // Editors and macOS leave hidden files beside the real ones.
            _ if name.starts_with('.') => continue,
            "toml" => {
                rulesets.push(read_toml(path)?);
                continue;
            }
            "txt" => json!([read_text(path)?]),
            "xml" => read_text(path)?.into(),
            "png" => json!({"png": STANDARD.encode(read_bytes(path)?)}),
            "json" => input::parse_json(&read_text(path)?).map_err(|error| error.about(path.display()))?,
            "csv" | "tsv" | "tmx" | "tmj" | "tsx" | "tsj" => {
                later_kinds.push(path);
                continue;
            }
            _ => continue,
        };
        if library.0.insert(name, content).is_some() {
            return Err(
                Error::invalid("rulesets_dir", "another file has the same name; rename one").about(path.display())
            );
        }
    }
    // The first release ignored these kinds, so they neither stop a server nor take a name that is in use. A map often
    // has the name of its picture or tile set, too.
    later_kinds.sort_by_key(|path| lower_case(path.extension()).starts_with("ts"));
    for path in later_kinds {
        let stem = lower_case(path.file_stem());
        let is_taken = library.0.contains_key(&stem) || Library::is_built_in(&stem);
        match sample_files::read_among(path, Some(&paths)) {
            Ok(mut content) => {
                // A caller gets the content back in its job, and must not learn the server's paths.
                input::take_field(&mut content, "folder");
                library.0.insert(if is_taken { lower_case(path.file_name()) } else { stem }, content);
            }
            Err(error) => eprintln!("puzzlewave: {error}; the file is left out"),
        }
    }
    let mut registry = Registry::built_in().with_files(rulesets)?;
    registry.library = library;
    Ok(registry)
}

pub fn read_toml(path: &Path) -> Result<TomlFile> {
    TomlFile::decode(path.display().to_string(), &read_bytes(path)?)
}

pub fn make_folder(path: &Path) -> Result<&Path> {
    let refuse = |error| Error::new(Code::Internal, format!("cannot be made a folder: {error}")).about(path.display());
    fs::create_dir_all(path).map(|()| path).map_err(refuse)
}

/// Where results go: a file, which is made only once there is something to put in it, or
/// standard output.
pub struct Output<'a> {
    path: Option<&'a Path>,
    file: Option<File>,
}

impl<'a> Output<'a> {
    pub fn new(path: Option<&'a Path>) -> Self {
        Self { path: path.filter(|&path| path != Path::new("-")), file: None }
    }

    /// Returns whether anyone is still reading: `head` closing the pipe is no failure.
    pub fn write(&mut self, bytes: &[u8]) -> Result<bool> {
        let written = match (self.path, &mut self.file) {
            (None, _) => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
            (_, Some(file)) => file.write_all(bytes),
            (Some(path), unopened) => File::create(path).and_then(|file| unopened.insert(file).write_all(bytes)),
        };
        match written {
            Ok(()) => Ok(true),
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
            Err(error) => {
                let name = self.path.unwrap_or(Path::new("standard output")).display();
                Err(Error::new(Code::Internal, format!("cannot be written: {error}")).about(name))
            }
        }
    }
}
