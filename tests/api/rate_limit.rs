//! The rate limit, and who counts as one caller.

use crate::harness::{Server, run};

/// Each caller gets one request, and no second while the test runs.
fn one_request_each(flags: &[&str]) -> Server {
    Server::start(&[&["--rate-limit", "0.001"], flags].concat())
}

/// Whether the server had not seen this caller before.
fn is_new(server: &Server, headers: &[(&str, &str)]) -> bool {
    server.send("GET", "/v1/rulesets/flow", headers, b"").status != 429
}

#[test]
fn past_its_burst_a_caller_is_told_how_long_to_wait() {
    let server = one_request_each(&["--rate-burst", "3"]);
    let series = r#"requests_total{route="/v1/check",status="429"}"#;
    assert!(server.get("/metrics").text().contains(&format!("{series} 0")));
    assert_eq!([(); 4].map(|()| is_new(&server, &[])), [true, true, true, false]);
    for _ in 0..5 {
        let refused = server.send("POST", "/v1/check", &[], &[b' '; 200_000]);
        refused.problem(429, "rate_limited");
        assert!((900..=1000).contains(&refused.header("retry-after").parse::<u32>().unwrap()));
    }
    assert_eq!(server.metric(series), 5.0);
    assert_eq!(["/healthz", "/readyz", "/"].map(|path| server.get(path).status), [200; 3]);
}

#[test]
fn a_caller_is_a_full_key_or_else_an_address() {
    let server = one_request_each(&["--api-keys", "a,b", "--player-keys", "p,q", "--trusted-proxies", "127.0.0.1"]);
    let cases = [
        ("a", "192.0.2.1", true),
        ("a", "192.0.2.2", false),
        ("b", "192.0.2.1", true),
        ("p", "192.0.2.1", true),
        ("q", "192.0.2.1", false),
        ("wrong", "192.0.2.1", false),
        ("p", "192.0.2.2", true),
    ];
    for (key, address, expected) in cases {
        let headers = [("authorization", &*format!("Bearer {key}")), ("x-forwarded-for", address)];
        assert_eq!(is_new(&server, &headers), expected, "{key} {address}");
    }
}

#[test]
fn only_a_trusted_proxy_is_believed() {
    for flags in [&[][..], &["--trusted-proxies", "10.0.0.0/8, 127.0.0.2/31"]] {
        let server = one_request_each(flags);
        assert!(is_new(&server, &[("x-forwarded-for", "192.0.2.1")]));
        assert!(!is_new(&server, &[("x-forwarded-for", "192.0.2.2")]));
        if flags.is_empty() {
            server.logged("message", "trusted_proxies");
        }
    }
}

#[test]
fn a_client_cannot_pick_its_address() {
    let server = one_request_each(&["--trusted-proxies", "127.0.0.0/8,10.0.0.0/8,fd00::/8"]);
    let cases: [(&[&str], bool); 14] = [
        (&["192.0.2.1"], true),
        (&["198.51.100.1, 192.0.2.1"], false),
        (&["198.51.100.2", "192.0.2.1"], false),
        (&["\"junk, 10.0.0.9,192.0.2.1 , 10.1.2.3", "fd12::1"], false),
        (&["192.0.2.1:4711"], false),
        (&["::ffff:192.0.2.1, ::ffff:10.0.0.1"], false),
        (&["::ffff:192.0.2.2"], true),
        (&["2001:db8:0:1::1"], true),
        (&["[2001:db8:0:1:ffff::2]:443"], false),
        (&["[2001:db8:0:2::1]"], true),
        // With no address that can be read, the caller is the last proxy.
        (&[], true),
        (&["198.51.100.3, unknown"], false),
        (&["198.51.100.4,"], false),
        (&["198.51.100.4"], true),
    ];
    for (lines, expected) in cases {
        let headers: Vec<_> = lines.iter().map(|&line| ("x-forwarded-for", line)).collect();
        assert_eq!(is_new(&server, &headers), expected, "{lines:?}");
    }
    assert!(!is_new(&server, &[("forwarded", "for=203.0.113.1"), ("x-real-ip", "203.0.113.1")]));
}

#[test]
fn only_the_chosen_header_is_read() {
    let forwarded = ["for=192.0.2.1", "for=\"x, proto=https;For=\"192.0.2.1:80\"", "for=\"[2001:db8::1]\";by=_a"];
    for (name, [first, same, other]) in [("Forwarded", forwarded), ("X-Real-IP", ["192.0.2.1", "192.0.2.1", "::2"])] {
        let server = one_request_each(&["--trusted-proxies", "127.0.0.1", "--forwarded-header", name]);
        assert!(is_new(&server, &[(name, first)]));
        assert!(!is_new(&server, &[(name, same), ("x-forwarded-for", "203.0.113.1")]));
        assert!(is_new(&server, &[(name, other)]));
    }
}

#[test]
fn a_bad_setting_stops_start_up_by_name_and_shows_no_key() {
    let cases = [
        ("rate_limit", "-1"),
        ("rate_limit", "10/s"),
        ("rate_limit", "NaN"),
        ("rate_burst", "2000000"),
        ("trusted_proxies", "nginx"),
        ("trusted_proxies", "10.0.0.0/33"),
        ("forwarded_header", "X-Real-IP, Forwarded"),
        ("player_keys", "app,hunter2"),
        ("player_keys", "hunter2 app"),
        ("player_hints", "sometimes"),
    ];
    for (name, value) in cases {
        let output = run(&["--api-keys", "hunter2", &format!("--{}={value}", name.replace('_', "-"))]);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{message}");
        assert!(message.contains(&format!("`{name}`")) && !message.contains("hunter2"), "{message}");
    }
}
