//! A level whose board a person drew, in the form of a generated one.

use bytes::Bytes;
use serde_json::{Value, json};

use super::{Effort, Ruleset};
use crate::level::{Error, Result, input};
use crate::wfc::Budget;

pub struct GivenLevel {
    /// The level as the API returns it. Its `job` only describes the board, and has no seed.
    pub json: Bytes,
    /// Identifies the level: a hash of its JSON and of the ruleset's content.
    pub key: blake3::Hash,
}

impl Ruleset {
    /// Proves, solves and grades `board`, which is in any form that a request to solve takes.
    pub fn level_of(&self, board: &Value, budget: &mut Budget) -> Result<GivenLevel> {
        let parts = self.solver()?.level_of(board, budget)?;
        let board = &parts["board"];
        let job = json!({
            "ruleset": self.name(),
            "revision": self.revision(),
            "size": format!("{}x{}", board["width"], board["height"]),
            "difficulty": parts["stats"]["difficulty"],
            "options": {},
        });
        let id = blake3::hash(format!("{job}{board}").as_bytes()).to_hex();
        let mut level = json!({"id": &id[..32], "job": job});
        input::overlay(&mut level, parts);
        level["effort"] = json!(Effort::default());
        let mut json = serde_json::to_vec(&level).map_err(Error::internal)?;
        json.push(b'\n');
        Ok(GivenLevel { key: blake3::keyed_hash(self.content.as_bytes(), &json), json: json.into() })
    }
}
