//! The paths that a Tiled file names. They are only text here: nothing in this folder opens a file.

use super::element::Element;

pub fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// The folder that holds `path`, with its last slash.
pub fn folder_of(path: &str) -> &str {
    &path[..path.len() - file_name(path).len()]
}

/// Also true of an address, a Windows drive, and Tiled's own `:/` resources.
fn is_absolute(path: &str) -> bool {
    path.starts_with(['/', '\\']) || path.split(['/', '\\']).next().is_some_and(|first| first.contains(':'))
}

/// `path` as seen from outside `folder`, with forward slashes and no needless `.` or `..`, as Tiled resolves it.
pub fn joined(folder: &str, path: &str) -> String {
    if path.is_empty() || is_absolute(path) {
        return path.to_owned();
    }
    let whole =
        if folder.is_empty() { path.to_owned() } else { format!("{}/{path}", folder.trim_end_matches(['/', '\\'])) };
    let mut parts = Vec::new();
    for part in whole.split(['/', '\\']).filter(|&part| part != ".") {
        match parts.last() {
            Some(&last) if part == ".." && !matches!(last, ".." | "") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// Puts `folder` before every relative path in an element.
pub fn relocate(element: &mut Element, folder: &str) {
    if folder.is_empty() {
        return;
    }
    element.visit_mut(&mut |element| {
        let attribute = match element.name.as_str() {
            "tileset" | "image" => "source",
            "object" => "template",
            "property" | "item" if element.get("type") == Some("file") => "value",
            _ => return,
        };
        if let Some(path) = element.get(attribute) {
            element.set(attribute, joined(folder, path));
        }
    });
}
