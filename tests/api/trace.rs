//! The caller's trace id in the logs.

use crate::harness::Server;

const TRACE: &str = "0af7651916cd43dd8448eb211c80319c";
const PARENT: &str = "b7ad6b7169203331";

#[test]
fn a_valid_traceparent_is_logged_and_any_other_is_ignored() {
    let server = Server::start(&[]);
    let valid = format!("00-{TRACE}-{PARENT}-01");
    let cases = [
        (vec![valid.clone()], true),
        (vec![format!("00-{TRACE}-{PARENT}-00")], true),
        (vec![format!("cc-{TRACE}-{PARENT}-01-later-fields")], true),
        (vec![], false),
        (vec![valid.clone(), valid.clone()], false),
        (vec![valid.to_uppercase()], false),
        (vec![format!("{valid}-more")], false),
        (vec![format!("ff-{TRACE}-{PARENT}-01")], false),
        (vec![format!("00-{}-{PARENT}-01", "0".repeat(32))], false),
        (vec![format!("00-{TRACE}-{}-01", "0".repeat(16))], false),
        (vec![format!("00-{}-{PARENT}-01", &TRACE[1..])], false),
        (vec![format!("00-{TRACE}-{PARENT}")], false),
        (vec![valid.replace('a', "\"")], false),
    ];
    for (values, is_valid) in cases {
        let headers: Vec<_> = values.iter().map(|value| ("traceparent", value.as_str())).collect();
        let reply = server.send("GET", "/v1/rulesets/flow", &headers, b"");
        assert_eq!(reply.status, 200);
        let line = server.logged("request_id", reply.header("x-request-id"));
        assert_eq!(line.get("trace_id").map(|id| id.as_str().unwrap()), is_valid.then_some(TRACE), "{values:?}");
    }
}
