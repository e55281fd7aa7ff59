//! The second step of a build through C or Ada: `make`, in the folder that Smelt wrote.

use std::ffi::OsStr;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};
use std::{fs, io};
use tempfile::TempDir;

const WARNINGS: &str = "-Wall -Wextra -Werror";
const GCC_SANITIZERS: &str = "-g -fsanitize=address,undefined -fno-sanitize-recover=all";

/// One way to compile source output. Its clones share their folders.
#[derive(Clone, Default)]
pub struct Toolchain {
    /// For `make`.
    variables: Vec<String>,
    /// The folders that no build is using. Each keeps its compiled runtime for the next program.
    idle: Arc<Mutex<Vec<TempDir>>>,
}

/// A folder that one build has to itself.
pub struct Workspace<'a> {
    toolchain: &'a Toolchain,
    folder: TempDir,
}

impl Toolchain {
    /// With GNAT's default warnings as errors.
    pub fn ada() -> Toolchain {
        Toolchain { variables: vec!["ADAFLAGS=-gnatwe".into()], idle: Arc::default() }
    }

    /// With warnings as errors. `level` is a flag such as `-O2`.
    pub fn c(compiler: &str, level: &str) -> Toolchain {
        Toolchain::of_c(compiler, &format!("{level} {WARNINGS}"), "")
    }

    /// A static executable for a Linux target, by its gcc.
    pub fn cross_c(target: &str, level: &str) -> Toolchain {
        Toolchain::of_c(&format!("{target}-gcc"), &format!("{level} {WARNINGS}"), "-static")
    }

    /// Both the program and the runtime are instrumented.
    pub fn sanitized_c() -> Toolchain {
        Toolchain::of_c("gcc", &format!("-O1 {GCC_SANITIZERS}"), GCC_SANITIZERS)
    }

    fn of_c(compiler: &str, flags: &str, link_flags: &str) -> Toolchain {
        let variables =
            [format!("CC={compiler}"), format!("CFLAGS={flags}"), format!("LDFLAGS={link_flags}")];
        Toolchain { variables: variables.into(), idle: Arc::default() }
    }

    pub fn workspace(&self) -> io::Result<Workspace<'_>> {
        let idle = self.idle.lock().expect("no panic").pop();
        Ok(Workspace { toolchain: self, folder: idle.map_or_else(tempfile::tempdir, Ok)? })
    }
}

impl Workspace<'_> {
    /// For Smelt's `-o`.
    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    pub fn make(&self) -> Command {
        let mut command = Command::new("make");
        command.arg("-sC").arg(self.path()).args(&self.toolchain.variables).stdin(Stdio::null());
        // The `make` that runs the tests would pass on its own options and variables.
        command.env_remove("MAKEFLAGS").env_remove("MAKELEVEL");
        command
    }

    /// Moves out the executable that `make` left for `source`, which is named after its stem.
    pub fn take_executable(&self, source: &Path, to: &Path) -> io::Result<()> {
        let made = self.path().join(source.file_stem().unwrap_or(OsStr::new("")));
        fs::rename(&made, to).map_err(|cause| {
            io::Error::other(format!("cannot take the executable {}: {cause}", made.display()))
        })
    }

    /// Leaves the folder to a later build. One that is dropped instead is deleted.
    pub fn release(self) {
        self.toolchain.idle.lock().expect("no panic").push(self.folder);
    }
}
