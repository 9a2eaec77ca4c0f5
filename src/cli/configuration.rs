//! Gathers settings from the defaults, a file, the environment and flags. `config/default.toml`
//! is the one list of them: its keys name the variables and flags, and its comments are their help.

use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, value_parser};
use serde_json::{Map, Value};

use super::files;
use crate::formats::{self, TomlFile};
use crate::level::{Error, Result, input};
use crate::service::Settings;

const DEFAULTS: &str = "the defaults";
const PREFIX: &str = "PUZZLEWAVE_";

pub struct Configuration {
    file: Option<PathBuf>,
    flags: Vec<(String, String)>,
}

/// Each setting's name, and its comment and default.
fn documented_settings() -> impl Iterator<Item = (&'static str, String)> {
    Settings::DEFAULTS.split("\n\n").filter_map(|block| {
        let (name, default) = block.lines().find(|line| !line.starts_with('#'))?.split_once(" = ")?;
        let comment: Vec<_> = block.lines().filter_map(|line| line.strip_prefix("# ")).collect();
        Some((name, format!("{} [default: {default}]", comment.join(" "))))
    })
}

fn flag(name: &str) -> String {
    // `generate` has a `--max-backtracks` of its own, for the job.
    if name == "max_backtracks" { "backtrack-cap".to_owned() } else { name.replace('_', "-") }
}

impl Args for Configuration {
    fn augment_args(command: Command) -> Command {
        let argument = |name: &'static str| Arg::new(name).long(flag(name)).global(true).help_heading("Settings");
        let file = argument("config").value_name("FILE").value_parser(value_parser!(PathBuf));
        let settings = documented_settings()
            .map(|(name, help)| argument(name).value_name("VALUE").help(help).hide_short_help(true));
        command
            .arg(file.help("A TOML file of settings; --help lists them, each also a flag and a PUZZLEWAVE_ variable"))
            .args(settings)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Configuration {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |(name, _): (&str, _)| Some((name.to_owned(), matches.get_one::<String>(name)?.clone()));
        Ok(Self { file: matches.get_one("config").cloned(), flags: documented_settings().filter_map(given).collect() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}

/// Settings so far, and where each came from.
struct Layers {
    values: Map<String, Value>,
    sources: BTreeMap<String, String>,
}

impl Layers {
    fn set(&mut self, name: &str, value: Value, source: String) {
        let name =
            self.values.keys().find(|known| input::same_name(name, known)).map_or(name, String::as_str).to_owned();
        self.sources.insert(name.clone(), source);
        self.values.insert(name, value);
    }

    fn add_toml(&mut self, file: &TomlFile) -> Result<()> {
        for (name, value) in file.parse::<BTreeMap<toml::Spanned<String>, toml::Value>>()? {
            self.set(name.get_ref(), formats::toml_to_json(value), file.place(name.span()));
        }
        Ok(())
    }

    fn add_environment(&mut self) {
        for (variable, value) in std::env::vars_os() {
            let variable = variable.to_string_lossy();
            let value = value.to_string_lossy();
            let Some(name) = variable.strip_prefix(PREFIX).map(str::to_lowercase) else { continue };
            // Kubernetes adds variables such as PUZZLEWAVE_PORT for a service of this name, so
            // an unknown one cannot be an error.
            let is_injected = name.starts_with("port") || name.starts_with("service_");
            if self.values.contains_key(&name) {
                if !value.trim().is_empty() {
                    self.set(&name, value.trim().into(), variable.into_owned());
                }
            } else if name != "config" && !is_injected {
                eprintln!(
                    "puzzlewave: ignoring {variable}: {}",
                    Error::unknown("setting", &name, self.values.keys().map(String::as_str))
                );
            }
        }
    }
}

impl Configuration {
    pub fn load(&self) -> Result<Settings> {
        let mut layers = Layers { values: Map::new(), sources: BTreeMap::new() };
        layers.add_toml(&TomlFile { path: DEFAULTS.to_owned(), text: Settings::DEFAULTS.to_owned() })?;
        let from_environment = std::env::var_os(format!("{PREFIX}CONFIG")).filter(|path| !path.is_empty());
        if let Some(path) = self.file.clone().or(from_environment.map(PathBuf::from)) {
            layers.add_toml(&files::read_toml(&path)?)?;
        }
        layers.add_environment();
        for (name, value) in &self.flags {
            layers.set(name, value.as_str().into(), format!("--{}", flag(name)));
        }
        let settings = input::read::<Settings>(&Value::Object(layers.values)).map(|mut settings| {
            // Format version 1 has no `idle_timeout_ms`, and keeps idle connections for `header_timeout_ms`.
            if layers.sources["idle_timeout_ms"].starts_with(DEFAULTS) {
                settings.idle_timeout_ms = settings.idle_timeout_ms.max(settings.header_timeout_ms);
            }
            settings
        });
        settings.and_then(|settings| settings.check().map(|()| settings)).map_err(|error| {
            let name = error.field.as_deref().and_then(|field| field.split(['.', '[']).next()).unwrap_or_default();
            error.clone().about(layers.sources.get(name).map_or("settings", String::as_str))
        })
    }
}
