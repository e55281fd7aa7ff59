//! Runs a program for another machine under QEMU.

use super::{board, tool};
use crate::failure::{Failure, Result};
use crate::job::Machine;
use crate::target::Target;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The program that runs the target's executables, and its Debian package.
pub fn of(target: Target) -> Option<(String, &'static str)> {
    match target {
        _ if target.is_host() => None,
        _ if target.is_bare() => Some(board::emulator_of(target)),
        _ => Some((format!("qemu-{}", target.arch.name), "qemu-user")),
    }
}

/// Nothing for the host, which needs none.
pub fn find(target: Target) -> Result<Option<PathBuf>> {
    let Some((name, package)) = of(target) else { return Ok(None) };
    let found = which::which(&name).or_else(|_| which::which(format!("{name}-static")));
    found.map(Some).map_err(|_| {
        let advice = tool::install(package);
        Failure::Input(format!("cannot find the emulator `{name}` on PATH\n{advice}"))
    })
}

/// The command that runs an executable, with an emulator if it needs one.
pub fn command(machine: &Machine, executable: &Path, args: &[OsString]) -> Result<Command> {
    let mut command = match find(machine.target)? {
        None => Command::new(executable),
        Some(_) if machine.target.is_bare() => return board::emulator(machine, executable, args),
        Some(emulator) => {
            let mut command = Command::new(emulator);
            // Where the dynamic loader and the shared libraries are.
            let cross = Path::new("/usr").join(machine.target.to_string());
            let root = machine.sysroot.as_ref().unwrap_or(&cross);
            if !machine.is_static && root.is_dir() {
                command.arg("-L").arg(root);
            }
            command.arg(tool::operand(executable));
            command
        }
    };
    command.args(args);
    Ok(command)
}
