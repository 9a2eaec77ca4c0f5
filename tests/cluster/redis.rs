//! Replicas that share a real Redis, through every way in which it fails.

use std::net::TcpListener;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::harness::{Server, endless_job, eventually, program};
use crate::output;

const PASSWORD: &str = "pass/word@7";

fn free_port() -> String {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port().to_string()
}

fn url(scheme: &str, port: &str) -> String {
    format!("{scheme}://:pass%2Fword%407@127.0.0.1:{port}")
}

struct Redis {
    child: Child,
    port: String,
}

impl Redis {
    fn start(port: &str, arguments: &[&str]) -> Self {
        let mut command = Command::new("redis-server");
        command.args(["--bind", "127.0.0.1", "--port", port, "--save", "", "--requirepass", PASSWORD]).args(arguments);
        let redis = Self {
            child: command.stdout(Stdio::null()).spawn().expect("redis-server is installed"),
            port: port.to_owned(),
        };
        eventually("Redis listens", || std::net::TcpStream::connect(format!("127.0.0.1:{port}")).ok());
        redis
    }

    fn ask(&self, command: &[&str]) -> String {
        output(Command::new("redis-cli").args(["-p", &self.port]).env("REDISCLI_AUTH", PASSWORD).args(command))
    }

    /// Waits until it holds this many levels, and returns their keys.
    fn levels(&self, count: usize) -> Vec<String> {
        eventually("the levels are stored", || {
            let keys: Vec<_> = self
                .ask(&["KEYS", "*"])
                .lines()
                .filter(|key| !key.ends_with(":lease") && !key.ends_with(":probe"))
                .map(str::to_owned)
                .collect();
            (keys.len() == count).then_some(keys)
        })
    }

    fn signal(&self, name: &str) {
        output(Command::new("sh").args(["-c", &format!("kill -{name} {}", self.child.id())]));
    }

    /// A replica with no cache of its own, and so patient that a busy machine cannot cause a miss.
    fn replica(&self, arguments: &[&str]) -> Server {
        let server = Server::start(
            &[&["--redis-url", &url("redis", &self.port), "--cache-mb", "0", "--redis-timeout-ms", "2000"], arguments]
                .concat(),
        );
        server.await_metric("redis_up", 1.0);
        server
    }
}

impl Drop for Redis {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

fn job(seed: u32) -> Value {
    json!({"ruleset": "flow", "size": 10, "seed": seed, "unique": false})
}

#[test]
fn a_level_is_computed_once_for_all_replicas_and_expires() {
    let redis = Redis::start(&free_port(), &[]);
    let replicas = [(); 3].map(|()| redis.replica(&["--redis-ttl-seconds", "600"]));
    let slow = json!({"ruleset": "flow", "size": 200, "seed": 1, "unique": false});
    let replies = std::thread::scope(|scope| {
        replicas.each_ref().map(|replica| scope.spawn(|| replica.job(&slow))).map(|thread| thread.join().unwrap())
    });
    assert!(replies.iter().all(|reply| reply.status == 200 && reply.body == replies[0].body));
    assert_eq!(replicas.iter().map(|replica| replica.metric("generations_total")).sum::<f64>(), 1.0);
    assert!((1..=600).contains(&redis.ask(&["TTL", &redis.levels(1)[0]]).parse().unwrap()));
    let mut limited = slow.clone();
    limited["limits"] = json!({"max_backtracks": 0});
    replicas[0].job(&limited).problem(422, "backtrack_limit");
}

#[test]
fn a_dead_replicas_job_is_taken_over() {
    let redis = Redis::start(&free_port(), &[]);
    let doomed = redis.replica(&[]);
    let heir = redis.replica(&[]);
    let _first = doomed.begin("/v1/levels", &endless_job(1, 60_000));
    doomed.await_metric("workers_busy", 1.0);
    let _second = heir.begin("/v1/levels", &endless_job(1, 60_000));
    drop(doomed);
    heir.await_metric("workers_busy", 1.0);
}

#[test]
fn two_configurations_can_share_one_redis() {
    let redis = Redis::start(&free_port(), &[]);
    let boards = ["tile = 'straight', to = 'straight'", "tile = 'corner', to = 'corner'"].map(|forbidden| {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(
            folder.path().join("x.toml"),
            format!("name = 'x'\nextends = 'flow'\nforbid = [{{ {forbidden} }}]"),
        )
        .unwrap();
        let replica = redis.replica(&["--rulesets-dir", folder.path().to_str().unwrap()]);
        replica.job(&json!({"ruleset": "x", "seed": 1, "unique": false})).json()["board"].clone()
    });
    assert_ne!(boards[0], boards[1]);
}

#[test]
fn rubbish_is_a_miss_and_is_replaced() {
    let redis = Redis::start(&free_port(), &[]);
    let replica = redis.replica(&[]);
    let expected = replica.job(&job(1)).body;
    let key = redis.levels(1).remove(0);
    replica.job(&job(2));
    let other = redis.levels(2).into_iter().find(|other| *other != key).unwrap();
    let vandalism: [&[&[&str]]; 4] = [
        &[&["SET", &key, "{}"], &["SET", &format!("{key}:lease"), "for ever"]],
        &[&["SETRANGE", &key, "100", "x"]],
        &[&["DEL", &key], &["LPUSH", &key, "a list"]],
        &[&["COPY", &other, &key, "REPLACE"]],
    ];
    for commands in vandalism {
        commands.iter().for_each(|command| drop(redis.ask(command)));
        let reply = replica.job(&job(1));
        assert_eq!((reply.header("x-cache"), &reply.body), ("miss", &expected));
        eventually("it is stored again", || (replica.job(&job(1)).header("x-cache") == "hit").then_some(()));
    }
}

#[test]
fn requests_succeed_while_redis_is_down_frozen_full_or_killed_and_use_it_when_it_returns() {
    let port = free_port();
    let server = Server::start(&["--redis-url", &url("redis", &port), "--cache-mb", "0"]);
    let alone = Server::start(&[]);
    let mut seeds = 0..;
    let mut serves = |state: &str| {
        let mut slowest = Duration::ZERO;
        for seed in seeds.by_ref().take(30) {
            let started = Instant::now();
            let reply = server.job(&job(seed));
            slowest = slowest.max(started.elapsed());
            assert_eq!((reply.status, reply.body), (200, alone.job(&job(seed)).body));
        }
        println!("Redis {state}: the slowest of 30 requests took {slowest:.0?}");
    };
    let is_used =
        |seed| eventually("Redis is used", || (server.job(&job(seed)).header("x-cache") == "hit").then_some(()));
    serves("down at start");
    let redis = Redis::start(&port, &[]);
    is_used(1000);
    redis.signal("STOP");
    let errors_before = server.metric("redis_errors");
    serves("frozen");
    assert!(server.metric("redis_up") == 0.0 && server.metric("redis_errors") - errors_before < 10.0);
    redis.signal("CONT");
    is_used(1001);
    redis.ask(&["CONFIG", "SET", "maxmemory", "1"]);
    serves("full");
    drop(redis);
    serves("killed");
    let _redis = Redis::start(&port, &[]);
    is_used(1002);
    assert!(!json!(server.log()).to_string().contains("word"));
}

#[test]
fn tls_checks_the_certificate_and_a_wrong_password_is_not_logged() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name).to_str().unwrap().to_owned();
    let certificate = path("certificate.pem");
    let key = path("key.pem");
    let tls_port = free_port();
    let request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE";
    output(Command::new("openssl").args(request.split(' ')).args(["-keyout", &key, "-out", &certificate]));
    let tls =
        ["--tls-port", &tls_port, "--tls-cert-file", &certificate, "--tls-key-file", &key, "--tls-auth-clients", "no"];
    let redis = Redis::start(&free_port(), &tls);
    let trusting = Server::start(&[
        "--redis-url",
        &url("rediss", &tls_port),
        "--redis-ca-file",
        &certificate,
        "--redis-timeout-ms",
        "2000",
    ]);
    trusting.await_metric("redis_up", 1.0);
    trusting.job(&job(1)).json();
    redis.levels(1);
    for url in [url("rediss", &tls_port), format!("redis://:wrongword@127.0.0.1:{}", redis.port)] {
        let refused = Server::start(&["--redis-url", &url]);
        refused.logged("message", "cannot use Redis");
        refused.job(&job(2)).json();
        assert!(!json!(refused.log()).to_string().contains("word"), "{:?}", refused.log());
    }
}

#[test]
fn an_entry_of_format_version_1_is_read_and_written_alike() {
    const KEY: &str = "puzzlewave:0.1.0:f79433bece8750100b1a1d4b67f4f773821608eb0b86254f6bbb9af868cf1d2e";
    const PATH: &str = "/v1/levels?ruleset=strimko&revision=1&size=3&seed=1";
    let stored: String =
        include_bytes!("stored/redis-version-1.bin").iter().map(|byte| format!("\\{byte:03}")).collect();
    let redis = Redis::start(&free_port(), &[]);
    let replica = redis.replica(&[]);
    let made = replica.get(PATH).body;
    assert_eq!(redis.levels(1), [KEY]);
    assert_eq!(redis.ask(&["EVAL", &format!("return redis.call('GET', KEYS[1]) == '{stored}'"), "1", KEY]), "1");
    redis.ask(&["FLUSHALL"]);
    redis.ask(&["EVAL", &format!("return redis.call('SET', KEYS[1], '{stored}')"), "1", KEY]);
    let found = replica.get(PATH);
    assert_eq!((found.header("x-cache"), &found.body), ("hit", &made));
}

#[test]
fn levels_are_stored_again_after_a_failover() {
    let [old, new] =
        [(); 2].map(|()| Redis::start(&free_port(), &["--masterauth", PASSWORD, "--repl-diskless-load", "swapdb"]));
    let replica = old.replica(&[]);
    old.ask(&["REPLICAOF", "127.0.0.1", &free_port()]);
    replica.await_metric("redis_up", 0.0);
    replica.job(&job(1)).json();
    old.ask(&["REPLICAOF", "127.0.0.1", &new.port]);
    replica.await_metric("redis_up", 1.0);
    replica.job(&job(2));
    new.levels(1);
}

#[test]
fn a_cluster_or_a_sentinel_stops_start_up_and_a_missing_password_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().to_str().unwrap();
    let cluster =
        Redis::start(&free_port(), &["--cluster-enabled", "yes", "--cluster-port", &free_port(), "--dir", path]);
    let port = free_port();
    let config = folder.path().join("sentinel.conf");
    std::fs::write(&config, format!("bind 127.0.0.1\nport {port}\ndir {path}\n")).unwrap();
    let child = Command::new("redis-server").arg(config).arg("--sentinel").stdout(Stdio::null()).spawn().unwrap();
    let sentinel = Redis { child, port };
    eventually("Sentinel listens", || std::net::TcpStream::connect(format!("127.0.0.1:{}", sentinel.port)).ok());
    for url in [url("redis", &cluster.port), format!("redis://127.0.0.1:{}", sentinel.port)] {
        let mut child =
            program().args(["--listen", "127.0.0.1:0", "--redis-url", &url]).stderr(Stdio::piped()).spawn().unwrap();
        assert!(!eventually("it stops", || child.try_wait().unwrap()).success());
        assert!(String::from_utf8_lossy(&child.wait_with_output().unwrap().stderr).contains("are not supported"));
    }
    let plain = Redis::start(&free_port(), &[]);
    Server::start(&["--redis-url", &format!("redis://127.0.0.1:{}", plain.port)]).logged("cause", "needs a password");
}
