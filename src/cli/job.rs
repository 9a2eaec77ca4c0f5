//! A job from flags, a file or both.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::{files, sample_files};
use crate::formats;
use crate::level::{Error, Result, input, quoted};

#[derive(clap::Args)]
pub struct JobArguments {
    /// A job as JSON, or `-` for standard input. Flags override its fields
    file: Option<PathBuf>,
    /// Such as flow
    #[arg(long, required_unless_present = "file")]
    ruleset: Option<String>,
    /// The ruleset's generator [default: the newest that can honour the job]
    #[arg(long)]
    revision: Option<String>,
    /// 9 or 9x7
    #[arg(long)]
    size: Option<String>,
    /// An integer or any text [default: a random one]
    #[arg(long, allow_negative_numbers = true)]
    seed: Option<String>,
    /// easy, medium, hard or expert
    #[arg(long)]
    difficulty: Option<String>,
    /// Whether to prove that the level has one solution
    #[arg(long, num_args = 0..=1, default_missing_value = "true", value_name = "BOOL")]
    unique: Option<String>,
    /// A weight, such as straight=50. Repeat it for more
    #[arg(long, alias = "weights", value_name = "TILE=WEIGHT", value_delimiter = ',')]
    weight: Vec<String>,
    /// An option, such as max_flows=8, sample=art/island.png or sample.tile_size=16. Repeat it for more
    #[arg(long, alias = "options", value_name = "NAME=VALUE")]
    option: Vec<String>,
    /// Rules for single cells, such as '[{"x":0,"y":0,"allow":["end"]}]'
    #[arg(long, value_name = "JSON")]
    cells: Option<String>,
    /// Give up after this long
    #[arg(long)]
    timeout_ms: Option<String>,
    /// Give up after this many backtracks
    #[arg(long = "max-backtracks", value_name = "COUNT")]
    backtrack_limit: Option<String>,
}

impl JobArguments {
    pub fn read(&self) -> Result<Value> {
        let mut job = self.read_file()?;
        input::overlay(&mut job, self.read_flags()?);
        Ok(job)
    }

    /// An empty object if no file is named.
    pub fn read_file(&self) -> Result<Value> {
        let Some(path) = &self.file else { return Ok(json!({})) };
        let mut job = input::parse_json(&files::read_text(path)?).map_err(|error| error.about(path.display()))?;
        sample_files::read_named_in(&mut job, path.parent().unwrap_or(Path::new("")))?;
        Ok(job)
    }

    pub fn read_flags(&self) -> Result<Value> {
        let single = [
            ("ruleset", &self.ruleset),
            ("revision", &self.revision),
            ("size", &self.size),
            ("seed", &self.seed),
            ("difficulty", &self.difficulty),
            ("unique", &self.unique),
            ("cells", &self.cells),
            ("limits.timeout_ms", &self.timeout_ms),
            ("limits.max_backtracks", &self.backtrack_limit),
        ];
        let mut pairs: Vec<_> =
            single.iter().filter_map(|(name, value)| Some(((*name).to_owned(), value.as_deref()?))).collect();
        for (field, settings) in [("weights", &self.weight), ("options", &self.option)] {
            for setting in settings {
                let no_value =
                    || Error::invalid(field, format!("{} has no value; write it as NAME=VALUE", quoted(setting)));
                let (name, value) = setting.split_once('=').ok_or_else(no_value)?;
                pairs.push((format!("{field}.{name}"), value));
            }
        }
        let samples = sample_files::take_samples(&mut pairs);
        let mut job = formats::from_pairs(pairs)?;
        for (option, values) in samples {
            sample_files::add_to(&mut job, option, &values)?;
        }
        sample_files::read_named_in(&mut job, Path::new(""))?;
        Ok(job)
    }
}
