//! Starts the binary.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Output, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::client::Client;

/// A job that runs until something stops it.
pub fn endless_job(seed: u32, timeout_ms: u64) -> Value {
    json!({"ruleset": "flow", "size": 200, "seed": seed, "unique": false, "options": {"min_length": 30000},
           "limits": {"timeout_ms": timeout_ms, "max_backtracks": 100_000_000}})
}

pub fn with(job: &Value, changes: Value) -> Value {
    let mut job = job.clone();
    job.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    job
}

pub fn program() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_puzzlewave"));
    command.env_clear().env("PUZZLEWAVE_DAILY_PREPARE", "false").current_dir(std::env::temp_dir());
    command
}

pub fn run(arguments: &[&str]) -> Output {
    program().args(arguments).output().unwrap()
}

/// Waits for something that must happen. The bound only keeps a broken test from hanging.
pub fn eventually<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(30);
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(Instant::now() < deadline, "never happened: {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

pub struct Server {
    pub child: Child,
    client: Client,
    log: Arc<Mutex<Vec<Value>>>,
}

impl Server {
    pub fn start(arguments: &[&str]) -> Self {
        Self::from_command(program().args(arguments))
    }

    pub fn from_command(command: &mut Command) -> Self {
        let mut child = command.args(["--listen", "127.0.0.1:0"]).stderr(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stderr.take().unwrap()).lines();
        let log = Arc::<Mutex<Vec<Value>>>::default();
        let written = Arc::clone(&log);
        std::thread::spawn(move || {
            for line in lines.map_while(Result::ok) {
                written.lock().unwrap().push(serde_json::from_str(&line).unwrap_or(json!({"message": line})));
            }
        });
        let mut server = Self { child, client: Client::new(""), log };
        server.client =
            Client::new(&server.logged("message", "listening")["url"].as_str().unwrap().replace("http://", ""));
        server
    }

    pub fn log(&self) -> Vec<Value> {
        self.log.lock().unwrap().clone()
    }

    /// Waits for a log line whose `field` holds `text`.
    pub fn logged(&self, field: &str, text: &str) -> Value {
        eventually(text, || {
            self.log().into_iter().find(|line| line[field].as_str().is_some_and(|value| value.contains(text)))
        })
    }
}

impl std::ops::Deref for Server {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
