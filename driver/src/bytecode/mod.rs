//! Bytecode files, and the machine that runs them.

use crate::failure::{Failure, Result};
use std::ffi::{OsStr, OsString};

/// Starts the live machine of this process, with this command line.
#[allow(dead_code)]
pub fn machine(_name: &OsStr, _args: &[OsString]) -> Result<smelt_vm::Machine> {
    Err(Failure::Internal("this build has no bytecode machine".into()))
}
