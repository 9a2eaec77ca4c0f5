//! Jobs, and the files that they carry.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use super::boards::ask;
use super::{REGISTRY, accepted, budget};
use crate::formats::{self, vox};
use crate::level::{Code, Format, View, input};
use crate::registry::{Question, Registry};

/// JSON, forms and query strings, with every typed field of a job or a question.
pub fn requests(input: &[u8]) {
    let Some(request) = accepted(formats::read_document(input)) else { return };
    if input::field(&request, "board").is_some() {
        [Question::Solve, Question::Check, Question::Hint].into_iter().for_each(|question| ask(question, &request));
    } else {
        make(&REGISTRY, &request, Format::Text);
    }
}

/// Text and CSV as a sample, as `fixed`, and as the examples of a game or an arena. The first byte says which.
pub fn samples(input: &[u8]) {
    let Some((kind, text)) = input.split_first().and_then(|(kind, rest)| Some((kind, text_of(rest)?))) else { return };
    let (ruleset, revision, size, options) = match kind % 6 {
        0 => ("overlapping", 2, 4, json!({"sample": text, "n": 2})),
        1 => ("overlapping", 1, 4, json!({"sample": text, "n": 2})),
        2 => ("tiled", 2, 3, json!({"tileset": {"example": text}})),
        3 => ("overlapping", 2, 4, json!({"sample": ["..#", ".##", "..."], "n": 2, "fixed": text})),
        4 => ("spacetime", 1, 3, json!({"examples": text, "steps": 5})),
        _ => ("arena", 1, 8, json!({"examples": text, "epochs": 1, "population": 2})),
    };
    make_map(ruleset, revision, size, options, Format::Text);
}

/// Gumin's XML, and our own definitions.
pub fn tile_sets(input: &[u8]) {
    let Some(text) = text_of(input) else { return };
    let tile_set = serde_json::from_str(&text).unwrap_or(Value::String(text));
    for revision in [1, 2] {
        make_map("tiled", revision, 3, json!({"tileset": tile_set}), Format::Text);
    }
}

/// Tiled's maps and tile sets, in XML or JSON.
pub fn tiled(input: &[u8]) {
    let Some(text) = text_of(input) else { return };
    let format = [Format::Tmx, Format::Tiled, Format::Svg][input.len() % 3];
    make_map("tiled", 2, 3, json!({"tileset": {"tiled": text}}), format);
}

/// A `.vox` model, or else five bytes that say how to cut a PNG, and the PNG.
pub fn pictures(input: &[u8]) {
    if vox::is_vox(input) {
        let tiles = json!({"tiles": [{"name": "a", "sockets": ["x", "x", "x", "x", "x", "x"], "turns": true}]});
        let options = json!({"grid": "cube", "tileset": tiles, "pictures": {"a": STANDARD.encode(input)}});
        return make(&REGISTRY, &json!({"ruleset": "tiled", "size": "2x2x2", "options": options}), Format::Vox);
    }
    let Some((numbers, png)) = input.split_first_chunk::<5>() else { return };
    let [tile_size, margin, spacing, offset, tolerance] = numbers.map(|byte| Some(byte % 16).filter(|&it| it > 0));
    let sample = json!({
        "png": STANDARD.encode(png),
        "tile_size": tile_size,
        "margin": margin,
        "spacing": spacing,
        "offset": offset.map(|both| [both % 4, both / 4]),
        "tolerance": tolerance,
    });
    make_map("overlapping", 2, 3, json!({"sample": sample, "n": 2}), Format::Svg);
}

fn text_of(input: &[u8]) -> Option<String> {
    accepted(formats::decode(input)).map(Into::into)
}

fn make_map(ruleset: &str, revision: u32, size: usize, options: Value, format: Format) {
    let job = json!({"ruleset": ruleset, "revision": revision, "seed": 1, "size": size, "options": options});
    make(&REGISTRY, &job, format);
}

/// Plans a job, makes its level and writes it. The level's own `job` must be accepted, and be a fixed point.
pub fn make(registry: &Registry, job: &Value, format: Format) {
    let mut job = job.clone();
    if job.is_object() && input::field(&job, "seed").is_none() {
        job["seed"] = 1.into();
    }
    let Some(planned) = accepted(registry.plan(&job, &mut budget())) else { return };
    let canonical = planned.canonical.get();
    match input::parse_json(canonical).and_then(|returned| registry.plan(&returned, &mut budget())) {
        Ok(again) => assert_eq!(again.canonical.get(), canonical),
        Err(error) => assert_eq!(error.code, Code::Timeout, "{canonical} is refused: {error}"),
    }
    if let Some(level) = accepted(planned.generate(&mut budget())) {
        accepted(planned.ruleset.render(&level.json, format, View::Solution, &mut budget()));
    }
}
