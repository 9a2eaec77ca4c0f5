//! The alerting rules against the real metrics and the docs. promtool tests their logic, in `.ci/run`.

use serde_json::json;

use crate::harness::Server;

const RULES: &str = include_str!("../../config/prometheus/alerts.yml");

#[test]
fn every_metric_in_the_rules_is_there_from_the_start() {
    let metrics = Server::start(&[]).get("/metrics").text();
    let words = RULES.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
    let names: Vec<_> = words.filter(|word| word.starts_with("puzzlewave_")).collect();
    assert!(names.len() >= 10);
    for name in names {
        assert!(metrics.lines().any(|line| line.split(['{', ' ']).next() == Some(name)), "{name}");
    }
}

#[test]
fn every_alert_is_documented_and_has_a_rule_test() {
    let alerts: Vec<_> = RULES.lines().filter_map(|line| line.trim().strip_prefix("- alert: ")).collect();
    assert!(!alerts.is_empty());
    for alert in alerts {
        assert!(include_str!("../../docs/cluster.md").contains(alert), "{alert}");
        assert!(include_str!("../../config/prometheus/alerts.test.yml").contains(alert), "{alert}");
    }
}

#[test]
fn a_redis_that_is_down_differs_from_none() {
    let state = |server: Server| (server.metric("redis_configured"), server.metric("redis_up"));
    let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("redis://{}", silent.local_addr().unwrap());
    assert_eq!(state(Server::start(&[])), (0.0, 0.0));
    assert_eq!(state(Server::start(&["--redis-url", &url])), (1.0, 0.0));
}

#[test]
fn a_daily_puzzle_that_cannot_be_prepared_is_counted() {
    let job = json!({"ruleset": "flow", "size": 200, "unique": false, "options": {"min_length": 30000}});
    let channels = json!({"endless": {"job": job}}).to_string();
    let limits = ["--max-timeout-ms", "20", "--default-timeout-ms", "20"];
    let server = Server::start(&[&["--daily-prepare", "true", "--channels", &channels], &limits[..]].concat());
    server.logged("message", "daily puzzles prepared");
    let failures = server.log().iter().filter(|line| line["message"] == "cannot prepare a daily puzzle").count();
    assert!(failures > 0);
    assert_eq!(server.metric("dailies_failing"), failures as f64);
}
