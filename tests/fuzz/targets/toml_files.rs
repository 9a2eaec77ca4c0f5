//! Ruleset files, and the config file with its daily channels.

use serde_json::{Value, json};

use super::jobs::make;
use super::{REGISTRY, accepted};
use crate::formats::{TomlFile, toml_to_json};
use crate::level::{Format, input};
use crate::service::{Channels, Settings};

/// A file with a `name` is a ruleset's.
pub fn toml_files(input: &[u8]) {
    let Some(file) = accepted(TomlFile::decode("mine.toml".to_owned(), input)) else { return };
    let Some(fields) = accepted(file.parse()).map(toml_to_json) else { return };
    match fields.get("name") {
        Some(name) => load_ruleset(name, file),
        None => load_settings(fields),
    }
}

fn load_ruleset(name: &Value, file: TomlFile) {
    if let Some(registry) = accepted(REGISTRY.clone().with_files(vec![file])) {
        make(&registry, &json!({"ruleset": name, "size": 5}), Format::Svg);
    }
}

fn load_settings(fields: Value) {
    let mut all = toml_to_json(toml::from_str(Settings::DEFAULTS).expect("the defaults are TOML"));
    input::overlay(&mut all, fields);
    let Some(mut settings) = accepted(input::read::<Settings>(&all)) else { return };
    if accepted(settings.check()).is_some() {
        // The proof of a board that is set by hand may take this long.
        settings.max_timeout_ms = 20;
        accepted(Channels::new(&settings, &REGISTRY));
    }
}
