//! Images for boards without an operating system.

use super::link::Scratch;
use crate::failure::{Failure, Result};
use crate::job::{Job, Machine};
use crate::target::Target;
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

#[derive(clap::Args, Debug, Default)]
#[group(id = "board-options")]
pub struct Options {}

/// For the runtime and the user's C files.
pub fn compile_flags(_machine: &Machine) -> Vec<OsString> {
    vec!["-ffreestanding".into()]
}

/// Whether a file of the runtime belongs in an image.
pub fn compiles(_unit: &Path) -> bool {
    false
}

/// Completes a link whose command has the objects and the runtime.
pub fn link(job: &Job, _command: &mut Command, _scratch: &Scratch) -> Result<()> {
    Err(no_board(job.machine.target))
}

/// The command that boots an image.
pub fn emulator(machine: &Machine, _image: &Path, _args: &[OsString]) -> Result<Command> {
    Err(no_board(machine.target))
}

/// The emulator's program, and its Debian package.
pub fn emulator_of(target: Target) -> (String, &'static str) {
    let package = if target.is_mips() { "qemu-system-mips" } else { "qemu-system-arm" };
    (format!("qemu-system-{}", target.arch.name), package)
}

/// The Debian packages that a build needs and this machine lacks.
pub fn missing_packages(_target: Target) -> Vec<String> {
    Vec::new()
}

fn no_board(target: Target) -> Failure {
    Failure::Usage(format!("there is no board for {target}"))
}
