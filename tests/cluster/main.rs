//! Tests that need Redis or Docker. `.ci/cluster` installs both and runs them. Without them, they fail.
//!
//! Times are printed as measurements, and never asserted.

#[path = "../api/client.rs"]
mod client;
mod compose;
#[path = "../api/harness.rs"]
#[expect(dead_code, reason = "shared with the API tests, which use more of it")]
mod harness;
mod keys;
mod load;
mod players;
mod redis;
mod stack;

use std::process::Command;

/// Runs a command that must succeed, and returns what it printed.
#[track_caller]
fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?} cannot run: {error}"));
    assert!(
        output.status.success(),
        "{command:?}: {}{}",
        String::from_utf8_lossy(&output.stdout),
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).trim().to_owned()
}
