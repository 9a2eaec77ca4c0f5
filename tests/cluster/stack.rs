//! The whole of docker-compose.yml, under load through its balancer.

use std::collections::HashMap;
use std::io::Read;
use std::thread::sleep;
use std::time::{Duration, Instant};

use serde_json::json;

use crate::compose::{Cluster, QUEUE, await_health, docker, inspect, levels_served, log, memory};
use crate::harness::{Server, eventually};
use crate::load::{self, Sample, summary};
use crate::{keys, players};

const ADDRESS: &str = "{{range .NetworkSettings.Networks}}{{.IPAddress}}{{end}}";
const NETWORK: &str = "{{range $name, $_ := .NetworkSettings.Networks}}{{$name}}{{end}}";

#[test]
fn the_cluster_drops_no_request_and_sheds_an_overload() {
    let cluster = Cluster::up();
    let replicas = cluster.containers("puzzlewave");
    assert_eq!(replicas.len(), 3);
    assert_eq!(inspect(&replicas[0], "{{.Config.User}} {{.HostConfig.ReadonlyRootfs}}"), "10001:10001 true");
    assert_eq!(cluster.balancer.metric("workers "), 1.0, "the workers follow a quota of one CPU");
    assert_eq!(cluster.balancer.metric("redis_up"), 1.0);
    passes_streams_and_errors_on(&cluster);
    players::get_no_solution(&cluster);
    players::are_limited_by_address(&cluster, &replicas[0]);
    passes_gzip_and_trace_ids_on(&cluster, &replicas);
    survives_failures(&cluster, &replicas);
    sheds_an_overload(&cluster, &replicas);
}

fn passes_streams_and_errors_on(cluster: &Cluster) {
    // A level is smaller than nginx's buffer, so a first read that ends after a few shows that it does not wait to fill one.
    let pack = json!({"job": {"ruleset": "flow", "size": 10, "difficulty": "expert", "seed": 1}, "count": 1000});
    let pack = pack.to_string();
    let key = keys::full(0);
    let get = |path: &str| cluster.balancer.send("GET", path, &[("authorization", &key)], b"");
    let headers = format!("Host: test\r\nAuthorization: {key}\r\nContent-Length: {}", pack.len());
    let mut stream = cluster.balancer.open(&format!("POST /v1/packs HTTP/1.1\r\n{headers}\r\n\r\n{pack}"));
    let mut buffer = vec![0; 1 << 16];
    let reads: Vec<_> = (0..20).map(|_| stream.read(&mut buffer).unwrap()).collect();
    assert!(reads.iter().filter(|&&read| (1..3000).contains(&read)).count() > 5, "{reads:?}");
    drop(stream);
    get("/v1/levels?ruleset=flow&sead=1").refuses("sead", "`seed`");
    let mut answer = [0; 400];
    let read = cluster
        .balancer
        .open("POST /v1/levels HTTP/1.1\r\nHost: test\r\nContent-Length: 9000000\r\n\r\n")
        .read(&mut answer)
        .unwrap();
    let answer = String::from_utf8_lossy(&answer[..read]);
    assert!(answer.contains("application/problem+json") && answer.contains("Access-Control-Allow-Origin"), "{answer}");
    get(&format!("/v1/levels?ruleset=flow&seed={}", "x".repeat(50_000))).refuses("seed", "256");
}

fn passes_gzip_and_trace_ids_on(cluster: &Cluster, replicas: &[String]) {
    let trace_id = "0af7651916cd43dd8448eb211c80319c";
    let parent = format!("00-{trace_id}-b7ad6b7169203331-01");
    let key = keys::full(1);
    let get = |etag: &str| {
        let headers =
            [("authorization", &*key), ("traceparent", &parent), ("accept-encoding", "gzip"), ("if-none-match", etag)];
        cluster.balancer.send("GET", "/v1/levels?ruleset=flow&seed=1&size=30&unique=false", &headers, b"")
    };
    let first = get("\"none\"");
    assert_eq!((first.status, first.header("content-encoding")), (200, "gzip"));
    assert!((0..10).all(|_| get(first.header("etag")).status == 304), "every replica has the same ETag");
    eventually("the trace id is logged", || replicas.iter().find(|replica| log(replica).contains(trace_id)));
}

fn survives_failures(cluster: &Cluster, replicas: &[String]) {
    // Old jobs keep coming round while new ones are added.
    let job = |number: u32| json!({"ruleset": (["flow", "strimko"][number as usize % 2]), "difficulty": "hard", "seed": number % 50 + number / 20});
    let samples = load::during(&cluster.balancer.address, 4, Duration::from_millis(20), job, || {
        let victim = &replicas[0];
        let network = inspect(&replicas[0], NETWORK);
        let old_address = inspect(victim, ADDRESS);
        sleep(Duration::from_secs(2));
        docker(&["kill", victim]);
        // Another container takes its address, so that it comes back on a new one.
        let squatter = docker(&[
            "run",
            "--detach",
            "--rm",
            "--network",
            &network,
            "--entrypoint",
            "sleep",
            &inspect(victim, "{{.Image}}"),
            "15",
        ]);
        let served = levels_served(victim);
        docker(&["start", victim]);
        assert_ne!(inspect(victim, ADDRESS), old_address);
        docker(&["kill", &squatter]);
        eventually("the balancer finds it", || (levels_served(victim) > served).then_some(()));
        for replica in replicas {
            docker(&["restart", "--time", "25", replica]);
            await_health(replica);
        }
        let redis = &cluster.containers("redis")[0];
        docker(&["stop", redis]);
        sleep(Duration::from_secs(3));
        docker(&["start", redis]);
        cluster.balancer.await_metric("redis_up", 1.0);
    });
    let alone = Server::start(&[]);
    let mut expected = HashMap::new();
    for Sample { job, status, digest, .. } in &samples {
        assert_eq!(
            (*status, *digest),
            (200, *expected.entry(job.to_string()).or_insert_with(|| blake3::hash(&alone.job(job).body))),
            "{job}"
        );
    }
    assert!(samples.len() > 500);
    println!(
        "Requests through a kill, a rolling restart and a Redis stop: {}",
        summary(samples.iter().map(|sample| sample.took))
    );
}

fn sheds_an_overload(cluster: &Cluster, replicas: &[String]) {
    let address = &cluster.balancer.address;
    let balancer = &cluster.balancer;
    let job = |_| json!({"ruleset": "flow", "size": 14, "difficulty": "hard", "limits": {"timeout_ms": 60_000}});
    let total_memory = || replicas.iter().map(|replica| memory(replica)).sum::<f64>();
    let mut probes = Vec::new();
    let mut memories = Vec::new();
    // Ten callers for each place in the three pools.
    let samples = load::during(address, 10 * replicas.len() * (1 + QUEUE), Duration::from_millis(250), job, || {
        for _ in 0..3 {
            for _ in 0..50 {
                let started = Instant::now();
                assert_eq!(balancer.get("/healthz").status, 200);
                probes.push(started.elapsed());
                sleep(Duration::from_millis(80));
            }
            memories.push(total_memory().round());
        }
    });
    let (served, refused): (Vec<_>, Vec<_>) = samples.iter().partition(|sample| sample.status == 200);
    assert_eq!(refused.iter().map(|sample| sample.status).find(|&status| status != 503), None);
    assert!(!served.is_empty() && refused.len() > served.len(), "{} served, {} refused", served.len(), refused.len());
    sleep(Duration::from_secs(1));
    assert!((0..20).all(|number| keys::post_job(balancer, number, &job(number)).status == 200));
    println!("Overload, served: {}", summary(served.iter().map(|sample| sample.took)));
    println!("Overload, refused: {}", summary(refused.iter().map(|sample| sample.took)));
    println!("Overload, /healthz: {}", summary(probes));
    println!("Overload, MB resident in the three replicas after each third of it: {memories:?}");
}
