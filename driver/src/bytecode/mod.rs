//! Bytecode files, and the machine that runs them.

mod build;
mod commands;
mod machine;

pub use build::{LISTING, build};
pub use commands::{Exec, Runner};

use crate::failure::{Failure, Result};
use crate::job::Machine;
use crate::run::in_memory;
use std::ffi::{OsStr, OsString};
use std::os::fd::AsRawFd;

/// Starts the live machine of this process, with this command line.
pub fn machine(name: &OsStr, args: &[OsString]) -> Result<smelt_vm::Machine> {
    let refuse =
        |cause: String| Failure::Input(format!("cannot start the bytecode machine: {cause}"));
    let library = machine::build(machine::Form::Session, Machine::default(), false)?;
    let file = in_memory(&library, libc::MFD_CLOEXEC).map_err(|cause| refuse(cause.to_string()))?;
    let path = format!("/proc/self/fd/{}", file.as_raw_fd());
    smelt_vm::Machine::new(path.as_ref(), name, args).map_err(refuse)
}
