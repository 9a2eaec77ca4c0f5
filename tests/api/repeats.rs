//! A GET that is repeated within a second skips the router, and no caller may be able to tell.

use crate::harness::Server;

const PATHS: [&str; 2] = ["/v1/levels?ruleset=flow&seed=1&size=12", "/v1/daily/flow?date=2026-01-05"];

#[test]
fn a_repeat_has_the_same_reply_with_its_own_id_log_line_and_counts() {
    let server = Server::start(&["--daily-prepare", "false", "--cors-origins", "https://game.example"]);
    for (path, route) in PATHS.into_iter().zip(["/v1/levels", "/v1/daily/{channel}"]) {
        assert_eq!(server.get(path).header("x-cache"), "miss");
        let hits_before = server.metric("cache_hits_total");
        let replies = ["a", "b", "c", "d"].map(|id| {
            let id = format!("{id}{}", route.len());
            let mut reply = server.send("GET", path, &[("x-request-id", &id), ("origin", "https://game.example")], b"");
            assert_eq!(reply.headers.remove("x-request-id").unwrap(), id);
            assert_eq!(server.logged("request_id", &id)["status"], 200);
            reply.headers.remove("date");
            (reply.status, reply.headers, reply.body)
        });
        assert!(replies.iter().all(|reply| *reply == replies[0]));
        assert_eq!(server.metric("cache_hits_total") - hits_before, 4.0);
        assert_eq!(server.metric(&format!(r#"requests_total{{route="{route}",status="200"}}"#)), 5.0);
        assert!(!server.get(path).headers.contains_key("access-control-allow-origin"));
    }
}

#[test]
fn a_request_with_another_key_or_other_wishes_is_no_repeat() {
    let server = Server::start(&["--api-keys", "full", "--player-keys", "player", "--daily-prepare", "false"]);
    let full = ("authorization", "Bearer full");
    for path in [PATHS[0], "/v1/daily/flow?date=2026-01-05&include=solution"] {
        let after_repeats = |method, headers: &[(&str, &str)]| {
            (0..3).for_each(|_| assert_eq!(server.send("GET", path, &[full], b"").status, 200));
            server.send(method, path, headers, b"")
        };
        assert_eq!(after_repeats("GET", &[]).status, 401);
        assert_eq!(after_repeats("GET", &[("authorization", "Bearer player")]).status, 403);
        assert_eq!(after_repeats("GET", &[full, ("if-none-match", "*")]).status, 304);
        assert_eq!(after_repeats("GET", &[full, ("last-event-id", "end")]).status, 204);
        assert_eq!(after_repeats("GET", &[full, ("accept", "image/png")]).header("content-type"), "image/png");
        assert!(after_repeats("GET", &[full, ("accept-encoding", "gzip")]).header("etag").ends_with("-gzip\""));
        assert_eq!(after_repeats("DELETE", &[full]).status, 405);
    }
}

#[test]
fn repeats_count_against_the_rate_limit() {
    let server = Server::start(&["--rate-limit", "0.001", "--rate-burst", "5"]);
    assert_eq!([(); 7].map(|()| server.get(PATHS[0]).status), [200, 200, 200, 200, 200, 429, 429]);
}
