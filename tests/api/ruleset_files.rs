use serde_json::json;

use crate::flow::playable_paths;
use crate::harness::{Server, run};

#[test]
fn a_variant_in_the_folder_is_served() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("a.toml", "\u{feff}name = 'rails'\r\nextends = 'no-corners'\r\ntitle = '<Rails & Co>'\r\n");
    write("b.toml", "name = 'no-corners'\nextends = 'flow'\nweights = { corner = 0 }");
    write("notes.txt", "not a ruleset");
    let server = Server::start(&["--rulesets-dir", folder.path().to_str().unwrap()]);
    let job = json!({"ruleset": "rails", "size": 6, "seed": 1});
    for path in playable_paths(&server.job(&job).json()) {
        assert!(path.iter().all(|point| point.0 == path[0].0) || path.iter().all(|point| point.1 == path[0].1));
    }
    assert!(server.post("/v1/levels?format=svg", &job).text().contains("<title>&lt;Rails &amp; Co&gt;</title>"));
}

#[test]
fn a_bad_file_stops_start_up_and_its_line_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let cases = [
        (
            "name = 'x'\nextends = 'flow'\ntiles = [\n{ name = 'tee', links = ['up', 'left', 'down'] }]",
            "line 4: tile `tee` must link",
        ),
        (
            "name = 'x'\nextends = 'flow'\n\nforbid = [{ tile = 'ned', to = 'end' }]",
            "line 4: unknown tile `ned`, did you mean `end`?",
        ),
        ("name = 'x'\nextends = 'flow'\ntilse = []", "line 3: unknown field `tilse`"),
        ("name = 'x'\nextends = 'x'", "line 2: unknown ruleset `x`"),
        ("\nname = 'flow'\nextends = 'flow'", "line 2: the name `flow` is taken"),
        ("name = 'x'\nfamily = flow", "line 2: "),
    ];
    for (text, expected) in cases {
        std::fs::write(folder.path().join("mine.toml"), text).unwrap();
        let output = run(&["--rulesets-dir", folder.path().to_str().unwrap()]);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && message.contains(&format!("mine.toml, {expected}")), "{message}");
    }
}
