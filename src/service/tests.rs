//! Faults that no real ruleset can be made to show.

use serde_json::json;

use super::*;
use crate::family::{Description, Family, Generated, Violation};
use crate::formats::Picture;
use crate::level::{Code, Fingerprint, Format, Job, Point, Size, View};
use crate::registry::Ruleset;
use crate::wfc::{Budget, Random};

/// Its seed says how it goes wrong.
struct Faulty;

impl Family for Faulty {
    type Options = String;
    type Plan = String;
    type Board = String;
    type Solution = String;
    type Stats = String;

    fn describe(&self) -> Description {
        Description { name: "faulty".into(), ..Description::default() }
    }

    fn plan(&self, job: &mut Job<String>, _: &mut Budget) -> Result<String> {
        Ok(job.seed.as_ref().unwrap().as_str().to_owned())
    }

    fn generate(&self, seed: &String, _: &mut Random, _: &mut Budget) -> Result<Generated<Self>> {
        assert_ne!(seed, "panic");
        Ok(Generated { board: seed.clone(), solution: String::new(), stats: String::new() })
    }

    fn check(&self, board: &String, _: &String) -> Result<Vec<Violation>> {
        Ok(Violation::at("honesty", (board == "cheat").then_some(Point(0, 0))).into_iter().collect())
    }

    fn fingerprint(&self, _: &String) -> Result<Fingerprint> {
        Ok(Fingerprint::of(Size::square(1), &[]))
    }

    fn text(&self, board: &String, _: Option<&String>) -> String {
        board.clone()
    }

    fn picture(&self, board: &String, _: Option<&String>) -> Result<Picture> {
        Ok(Picture::new(Size::square(1), board))
    }
}

#[tokio::test]
async fn a_panic_or_a_broken_level_costs_one_error_and_no_worker() {
    let mut registry = Registry::default();
    registry.add(Ruleset::new(Faulty, 1));
    let service = Service::new(Settings { workers: 1, queue: 0, ..Settings::default() }, registry).unwrap();
    for seed in ["panic", "panic", "cheat", "sound"] {
        let body = json!({"ruleset": "faulty", "seed": seed}).to_string();
        let job = service.accept_job(Submission::body(body.into())).await.unwrap();
        let served = service.level(job, Format::Json, View::Board).await;
        assert_eq!(served.err().map(|error| error.code), (seed != "sound").then_some(Code::Internal));
    }
}
