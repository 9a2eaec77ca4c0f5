//! A family's types erased behind JSON, so that the service needs to know no game.

use std::sync::Arc;

use bytes::Bytes;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;

use super::files::Source;
use super::schemas::Schemas;
use super::{BoardRequest, Effort, Level, PlannedJob, Question, Solver};
use crate::family::{Description, Family, Puzzle};
use crate::formats::{Picture, TomlFile, tiled, vox};
use crate::level::{Error, Fingerprint, Format, Job, Result, Seed, View, input};
use crate::wfc::{Budget, Random};

/// One revision of one game.
pub struct Ruleset {
    /// Its `revisions` are left empty, since only the registry knows them.
    pub description: Description,
    pub schemas: Schemas,
    /// `None` if it has no file.
    pub(super) source: Option<Source>,
    /// A hash of its files' text. It is part of every cache key, so that an edited file gets fresh levels.
    pub(super) content: blake3::Hash,
    has_art: bool,
    generator: Arc<dyn Generator>,
    solver: Option<Arc<dyn Solver>>,
}

impl Ruleset {
    /// A ruleset that has no file.
    pub fn new<F: Family>(family: F, revision: u32) -> Self {
        Self::shared(Arc::new(family), revision, None)
    }

    /// A ruleset whose boards can also be solved, checked and hinted at.
    pub(super) fn puzzle<P: Puzzle>(puzzle: P, source: Source) -> Self {
        let puzzle = Arc::new(puzzle);
        Self { solver: Some(Arc::clone(&puzzle) as _), ..Self::shared(puzzle, source.loader.revision, Some(source)) }
    }

    fn shared<F: Family>(family: Arc<F>, revision: u32, source: Option<Source>) -> Self {
        let schemas = Schemas::of::<F>();
        let description = Description { revision, options: schemas.options(), ..family.describe() };
        let files = source.iter().flat_map(|source| &source.files);
        let content = blake3::hash(files.flat_map(|file| [&file.text, "\0"]).collect::<String>().as_bytes());
        Self { description, schemas, source, content, has_art: F::HAS_ART, generator: family, solver: None }
    }

    pub fn name(&self) -> &str {
        &self.description.name
    }

    pub fn revision(&self) -> u32 {
        self.description.revision
    }

    /// The files that define it, after those they extend.
    pub fn files(&self) -> &[TomlFile] {
        self.source.as_ref().map_or(&[], |source| &source.files)
    }

    pub fn solver(&self) -> Result<&Arc<dyn Solver>> {
        let name = &self.description.name;
        self.solver
            .as_ref()
            .ok_or_else(|| Error::invalid("ruleset", format!("`{name}` is not a puzzle; name a ruleset that is")))
    }

    /// The reply to a question about a board. It names the ruleset, by which a typed client tells replies apart.
    pub fn answer(&self, question: Question, request: &BoardRequest, budget: &mut Budget) -> Result<Value> {
        let mut reply = self.solver()?.answer(question, request, budget)?;
        reply["ruleset"] = self.name().into();
        Ok(reply)
    }

    pub(super) fn plan(self: &Arc<Self>, job: &Value, budget: &mut Budget) -> Result<PlannedJob> {
        Arc::clone(&self.generator).plan(self, job, budget)
    }

    /// Passes `format` on if this ruleset's levels can be written in it, showing `view`.
    pub fn offers(&self, format: Format, view: View) -> Result<Format> {
        if (format, view) == (Format::Puzzlink, View::Solution) {
            return Err(Error::invalid("view", "a puzz.link address holds only the board; leave `view` out"));
        }
        let Description { name, formats, .. } = &self.description;
        if formats.contains(&format) {
            return Ok(format);
        }
        let offered: Vec<_> = formats.iter().map(Format::to_string).collect();
        Err(Error::invalid("format", format!("`{name}` has no {format} format; use one of {}", offered.join(", "))))
    }

    /// Whether writing a small level in this format takes next to no time.
    pub fn renders_quickly(&self, format: Format) -> bool {
        match format {
            Format::Json | Format::Text | Format::Puzzlink | Format::Xsb => true,
            Format::Svg => !self.has_art,
            Format::Png | Format::Tiled | Format::Tmx | Format::Vox => false,
        }
    }

    /// Writes one of this ruleset's levels in another format.
    pub fn render(&self, level: &[u8], format: Format, view: View, budget: &mut Budget) -> Result<Bytes> {
        if format == Format::Json {
            return Ok(Bytes::copy_from_slice(level));
        }
        self.generator.render(level, format, view, budget)
    }

    /// One of this ruleset's levels as a picture, to be placed in a sheet.
    pub fn picture(&self, level: &[u8], view: View) -> Result<Picture> {
        self.generator.picture(level, view)
    }

    /// What a pack compares of one of this ruleset's levels.
    pub fn fingerprint(&self, level: &[u8]) -> Result<Fingerprint> {
        self.generator.fingerprint(level)
    }
}

trait Generator: Send + Sync {
    fn plan(self: Arc<Self>, ruleset: &Arc<Ruleset>, job: &Value, budget: &mut Budget) -> Result<PlannedJob>;
    fn render(&self, level: &[u8], format: Format, view: View, budget: &mut Budget) -> Result<Bytes>;
    fn picture(&self, level: &[u8], view: View) -> Result<Picture>;
    fn fingerprint(&self, level: &[u8]) -> Result<Fingerprint>;
}

impl<F: Family> Generator for F {
    fn plan(self: Arc<Self>, ruleset: &Arc<Ruleset>, job: &Value, budget: &mut Budget) -> Result<PlannedJob> {
        let mut job: Job<F::Options> = Job::read(job, F::HAS_DEPTH)?;
        let has_seed = job.seed.is_some();
        let has_revision = job.revision.is_some();
        job.ruleset.clone_from(&ruleset.description.name);
        job.revision = Some(ruleset.revision());
        let seed = job.seed.get_or_insert_with(Seed::random).clone();
        budget.poll()?;
        let plan = Family::plan(&*self, &mut job, budget)?;
        budget.poll()?;
        let canonical: Arc<RawValue> = job.canonical()?.into();
        let mut key = blake3::keyed_hash(ruleset.content.as_bytes(), canonical.get().as_bytes());
        if job.has_ambiguous_names {
            // A replica of format version 1 may have stored another job's level under the plain key.
            key = blake3::keyed_hash(key.as_bytes(), b"ambiguous names");
        }
        let has_score = self.has_score(&plan);
        let returned = Arc::clone(&canonical);
        let grade = job.difficulty;
        let generate = Box::new(move |budget: &mut Budget| {
            // Only the seed and the grade feed the random numbers. A later option thus moves no
            // level, and one seed's easy puzzle does not give away its hard one.
            let stream = [&[grade.map_or(0, |grade| grade as u8 + 1)], seed.as_str().as_bytes()].concat();
            make_level(&*self, &plan, &returned, &mut Random::new(&stream), budget)
        });
        Ok(PlannedJob {
            ruleset: Arc::clone(ruleset),
            key,
            limits: job.limits,
            has_seed,
            has_revision,
            has_score,
            canonical,
            generate,
        })
    }

    fn render(&self, level: &[u8], format: Format, view: View, budget: &mut Budget) -> Result<Bytes> {
        let Parts::<&RawValue, _, _> { job, board, solution } =
            serde_json::from_slice(level).map_err(Error::internal)?;
        let solution = (view == View::Solution).then_some(&solution);
        let export = |budget: &mut Budget| self.export(options_of(job)?, &board, budget);
        let bytes = match format {
            Format::Json => level.to_vec(),
            Format::Text => self.text(&board, solution).into(),
            Format::Svg if F::HAS_ART => self.svg(options_of(job)?, &board, solution, budget)?.into(),
            Format::Svg => Family::picture(self, &board, solution)?.svg().into(),
            Format::Png => self.png(options_of(job)?, &board, solution, budget)?,
            Format::Tiled => tiled::write_json(&export(budget)?, &self.describe().name, budget)?.into(),
            Format::Tmx => tiled::write_tmx(&export(budget)?, &self.describe().name, budget)?.into(),
            Format::Vox => vox::write(&export(budget)?, budget)?,
            Format::Puzzlink => self.puzzlink(&board)?.into(),
            Format::Xsb => self.xsb(&board, solution)?.into(),
        };
        Ok(bytes.into_boxed_slice().into())
    }

    fn picture(&self, level: &[u8], view: View) -> Result<Picture> {
        let Parts::<&RawValue, _, _> { board, solution, .. } =
            serde_json::from_slice(level).map_err(Error::internal)?;
        Family::picture(self, &board, (view == View::Solution).then_some(&solution))
    }

    fn fingerprint(&self, level: &[u8]) -> Result<Fingerprint> {
        Family::fingerprint(self, &board_of::<F>(level)?)
    }
}

fn options_of<Options: DeserializeOwned>(job: &RawValue) -> Result<Options> {
    input::read(&input::parse_json(job.get())?["options"])
}

fn board_of<F: Family>(level: &[u8]) -> Result<F::Board> {
    let parts: Parts<&RawValue, F::Board, F::Solution> = serde_json::from_slice(level).map_err(Error::internal)?;
    Ok(parts.board)
}

#[derive(Deserialize)]
struct Parts<Job, Board, Solution> {
    job: Job,
    board: Board,
    solution: Solution,
}

fn make_level<F: Family>(
    family: &F,
    plan: &F::Plan,
    job: &RawValue,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Level> {
    #[derive(Serialize)]
    struct Body<'a, Board, Solution, Stats> {
        id: &'a str,
        job: &'a RawValue,
        board: Board,
        solution: Solution,
        stats: Stats,
        effort: Effort,
    }
    let made = family.generate(plan, random, budget)?;
    if let Some(violation) = family.check(&made.board, &made.solution).map_err(Error::internal)?.first() {
        return Err(Error::internal(format!("the generated level breaks the rule `{}`", violation.rule)));
    }
    let effort = Effort { backtracks: budget.backtracks(), restarts: budget.restarts() };
    let id = blake3::hash(job.get().as_bytes()).to_hex();
    let body = Body { id: &id[..32], job, board: made.board, solution: made.solution, stats: made.stats, effort };
    let mut json = serde_json::to_vec(&body).map_err(Error::internal)?;
    json.push(b'\n');
    // The cache weighs a level by its length, so it must not hold spare capacity.
    Ok(Level { json: json.into_boxed_slice().into(), effort })
}
