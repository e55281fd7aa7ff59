//! Builds one of the C programs of this folder's parent with a part of the runtime.

use std::path::{Path, PathBuf};
use std::process::Command;

/// Variables must stay on the stack, since a continuation is a copy of it.
const SANITIZERS: &str = "-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all \
                          -fsanitize-address-use-after-return=never";

#[derive(Clone, Copy, Debug)]
pub enum Machine {
    /// With the system's compiler, so that the sources stay clean under two.
    Host,
    /// The host, under the address and undefined-behaviour sanitizers.
    Sanitized,
    /// 32 bits and big-endian, under QEMU.
    Mips,
}

pub struct Program {
    pub path: PathBuf,
    machine: Machine,
}

impl Program {
    /// Compiles `NAME.c` with the runtime's sources whose paths start with one of `parts`.
    pub fn build(name: &str, parts: &[&str], machine: Machine, flags: &[&str]) -> Self {
        let file = format!("{name}-{machine:?}{}", flags.concat());
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
        let (compiler, machine_flags) = match machine {
            Machine::Host => ("cc", "-O2"),
            Machine::Sanitized => ("clang-22", SANITIZERS),
            Machine::Mips => {
                ("clang-22", "-O2 --target=mips-linux-gnu -fuse-ld=lld -static -Wl,-z,execstack")
            }
        };
        let sources = smelt_rt::files().into_iter().map(|(source, _)| source).filter(|source| {
            source.ends_with(".c") && parts.iter().any(|part| source.starts_with(part))
        });
        let status = Command::new(compiler)
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .args(["-std=c11", "-fno-strict-aliasing", "-Wall", "-Wextra", "-Werror"])
            .args(machine_flags.split(' '))
            .args(sources.map(|source| format!("c/{source}")))
            .arg(format!("tests/{name}.c"))
            .args(flags)
            .arg("-o")
            .arg(&path)
            .status();
        assert!(status.expect("the C compiler runs").success());
        Self { path, machine }
    }

    pub fn command(&self) -> Command {
        let mut command = match self.machine {
            Machine::Host | Machine::Sanitized => return Command::new(&self.path),
            Machine::Mips => Command::new("qemu-mips"),
        };
        command.arg(&self.path);
        command
    }
}

/// The exit status, standard output and standard error.
pub type Outcome = (Option<i32>, String, String);

pub fn outcome(command: &mut Command) -> Outcome {
    let output = command.output().expect("the program runs");
    let text = |bytes| String::from_utf8(bytes).expect("the output is text");
    (output.status.code(), text(output.stdout), text(output.stderr))
}
