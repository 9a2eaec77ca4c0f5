//! What HTTP costs: cache hits and questions beside nginx, and new levels beside the library.

use std::process::Command;
use std::thread;

use serde_json::{Value, json};

use crate::measure::{heading, level, percentile, race, seeded};
use crate::server::{Server, free_address};

const ROUNDS: usize = 5;
/// Too many for a request to count as a repeat of an earlier one.
const CACHED_SEEDS: u64 = 4000;
const LEVELS_PER_CALLER: u64 = 60;

pub fn beside_nginx_and_the_library() {
    let server = Server::start(&["--daily-prepare", "false"]);
    let cores = thread::available_parallelism().map_or(1, usize::from);
    heading(&["Work", "Peer", "Peer, per second", "Ours", "Ratio"]);
    let hard = server.get("/v1/levels?ruleset=flow&size=10&difficulty=hard&seed=1").expect("a level");
    let hard: Value = serde_json::from_slice(&hard).expect("JSON");
    let hint = json!({"ruleset": "flow", "board": hard["board"]});
    let check = json!({"ruleset": "flow", "board": hard["board"], "solution": hard["solution"]});
    let seeds = (0..CACHED_SEEDS).map(|seed| format!("/v1/levels?ruleset=flow&size=5&seed={seed}"));
    let cases = [
        ("A cached level", vec!["/v1/levels?ruleset=flow&seed=1".to_owned()], None),
        ("A cached daily puzzle", vec!["/v1/daily/flow".to_owned()], None),
        ("Many cached levels in turn", seeds.collect(), None),
        ("`/v1/check` of a hard 10x10 Flow", vec!["/v1/check".to_owned()], Some(check.to_string())),
        ("`/v1/hint` on that board", vec!["/v1/hint".to_owned()], Some(hint.to_string())),
    ];
    for (work, paths, body) in cases {
        match beside_nginx(&server, &paths, body.as_deref(), cores) {
            Some([peer, ours]) => println!("| {work} | nginx | {peer:.0} | {ours:.0} | {:.2} |", ours / peer),
            None => println!("| {work} | Not measured: it needs `nginx` and `wrk` | | | |"),
        }
    }
    for grade in ["easy", "hard"] {
        // Four callers to a core keep the workers fed. The library gets the same seeds, one thread to a core.
        let job = json!({"ruleset": "flow", "difficulty": grade});
        let callers = 4 * cores as u64;
        let count = callers * LEVELS_PER_CALLER;
        let share = |round: u64, threads: u64, make: &(dyn Fn(u64) + Sync)| {
            let seeds = |first: u64| (round * count + first..(round + 1) * count).step_by(threads as usize);
            thread::scope(|scope| {
                (0..threads).for_each(|first| drop(scope.spawn(move || seeds(first).for_each(make))))
            });
        };
        let times = race(
            1,
            [
                &mut |round| share(round, cores as u64, &|seed| drop(level(&job, seed).expect("a level"))),
                &mut |round| share(round, callers, &|seed| drop(server.level(&seeded(&job, seed)).expect("a level"))),
            ],
        );
        let [peer, ours] = times.map(|milliseconds| count as f64 / milliseconds * 1e3);
        println!("| Distinct seeds of {grade} 9x9 Flow | The library | {peer:.0} | {ours:.0} | {:.2} |", ours / peer);
    }
}

/// A script for `wrk` that asks for each of `paths` in turn, by POST if there is a `body`.
fn script(paths: &[String], body: Option<&str>) -> String {
    let (method, body) = body.map_or(("GET", "nil".to_owned()), |body| ("POST", format!("[==[{body}]==]")));
    let paths: Vec<_> = paths.iter().map(|path| format!("'{path}'")).collect();
    format!(
        "local all, at = {{{}}}, 0
         function init() for i, path in ipairs(all) do all[i] = wrk.format('{method}', path, nil, {body}) end end
         function request() at = at % #all + 1; return all[at] end",
        paths.join(",")
    )
}

/// Requests a second from nginx serving one of the replies as a file, and from us. Both log to nowhere.
fn beside_nginx(server: &Server, paths: &[String], body: Option<&str>, cores: usize) -> Option<[f64; 2]> {
    let folder = tempfile::tempdir().ok()?;
    let address = free_address();
    let root = folder.path().display();
    let settings = format!(
        "user root; worker_processes {cores}; pid {root}/pid; events {{}} http {{ access_log /dev/null; \
         keepalive_requests 1000000; server {{ listen {address}; root {root}; }} }}"
    );
    for path in paths {
        let reply = body.map_or_else(|| server.get(path), |body| server.post(path, body))?;
        std::fs::write(folder.path().join("reply.json"), reply).ok()?;
    }
    std::fs::write(folder.path().join("peer.lua"), script(&["/reply.json".to_owned()], None)).ok()?;
    std::fs::write(folder.path().join("ours.lua"), script(paths, body)).ok()?;
    std::fs::write(folder.path().join("nginx.conf"), settings).ok()?;
    let nginx = |more: &[&str]| {
        Command::new("nginx").args(["-e", "/dev/null", "-c", &format!("{root}/nginx.conf")]).args(more).status()
    };
    nginx(&[]).ok()?;
    let rate = |url: &str, script: &str| {
        let mut wrk = Command::new("wrk");
        let output = wrk.current_dir(&folder).args(["-t1", "-c32", "-d2", "-s", script, url]).output().ok()?;
        let report = String::from_utf8(output.stdout).ok()?;
        report
            .lines()
            .find_map(|line| line.strip_prefix("Requests/sec:")?.trim().parse::<f64>().ok())
            .filter(|_| !report.contains("Non-2xx"))
    };
    let round = |_| rate(&format!("http://{address}"), "peer.lua").zip(rate(&server.url, "ours.lua"));
    let rounds: Option<(Vec<f64>, Vec<f64>)> = (0..ROUNDS).map(round).collect();
    nginx(&["-s", "stop"]).ok()?;
    rounds.map(|(peer, ours)| [peer, ours].map(|mut rates| percentile(&mut rates, 0.5)))
}
