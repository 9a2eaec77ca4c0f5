use crate::harness::Server;

#[test]
fn unknown_routes_and_methods_are_problems() {
    let server = Server::start(&[]);
    for path in ["/nowhere", "/v1/rulesets/chess", "/docs/nothing.js"] {
        server.get(path).problem(404, "not_found");
    }
    server.get("/v1/rulesets/%FF").problem(400, "invalid_request");
    let reply = server.send("DELETE", "/v1/levels", &[], b"");
    reply.problem(405, "method_not_allowed");
    assert!(reply.header("allow").contains("POST"));
    assert_eq!(server.metric(r#"requests_total{route="/v1/rulesets/{name}",status="404"}"#), 1.0);
    assert!(!server.get("/metrics").text().contains("nowhere"));
}

#[test]
fn every_ruleset_serves_its_example_in_every_format_it_lists() {
    let server = Server::start(&[]);
    let list = server.get("/v1/rulesets").json();
    assert!(!list["rulesets"].as_array().unwrap().is_empty());
    for ruleset in list["rulesets"].as_array().unwrap() {
        assert_eq!(&server.get(&format!("/v1/rulesets/{}", ruleset["name"].as_str().unwrap())).json(), ruleset);
        assert!(!ruleset["options"].to_string().contains("$ref"));
        for format in ruleset["formats"].as_array().unwrap() {
            let reply = server.post(&format!("/v1/levels?format={}", format.as_str().unwrap()), &ruleset["example"]);
            assert_eq!(reply.status, 200, "{}", reply.text());
        }
    }
}

#[test]
fn accept_chooses_the_format() {
    let server = Server::start(&[]);
    let cases = [
        ("text/plain", "text/plain"),
        ("text/plain;q=0.5, */*", "application/json"),
        ("text/html", "application/json"),
    ];
    for (accept, expected) in cases {
        let reply = server.send("GET", "/v1/levels?ruleset=flow", &[("accept", accept)], b"");
        assert!(reply.header("content-type").starts_with(expected), "{accept}");
    }
    for accept in ["text/html,application/xml;q=0.9,*/*;q=0.8", "application/octet-stream, */*"] {
        let reply = server.send("GET", "/v1/levels?ruleset=tiled", &[("accept", accept)], b"");
        assert_eq!(reply.header("content-type"), "application/json", "{accept}");
    }
}

#[test]
fn the_committed_spec_is_the_served_one() {
    let served = Server::start(&[]).get("/openapi.json").text();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/openapi/openapi.json");
    if std::env::var_os("UPDATE_OPENAPI").is_some() {
        std::fs::write(path, &served).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap().lines().eq(served.lines()),
        "run `UPDATE_OPENAPI=1 cargo test spec`"
    );
    let spec: serde_json::Value = serde_json::from_str(&served).unwrap();
    for reference in served.split("\"$ref\": \"#").skip(1).map(|rest| rest.split('"').next().unwrap()) {
        assert!(spec.pointer(reference).is_some(), "{reference} is not defined");
    }
}

#[test]
fn swagger_ui_loads_nothing_from_outside() {
    let server = Server::start(&[]);
    let page = server.get("/docs").text();
    let start = server.get("/docs/swagger-initializer.js").text();
    assert!(page.contains("swagger-ui-bundle.js") && !page.contains("://"));
    assert!(start.contains("/openapi.json") && start.contains(r#""validatorUrl": "none""#), "{start}");
    assert_eq!(server.get("/docs/swagger-ui-bundle.js").status, 200);
}
