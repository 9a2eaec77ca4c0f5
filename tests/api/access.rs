use crate::harness::{Server, program, run};

#[test]
fn any_listed_key_opens_v1_and_nothing_else_does() {
    let server = Server::from_command(program().env("PUZZLEWAVE_API_KEYS", "old-key, new-key,"));
    let spec = server.get("/openapi.json").json();
    for (path, methods) in spec["paths"].as_object().unwrap() {
        for method in methods.as_object().unwrap().keys() {
            let reply = server.send(&method.to_uppercase(), &path.replace(['{', '}'], ""), &[], b"");
            assert_eq!(reply.status, if path.starts_with("/v1") { 401 } else { 200 }, "{method} {path}");
        }
    }
    let with = |value| server.send("GET", "/v1/levels?ruleset=flow&seed=1", &[("authorization", value)], b"");
    for wrong in
        ["Bearer", "Bearer ", "Bearer old-ke", "Bearer old-key2", "Basic old-key", "old-key", "Bearer old-key, new-key"]
    {
        with(wrong).problem(401, "unauthorized");
        assert_eq!(with(wrong).header("www-authenticate"), "Bearer");
    }
    for right in ["Bearer old-key", "bearer  new-key"] {
        assert_eq!(with(right).header("cache-control"), "private, max-age=86400");
    }
    assert!(!format!("{:?}", server.log()).contains("-key"));
}

#[test]
fn cors_is_off_unless_the_origin_is_listed() {
    let closed = Server::start(&[]);
    let open = Server::start(&["--cors-origins", "https://game.example/", "--api-keys", "key"]);
    let allowed = |server: &Server, method, origin| {
        let headers = [
            ("origin", origin),
            ("access-control-request-method", "POST"),
            ("access-control-request-headers", "authorization"),
        ];
        let reply = server.send(method, "/v1/levels", &headers, b"");
        (reply.status, reply.header("access-control-allow-origin").to_owned())
    };
    assert_eq!(allowed(&closed, "OPTIONS", "https://game.example"), (405, String::new()));
    assert_eq!(allowed(&open, "OPTIONS", "https://game.example"), (200, "https://game.example".into()));
    assert_eq!(allowed(&open, "POST", "https://game.example"), (401, "https://game.example".into()));
    assert_eq!(allowed(&open, "OPTIONS", "https://other.example").1, "");
}

#[test]
fn a_bad_origin_or_redis_url_stops_start_up_without_showing_the_password() {
    for (flag, value, named) in
        [("--cors-origins", "game.example", "`cors_origins`"), ("--redis-url", "redis://:hunter2@:port", "`redis_url`")]
    {
        let output = run(&[flag, value]);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && message.contains(named) && !message.contains("hunter2"),
            "{message}"
        );
    }
}
