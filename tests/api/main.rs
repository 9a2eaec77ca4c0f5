//! The real binary, driven as clients and operators drive it.

mod access;
mod arena;
mod bench;
mod boards;
mod caching;
mod canonical;
mod client;
mod command_line;
mod daily;
mod docs;
mod events;
mod flow;
mod fuzz;
mod golden;
mod grades;
mod harness;
mod input;
mod islands;
mod layout;
mod lifecycle;
mod maps;
mod packs;
mod pool;
mod routes;
mod ruleset_files;
mod spacetime;
