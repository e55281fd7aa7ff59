//! The `smelt` command as a user meets it.

mod boards;
mod build;
mod bytecode;
mod cache;
mod cache_faults;
mod cache_upkeep;
mod check;
mod components;
mod debugging;
mod foreign;
mod huge;
mod installation;
mod libraries;
mod limits;
mod messages;
mod mlton;
mod outputs;
mod paths;
mod private_cache;
mod progress;
mod project;
mod rebuild;
mod saved_files;
mod targets;
mod templates;
mod vectors;
