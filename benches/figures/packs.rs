//! Packs over HTTP, on one worker and on two.

use serde_json::{Value, json};

use crate::measure::{heading, milliseconds, percentile, seeds};
use crate::server::Server;

pub fn on_one_worker_and_two() {
    let stages = [(5, "easy"), (6, "medium"), (7, "hard"), (8, "hard"), (9, "expert")]
        .map(|(size, difficulty)| json!({"count": 30, "size": size, "difficulty": difficulty}));
    let packs = [
        (
            "Flow campaign, 5x5 easy to 9x9 expert",
            150,
            json!({"job": {"ruleset": "flow"}, "order": "rising", "stages": stages}),
        ),
        ("Flow, 5x5 easy", 300, json!({"job": {"ruleset": "flow", "size": 5, "difficulty": "easy"}, "count": 300})),
        ("Nurikabe", 50, json!({"job": {"ruleset": "nurikabe"}, "count": 50})),
        ("Sokoban", 50, json!({"job": {"ruleset": "sokoban"}, "count": 50})),
    ];
    let servers = ["1", "2"].map(|workers| Server::start(&["--workers", workers]));
    heading(&["Pack", "Levels", "1 worker, median ms", "2 workers, median ms", "2 workers, slowest ms", "Speed-up"]);
    for (name, count, mut request) in packs {
        let mut times = [Vec::new(), Vec::new()];
        for seed in 0..seeds(9) {
            request["job"]["seed"] = seed.into();
            let [one, two] = [0, 1].map(|index| timed(&servers[index], &request, &mut times[index]));
            assert!(one == two && one.lines().filter(|line| line.contains("\"board\"")).count() == count, "{name}");
        }
        let mut ratios: Vec<_> = times[0].iter().zip(&times[1]).map(|(one, two)| one / two).collect();
        let slowest = percentile(&mut times[1], 1.0);
        let [one, two] = times.map(|mut times| percentile(&mut times, 0.5));
        println!("| {name} | {count} | {one:.0} | {two:.0} | {slowest:.0} | {:.2} |", percentile(&mut ratios, 0.5));
    }
}

fn timed(server: &Server, request: &Value, times: &mut Vec<f64>) -> String {
    let mut reply = None;
    times.push(milliseconds(|| reply = server.post("/v1/packs", &request.to_string())));
    String::from_utf8(reply.expect("a pack")).expect("text")
}
