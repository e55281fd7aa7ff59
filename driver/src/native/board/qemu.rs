//! The boards that QEMU emulates. `rt/c/boards` has the files of each.

use crate::failure::{Failure, Result};
use crate::job::Machine;
use crate::native::tool;
use crate::target::{Target, is_release_6};
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::{ChildStdout, Command, Stdio};

pub struct Board {
    pub name: &'static str,
    pub most_ram: u64,
    package: &'static str,
    machine: &'static str,
    /// The processor to emulate, and a later one for code built with `--cpu`.
    cpus: [&'static str; 2],
}

const VIRT: Board = Board {
    name: "qemu-virt",
    most_ram: 64 << 30,
    package: "qemu-system-arm",
    machine: "virt",
    cpus: ["cortex-a53", "max"],
};

const MALTA: Board = Board {
    name: "qemu-malta",
    most_ram: 256 << 20,
    package: "qemu-system-mips",
    machine: "malta",
    cpus: ["24Kf", "74Kf"],
};

/// The UART is standard input and output, and the board has no display or network.
const FLAGS: &[&str] = &["-nodefaults", "-display", "none", "-serial", "stdio", "-semihosting"];

pub fn board(target: Target) -> &'static Board {
    if target.is_mips() { &MALTA } else { &VIRT }
}

/// The emulator's program, and its Debian package.
pub fn emulator_of(target: Target) -> (String, &'static str) {
    (format!("qemu-system-{}", target.arch.name), board(target).package)
}

/// The command that boots an image.
pub fn emulator(machine: &Machine, image: &Path, args: &[OsString]) -> Result<Command> {
    if !args.is_empty() {
        return Err(Failure::Usage("a program on a board takes no arguments".into()));
    }
    let board = board(machine.target);
    let mut command = Command::new(emulator_of(machine.target).0);
    let cpu = match machine.cpu.as_deref() {
        cpu if is_release_6(cpu) => "mips32r6-generic",
        cpu => board.cpus[usize::from(cpu.is_some())],
    };
    command.args(["-M", board.machine, "-cpu", cpu]);
    command.arg("-m").arg(format!("{}K", machine.board.ram_size().div_ceil(1024)));
    command.args(FLAGS).arg("-kernel").arg(tool::operand(image));
    if !io::stdin().is_terminal() {
        command.stdin(input_with_an_end()?);
    }
    Ok(command)
}

/// A UART's input has no end, so the boards take Ctrl-D for one. This gives standard input and then
/// that byte for ever, from a process that dies of the broken pipe.
fn input_with_an_end() -> Result<ChildStdout> {
    let mut command = Command::new("sh");
    command.args(["-c", r"cat && exec tr '\0' '\4' </dev/zero"]);
    let feeder = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    Ok(feeder.map_err(Failure::file("run", Path::new("sh")))?.stdout.expect("it is piped"))
}
