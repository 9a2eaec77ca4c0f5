//! Follows docs/backend.md from top to bottom, as its reader would.
//!
//! A `toml` block is added to the config file, and each command of an `sh` block is run. A `text` block is the last
//! command's output, and a `json` block is part of it.

use std::collections::BTreeMap;
use std::fs;

use serde_json::Value;
use tempfile::TempDir;

use crate::docs::curl;
use crate::harness::{Server, program};

struct Reader {
    folder: TempDir,
    config: String,
    variables: BTreeMap<String, String>,
    server: Option<Server>,
}

impl Reader {
    /// The command's output. A request may be refused only if `is_refusal_shown`.
    fn run(&mut self, command: &str, is_refusal_shown: bool) -> String {
        let expand = |text: String, (name, value): (&String, &String)| text.replace(&format!("${name}"), value);
        let command = self.variables.iter().fold(command.to_owned(), expand);
        let words = shlex::split(&command).unwrap();
        let mut puzzlewave = program();
        puzzlewave.args(&words[1..]).envs(&self.variables).current_dir(&self.folder);
        match (words[0].as_str(), words[1].as_str()) {
            ("export", assignment) => {
                let (name, value) = assignment.split_once('=').unwrap();
                self.variables.insert(name.to_owned(), value.to_owned());
                String::new()
            }
            ("puzzlewave", "serve") => {
                self.server = Some(Server::from_command(puzzlewave.args(["--default-timeout-ms", "60000"])));
                String::new()
            }
            ("puzzlewave", _) => {
                let output = puzzlewave.output().unwrap();
                assert!(output.status.success(), "{command}: {}", String::from_utf8_lossy(&output.stderr));
                String::from_utf8(output.stdout).unwrap()
            }
            ("curl", _) => {
                let reply = curl(self.server.as_ref().unwrap(), &command);
                let is_problem = reply.status != 200 || reply.text().contains("about:blank");
                assert_eq!(is_problem, is_refusal_shown, "{command}: {}", reply.text());
                if let Some(flag) = words.iter().position(|word| word == "-o") {
                    fs::write(self.folder.path().join(&words[flag + 1]), &reply.body).unwrap();
                }
                reply.text()
            }
            // tests/clients runs the generator itself. Here it is enough that its document needs no key.
            ("openapi-python-client", _) => {
                let (_, path) = command.trim().split_once("localhost:8080").unwrap();
                self.server.as_ref().unwrap().get(path).json().to_string()
            }
            _ => panic!("no test runs {command}"),
        }
    }

    fn add_to_config(&mut self, lines: &str) {
        self.config += lines;
        fs::write(self.folder.path().join("launch.toml"), &self.config).unwrap();
    }
}

/// A line that begins with a space continues the command before it.
fn commands(block: &str) -> Vec<String> {
    block.replace("\n ", " ").lines().map(str::to_owned).collect()
}

fn is_part_of(shown: &Value, reply: &Value) -> bool {
    match shown.as_object() {
        Some(fields) => fields.iter().all(|(name, value)| is_part_of(value, &reply[name])),
        None => shown == reply,
    }
}

#[test]
fn the_walk_through_works_from_first_request_to_first_live_day() {
    let page = include_str!("../../docs/backend.md").replace("\r\n", "\n");
    let blocks: Vec<_> = page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect();
    let folder = tempfile::tempdir().unwrap();
    let mut reader = Reader { folder, config: String::new(), variables: BTreeMap::new(), server: None };
    let mut output = String::new();
    for (index, &(language, block)) in blocks.iter().enumerate() {
        match language {
            "toml" => reader.add_to_config(block),
            "sh" => {
                let is_refusal_shown = blocks.get(index + 1).is_some_and(|(_, next)| next.contains(r#""status": 4"#));
                commands(block).iter().for_each(|command| output = reader.run(command, is_refusal_shown));
            }
            "text" => assert_eq!(output, block),
            "json" => {
                let [shown, reply] = [block, &output].map(|json| serde_json::from_str(json).unwrap());
                assert!(is_part_of(&shown, &reply), "{block} is not part of {output}");
            }
            _ => panic!("no test reads a block of {language}"),
        }
    }
    let saved = |name| fs::read(reader.folder.path().join(name)).unwrap();
    assert_eq!(String::from_utf8(saved("campaign.jsonl")).unwrap().lines().count(), 25);
    assert!(saved("week.png").starts_with(b"\x89PNG"));
}
