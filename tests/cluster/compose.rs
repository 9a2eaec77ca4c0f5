//! Starts docker-compose.yml, on a free loopback port.

use std::process::Command;

use crate::client::Client;
use crate::harness::eventually;
use crate::{keys, output};

pub const QUEUE: usize = 4;

pub fn docker(arguments: &[&str]) -> String {
    output(Command::new("docker").args(arguments))
}

fn compose() -> Command {
    let has_plugin =
        Command::new("docker").args(["compose", "version"]).output().is_ok_and(|output| output.status.success());
    let mut command = Command::new(if has_plugin { "docker" } else { "docker-compose" });
    command
        .args(has_plugin.then_some("compose"))
        .args(["--project-name", "puzzlewave-test"])
        .current_dir(env!("CARGO_MANIFEST_DIR"));
    command
        .envs([("PUBLISH", "127.0.0.1:"), ("PUZZLEWAVE_CACHE_MB", "2")])
        .envs(keys::environment())
        .env("PUZZLEWAVE_QUEUE", QUEUE.to_string());
    command
}

pub struct Cluster {
    pub balancer: Client,
}

impl Cluster {
    pub fn up() -> Self {
        let mut cluster = Self { balancer: Client::new("") };
        output(compose().args(["up", "--build", "--detach", "--force-recreate"]));
        cluster.containers("puzzlewave").iter().for_each(|replica| await_health(replica));
        cluster.balancer = Client::new(&output(compose().args(["port", "balancer", "8080"])));
        cluster
    }

    pub fn containers(&self, service: &str) -> Vec<String> {
        output(compose().args(["ps", "-q", service])).lines().map(str::to_owned).collect()
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        _ = compose().args(["down", "--timeout", "2", "--volumes"]).output();
    }
}

pub fn inspect(container: &str, template: &str) -> String {
    docker(&["inspect", "--format", template, container])
}

pub fn await_health(replica: &str) {
    eventually("the replica is healthy", || (inspect(replica, "{{.State.Health.Status}}") == "healthy").then_some(()));
}

pub fn log(replica: &str) -> String {
    let log = Command::new("docker").args(["logs", replica]).output().unwrap().stderr;
    String::from_utf8_lossy(&log).into_owned()
}

/// How many levels a replica has served, by its own log.
pub fn levels_served(replica: &str) -> usize {
    log(replica).matches("/v1/levels").count()
}

/// Resident memory of the replica's process, in MB.
pub fn memory(replica: &str) -> f64 {
    docker(&["exec", replica, "grep", "VmRSS", "/proc/1/status"])
        .split_whitespace()
        .nth(1)
        .unwrap()
        .parse::<f64>()
        .unwrap()
        / 1000.0
}
