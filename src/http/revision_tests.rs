//! A game with two revisions, served through every route that a revision touches.

use axum::body::Body;
use axum::http::{Request, StatusCode};
use http_body_util::BodyExt;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::App;
use super::repeats::Repeats;
use crate::family::{Description, Family, FromFiles, Generated, Grade, Hint, Puzzle, Solutions, Solved, Violation};
use crate::formats::{Picture, TomlFile};
use crate::level::{Difficulty, Fingerprint, Format, Job, Result, Size, input};
use crate::registry::{DefaultRevision, Registry};
use crate::service::{Service, Settings};
use crate::wfc::{Budget, Random};

/// Its board names the generator and the file that made it. Revision 1 has sides of 1 to 5, and revision 2 of 3 to 9.
struct Words<const REVISION: usize> {
    about: Description,
    word: String,
}

#[derive(Default, Serialize, Deserialize, ToSchema)]
struct NoOptions {}

impl<const REVISION: usize> FromFiles for Words<REVISION> {
    const NAME: &str = "words";
    const BUILT_IN: &[(&str, &str)] = &[[
        ("words.toml", "name = 'words'\nfamily = 'words'\nword = 'old'"),
        ("r2/words.toml", "name = 'words'\nfamily = 'words'\nrevision = 2\nword = 'new'"),
    ][REVISION - 1]];

    fn load(about: Description, files: &[TomlFile]) -> Result<Self> {
        let bodies = files.iter().map(TomlFile::parse_body).collect::<Result<Vec<toml::Table>>>()?;
        Ok(Self { about, word: bodies.iter().filter_map(|body| body.get("word")?.as_str()).collect() })
    }
}

impl<const REVISION: usize> Family for Words<REVISION> {
    type Options = NoOptions;
    type Plan = Size;
    type Board = String;
    type Solution = String;
    type Stats = String;

    fn describe(&self) -> Description {
        Description { family: "words", rules: self.word.clone(), formats: vec![Format::Json], ..self.about.clone() }
    }

    fn plan(&self, job: &mut Job<NoOptions>, _: &mut Budget) -> Result<Size> {
        job.size.get_or_insert(Size::square(3 + REVISION)).within("size", 2 * REVISION - 1..=4 * REVISION + 1)
    }

    fn generate(&self, size: &Size, random: &mut Random, _: &mut Budget) -> Result<Generated<Self>> {
        let board = format!("{REVISION} {} {size} {}", self.word, random.word());
        Ok(Generated { board, solution: String::new(), stats: String::new() })
    }

    fn check(&self, _: &String, _: &String) -> Result<Vec<Violation>> {
        Ok(Vec::new())
    }

    fn fingerprint(&self, board: &String) -> Result<Fingerprint> {
        Ok(Fingerprint::of_rows(Size { width: board.len(), height: 1 }, std::slice::from_ref(board)))
    }

    fn text(&self, board: &String, _: Option<&String>) -> String {
        board.clone()
    }

    fn picture(&self, board: &String, _: Option<&String>) -> Result<Picture> {
        Ok(Picture::new(Size::square(1), board))
    }
}

impl<const REVISION: usize> Puzzle for Words<REVISION> {
    fn read_board(&self, text: &str) -> Result<String> {
        Ok(text.to_owned())
    }

    fn solve(&self, _: &String, _: &mut Budget) -> Result<Solved<String>> {
        let grade = Grade { difficulty: Some(Difficulty::ALL[REVISION]), ..Grade::default() };
        Ok(Solved { solutions: Solutions::Unique, solution: None, grade })
    }

    fn level_of(&self, board: String, _: &mut Budget) -> Result<Generated<Self>> {
        Ok(Generated { board, solution: String::new(), stats: String::new() })
    }

    fn hint(&self, _: &String, _: Option<String>, _: &mut Budget) -> Result<Hint<String>> {
        Ok(Hint::solved(self.word.clone()))
    }
}

fn registry(files: &[&str]) -> Result<Registry> {
    let mut registry = Registry::default();
    registry.add_family::<Words<1>>(1);
    registry.add_family::<Words<2>>(2);
    registry.with_files(files.iter().map(|&text| TomlFile { path: "mine.toml".into(), text: text.into() }).collect())
}

fn serve(registry: Registry, channels: Value) -> App {
    Service::new(Settings { channels: input::read(&channels).unwrap(), ..Settings::default() }, registry).unwrap()
}

/// The status, the `X-Cache` header, and each line of the body. A `null` body is a GET.
async fn send(service: &App, path: &str, body: Value) -> (StatusCode, String, Vec<Value>) {
    let request = if body.is_null() { Request::get(path) } else { Request::post(path) };
    let reply = Repeats::new(service).answer(request.body(Body::from(body.to_string())).unwrap()).await;
    let (parts, body) = reply.into_parts();
    let cache = parts.headers.get("x-cache").map_or("", |value| value.to_str().unwrap()).to_owned();
    let bytes = body.collect().await.unwrap().to_bytes();
    (parts.status, cache, serde_json::Deserializer::from_slice(&bytes).into_iter().map(Result::unwrap).collect())
}

async fn get(service: &App, path: &str) -> Value {
    send(service, path, Value::Null).await.2.remove(0)
}

/// A level's revision, and its board without the random part.
fn origin(level: &Value) -> String {
    format!("r{}: {}", level["job"]["revision"], level["board"].as_str().unwrap().rsplit_once(' ').unwrap().0)
}

#[tokio::test]
async fn a_job_gets_the_first_revision_that_can_honour_it() {
    let newest = serve(registry(&[]).unwrap(), json!({}));
    let mut registry = registry(&[]).unwrap();
    registry.default_revision = DefaultRevision::Oldest;
    let oldest = serve(registry, json!({}));
    for (service, query, expected) in [
        (&newest, "", "r2: 2 new 5x5"),
        (&newest, "revision=1", "r1: 1 old 4x4"),
        (&newest, "size=2", "r1: 1 old 2x2"),
        (&oldest, "", "r1: 1 old 4x4"),
        (&oldest, "revision=2", "r2: 2 new 5x5"),
        (&oldest, "size=9", "r2: 2 new 9x9"),
    ] {
        let level = get(service, &format!("/v1/levels?ruleset=words&{query}")).await;
        assert_eq!(origin(&level), expected, "{query}");
        for replica in [&newest, &oldest] {
            assert_eq!(send(replica, "/v1/levels", level["job"].clone()).await.2[0], level);
        }
    }
    for (query, mend) in [("size=10", "3 to 9"), ("size=2&revision=2", "3 to 9"), ("revision=3", "[1, 2]")] {
        let problem = get(&oldest, &format!("/v1/levels?ruleset=words&{query}")).await;
        assert!(problem["detail"].as_str().unwrap().contains(mend), "{problem}");
    }
}

#[tokio::test]
async fn revisions_share_no_cache_entry() {
    let service = serve(registry(&[]).unwrap(), json!({}));
    for (revision, cache) in [(json!(1), "miss"), (json!(2), "miss"), (Value::Null, "hit"), (json!(1), "hit")] {
        let job = json!({"ruleset": "words", "seed": 1, "size": 4, "revision": revision});
        let (_, found, level) = send(&service, "/v1/levels", job).await;
        assert_eq!(found, cache);
        assert_eq!(origin(&level[0]), if revision == 1 { "r1: 1 old 4x4" } else { "r2: 2 new 4x4" });
    }
}

#[tokio::test]
async fn packs_graders_and_descriptions_follow_the_revision() {
    let service = serve(registry(&[]).unwrap(), json!({}));
    for (revision, expected, grade, word) in
        [(json!(1), "r1: 1 old 4x4", "medium", "old"), (Value::Null, "r2: 2 new 5x5", "hard", "new")]
    {
        let pack = json!({"job": {"ruleset": "words", "revision": revision}, "count": 3});
        assert_eq!(send(&service, "/v1/packs", pack).await.2.iter().map(origin).collect::<Vec<_>>(), [expected; 3]);
        let request = json!({"ruleset": "words", "revision": revision, "board": "x"});
        assert_eq!(send(&service, "/v1/solve", request.clone()).await.2[0]["difficulty"], grade);
        assert_eq!(send(&service, "/v1/hint", request).await.2[0]["progress"], word);
    }
    let listed = get(&service, "/v1/rulesets").await["rulesets"].take();
    assert_eq!(listed, json!([get(&service, "/v1/rulesets/words").await]));
    let first = get(&service, "/v1/rulesets/words?revision=1").await;
    for (description, revision, rules) in [(&listed[0], 2, "new"), (&first, 1, "old")] {
        let seen = ["revision", "revisions", "rules"].map(|field| description[field].clone());
        assert_eq!(seen, [json!(revision), json!([1, 2]), json!(rules)]);
    }
}

#[tokio::test]
async fn a_daily_channel_stays_on_revision_1_until_a_period_names_another() {
    let job = json!({"ruleset": "words"});
    let later = json!({"from": "2020-06-01", "job": {"ruleset": "words", "revision": 2}});
    let service = serve(registry(&[]).unwrap(), json!({"mine": [{"job": job}, later]}));
    for (day, expected) in [
        ("words?date=2020-06-01", "r1: 1 old 4x4"),
        ("mine?date=2020-05-31", "r1: 1 old 4x4"),
        ("mine?date=2020-06-01", "r2: 2 new 5x5"),
    ] {
        assert_eq!(origin(&get(&service, &format!("/v1/daily/{day}")).await), expected);
    }
}

#[tokio::test]
async fn a_file_builds_on_revision_1_unless_it_names_another() {
    let files = [
        "name = 'child'\nextends = 'both'",
        "name = 'both'\nextends = 'words'\nextends_revision = 2\nword = '!'",
        "name = 'both'\nextends = 'words'\nword = '?'",
        "name = 'fresh'\nfamily = 'words'\nword = 'own'",
    ];
    let service = serve(registry(&files).unwrap(), json!({}));
    for (query, expected) in [
        ("both", "r2: 2 new! 5x5"),
        ("both&revision=1", "r1: 1 old? 4x4"),
        ("child", "r1: 1 old? 4x4"),
        ("fresh", "r1: 1 own 4x4"),
    ] {
        assert_eq!(origin(&get(&service, &format!("/v1/levels?ruleset={query}")).await), expected);
    }
    for (file, problem) in [
        ("name = 'x'\nextends = 'words'\nextends_revision = 3", "line 3: `words` has no revision 3"),
        ("name = 'x'\nextends = 'words'\nrevision = 2", "line 3: with `extends`, write `extends_revision`"),
        ("name = 'x'\nfamily = 'words'\nrevision = 3", "line 3: the family `words` has no such revision"),
    ] {
        let detail = registry(&[file]).err().unwrap().detail;
        assert!(detail.contains(problem), "{detail}");
    }
}
