use serde_json::json;

use crate::harness::{Server, with};

#[test]
fn a_repeated_job_is_a_hit_with_the_same_bytes_on_any_server() {
    let server = Server::start(&[]);
    let other = Server::start(&["--workers", "8", "--cache-mb", "0"]);
    let job = json!({"ruleset": "flow", "seed": 42});
    let first = server.job(&job);
    let second = server.job(&job);
    assert_eq!((first.header("x-cache"), second.header("x-cache")), ("miss", "hit"));
    assert!(first.header("server-timing").starts_with("generate;dur="));
    assert_eq!((&first.body, first.header("etag")), (&second.body, second.header("etag")));
    assert_eq!(other.job(&job).body, first.body);
    assert_eq!(other.job(&job).header("x-cache"), "miss");
    let canonical = server.job(&first.json()["job"]);
    assert_eq!((canonical.header("x-cache"), &canonical.body), ("hit", &first.body));
}

#[test]
fn etags_give_304_and_differ_by_format() {
    let server = Server::start(&[]);
    let path = "/v1/levels?ruleset=flow&seed=1";
    let etag = server.get(path).header("etag").to_owned();
    for sent in [etag.clone(), format!("\"other\", W/{etag}")] {
        let reply = server.send("GET", path, &[("if-none-match", &sent)], b"");
        assert_eq!((reply.status, reply.body.len(), reply.header("etag")), (304, 0, &*etag));
    }
    assert_eq!(server.send("GET", &format!("{path}&format=text"), &[("if-none-match", &etag)], b"").status, 200);
}

#[test]
fn cache_control_follows_what_the_job_pins() {
    let server = Server::start(&[]);
    let get = |query| server.get(&format!("/v1/levels?ruleset=flow{query}"));
    assert_eq!(get("&seed=1").header("cache-control"), "public, max-age=86400");
    assert!(get("&seed=1&revision=1").header("cache-control").ends_with("immutable"));
    let one = get("");
    let another = get("");
    assert_eq!(one.header("cache-control"), "no-store");
    assert_ne!(one.json()["job"]["seed"], another.json()["job"]["seed"]);
    assert_eq!(server.job(&one.json()["job"]).body, one.body);
}

#[test]
fn the_backtrack_limit_gives_one_verdict_cached_or_not() {
    let job = json!({"ruleset": "flow", "size": 60, "seed": 1, "unique": false});
    let level = Server::start(&[]).job(&job).json();
    let needed = level["effort"]["backtracks"].as_u64().unwrap();
    let limited = |limit| with(&job, json!({"limits": {"max_backtracks": limit}}));
    let server = Server::start(&[]);
    for _ in ["cold", "cached"] {
        server.job(&limited(needed - 1)).problem(422, "backtrack_limit");
        assert_eq!(server.job(&limited(needed)).json(), level);
    }
}

#[test]
fn the_cache_keeps_within_its_bytes() {
    let server = Server::start(&["--cache-mb", "1"]);
    let job = |seed| json!({"ruleset": "flow", "size": 80, "seed": seed, "unique": false});
    let sent: usize = (0..40).map(|seed| server.job(&job(seed)).body.len()).sum();
    assert!(sent > 2 << 20);
    assert!((5e5..=1_048_576.0).contains(&server.metric("cache_bytes")));
    assert_eq!((server.job(&job(39)).header("x-cache"), server.job(&job(0)).header("x-cache")), ("hit", "miss"));
}

#[test]
fn identical_concurrent_jobs_are_computed_once() {
    let server = Server::start(&["--workers", "4"]);
    let job = json!({"ruleset": "flow", "size": 256, "seed": 1, "unique": false});
    let replies: Vec<_> =
        std::thread::scope(|scope| [(); 8].map(|()| scope.spawn(|| server.job(&job))).map(|t| t.join().unwrap()))
            .into();
    assert!(replies.iter().all(|reply| reply.status == 200 && reply.body == replies[0].body));
    assert_eq!(server.metric("generations_total"), 1.0);
}
