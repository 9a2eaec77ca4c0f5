//! Cache hits on jobs that have a PNG sample.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::json;

use crate::measure::{heading, milliseconds, percentile, seeds};
use crate::server::Server;

/// Rooms of four colours, which repeat every 64 pixels.
fn picture(side: u32) -> String {
    let shade = |at: u32| [0, 80, 160, 240][((at % side / 16 + at / side / 32) % 4) as usize];
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, side, side);
    encoder.set_color(png::ColorType::Grayscale);
    let pixels: Vec<u8> = (0..side * side).map(shade).collect();
    encoder.write_header().and_then(|mut writer| writer.write_image_data(&pixels)).expect("a PNG");
    STANDARD.encode(file)
}

/// Each hit has a timeout of its own, so that the server cannot know it by its bytes and must plan it.
pub fn hits_beside_first_request() {
    let server = Server::start(&[]);
    heading(&["Sample", "Revision", "First request, ms", "Hit, median ms", "Hit, 99th percentile ms"]);
    for (side, tile_size, revision) in
        [(64, None, 1), (64, None, 2), (512, None, 1), (512, None, 2), (1024, Some(16), 2)]
    {
        let mut sample = json!({"png": picture(side)});
        let mut name = format!("{side}x{side}");
        if let Some(tile_size) = tile_size {
            sample["tile_size"] = json!(tile_size);
            name += &format!(", cut into tiles of {tile_size}");
        }
        let mut job = json!({"ruleset": "overlapping", "revision": revision, "size": 16, "seed": 1, "options": {"sample": sample}});
        let timed = |request: u64| {
            job["limits"] = json!({"timeout_ms": 5000 + request});
            let body = job.to_string();
            milliseconds(|| drop(server.post("/v1/levels", &body).expect("a level")))
        };
        let mut times: Vec<_> = (0..=seeds(300)).map(timed).collect();
        let first = times.remove(0);
        let [median, slow] = [0.5, 0.99].map(|share| percentile(&mut times, share));
        println!("| {name} | {revision} | {first:.1} | {median:.2} | {slow:.2} |");
    }
}
