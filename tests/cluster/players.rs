//! A player's key, through the balancer.

use serde_json::json;

use crate::compose::{Cluster, docker};
use crate::keys::{self, BURST, PLAYER};

const DATE: &str = "2026-01-05";

/// It sends fewer than [`BURST`] requests as a player, so none is limited.
pub fn get_no_solution(cluster: &Cluster) {
    let get = |path: &str, key: &str| cluster.balancer.send("GET", path, &[("authorization", key)], b"");
    let day = format!("/v1/daily/flow?date={DATE}");
    let revealed = format!("{day}&include=solution");
    // These leave the solution in Redis and in replicas' caches.
    let levels: Vec<_> = (0..9).map(|number| get(&revealed, &keys::full(number)).json()).collect();
    for _ in 0..5 {
        get(&revealed, PLAYER).problem(403, "forbidden");
        let shown = get(&day, PLAYER).json();
        assert_eq!(shown["board"], levels[0]["board"]);
        assert!(shown.get("solution").is_none() && shown["job"].get("seed").is_none(), "{shown}");
    }
    cluster.balancer.get(&day).problem(401, "unauthorized");
    get("/v1/levels?ruleset=flow", PLAYER).problem(403, "forbidden");
    let answer = json!({"channel": "flow", "date": DATE, "solution": levels[0]["solution"]}).to_string();
    let post = |path| cluster.balancer.send("POST", path, &[("authorization", PLAYER)], answer.as_bytes());
    assert_eq!(post("/v1/check").json()["valid"], true);
    post("/v1/hint").problem(403, "forbidden");
}

/// The second address is that of `container`.
pub fn are_limited_by_address(cluster: &Cluster, container: &str) {
    let day = format!("/v1/daily/flow?date={DATE}");
    let claiming_a_new_address = |number: usize| {
        let claim = format!("198.51.100.{}", number % 250);
        cluster.balancer.send("GET", &day, &[("authorization", PLAYER), ("x-forwarded-for", &claim)], b"")
    };
    let refusals: Vec<_> =
        (0..2000).map(claiming_a_new_address).filter(|reply| reply.status != 200).take(3 * BURST).collect();
    assert_eq!(refusals.len(), 3 * BURST);
    for refusal in refusals {
        refusal.problem(429, "rate_limited");
        assert_eq!(refusal.header("retry-after"), "1");
    }
    let request = format!("GET {day} HTTP/1.0\\r\\nAuthorization: {PLAYER}\\r\\n\\r\\n");
    let script =
        format!("for _ in {{1..{BURST}}}; do exec 3<>/dev/tcp/balancer/8080; printf '{request}' >&3; cat <&3; done");
    let replies = docker(&["exec", container, "bash", "-c", &script]);
    assert_eq!(replies.matches("HTTP/1.1 200").count(), BURST, "{replies}");
    assert_eq!(cluster.balancer.send("GET", &day, &[("authorization", &keys::full(0))], b"").status, 200);
}
