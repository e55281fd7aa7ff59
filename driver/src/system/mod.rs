//! The compiler's own process and files: threads, crashes, temporary files, outputs, the cache.

pub mod cache;
pub mod crash;
pub mod folder;
pub mod memory;
pub mod output;
pub mod progress;
pub mod temporary;
pub mod threads;
