//! The keys and the rate limit that the cluster runs with.

use serde_json::Value;

use crate::client::{Client, Reply};

pub const PLAYER: &str = "Bearer player-key";
/// How many requests a caller may send to one replica at once.
pub const BURST: usize = 20;
/// Load is spread over so many full keys that none reaches a limit which one player can reach with ease.
const FULL_KEYS: u32 = 300;

pub fn environment() -> [(&'static str, String); 6] {
    let full_keys: Vec<_> = (0..FULL_KEYS).map(|number| full(number).replace("Bearer ", "")).collect();
    [
        ("PUZZLEWAVE_API_KEYS", full_keys.join(",")),
        ("PUZZLEWAVE_PLAYER_KEYS", PLAYER.replace("Bearer ", "")),
        ("PUZZLEWAVE_PLAYER_HINTS", "false".to_owned()),
        ("PUZZLEWAVE_RATE_LIMIT", "2".to_owned()),
        ("PUZZLEWAVE_RATE_BURST", BURST.to_string()),
        ("PUZZLEWAVE_TRUSTED_PROXIES", String::new()),
    ]
}

/// The Authorization header for request `number`.
pub fn full(number: u32) -> String {
    format!("Bearer full-key-{}", number % FULL_KEYS)
}

pub fn post_job(client: &Client, number: u32, job: &Value) -> Reply {
    client.send("POST", "/v1/levels", &[("authorization", &full(number))], job.to_string().as_bytes())
}
