//! An operator's samples, tile sets and graphs, which jobs can name.
//!
//! A name is replaced by its content before a job is read. The canonical job then holds the content,
//! so any replica can serve it again; and no name ever reaches the file system.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::level::input;

/// The options that can name an entry, or list several.
const NAMING_OPTIONS: [&str; 5] = ["sample", "examples", "tileset", "graph", "styles"];

/// No ruleset takes a longer list, and each entry of one would be copied.
const MAX_LISTED: usize = 32;

#[derive(Default)]
pub struct Library(pub BTreeMap<String, Value>);

impl Library {
    fn entry(&self, value: &Value) -> Option<&Value> {
        self.0
            .iter()
            .find(|(name, _)| value.as_str().is_some_and(|typed| input::same_name(typed, name)))
            .map(|(_, content)| content)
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
                    items.iter().map(|item| self.entry(item).unwrap_or(item).clone()).collect()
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
                    None => continue,
                },
            };
            input::overlay(filled.to_mut(), json!({"options": {option: content}}));
        }
        filled
    }
}
