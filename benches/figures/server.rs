//! The real binary, for the figures that need a process of its own.

use std::net::TcpListener;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::Value;

pub struct Server {
    child: Child,
    pub url: String,
    agent: ureq::Agent,
}

pub fn free_address() -> String {
    TcpListener::bind("127.0.0.1:0").and_then(|listener| listener.local_addr()).expect("a port is free").to_string()
}

impl Server {
    /// Requests are logged as usual, to nowhere.
    pub fn start(flags: &[&str]) -> Self {
        let address = free_address();
        let mut command = Command::new(env!("CARGO_BIN_EXE_puzzlewave"));
        let child = command.args(["--listen", &address]).args(flags).stderr(Stdio::null()).spawn().expect("it starts");
        let agent = ureq::Agent::config_builder()
            .proxy(None)
            .max_idle_connections(64)
            .max_idle_connections_per_host(64)
            .build()
            .into();
        let server = Self { child, url: format!("http://{address}"), agent };
        let is_up = |_| {
            std::thread::sleep(Duration::from_millis(20));
            server.get("/healthz").is_some()
        };
        assert!((0..500).any(is_up), "the server never answered");
        server
    }

    pub fn get(&self, path: &str) -> Option<Vec<u8>> {
        self.agent.get(format!("{}{path}", self.url)).call().ok()?.body_mut().read_to_vec().ok()
    }

    pub fn post(&self, path: &str, body: &str) -> Option<Vec<u8>> {
        self.agent.post(format!("{}{path}", self.url)).send(body).ok()?.body_mut().read_to_vec().ok()
    }

    /// The level, and a worker's milliseconds on it.
    pub fn level(&self, job: &str) -> Option<(String, f64)> {
        let mut reply = self.agent.post(format!("{}/v1/levels", self.url)).send(job).ok()?;
        let milliseconds = reply.headers().get("server-timing")?.to_str().ok()?.split_once('=')?.1.parse().ok()?;
        Some((reply.body_mut().read_to_string().ok()?, milliseconds))
    }

    pub fn rulesets(&self) -> Vec<Value> {
        let mut list: Value = serde_json::from_slice(&self.get("/v1/rulesets").expect("a list")).expect("JSON");
        serde_json::from_value(list["rulesets"].take()).expect("a list")
    }

    /// The most memory that it has had resident, in MB, where Linux tells.
    pub fn peak_memory(&self) -> f64 {
        self.megabytes("VmHWM:")
    }

    /// What it has resident now.
    pub fn memory(&self) -> f64 {
        self.megabytes("VmRSS:")
    }

    fn megabytes(&self, label: &str) -> f64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.id())).unwrap_or_default();
        let kilobytes =
            status.lines().find_map(|line| line.strip_prefix(label)?.trim_end_matches("kB").trim().parse().ok());
        kilobytes.unwrap_or(f64::NAN) * 1024.0 / 1e6
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
