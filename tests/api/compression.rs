//! gzip, and the headers that keep caches right about it.

use std::io::{BufRead, BufReader, Read};

use flate2::read::GzDecoder;
use serde_json::json;

use crate::client::Reply;
use crate::harness::Server;

const LARGE: &str = "/v1/levels?ruleset=flow&size=30&seed=1&unique=false";
const SMALL: &str = "/v1/levels?ruleset=flow&size=5&seed=1&format=text";
const GZIP: (&str, &str) = ("accept-encoding", "gzip");

#[track_caller]
fn gunzip(reply: &Reply) -> Vec<u8> {
    assert_eq!((reply.status, reply.header("content-encoding")), (200, "gzip"));
    let mut plain = Vec::new();
    GzDecoder::new(&reply.body[..]).read_to_end(&mut plain).unwrap();
    plain
}

#[test]
fn large_text_is_the_same_in_gzip_and_is_compressed_once() {
    let server = Server::start(&[]);
    let svg = format!("{LARGE}&format=svg");
    let paths = [LARGE, &svg, "/v1/daily/flow?date=2026-01-05&format=svg", "/v1/rulesets", "/playground/main.js"];
    for path in paths {
        let plain = server.get(path);
        assert_eq!(plain.header("content-encoding"), "");
        let cached = server.metric("cache_bytes");
        let send = || server.send("GET", path, &[GZIP], b"");
        let replies = std::thread::scope(|scope| [(); 4].map(|()| scope.spawn(send)).map(|t| t.join().unwrap()));
        for reply in replies.iter().chain([&send()]) {
            assert_eq!(gunzip(reply), plain.body, "{path}");
            assert!(reply.body.len() < plain.body.len() * 2 / 3, "{path}");
            assert!(reply.header("vary").contains("Accept-Encoding") && reply.header("vary") == plain.header("vary"));
        }
        assert!(server.metric("cache_bytes") >= cached + replies[0].body.len() as f64, "{path}");
    }
    assert_eq!(server.metric("compressions_total"), paths.len() as f64);
}

#[test]
fn a_body_that_is_sent_once_is_not_kept() {
    let server = Server::start(&[]);
    for path in [&LARGE.replace("&seed=1", ""), "/metrics"] {
        assert!(!gunzip(&server.send("GET", path, &[GZIP], b"")).is_empty());
    }
    assert_eq!(server.metric("cache_bytes"), 0.0);
}

#[test]
fn accept_encoding_decides() {
    let server = Server::start(&[]);
    let encoding = |path: &str, accept: &str| {
        server.send("GET", path, &[("accept-encoding", accept)], b"").header("content-encoding").to_owned()
    };
    for accept in ["gzip, deflate, br, zstd", "GZIP", "x-gzip", "*", "br, gzip;q=0.1", "identity;q=0.5, gzip"] {
        assert_eq!(encoding(LARGE, accept), "gzip", "{accept}");
    }
    for accept in ["", "identity", "br", "gzip;q=0", "*, gzip; q=0.0", "*;q=0", "gzip;q=0.5, identity"] {
        assert_eq!(encoding(LARGE, accept), "", "{accept}");
    }
    assert_eq!(encoding(SMALL, "gzip"), "");
    assert_eq!(encoding(SMALL, "gzip, identity;q=0"), "gzip");
    assert_eq!(encoding(&SMALL.replace("text", "png"), "gzip"), "");
    let events = server.send("GET", LARGE, &[GZIP, ("accept", "text/event-stream")], b"");
    assert!(events.text().contains("event: level"));
}

#[test]
fn each_encoding_has_its_own_etag() {
    let server = Server::start(&[]);
    let get = |path, encoding, etag: &str| {
        server.send("GET", path, &[("accept-encoding", encoding), ("if-none-match", etag)], b"")
    };
    let plain = get(LARGE, "identity", "");
    let compressed = get(LARGE, "gzip", "");
    let small = get(SMALL, "gzip", "");
    assert_ne!(plain.header("etag"), compressed.header("etag"));
    assert_eq!(small.header("etag"), server.get(SMALL).header("etag"));
    for (path, encoding, full) in [(LARGE, "identity", &plain), (LARGE, "gzip", &compressed), (SMALL, "gzip", &small)] {
        let reply = get(path, encoding, &format!("\"other\", W/{}", full.header("etag")));
        assert_eq!((reply.status, reply.header("content-encoding")), (304, ""));
        for name in ["etag", "vary", "cache-control"] {
            assert_eq!(reply.header(name), full.header(name));
        }
        assert!(reply.header("vary").starts_with("Accept, Accept-Encoding"));
    }
    assert_eq!(get(LARGE, "identity", compressed.header("etag")).body, plain.body);
    assert_eq!(get(LARGE, "gzip", plain.header("etag")).body, compressed.body);
}

#[test]
fn head_gives_the_headers_of_get() {
    let server = Server::start(&[]);
    for path in [LARGE, "/openapi.json"] {
        let [head, get] = ["HEAD", "GET"].map(|method| server.send(method, path, &[GZIP], b""));
        assert_eq!(head.header("content-length"), get.body.len().to_string());
        for name in ["etag", "vary", "content-encoding"] {
            assert_eq!(head.header(name), get.header(name));
        }
    }
}

#[test]
fn a_pack_in_gzip_can_be_read_level_by_level() {
    let server = Server::start(&[]);
    let pack = json!({"job": {"ruleset": "flow", "size": 6, "seed": 1}, "count": 4});
    let body = pack.to_string();
    let plain = server.post("/v1/packs", &pack);
    assert_eq!(gunzip(&server.send("POST", "/v1/packs", &[GZIP], body.as_bytes())), plain.body);
    let headers = format!("Host: test\r\nAccept-Encoding: gzip\r\nContent-Length: {}", body.len());
    let mut reply = BufReader::new(server.open(&format!("POST /v1/packs HTTP/1.1\r\n{headers}\r\n\r\n{body}")));
    let mut lines = reply.by_ref().lines().map(Result::unwrap);
    lines.find(String::is_empty);
    let mut first_chunk = vec![0; usize::from_str_radix(&lines.next().unwrap(), 16).unwrap()];
    reply.read_exact(&mut first_chunk).unwrap();
    let mut first_level = String::new();
    BufReader::new(GzDecoder::new(&first_chunk[..])).read_line(&mut first_level).unwrap();
    assert_eq!(Some(first_level.as_str()), plain.text().split_inclusive('\n').next());
}
