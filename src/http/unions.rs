//! The schemas that depend on which families are served: `FlowJob`, `FlowLevel` and so on, and
//! `Job`, `Level` and the rest as their unions.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use utoipa::ToSchema;

use super::problem::Problem;
use crate::family::{Hint, Solved};
use crate::level::{Format, Job, View};
use crate::registry::{Effort, Registry, Ruleset, Schemas};

/// Declares types that stand for the unions in a route's description.
macro_rules! unions {
    ($($name:ident as $schema:ident),*) => {
        $(#[derive(Default, ToSchema)] #[schema(as = $schema)] pub struct $name {})*
    };
}

unions!(AnyJob as Job, AnyLevel as Level, AnyDaily as Daily, AnySolved as Solved, AnyHint as Hint);
unions!(SolveRequest as SolveRequest, CheckRequest as CheckRequest, HintRequest as HintRequest);

pub fn reference(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

pub fn add_to(components: &mut Value, registry: &Registry) {
    let mut shared = Schemas::default();
    shared.add::<Job<AnyLevel>>("job");
    shared.add::<Solved<AnyLevel>>("solved");
    shared.add::<Hint<AnyLevel>>("hint");
    shared.add::<Effort>("effort");
    shared.add::<Problem>("problem");
    shared.add::<Format>("format");
    shared.add::<View>("view");
    shared.components.iter().for_each(|(name, schema)| components[name] = schema.clone());
    components["PackStage"] = super::packs::stage_schema(&shared.components[&shared.parts["job"]]);
    components["PlayerStats"] = json!({
        "type": "object",
        "description": "What a player key sees of a daily puzzle's `stats`.",
        "properties": {
            "difficulty": {"oneOf": [reference("Difficulty"), {"type": "null"}]},
            "score": {"type": "number"},
            "flow_count": {"type": "integer"},
        },
    });
    let mut unions = BTreeMap::<_, Vec<_>>::new();
    for (family, rulesets) in registry.families() {
        let mut schemas = Schemas::default();
        let mut by_revision = rulesets.clone();
        by_revision.sort_by_key(|ruleset| ruleset.revision());
        by_revision.iter().for_each(|ruleset| schemas.merge(&ruleset.schemas));
        schemas.components.iter().for_each(|(name, schema)| components[name] = schema.clone());
        let title = family[..1].to_uppercase() + &family[1..];
        for (union, schema) in members(&title, &rulesets, &shared) {
            components[format!("{title}{union}")] = schema;
            unions.entry(union).or_default().push(reference(&format!("{title}{union}")));
        }
    }
    add_daily_questions(components, &mut unions, registry);
    for (union, members) in unions {
        components[union] = json!({"oneOf": members});
    }
}

/// Adds the requests that name a day in place of a board, and the fields that their replies gain.
fn add_daily_questions(components: &mut Value, unions: &mut BTreeMap<&str, Vec<Value>>, registry: &Registry) {
    let puzzles = registry.families().into_values().map(|rulesets| rulesets[0]).filter(|first| first.solver().is_ok());
    let solutions: Vec<_> = puzzles.map(|ruleset| reference(&ruleset.schemas.parts["solution"])).collect();
    for (union, answer, required) in
        [("CheckRequest", "solution", json!(["channel", "solution"])), ("HintRequest", "progress", json!(["channel"]))]
    {
        components[format!("Daily{union}")] = json!({
            "type": "object",
            "required": required,
            "additionalProperties": false,
            "properties": {
                "channel": {"type": "string", "examples": ["flow"]},
                "date": {"type": "string", "format": "date", "description": "Left out, today."},
                "tz": {"type": "string", "description": "The IANA time zone that decides what today is. Left out, UTC."},
                "revision": {"type": "integer", "minimum": 1, "description": "Picks the grader. Left out, the day's own."},
                "limits": reference("Limits"),
                answer: {"anyOf": solutions},
            },
        });
        unions.entry(union).or_default().push(reference(&format!("Daily{union}")));
    }
    let hints = unions.get("Hint").into_iter().flatten().filter_map(|hint| hint["$ref"].as_str()?.rsplit('/').next());
    for reply in hints.chain(["Checked"]) {
        for field in ["channel", "date", "id"] {
            let description = format!("The day's `{field}`, if the request named a channel.");
            components[reply]["properties"][field] = json!({"type": "string", "description": description});
        }
    }
}

/// One family's member of each union.
fn members(title: &str, rulesets: &[&Ruleset], shared: &Schemas) -> Vec<(&'static str, Value)> {
    let part = |part| reference(&rulesets[0].schemas.parts[part]);
    let template = |name| shared.components[&shared.parts[name]].clone();
    let revisions_of_each = || rulesets.chunk_by(|one, other| one.name() == other.name());
    let names: Value = revisions_of_each().map(|revisions| revisions[0].name()).collect();
    let mut job = template("job");
    job["properties"]["ruleset"]["enum"] = names.clone();
    job["properties"]["options"] = part("options");
    job["examples"] =
        revisions_of_each().flat_map(<[_]>::last).map(|newest| newest.description.example.clone()).collect();
    let mut level = json!({
        "type": "object",
        "required": ["id", "job", "board", "solution", "stats", "effort"],
        "properties": {
            "id": {"type": "string", "description": "A hash of the canonical job."},
            "job": reference(&format!("{title}Job")),
            "board": part("board"),
            "solution": part("solution"),
            "stats": part("stats"),
            "effort": reference("Effort"),
        },
    });
    let mut daily = level.clone();
    daily["required"] = json!(["channel", "date", "id", "job", "board", "stats", "effort"]);
    daily["properties"]["channel"] = json!({"type": "string"});
    daily["properties"]["date"] = json!({"type": "string", "format": "date"});
    level["properties"]["stage"] = json!({"type": "integer", "description": "In a pack: its index in `stages`."});
    level["properties"]["place"] = json!({"type": "integer", "description": "In a pack: its index in its stage."});
    daily["properties"]["stats"] = json!({"anyOf": [part("stats"), reference("PlayerStats")]});
    let mut members = vec![("Job", job), ("Level", level), ("Daily", daily)];
    if rulesets[0].solver().is_err() {
        return members;
    }
    let mut solve = json!({
        "type": "object",
        "required": ["ruleset", "board"],
        "additionalProperties": false,
        "properties": {
            "ruleset": {"type": "string", "enum": names},
            "limits": reference("Limits"),
            "revision": {"type": "integer", "minimum": 1, "description": "Picks the grader. Left out, the newest."},
            "board": {"oneOf": [part("board"), {"type": "string", "description": "The board as text, or a puzz.link address."}]},
        },
    });
    let mut check = solve.clone();
    let mut ask_hint = solve.clone();
    let mut solved = template("solved");
    let mut hint = template("hint");
    solve["properties"]["prove"] = json!({
        "type": "boolean",
        "default": true,
        "description": "`false` asks only for a solution: `at_least_one` or `none`, with no count and no grade.",
    });
    check["required"] = json!(["ruleset", "board", "solution"]);
    check["properties"]["solution"] = part("solution");
    ask_hint["properties"]["progress"] = part("solution");
    solved["allOf"][1]["properties"]["solution"] = json!({"oneOf": [part("solution"), {"type": "null"}]});
    hint["properties"]["progress"] = part("solution");
    // A generated client takes the first member that parses, so each has a required field that only it can have.
    for reply in [&mut solved["allOf"][1], &mut hint] {
        reply["properties"]["ruleset"] = json!({"type": "string", "enum": names});
        reply["required"].as_array_mut().into_iter().for_each(|required| required.push("ruleset".into()));
    }
    members.extend([
        ("SolveRequest", solve),
        ("CheckRequest", check),
        ("HintRequest", ask_hint),
        ("Solved", solved),
        ("Hint", hint),
    ]);
    members
}
