//! The rulesets that can be served, by name.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Deserialize;
use serde_json::Value;
use toml::Spanned;

use super::{Order, Ruleset, flow};
use crate::level::input::TomlFile;
use crate::level::{Error, Result, input};

type Loader = fn(&TomlFile) -> Result<Ruleset>;

const FAMILIES: &[(&str, Loader)] = &[("flow", flow::load)];

const BUILT_IN: &[(&str, &str)] = &[("flow.toml", include_str!("../../config/rulesets/flow.toml"))];

/// The fields that say what a ruleset file is.
#[derive(Deserialize)]
struct Heading {
    name: Spanned<String>,
    family: Spanned<String>,
}

/// The rulesets that can be served.
#[derive(Default)]
pub struct Registry {
    rulesets: Vec<Arc<Ruleset>>,
}

impl Registry {
    pub fn built_in() -> Self {
        let mut registry = Self::default();
        for (path, text) in BUILT_IN {
            let file = TomlFile { path: (*path).to_owned(), text: (*text).to_owned() };
            registry.load(&file).expect("the built-in ruleset files are valid");
        }
        registry
    }

    pub fn add(&mut self, ruleset: Ruleset) {
        self.rulesets.push(Arc::new(ruleset));
    }

    fn load(&mut self, file: &TomlFile) -> Result<()> {
        let Heading { name, family } = file.parse()?;
        if self.get(name.get_ref()).is_ok() {
            return Err(file.error(name.span(), format!("the name `{name}` is taken; choose another")));
        }
        let Some((_, load)) = FAMILIES.iter().find(|(known, _)| input::same_name(family.get_ref(), known)) else {
            return Err(
                file.error(family.span(), Error::unknown("family", family.get_ref(), FAMILIES.iter().map(|f| f.0)))
            );
        };
        self.add(load(file)?);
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
    pub fn order(&self, job: &Value) -> Result<Order> {
        self.named_in(job)?.order(job)
    }

    /// The rulesets of each family.
    pub fn families(&self) -> BTreeMap<&'static str, Vec<&Ruleset>> {
        let mut families = BTreeMap::<_, Vec<&Ruleset>>::new();
        self.iter().for_each(|ruleset| families.entry(ruleset.description.family).or_default().push(ruleset));
        families
    }
}
