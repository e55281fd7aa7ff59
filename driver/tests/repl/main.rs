//! `smelt repl`, through pipes and through a pseudo-terminal.

mod piped;
#[allow(dead_code, reason = "the tests of the other commands use the rest")]
#[path = "../cli/project.rs"]
mod project;
mod terminal;
mod transcripts;

use project::Project;
use std::sync::Once;

/// Fills the cache first, or each test that starts meanwhile would build the machine too.
fn project_with(files: &[(&str, &str)]) -> Project {
    static BUILT: Once = Once::new();
    let project = Project::with(files);
    BUILT.call_once(|| _ = project.smelt("repl"));
    project
}
