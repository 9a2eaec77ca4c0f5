//! HTTP/2 without TLS, under the same limits as HTTP/1.1.

use std::io::{Read, Write};
use std::net::TcpStream;

use bytes::Bytes;
use futures_util::future::join_all;
use h2::Reason;
use h2::client::{Builder, ResponseFuture, SendRequest};
use serde_json::json;
use ureq::http::Request;

use crate::client::Reply;
use crate::harness::{Server, endless_job, eventually};

/// Larger than a client's first flow-control window.
const LARGE: &str = "/openapi.json";

struct Http2Client(SendRequest<Bytes>);

impl Http2Client {
    async fn connect(server: &Server) -> Self {
        let socket = tokio::net::TcpStream::connect(&server.address).await.unwrap();
        let handshake = Builder::new().initial_connection_window_size(1 << 24).handshake(socket);
        let (requests, connection) = handshake.await.unwrap();
        tokio::spawn(connection);
        Self(requests)
    }

    async fn begin(&self, method: &str, path: &str, body: &str) -> ResponseFuture {
        let request = Request::builder().method(method).uri(format!("http://test{path}"));
        let request = request.header("content-length", body.len()).body(()).unwrap();
        let mut requests = self.0.clone().ready().await.unwrap();
        let (response, mut stream) = requests.send_request(request, body.is_empty()).unwrap();
        // It fails if the server has answered already.
        _ = stream.send_data(body.to_owned().into(), true);
        response
    }

    async fn send(&self, method: &str, path: &str, body: &str) -> Reply {
        read(self.begin(method, path, body).await).await.unwrap()
    }
}

async fn read(response: ResponseFuture) -> Result<Reply, h2::Error> {
    let (head, mut stream) = response.await?.into_parts();
    let mut body = Vec::new();
    while let Some(data) = stream.data().await.transpose()? {
        stream.flow_control().release_capacity(data.len())?;
        body.extend(data);
    }
    Ok(Reply { status: head.status.as_u16(), headers: head.headers, body })
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn both_protocols_give_the_same_replies() {
    let server = Server::start(&["--max-body-bytes", "3000000", "--log-level", "debug"]);
    let client = Http2Client::connect(&server).await;
    let job = json!({"ruleset": "flow", "size": 5, "seed": 1});
    let requests = [
        ("GET", LARGE, String::new()),
        ("HEAD", LARGE, String::new()),
        ("GET", "/v1/levels?ruleset=flow&size=5&seed=1&format=svg", String::new()),
        ("GET", "/nowhere", String::new()),
        ("HEAD", "/nowhere", String::new()),
        ("POST", "/v1/levels", format!("{}{job}", " ".repeat(2 << 20))),
        ("POST", "/v1/packs", json!({"job": job, "count": 3}).to_string()),
    ];
    let replies = join_all(requests.iter().map(|(method, path, body)| client.send(method, path, body))).await;
    for ((method, path, body), reply) in requests.iter().zip(replies) {
        let expected = server.send(method, path, &[], body.as_bytes());
        assert!(reply.status == expected.status && reply.body == expected.body, "{method} {path}");
        for name in ["content-type", "content-length", "etag", "vary"] {
            assert_eq!(reply.header(name), expected.header(name), "{method} {path}");
        }
        assert!(reply.header("date").ends_with(" GMT"));
    }
    client.send("POST", "/v1/levels", &" ".repeat(3_000_001)).await.problem(413, "too_large");
    assert_eq!(client.0.current_max_send_streams(), 100);
    assert!(server.log().len() < 30, "frames are not logged");
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn a_request_outlives_the_idle_timeout_and_a_reset_frees_its_worker() {
    let server = Server::start(&["--idle-timeout-ms", "100", "--workers", "2"]);
    let client = Http2Client::connect(&server).await;
    let endless = client.begin("POST", "/v1/levels", &endless_job(1, 60_000).to_string()).await;
    client.send("POST", "/v1/levels", &endless_job(2, 400).to_string()).await.problem(504, "timeout");
    server.await_metric("workers_busy", 1.0);
    drop(endless);
    server.await_metric("workers_busy", 0.0);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn a_stream_that_is_not_read_is_reset_and_the_connection_goes_on() {
    let server = Server::start(&["--send-timeout-ms", "200", "--log-level", "debug"]);
    let client = Http2Client::connect(&server).await;
    let unread = client.begin("GET", LARGE, "").await;
    server.logged("error", "send_timeout_ms");
    assert_eq!(read(unread).await.err().and_then(|error| error.reason()), Some(Reason::CANCEL));
    assert_eq!(client.send("GET", "/healthz", "").await.status, 200);
}

#[cfg(unix)]
#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn a_drain_finishes_some_streams_and_refuses_the_rest() {
    let mut server = Server::start(&["--drain-delay-ms", "0", "--drain-timeout-ms", "3000", "--workers", "2"]);
    let client = Http2Client::connect(&server).await;
    let long = client.begin("POST", "/v1/levels", &endless_job(1, 60_000).to_string()).await;
    let short = client.begin("POST", "/v1/levels", &endless_job(2, 1500).to_string()).await;
    server.await_metric("workers_busy", 2.0);
    crate::lifecycle::terminate(&server);
    read(short).await.unwrap().problem(504, "timeout");
    read(long).await.unwrap().problem(503, "overloaded");
    assert!(eventually("exit", || server.child.try_wait().unwrap()).success());
}

const PREFACE: &str = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n";
const DATA: u8 = 0;
const HEADERS: u8 = 1;
const RST_STREAM: u8 = 3;
const SETTINGS: u8 = 4;
const PING: u8 = 6;
const GOAWAY: u8 = 7;
const CONTINUATION: u8 = 9;
const END_STREAM: u8 = 1;
const END_HEADERS: u8 = 4;
/// `GET /healthz`, in HPACK.
const PROBE: &[u8] = b"\x82\x86\x04\x08/healthz\x01\x04test";

fn frame(kind: u8, flags: u8, stream: u8, payload: &[u8]) -> Vec<u8> {
    [&[0, 0, payload.len() as u8, kind, flags, 0, 0, 0, stream], payload].concat()
}

/// Reads up to a frame of this kind. False if the connection ends first.
fn receives(socket: &mut TcpStream, kind: u8) -> bool {
    let mut head = [0; 9];
    while socket.read(&mut head[..1]).unwrap() == 1 {
        socket.read_exact(&mut head[1..]).unwrap();
        socket.read_exact(&mut vec![0; usize::from(u16::from_be_bytes([head[1], head[2]]))]).unwrap();
        if head[3] == kind {
            return true;
        }
    }
    false
}

/// A connection that has had one reply, and that answers no ping. Its request comes in two frames, a byte at a time.
fn idle_connection(server: &Server) -> TcpStream {
    let mut socket = server.open("");
    socket.set_nodelay(true).unwrap();
    let request = [frame(HEADERS, END_STREAM, 1, &PROBE[..5]), frame(CONTINUATION, END_HEADERS, 1, &PROBE[5..])];
    for byte in [PREFACE.into(), frame(SETTINGS, 0, 0, b""), request.concat()].concat() {
        socket.write_all(&[byte]).unwrap();
    }
    assert!(receives(&mut socket, DATA));
    socket
}

#[test]
fn unfinished_headers_are_cut_off_but_a_ping_is_not_taken_for_them() {
    let server = Server::start(&["--header-timeout-ms", "700"]);
    let mut pinging = idle_connection(&server);
    pinging.write_all(&frame(PING, 0, 0, b"12345678")).unwrap();
    assert!(receives(&mut pinging, PING));
    let mut unfinished = idle_connection(&server);
    unfinished.write_all(&frame(HEADERS, END_STREAM, 3, PROBE)).unwrap();
    for mut socket in [unfinished, server.open(&PREFACE[..10]), server.open(PREFACE)] {
        assert!(!receives(&mut socket, DATA));
    }
    pinging.write_all(&frame(HEADERS, END_STREAM | END_HEADERS, 3, PROBE)).unwrap();
    assert!(receives(&mut pinging, DATA));
}

#[test]
fn a_reply_that_comes_before_the_body_is_not_followed_by_a_reset() {
    let server = Server::start(&["--idle-timeout-ms", "1000"]);
    let mut socket = idle_connection(&server);
    socket.write_all(&frame(HEADERS, END_HEADERS, 3, PROBE)).unwrap();
    assert!(receives(&mut socket, DATA));
    socket.write_all(&frame(DATA, END_STREAM, 3, b"late")).unwrap();
    assert!(!receives(&mut socket, RST_STREAM));
}

#[test]
fn an_idle_connection_is_told_before_it_is_closed() {
    let server = Server::start(&["--idle-timeout-ms", "100", "--header-timeout-ms", "600000"]);
    let mut idle = idle_connection(&server);
    assert!(receives(&mut idle, GOAWAY));
    assert!(!receives(&mut idle, DATA));
}

#[cfg(unix)]
#[test]
fn an_idle_connection_does_not_hold_up_a_drain() {
    let server = Server::start(&["--drain-delay-ms", "0", "--drain-timeout-ms", "600000"]);
    let mut idle = idle_connection(&server);
    crate::lifecycle::terminate(&server);
    assert!(receives(&mut idle, GOAWAY));
    assert_eq!(server.logged("message", "stopped")["message"], "stopped");
}
