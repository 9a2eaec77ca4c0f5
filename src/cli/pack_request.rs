//! A request for a pack, from flags, a file or both.

use serde_json::{Value, json};

use super::job::JobArguments;
use crate::formats;
use crate::level::{Error, Result, input, quoted};

#[derive(clap::Args)]
pub struct PackArguments {
    /// Make a pack of this many levels, no two alike
    #[arg(long, conflicts_with = "stage")]
    count: Option<usize>,
    /// A stage of a pack, such as 30,5x5,easy or count=30,size=9,options.max_flows=8. Repeat it for more. FILE may
    /// also hold a whole pack, as /v1/packs takes it
    #[arg(long, alias = "stages", value_name = "COUNT,SIZE,GRADE")]
    stage: Vec<String>,
    /// rising sorts each stage of a pack by score [default: seed]
    #[arg(long)]
    order: Option<String>,
}

/// What `generate` is asked for, as the body that the server would take.
pub enum Request {
    Level(Value),
    Pack(Value),
}

impl PackArguments {
    pub fn read(&self, job: &JobArguments) -> Result<Request> {
        let mut file = job.read_file()?;
        let is_pack_file = ["job", "stages"].into_iter().any(|name| input::field(&file, name).is_some());
        let has_length = self.count.is_some() || !self.stage.is_empty();
        if !is_pack_file && !has_length && self.order.is_none() {
            input::overlay(&mut file, job.read_flags()?);
            return Ok(Request::Level(file));
        }
        let mut request = if is_pack_file { file } else { json!({"job": file}) };
        input::overlay(&mut request, json!({"job": job.read_flags()?}));
        if has_length {
            let stages = self.stage.iter().enumerate().map(|(index, text)| read_stage(index, text));
            let stages = stages.collect::<Result<Vec<_>>>()?;
            let stages = self.count.is_none().then_some(stages);
            input::overlay(&mut request, json!({"count": self.count, "stages": stages}));
        }
        if let Some(order) = &self.order {
            input::overlay(&mut request, json!({"order": order}));
        }
        Ok(Request::Pack(request))
    }
}

/// Reads a JSON object, or words between commas or spaces. A word with no name is the count if it is first, and
/// otherwise the size or the grade.
fn read_stage(index: usize, text: &str) -> Result<Value> {
    let about = |error: Error| error.about(format!("stages[{index}], {}", quoted(text)));
    if text.trim_start().starts_with('{') {
        return input::parse_json(text).map_err(about);
    }
    let mut pairs = Vec::new();
    for word in text.split(|letter: char| letter == ',' || letter.is_whitespace()) {
        match word.split_once('=') {
            Some((name, value)) if name.is_empty() || value.is_empty() => {
                return Err(about(Error::invalid("stage", "write each field as NAME=VALUE, with no spaces")));
            }
            Some(pair) => pairs.push(pair),
            None => {
                for bare in word.split(':').filter(|bare| !bare.is_empty()) {
                    let is_size = bare.starts_with(|first: char| first.is_ascii_digit());
                    let later_name = if is_size { "size" } else { "difficulty" };
                    pairs.push((if pairs.is_empty() { "count" } else { later_name }, bare));
                }
            }
        }
    }
    formats::from_pairs(pairs).map_err(about)
}
