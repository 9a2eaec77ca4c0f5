use std::io::Read;

use serde_json::json;

use crate::harness::{Server, with};

const CLEAN: &str = r#"{"ruleset":"flow","size":9,"seed":42,"weights":{"straight":5},"unique":false}"#;

#[test]
fn input_as_people_send_it_gives_the_same_level() {
    let server = Server::start(&[]);
    let send = |body: &[u8]| {
        server.send("POST", "/v1/levels", &[("content-type", "application/x-www-form-urlencoded")], body).text()
    };
    let expected = server.job(&serde_json::from_str(CLEAN).unwrap()).text();
    let changes = [
        ("\"flow\"", "\" Flow\""),
        (":9", r#":"9 X 9""#),
        (":9", r#":"9×9""#),
        (":9", r#":{"width":"9","height":9.0}"#),
        (":42", r#":"42""#),
        (":42", r#":42.0,"difficulty":null,"cells":null,"options":{"holes":null},"limits":null"#),
        (r#""straight":5"#, r#""Straight":"5.0","end":1,"corner":null"#),
        ("\"unique\":false", "\"Unique\":\"False\""),
        ("{\"ruleset", "\u{feff}\r\n{\r\n\t\"ruleset"),
    ];
    for (clean, typed) in changes {
        assert_eq!(send(CLEAN.replace(clean, typed).as_bytes()), expected, "{typed}");
    }
    for text in [CLEAN.to_owned(), format!("\u{feff}{CLEAN}\r\n")] {
        assert_eq!(send(&text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), expected);
        assert_eq!(send(&text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()), expected);
    }
    let pairs = "ruleset=flow&size=9x9&seed=42&weights.straight=5&unique=false&difficulty=";
    assert_eq!(server.get(&format!("/v1/levels?{pairs}")).text(), expected);
    assert_eq!(send(pairs.as_bytes()), expected);
}

#[test]
fn seeds_keep_every_digit_and_any_text() {
    let server = Server::start(&[]);
    for (sent, kept) in [
        ("123456789012345678901234567890", "123456789012345678901234567890"),
        ("-1", "-1"),
        ("\"e\u{301} <b>\"", "é <b>"),
    ] {
        let reply = server.send("POST", "/v1/levels", &[], CLEAN.replace("42", sent).as_bytes());
        assert_eq!(reply.json()["job"]["seed"], kept);
    }
}

#[test]
fn a_wrong_field_is_named_with_its_mend() {
    let server = Server::start(&[]);
    let cases = [
        (json!({"sead": 1}), "sead", "unknown field `sead`, did you mean `seed`?"),
        (json!({"ruleset": "flwo"}), "ruleset", "did you mean `flow`?"),
        (json!({"ruleset": null}), "ruleset", "is missing"),
        (json!({"revision": 3}), "revision", "use one of [1, 2]"),
        (json!({"size": 2}), "size", "3 to 256"),
        (json!({"size": "4000000000x4000000000"}), "size", "3 to 256"),
        (json!({"size": "big"}), "size", "9x7"),
        (json!({"seed": 1.5}), "seed", "an integer"),
        (json!({"seed": "s".repeat(257)}), "seed", "256"),
        (json!({"weights": {"strait": 2}}), "weights.strait", "did you mean `straight`?"),
        (json!({"weights": {"end": -1}}), "weights.end", "0.000001 to 1000000"),
        (json!({"weights": {"end": "NaN"}}), "weights.end", "a number"),
        (json!({"difficulty": "hrad"}), "difficulty", "did you mean `hard`?"),
        (json!({"difficulty": "hard"}), "difficulty", "only a unique level"),
        (json!({"cells": [{"x": 9, "y": 0, "allow": ["end"]}]}), "cells[0]", "[0, 0] to [8, 8]"),
        (json!({"cells": [{"x": 0, "y": 0, "deny": ["ned"]}]}), "cells[0].deny", "did you mean `end`?"),
        (json!({"cells": [{"x": 0, "allow": ["end"]}]}), "cells[0].y", "is missing"),
        (json!({"options": {"max_flow": 3}}), "options.max_flow", "did you mean `max_flows`?"),
        (json!({"options": {"min_flows": 5, "max_flows": 4}}), "options.min_flows", "1 to 4"),
        (json!({"limits": {"timeout_ms": 60001}}), "limits.timeout_ms", "1 to 60000"),
        (json!({"limits": {"max_backtracks": 1e12}}), "limits.max_backtracks", "0 to 100000000"),
    ];
    for (change, field, mend) in cases {
        server.job(&with(&json!({"ruleset": "flow", "unique": false}), change)).refuses(field, mend);
    }
    server.get("/v1/levels?ruleset=flow&seed=1&seed=2").refuses("seed", "twice");
    server.get("/v1/levels?ruleset=flow&seed=%E9").refuses("seed", "UTF-8");
    server.get("/v1/levels?ruleset=flow&format=txet").refuses("format", "did you mean `text`?");
    server.post("/v1/levels?seed=1", &json!({"ruleset": "flow"})).refuses("seed", "unknown field");
}

#[test]
fn a_malformed_or_oversized_body_is_refused() {
    let server = Server::start(&[]);
    let cases: [(&[u8], &str); 6] = [
        (b"", "no JSON"),
        (b"{\"ruleset\": \"flow\",\n}", "line 2"),
        (b"'{ruleset:flow}'", "double quotes"),
        (b"{\"ruleset\": \"flow\", \"seed\": \"caf\xe9\"}", "save it as UTF-8"),
        (br#"{"ruleset": "flow", "seed": 1, "seed": 2}"#, "`seed` is given twice"),
        (&[b'['; 100_000], "nest 32 deep"),
    ];
    for (body, mend) in cases {
        server.send("POST", "/v1/levels", &[], body).refuses("", mend);
    }
    let mut answer = String::new();
    server
        .open("POST /v1/levels HTTP/1.1\r\nHost: test\r\nContent-Length: 9000000000\r\n\r\n")
        .read_to_string(&mut answer)
        .unwrap();
    assert!(answer.starts_with("HTTP/1.1 413") && answer.contains("too_large"), "{answer}");
    let small = Server::start(&["--max-body-bytes", "64"]);
    small.send("POST", "/v1/levels", &[("transfer-encoding", "chunked")], CLEAN.as_bytes()).problem(413, "too_large");
}
