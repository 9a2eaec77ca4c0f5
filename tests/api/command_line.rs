use serde_json::json;

use crate::harness::{Server, run};

#[test]
fn generate_gives_the_servers_level_from_flags_or_a_file() {
    let job = json!({"ruleset": "flow", "size": 10, "seed": 42, "weights": {"straight": 50}, "unique": false});
    let expected = Server::start(&[]).job(&job).body;
    let flags = [
        "generate",
        "--ruleset",
        "flow",
        "--size",
        "10",
        "--seed",
        "42",
        "--weight",
        "straight=50",
        "--unique",
        "false",
    ];
    assert_eq!(run(&flags).stdout, expected);
    let file = tempfile::NamedTempFile::new().unwrap();
    let saved = format!("\u{feff}{job:#}").replace("42", "7");
    std::fs::write(&file, saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
    assert_eq!(run(&["generate", file.path().to_str().unwrap(), "--seed", "42"]).stdout, expected);
}

#[test]
fn a_failed_job_says_why_and_leaves_the_output_file_alone() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "kept").unwrap();
    let generate = |flags: &[&str]| {
        let output =
            run(&[&["generate", "--ruleset", "flow", "--unique=false", "-o", file.path().to_str().unwrap()], flags]
                .concat());
        (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
    };
    assert_eq!(generate(&["--size", "2"]), (2, "puzzlewave: `size` is 2x2; make each side 3 to 256\n".into()));
    let (status, message) = generate(&["--size", "256", "--timeout-ms", "1"]);
    assert!(status == 1 && message.contains("the time ran out"), "{message}");
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "kept");
}
