//! `puzzlewave daily`.

use std::process::Output;

use serde_json::{Value, json};

use crate::daily::{revealed, with_channels};
use crate::daily_swaps::CHANNEL;
use crate::harness::{program, run, with};

pub fn daily(config: &str, arguments: &[&str]) -> Output {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, config).unwrap();
    run(&[&["daily", "--config", file.path().to_str().unwrap()], arguments].concat())
}

fn printed(config: &str, arguments: &[&str]) -> String {
    let output = daily(config, arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn rows(table: &str) -> Vec<Vec<&str>> {
    table.lines().skip(1).map(|line| line.split_whitespace().collect()).collect()
}

#[test]
fn the_table_the_levels_and_the_sheet_show_what_a_server_serves() {
    let config =
        format!("daily_secret = 'hush'\n{CHANNEL}days.2026-01-02.reroll = 1\ndays.2026-01-03.board = \"A.A\\nB.B\"");
    let server = with_channels(&config);
    let shown = |format| printed(&config, &["--from", "2026-01-01", "--to", "2026-01-03", "--format", format]);
    let [table, lines, sheet] = ["text", "json", "svg"].map(shown);
    let days = [("2026-01-01", "Thu", "schedule"), ("2026-01-02", "Fri", "reroll 1"), ("2026-01-03", "Sat", "board")];
    assert_eq!([rows(&table).len(), lines.lines().count(), sheet.matches("<svg").count() - 1], [3; 3]);
    for (index, (date, weekday, source)) in days.into_iter().enumerate() {
        let level = revealed(&server, "mine", date);
        let size = level["job"]["size"].as_str().unwrap();
        let score = level["stats"]["score"].as_f64().unwrap();
        assert_eq!(rows(&table)[index].join(" "), format!("mine {date} {weekday} flow 2 {size} easy {score} {source}"));
        assert!(sheet.contains(&format!(">{weekday} {date}<")) && sheet.contains(&format!(">easy, score {score}<")));
        let line: Value = serde_json::from_str(lines.lines().nth(index).unwrap()).unwrap();
        assert_eq!(line, with(&level, json!({"source": source})));
    }
}

#[test]
fn the_ending_of_the_output_picks_the_format() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("days.PNG");
    printed(CHANNEL, &["mine", "--days", "1", "--view", "solution", "-o", path.to_str().unwrap()]);
    assert!(std::fs::read(path).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn a_day_with_no_score_gets_the_newest_revisions_and_a_repeat_is_noted() {
    let config = "[channels.old]\njob = { ruleset = 'flow' }\ndays.2026-01-01.board = \"A.A\\nB.B\"\ndays.2026-01-02.board = \"AB\\n..\\nAB\"";
    let table = printed(config, &["--from", "2026-01-01", "--days", "2"]);
    let solved = with_channels("").post("/v1/solve", &json!({"ruleset": "flow", "board": "A.A\nB.B"})).json();
    let score = format!("{}*", solved["score"].as_f64().unwrap());
    assert_eq!(rows(&table)[0][7..], [&score, "board"]);
    assert_eq!(rows(&table)[1][7..], [&score, "board", "repeats", "2026-01-01"]);
}

#[test]
fn a_check_makes_every_weekday_of_every_period_and_every_set_day() {
    let config = format!(
        "{CHANNEL}days.2020-01-01.reroll = 1\n[[channels.mine]]\nfrom = 2999-01-01\njob = {{ ruleset = 'strimko', size = 4 }}\ndays.2999-01-02.reroll = 1"
    );
    let table = printed(&config, &["--check"]);
    let mut tried: Vec<_> =
        rows(&table).into_iter().filter(|row| row.get(8) == Some(&"schedule")).map(|row| [row[3], row[2]]).collect();
    tried.sort_unstable();
    tried.dedup();
    assert_eq!((tried.len(), table.matches("reroll 1").count()), (14, 2), "{table}");
}

#[test]
fn a_check_fails_on_a_day_with_no_level_and_on_a_bad_setting() {
    let config = format!(
        "{CHANNEL}days.2026-01-31.job = {{ ruleset = 'flow', revision = 1, size = 9, difficulty = 'expert', seed = 1, limits.max_backtracks = 0 }}"
    );
    let output = daily(&config, &["--check"]);
    assert!(String::from_utf8_lossy(&output.stderr).contains("channels.mine: day 2026-01-31: the search ran out"));
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(String::from_utf8_lossy(&output.stdout).matches("no level").count(), 1);
    assert_eq!(daily("redis_url = 'nonsense'", &["--check"]).status.code(), Some(2));
}

#[test]
fn a_wrong_flag_is_named() {
    for (arguments, problem) in [
        (&["mien"][..], "did you mean `mine`"),
        (&["--from", "31/01/2026"], "--from: `31/01/2026` is not a date"),
        (&["--from", "2026-01-31", "--to", "2026-01-30"], "--to is 2026-01-30"),
        (&["--days", "0"], "`--days` is 0"),
        (&["--days", "400", "--format", "png"], "a sheet holds 53 rows"),
        (&["-o", "days.pdf"], "end --output in"),
    ] {
        let output = daily(CHANNEL, arguments);
        assert!(String::from_utf8_lossy(&output.stderr).contains(problem), "{output:?}");
        assert_eq!(output.status.code(), Some(2));
    }
}

#[test]
fn the_config_and_the_commands_in_the_docs_work() {
    let page = include_str!("../../docs/daily.md");
    let config: String = page.split("```").filter_map(|block| block.strip_prefix("toml")).collect();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("channels.toml"), config).unwrap();
    for command in page.lines().filter_map(|line| line.strip_prefix("puzzlewave ")) {
        let output = program().args(command.split(' ')).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{command}: {}", String::from_utf8_lossy(&output.stderr));
    }
    assert!(folder.path().join("fortnight.png").exists());
}
