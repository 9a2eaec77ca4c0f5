//! Boards as text, CSV, XSB, `.slc` and puzz.link addresses, alone or in a collection.

use serde_json::json;

use super::{REGISTRY, accepted, budget};
use crate::formats::{self, Collection};
use crate::registry::Question;

/// The rest of a collection is read, but not solved.
const MAX_SOLVED: usize = 2;

pub fn boards(input: &[u8]) {
    let flows = ["flow", "flow-bridges", "flow-walls", "flow-warps", "flow-hex"];
    read_as(input, &[&flows[..], &["strimko", "nurikabe", "nurikabe-orb", "yin-yang"]].concat());
}

/// What follows a `~` is the player's moves.
pub fn xsb(input: &[u8]) {
    read_as(input, &["sokoban", "maze", "field"]);
    if let Some((board, moves)) = str::from_utf8(input).ok().and_then(|text| text.split_once('~')) {
        ask(Question::Check, &json!({"ruleset": "sokoban", "board": board, "solution": moves}));
        ask(Question::Hint, &json!({"ruleset": "sokoban", "board": board, "progress": moves}));
    }
}

pub fn puzzlink(input: &[u8]) {
    let link = if input.contains(&b':') { input.to_vec() } else { [b"https://puzz.link/p?", input].concat() };
    read_as(&link, &["flow", "nurikabe", "yin-yang"]);
}

fn read_as(input: &[u8], rulesets: &[&str]) {
    let Some(text) = accepted(formats::decode_keeping_strays(input)) else { return };
    let Some(collection) = accepted(Collection::read(&text)) else { return };
    for board in collection.levels.into_iter().filter_map(|level| accepted(level.board)).take(MAX_SOLVED) {
        for name in rulesets {
            let solver = REGISTRY.get(name, None).and_then(|ruleset| ruleset.solver()).expect("it is a puzzle");
            assert!((0.0..=1.0).contains(&solver.resemblance(&board)));
            if accepted(solver.recognises(&board)).is_some() {
                ask(Question::Hint, &json!({"ruleset": name, "board": board}));
            }
        }
    }
}

pub fn ask(question: Question, request: &serde_json::Value) {
    let read = REGISTRY.read_board_request(request.clone());
    accepted(read.and_then(|(ruleset, request)| ruleset.answer(question, &request, &mut budget())));
}
