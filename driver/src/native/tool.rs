//! Finding and running the C compiler, the linker and the archiver.

use crate::failure::{Failure, Result};
use crate::system::progress;
use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Output, Stdio};

pub struct Tool {
    role: &'static str,
    /// In order of preference.
    names: &'static [&'static str],
    /// The environment variable that overrides the search.
    variable: &'static str,
    pub package: &'static str,
}

/// The runtime needs clang: compiled code calls into it with one of LLVM's conventions.
pub const CLANG: Tool = Tool {
    role: "C compiler",
    names: &["clang-22", "clang"],
    variable: "SMELT_CLANG",
    package: "clang-22",
};

pub const LLD: Tool = Tool {
    role: "linker",
    names: &["ld.lld-22", "ld.lld"],
    variable: "SMELT_LLD",
    package: "lld-22",
};

pub const ARCHIVER: Tool = Tool {
    role: "archiver",
    names: &["ar", "llvm-ar-22", "llvm-ar"],
    variable: "SMELT_AR",
    package: "binutils",
};

/// GNU's knows only the host's objects.
pub const OBJCOPY: Tool = Tool {
    role: "object editor",
    names: &["llvm-objcopy-22", "llvm-objcopy"],
    variable: "SMELT_OBJCOPY",
    package: "llvm-22",
};

/// What a tool prints when a part of the system is missing, and the package that has it.
const MISSING_PARTS: [(&str, &str); 4] = [
    ("'gmp.h' file not found", "libgmp-dev"),
    ("unable to find library -lgmp", "libgmp-dev"),
    ("cannot open Scrt1.o", "libc6-dev"),
    ("unable to find library -lgcc", "gcc"),
];

impl Tool {
    pub fn find(&self) -> Result<PathBuf> {
        let Tool { role, names, variable, package } = self;
        let found = match std::env::var_os(variable).filter(|name| !name.is_empty()) {
            Some(name) => which::which(&name).map_err(|_| {
                format!("cannot find the {role} `{}`, which {variable} names", name.display())
            }),
            None => names.iter().find_map(|name| which::which(name).ok()).ok_or_else(|| {
                format!("cannot find the {role} `{}` on PATH\n{}", names[0], install(package))
            }),
        };
        // Tools run in other folders. Links are kept, as LLVM's tools go by the name they have.
        let found = found.map_err(Failure::Input)?;
        path::absolute(&found).map_err(Failure::file("run", &found))
    }
}

pub fn install(package: &str) -> String {
    format!("help: on Debian and Ubuntu, run `apt-get install {package}`")
}

/// Runs a tool to its end, and keeps what it prints.
pub fn capture(command: &mut Command, echo: bool) -> Result<Output> {
    let program = PathBuf::from(command.get_program());
    if echo {
        let words = std::iter::once(program.as_os_str()).chain(command.get_args());
        let line = shlex::bytes::try_join(words.map(OsStrExt::as_bytes)).unwrap_or_default();
        let _ = progress::hidden(|| std::io::stderr().write_all(&[&line[..], b"\n"].concat()));
    }
    command.stdin(Stdio::null()).output().map_err(Failure::file("run", &program))
}

/// Runs a tool to its end, passing on what it prints, and tells whether it printed nothing.
/// `task` completes "cannot ...".
pub fn run(command: &mut Command, task: &str, echo: bool) -> Result<bool> {
    let (program, ended) = (PathBuf::from(command.get_program()), capture(command, echo)?);
    let printed = [ended.stdout, ended.stderr].concat();
    let _ = progress::hidden(|| std::io::stderr().write_all(&printed));
    if ended.status.success() {
        return Ok(printed.is_empty());
    }
    let name = program.file_name().unwrap_or_default().display();
    let mut message = format!("cannot {task}: `{name}` failed ({})", ended.status);
    let printed = String::from_utf8_lossy(&printed);
    if let Some((_, package)) = MISSING_PARTS.iter().find(|(sign, _)| printed.contains(sign)) {
        message = format!("{message}\n{}", install(package));
    }
    Err(Failure::Input(message))
}

/// A user's path in a form that no tool takes for an option or a response file.
pub fn operand(path: &Path) -> PathBuf {
    Path::new(".").join(path)
}
