//! `smelt exec` and `smelt runner`.

use super::machine::{self, Form};
use crate::cli::TargetName;
use crate::failure::{Failure, Result};
use crate::job::{BigInt, Machine};
use crate::native::emulator;
use crate::system::output::{EXECUTABLE, Outputs};
use crate::system::threads;
use crate::target::Target;
use crate::{cli, run};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
struct MachineArgs {
    /// The machine that the runner is for [default: this one]
    #[arg(long, value_name = "TRIPLE", value_parser = TargetName, help_heading = "Target")]
    target: Option<String>,
    /// Take the target's headers and libraries from this folder
    #[arg(long, value_name = "DIR", help_heading = "Target")]
    sysroot: Option<PathBuf>,
    /// Link no shared library, and load none
    #[arg(long = "static", help_heading = "Target")]
    is_static: bool,
    /// The arithmetic behind IntInf
    #[arg(long, value_name = "KIND", default_value = "auto", help_heading = "Target")]
    bigint: BigInt,
    /// Print the command line of each tool that is run
    #[arg(short, long)]
    verbose: bool,
}

#[derive(clap::Args)]
pub struct Exec {
    /// Load a shared library, for the program's `_import`s
    #[arg(long, value_name = "FILE")]
    library: Vec<OsString>,
    #[command(flatten)]
    machine: MachineArgs,
    /// The bytecode file, and then the program's arguments
    #[arg(value_names = ["FILE", "ARGS"], num_args = 1.., required = true, trailing_var_arg = true)]
    command: Vec<OsString>,
}

#[derive(clap::Args)]
pub struct Runner {
    /// Where to write it
    #[arg(short, long, value_name = "OUT", default_value = "smelt-runner")]
    output: PathBuf,
    #[command(flatten)]
    machine: MachineArgs,
}

pub fn require_linux(target: Target) -> Result<()> {
    match target.is_bare() {
        true => Err(Failure::Usage(format!("bytecode needs Linux, which {target} does not have"))),
        false => Ok(()),
    }
}

impl MachineArgs {
    fn machine(&self) -> Result<Machine> {
        let target = Target::named(self.target.as_deref().unwrap_or("host"))?;
        require_linux(target)?;
        let sysroot = self.sysroot.as_deref().map(cli::sysroot).transpose()?;
        Ok(Machine {
            target,
            sysroot,
            is_static: self.is_static,
            bigint: self.bigint,
            ..<_>::default()
        })
    }

    fn runner(&self) -> Result<Vec<u8>> {
        threads::run(None, || machine::build(Form::Runner, self.machine()?, self.verbose))
    }
}

impl Exec {
    /// Returns only if the runner cannot be started.
    pub fn execute(self) -> Result<()> {
        let machine = self.machine.machine()?;
        emulator::find(machine.target)?;
        let libraries = self.library.into_iter().flat_map(|path| ["--library".into(), path]);
        let args: Vec<_> = libraries.chain(["--".into()]).chain(self.command.clone()).collect();
        run::from_memory(Path::new(&self.command[0]), &machine, &self.machine.runner()?, &args)
    }
}

impl Runner {
    pub fn execute(self) -> Result<()> {
        let outputs = Outputs::protecting(&[]);
        outputs.admit(&self.output)?;
        outputs.write(&self.output, &self.machine.runner()?, EXECUTABLE)
    }
}
