//! The real binary, driven as clients and operators drive it.

mod caching;
mod command_line;
mod flow;
mod harness;
mod input;
mod lifecycle;
mod pool;
mod routes;
