//! Turns ruleset files into rulesets.
//!
//! A file names a `family`, or `extends` another ruleset. Its ruleset has the revision of the generator that it builds
//! on, which is the oldest unless the file names another. So a release that adds a revision moves no file's levels.

use serde::Deserialize;
use toml::Spanned;

use super::{Registry, Ruleset};
use crate::family::{Description, FromFiles, Puzzle};
use crate::formats::TomlFile;
use crate::level::{Error, Result, input};

/// One revision of a family whose rulesets are files.
#[derive(Clone, Copy)]
pub struct Loader {
    family: &'static str,
    pub revision: u32,
    load: fn(Description, Source) -> Result<Ruleset>,
}

/// What a ruleset was loaded from, so that another file can extend it.
#[derive(Clone)]
pub struct Source {
    pub loader: Loader,
    /// The ruleset's own file, after those it extends.
    pub files: Vec<TomlFile>,
}

/// The fields that say what a ruleset file is.
#[derive(Deserialize)]
struct Heading {
    name: Spanned<String>,
    family: Option<Spanned<String>>,
    revision: Option<Spanned<u32>>,
    extends: Option<Spanned<String>>,
    extends_revision: Option<Spanned<u32>>,
    title: Option<String>,
    rules: Option<String>,
}

fn number(revision: &Option<Spanned<u32>>) -> Option<u32> {
    revision.as_ref().map(|revision| *revision.get_ref())
}

impl Registry {
    /// Adds a revision of a family, with its built-in rulesets.
    pub fn add_family<P: Puzzle + FromFiles>(&mut self, revision: u32) {
        self.add_loader::<P>(P::NAME, revision, P::BUILT_IN);
    }

    /// Adds games that were not in the first release, at revision 1 of a `family` of their own.
    pub fn add_later_games<P: Puzzle + FromFiles>(&mut self, family: &'static str, files: &[(&str, &str)]) {
        let known = self.rulesets.len();
        self.add_loader::<P>(family, 1, files);
        let names: Vec<_> = self.names().skip(known).map(str::to_owned).collect();
        self.later_games.extend(names);
    }

    fn add_loader<P: Puzzle + FromFiles>(&mut self, family: &'static str, revision: u32, files: &[(&str, &str)]) {
        let load = |about, source: Source| Ok(Ruleset::puzzle(P::load(about, &source.files)?, source));
        self.loaders.push(Loader { family, revision, load });
        let files = files.iter().map(|&(path, text)| TomlFile { path: path.to_owned(), text: text.to_owned() });
        self.load_all(files.collect(), &[]).expect("the built-in ruleset files are valid");
    }

    /// Adds an operator's rulesets, which may extend one another in any order. One that has the name of a later game
    /// hides it, so that a release never breaks a file.
    pub fn with_files(mut self, files: Vec<TomlFile>) -> Result<Self> {
        for file in &files {
            let name = file.parse::<Heading>()?.name.into_inner();
            if self.is_later_game(&name) {
                self.later_games.retain(|later| *later != name);
                self.rulesets.retain(|revisions| revisions[0].name() != name);
            }
        }
        let reserved: Vec<_> = self.names().map(str::to_owned).collect();
        self.load_all(files, &reserved).map(|()| self)
    }

    fn load_all(&mut self, files: Vec<TomlFile>, reserved: &[String]) -> Result<()> {
        let mut pending = Vec::new();
        for file in files {
            pending.push((file.parse::<Heading>()?, file));
        }
        while !pending.is_empty() {
            // A file waits for every revision of its base, since which is the oldest is not known until then.
            let is_pending = |name: &str| pending.iter().any(|(other, _)| input::same_name(name, other.name.get_ref()));
            let waits = |heading: &Heading| heading.extends.as_ref().is_some_and(|base| is_pending(base.get_ref()));
            let next = pending.iter().position(|(heading, _)| !waits(heading)).unwrap_or(0);
            let (heading, file) = pending.remove(next);
            self.load(heading, file, reserved)?;
        }
        Ok(())
    }

    fn load(&mut self, heading: Heading, file: TomlFile, reserved: &[String]) -> Result<()> {
        let name = heading.name.get_ref();
        let refuse_name = |problem: &str| Err(file.error(heading.name.span(), problem));
        if !input::is_plain_name(name) {
            return refuse_name("a ruleset's name is 1 to 64 lower-case letters, digits and hyphens");
        }
        let (mut source, base_rules) = self.base_of(&heading, &file)?;
        let is_reserved = reserved.iter().any(|known| input::same_name(name, known));
        if is_reserved || self.get(name, Some(source.loader.revision)).is_ok() {
            return refuse_name(&format!("the name `{name}` is taken; choose another"));
        }
        let about = Description {
            name: name.clone(),
            title: heading.title.unwrap_or_else(|| name.clone()),
            rules: heading.rules.unwrap_or(base_rules),
            ..Description::default()
        };
        source.files.push(file.clone());
        let ruleset = (source.loader.load)(about, source)?;
        if self.get(name, None).is_ok_and(|other| other.description.family != ruleset.description.family) {
            return refuse_name(&format!("the name `{name}` is taken by another kind of game; choose another"));
        }
        self.add(ruleset);
        Ok(())
    }

    /// What a file builds on, and the rules for players that it inherits.
    fn base_of(&self, heading: &Heading, file: &TomlFile) -> Result<(Source, String)> {
        match (&heading.extends, &heading.family) {
            (Some(base), _) => {
                if let Some(revision) = &heading.revision {
                    return Err(
                        file.error(revision.span(), "with `extends`, write `extends_revision` and not `revision`")
                    );
                }
                let revisions = self.revisions(base.get_ref()).map_err(|error| file.error(base.span(), error))?;
                let ruleset = match &heading.extends_revision {
                    Some(revision) => self
                        .get(base.get_ref(), Some(*revision.get_ref()))
                        .map_err(|error| file.error(revision.span(), error))?,
                    None => &revisions[0],
                };
                let problem = format!("`{base}` takes its rules from each job, so no file can extend it");
                let source = ruleset.source.clone().ok_or_else(|| file.error(base.span(), problem))?;
                Ok((source, ruleset.description.rules.clone()))
            }
            (None, Some(family)) => {
                if let Some(revision) = &heading.extends_revision {
                    return Err(
                        file.error(revision.span(), "with `family`, write `revision` and not `extends_revision`")
                    );
                }
                let loader = self.loader(family.get_ref(), number(&heading.revision));
                let span = heading.revision.as_ref().map_or(family.span(), Spanned::span);
                let loader = loader.map_err(|error| file.error(span, error))?;
                Ok((Source { loader, files: Vec::new() }, String::new()))
            }
            (None, None) => {
                let problem = r#"say what this is, such as `extends = "flow"` or `family = "flow"`"#;
                Err(file.error(heading.name.span(), problem))
            }
        }
    }

    fn loader(&self, family: &str, revision: Option<u32>) -> Result<Loader> {
        let loaders: Vec<_> = self.loaders.iter().filter(|loader| input::same_name(family, loader.family)).collect();
        if loaders.is_empty() {
            return Err(Error::unknown("family", family, self.loaders.iter().map(|loader| loader.family)));
        }
        let found = loaders.iter().find(|loader| revision.is_none_or(|revision| revision == loader.revision));
        found.map(|&&loader| loader).ok_or_else(|| {
            let known: Vec<_> = loaders.iter().map(|loader| loader.revision).collect();
            Error::invalid("revision", format!("the family `{family}` has no such revision; use one of {known:?}"))
        })
    }
}
