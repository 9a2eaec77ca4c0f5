//! What HTTP costs: cache hits beside nginx, and new levels beside the library.

use std::process::Command;
use std::thread;

use serde_json::json;

use crate::measure::{heading, level, percentile, race, seeded};
use crate::server::{Server, free_address};

const ROUNDS: usize = 5;
const LEVELS_PER_CALLER: u64 = 60;

pub fn beside_nginx_and_the_library() {
    let server = Server::start(&["--daily-prepare", "false"]);
    let cores = thread::available_parallelism().map_or(1, usize::from);
    heading(&["Work", "Peer", "Peer, per second", "Ours", "Ratio"]);
    for path in ["/v1/levels?ruleset=flow&seed=1", "/v1/daily/flow"] {
        match cache_hits(&server, path, cores) {
            Some([peer, ours]) => println!("| Cached `{path}` | nginx | {peer:.0} | {ours:.0} | {:.2} |", ours / peer),
            None => println!("| Cached `{path}` | Not measured: it needs `nginx` and `wrk` | | | |"),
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

/// Requests a second from nginx serving the reply as a file, and from us. Both log to nowhere.
fn cache_hits(server: &Server, path: &str, cores: usize) -> Option<[f64; 2]> {
    let folder = tempfile::tempdir().ok()?;
    let address = free_address();
    let root = folder.path().display();
    let settings = format!(
        "user root; worker_processes {cores}; pid {root}/pid; events {{}} http {{ access_log /dev/null; \
         keepalive_requests 1000000; server {{ listen {address}; root {root}; }} }}"
    );
    std::fs::write(folder.path().join("level.json"), server.get(path)?).ok()?;
    std::fs::write(folder.path().join("nginx.conf"), settings).ok()?;
    let nginx = |more: &[&str]| {
        Command::new("nginx").args(["-e", "/dev/null", "-c", &format!("{root}/nginx.conf")]).args(more).status()
    };
    nginx(&[]).ok()?;
    let rate = |url: &String| {
        let report =
            String::from_utf8(Command::new("wrk").args(["-t1", "-c32", "-d2", url]).output().ok()?.stdout).ok()?;
        report
            .lines()
            .find_map(|line| line.strip_prefix("Requests/sec:")?.trim().parse::<f64>().ok())
            .filter(|_| !report.contains("Non-2xx"))
    };
    let urls = [format!("http://{address}/level.json"), format!("{}{path}", server.url)];
    let rounds: Option<(Vec<f64>, Vec<f64>)> = (0..ROUNDS).map(|_| rate(&urls[0]).zip(rate(&urls[1]))).collect();
    nginx(&["-s", "stop"]).ok()?;
    rounds.map(|(peer, ours)| [peer, ours].map(|mut rates| percentile(&mut rates, 0.5)))
}
