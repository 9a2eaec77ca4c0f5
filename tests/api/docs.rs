//! Runs the requests that the docs show, and follows their links.

use std::fs;
use std::path::{Path, PathBuf};

use crate::client::Reply;
use crate::harness::Server;

fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let paths =
        fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path()).chain([root.join("README.md")]);
    let pages = paths.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    pages.map(|path| (path.clone(), fs::read_to_string(path).unwrap().replace("\r\n", "\n"))).collect()
}

pub fn curl(server: &Server, command: &str) -> Reply {
    let words = shlex::split(command).unwrap_or_else(|| panic!("the quotes do not match in {command}"));
    let after = |flag: &str| words.iter().position(|word| word == flag).map(|index| words[index + 1].as_str());
    let path = words.iter().find_map(|word| word.strip_prefix("localhost:8080")).unwrap();
    let headers: Vec<_> = after("-H").and_then(|header| header.split_once(": ")).into_iter().collect();
    server.send(after("-d").map_or("GET", |_| "POST"), path, &headers, after("-d").unwrap_or_default().as_bytes())
}

/// A `json` or `text` block straight after a request is its reply.
#[test]
fn every_request_in_the_docs_works_and_gives_the_reply_shown() {
    let server = Server::start(&["--default-timeout-ms", "60000"]);
    let mut requests = 0;
    let mut replies = 0;
    // The walk-through sets up a server of its own, so launch.rs runs it.
    for (path, page) in pages().into_iter().filter(|(path, _)| !path.ends_with("backend.md")) {
        let parts: Vec<_> = page.split("```").collect();
        for (index, block) in parts.iter().enumerate().filter(|(_, part)| part.starts_with("sh\n")) {
            let mut last = None;
            for command in block.split("\ncurl ").skip(1).filter(|command| command.contains("localhost:8080")) {
                let reply = last.insert(curl(&server, command));
                assert!(reply.status == 200 && !reply.text().contains("about:blank"), "{path:?}: {}", reply.text());
                requests += 1;
            }
            let shown = parts.get(index + 2).filter(|_| parts[index + 1].trim().is_empty());
            if let Some((reply, ("json" | "text", shown))) = last.zip(shown.and_then(|shown| shown.split_once('\n'))) {
                let squeezed = |text: &str| text.replace(char::is_whitespace, "");
                assert_eq!(squeezed(&reply.text()), squeezed(shown), "{path:?} should show\n{}", reply.text());
                replies += 1;
            }
        }
    }
    assert!(requests > 15 && replies > 1, "{requests} requests, {replies} replies");
}

#[test]
fn every_link_in_the_docs_leads_somewhere() {
    for (path, page) in pages() {
        for link in
            page.split("](").skip(1).filter_map(|rest| rest.split(')').next()).filter(|link| !link.contains("://"))
        {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let slug = |heading: &str| {
                let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
                words.replace(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter), "")
            };
            let has_anchor = || {
                fs::read_to_string(&target).unwrap().lines().any(|line| line.starts_with('#') && slug(line) == anchor)
            };
            assert!(target.exists() && (anchor.is_empty() || has_anchor()), "{path:?} links to {link}");
        }
    }
}
