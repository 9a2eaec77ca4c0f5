//! The rulesets that can be served, by name.

#[cfg(test)]
mod fuzz;
mod library;
mod planned_job;
mod ruleset;
mod schemas;
mod solver;

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Deserialize;
use serde_json::Value;
use toml::Spanned;

pub use self::library::Library;
pub use self::planned_job::{Effort, Level, PlannedJob};
pub use self::ruleset::Ruleset;
pub use self::schemas::Schemas;
pub use self::solver::{BoardRequest, Checked, Question, Solver};
use crate::family::Description;
use crate::formats::TomlFile;
use crate::level::{Error, Result, input};
use crate::maps::{arena, dungeon, graph, overlapping, tiled};
use crate::puzzles::flow;
use crate::puzzles::islands;
use crate::puzzles::playfield;
use crate::puzzles::spacetime;
use crate::puzzles::strimko;

/// Makes a ruleset from its file, which comes after the files that it extends.
type Loader = fn(Description, &[TomlFile]) -> Result<Ruleset>;

const FAMILIES: &[(&str, Loader)] = &[
    ("flow", |about, files| Ok(Ruleset::puzzle(flow::r1::load(about, files)?, files))),
    ("strimko", |about, files| Ok(Ruleset::puzzle(strimko::r1::load(about, files)?, files))),
    ("islands", |about, files| Ok(Ruleset::puzzle(islands::r1::load(about, files)?, files))),
    ("playfield", |about, files| Ok(Ruleset::puzzle(playfield::r1::load(about, files)?, files))),
];

macro_rules! built_in {
    ($($name:literal),*) => {
        &[$((concat!($name, ".toml"), include_str!(concat!("../../config/rulesets/", $name, ".toml")))),*]
    };
}

const BUILT_IN: &[(&str, &str)] = built_in!(
    "flow",
    "flow-bridges",
    "strimko",
    "nurikabe",
    "nurikabe-modern",
    "nurikabe-strict",
    "nurikabe-minimal",
    "nurikabe-orb",
    "yin-yang",
    "maze",
    "field",
    "sokoban"
);

/// The fields that say what a ruleset file is.
#[derive(Deserialize)]
struct Heading {
    name: Spanned<String>,
    family: Option<Spanned<String>>,
    extends: Option<Spanned<String>>,
    title: Option<String>,
    rules: Option<String>,
}

/// The rulesets that can be served.
#[derive(Default)]
pub struct Registry {
    rulesets: Vec<Arc<Ruleset>>,
    pub library: Library,
}

impl Registry {
    pub fn built_in() -> Self {
        let files = BUILT_IN.iter().map(|&(path, text)| TomlFile { path: path.to_owned(), text: text.to_owned() });
        let mut registry = Self::default().with_files(files.collect()).expect("the built-in ruleset files are valid");
        // These take their rules from each job, and so have no file.
        registry.add(Ruleset::new(spacetime::Spacetime, &[]));
        registry.add(Ruleset::new(overlapping::Overlapping, &[]));
        registry.add(Ruleset::new(tiled::Tiled, &[]));
        registry.add(Ruleset::new(graph::Graph, &[]));
        registry.add(Ruleset::new(dungeon::Dungeon, &[]));
        registry.add(Ruleset::new(arena::Arena, &[]));
        registry
    }

    /// Adds the rulesets in these files, which may extend one another in any order.
    pub fn with_files(mut self, files: Vec<TomlFile>) -> Result<Self> {
        let mut files =
            files.into_iter().map(|file| Ok((file.parse::<Heading>()?, file))).collect::<Result<Vec<_>>>()?;
        while !files.is_empty() {
            let is_ready = |(heading, _): &(Heading, _)| {
                heading.extends.as_ref().is_none_or(|base| self.get(base.get_ref()).is_ok())
            };
            let (heading, file) = files.remove(files.iter().position(is_ready).unwrap_or(0));
            self.load(heading, file)?;
        }
        Ok(self)
    }

    pub fn add(&mut self, ruleset: Ruleset) {
        self.rulesets.push(Arc::new(ruleset));
    }

    fn load(&mut self, Heading { name, family, extends, title, mut rules }: Heading, file: TomlFile) -> Result<()> {
        if !input::is_plain_name(name.get_ref()) {
            return Err(file.error(name.span(), "a ruleset's name is 1 to 64 lower-case letters, digits and hyphens"));
        }
        if self.get(name.get_ref()).is_ok() {
            return Err(file.error(name.span(), format!("the name `{name}` is taken; choose another")));
        }
        let (family, span, mut files) = match (&extends, &family) {
            (Some(base), _) => {
                let ruleset = self.get(base.get_ref()).map_err(|error| file.error(base.span(), error))?;
                rules.get_or_insert_with(|| ruleset.description.rules.clone());
                (ruleset.description.family, base.span(), ruleset.files.clone())
            }
            (None, Some(family)) => (family.get_ref().as_str(), family.span(), Vec::new()),
            (None, None) => {
                return Err(
                    file.error(name.span(), r#"say what this is, such as `extends = "flow"` or `family = "flow"`"#)
                );
            }
        };
        let Some((_, load)) = FAMILIES.iter().find(|(known, _)| input::same_name(family, known)) else {
            return Err(file.error(span, Error::unknown("family", family, FAMILIES.iter().map(|(known, _)| *known))));
        };
        files.push(file);
        let name = name.into_inner();
        let (title, rules) = (title.unwrap_or_else(|| name.clone()), rules.unwrap_or_default());
        self.add(load(Description { name, title, rules, ..Description::default() }, &files)?);
        Ok(())
    }

    pub fn iter(&self) -> impl Iterator<Item = &Arc<Ruleset>> {
        self.rulesets.iter()
    }

    pub fn get(&self, name: &str) -> Result<&Arc<Ruleset>> {
        let names = self.iter().map(|ruleset| ruleset.description.name.as_str());
        let found = self.iter().find(|ruleset| input::same_name(name, &ruleset.description.name));
        found.ok_or_else(|| Error::unknown("ruleset", name, names).at("ruleset"))
    }

    /// The ruleset that a request's `ruleset` field names.
    pub fn named_in(&self, request: &Value) -> Result<&Arc<Ruleset>> {
        if let Some(name) = input::field(request, "ruleset") {
            return self.get(&input::read_field::<String>("ruleset", name)?);
        }
        let mut keys = request.as_object().into_iter().flat_map(|fields| fields.keys());
        Err(match keys.find(|key| (1..=2).contains(&strsim::damerau_levenshtein(key, "ruleset"))) {
            Some(typo) => Error::unknown("field", typo, ["ruleset"]).at(typo),
            None => Error::invalid("ruleset", r#"`ruleset` is missing; send an object such as {"ruleset": "flow"}"#),
        })
    }

    /// Checks a job, given as JSON.
    pub fn plan(&self, job: &Value) -> Result<PlannedJob> {
        self.named_in(job)?.plan(&self.library.fill_in(job))
    }

    /// The rulesets of each family.
    pub fn families(&self) -> BTreeMap<&'static str, Vec<&Ruleset>> {
        let mut families = BTreeMap::<_, Vec<&Ruleset>>::new();
        self.iter().for_each(|ruleset| families.entry(ruleset.description.family).or_default().push(ruleset));
        families
    }
}
