//! An operator's samples, tile sets and graphs, which jobs can name.
//!
//! A name is replaced by its content before a job is read. The canonical job then holds the content,
//! so any replica can serve it again; and no name ever reaches the file system.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::level::input;
use crate::maps::sample::built_in;

/// The options that can name an entry, or list several.
const NAMING_OPTIONS: [&str; 6] = ["sample", "examples", "tileset", "fixed", "graph", "styles"];

/// No ruleset takes a longer list, and each entry of one would be copied.
const MAX_LISTED: usize = 32;

#[derive(Clone, Default)]
pub struct Library(pub BTreeMap<String, Value>);

impl Library {
    /// Whether a built-in sample, or the tile set of the first release, has this name.
    pub fn is_built_in(name: &str) -> bool {
        built_in::is_name(name) || name == "roads"
    }

    fn entry(&self, value: &Value) -> Option<&Value> {
        self.0
            .iter()
            .find(|(name, _)| value.as_str().is_some_and(|typed| input::same_name(typed, name)))
            .map(|(_, content)| content)
    }

    /// A sample with the entries that it names inside it filled in, if it names any: as one of several samples, as a
    /// tile set's `example`, or as the `png` or `tiled` of an object that has other fields too.
    fn fill_in_parts(&self, value: &Value, is_listed: bool) -> Option<Value> {
        if let Some(items) = value.as_array() {
            let is_sample = |item: &Value| {
                item.is_object() || self.entry(item).is_some() || item.as_str().is_some_and(built_in::is_name)
            };
            // Any other list of strings is the rows of one sample.
            let is_several = !is_listed && items.len() > 1 && items.iter().all(is_sample);
            return is_several.then(|| self.fill_in_parts(&json!({"samples": items}), false))?;
        }
        let mut parts = ["samples", "example", "png", "tiled"].into_iter();
        let (name, part) = parts.find_map(|name| Some((name, input::field(value, name)?)))?;
        let fill = |part: &Value, is_listed| self.entry(part).cloned().or_else(|| self.fill_in_parts(part, is_listed));
        let changes = match name {
            "png" | "tiled" => self.entry(part).filter(|content| input::field(content, name).is_some())?.clone(),
            _ if is_listed => return None,
            "example" => json!({name: fill(part, false)?}),
            _ => {
                let items = part.as_array().filter(|items| items.len() <= MAX_LISTED)?;
                let filled = items.iter().map(|item| fill(item, true).unwrap_or_else(|| item.clone()));
                json!({name: filled.collect::<Value>()})
            }
        };
        let mut filled = value.clone();
        input::overlay(&mut filled, changes);
        Some(filled)
    }

    /// A canonical job names a built-in entry where it was left to the default. If the library has one of that name,
    /// this gives the job with the name marked as the built-in one's, so that it reads back the same.
    pub fn mark_built_in_names(&self, canonical: &str) -> Option<Value> {
        let mut job: Value = (!self.0.is_empty()).then(|| serde_json::from_str(canonical).ok())??;
        let mut has_marked = false;
        for option in NAMING_OPTIONS {
            let names = match job["options"].get_mut(option) {
                Some(Value::Array(names)) if option == "styles" => names.as_mut_slice(),
                Some(name) => std::slice::from_mut(name),
                None => continue,
            };
            for name in names.iter_mut().filter(|name| self.entry(name).is_some()) {
                *name = format!("{}{}", input::BUILT_IN_PREFIX, name.as_str().unwrap_or_default()).into();
                has_marked = true;
            }
        }
        has_marked.then_some(job)
    }

    pub fn fill_in<'a>(&self, job: &'a Value) -> Cow<'a, Value> {
        let mut filled = Cow::Borrowed(job);
        let Some(options) = input::field(job, "options").filter(|_| !self.0.is_empty()) else { return filled };
        for (option, value) in
            NAMING_OPTIONS.into_iter().filter_map(|option| Some((option, input::field(options, option)?)))
        {
            let content = match value {
                Value::Array(items) if option == "styles" && items.len() <= MAX_LISTED => {
                    let fill = |item| self.entry(item).cloned().or_else(|| self.fill_in_parts(item, true));
                    items.iter().map(|item| fill(item).unwrap_or_else(|| item.clone())).collect()
                }
                _ => match self.entry(value) {
                    Some(content) if option == "styles" => json!([content]),
                    // A graph's file holds several options, which the job's own may override.
                    Some(content) if option == "graph" => {
                        let mut own = options.clone();
                        let mut merged = content.clone();
                        input::take_field(&mut own, option);
                        input::overlay(&mut merged, own);
                        input::take_field(filled.to_mut(), "options");
                        filled.to_mut()["options"] = merged;
                        continue;
                    }
                    Some(content) => content.clone(),
                    None if ["sample", "tileset", "fixed"].contains(&option) => {
                        let Some(content) = self.fill_in_parts(value, false) else { continue };
                        content
                    }
                    None => continue,
                },
            };
            input::overlay(filled.to_mut(), json!({"options": {option: content}}));
        }
        filled
    }
}
