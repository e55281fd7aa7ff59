//! `smelt build --emit bytecode`.

use crate::failure::{Failure, Result};
use crate::job::Job;
use crate::native::{Linker, header};
use crate::passes::Passes;
use crate::system::output::{DATA, EXECUTABLE, Outputs};
use smelt_frontend::core::Program;
use std::path::Path;

/// The name by which `--dump` knows the instructions.
pub const LISTING: &str = "bytecode";

/// Writes the file, and beside it a shared library if the job has C code or libraries.
pub fn build(job: &Job, program: &Program, passes: &mut Passes, outputs: &Outputs) -> Result<()> {
    let path = job.output_or("code");
    outputs.admit(&path)?;
    super::commands::require_linux(job.machine.target)?;
    let has_c = !job.foreign.is_empty() || !job.tools.link_args.is_empty();
    let library_path = path.with_extension("so");
    if has_c && (path == library_path || path == Path::new("-")) {
        return Err(Failure::Usage(format!(
            "the C code goes in a .so file beside the bytecode, so the output cannot be `{}`",
            path.display()
        )));
    }
    if has_c {
        outputs.admit(&library_path)?;
    }

    let wants_listing = job.trace.dump.iter().any(|name| name == LISTING);
    let compiled = passes.run(LISTING, || smelt_vm::compile(program, wants_listing));
    let compiled = compiled.map_err(Failure::file("make bytecode of", job.first_input()))?;
    let library = has_c.then(|| passes.run("c-files", || library(job, program))).transpose()?;
    compiled.listing.iter().for_each(|listing| passes.dump(LISTING, listing));
    library.map_or(Ok(()), |library| outputs.write(&library_path, &library, EXECUTABLE))?;
    outputs.write(&path, &compiled.image, DATA)
}

fn library(job: &Job, program: &Program) -> Result<Vec<u8>> {
    let linker = Linker::new(job)?;
    let source = header::bytecode_definitions(program).into_bytes();
    let exports = linker.beside_runtime(vec![("exports.c".into(), source.into())])?;
    linker.link(&[], &linker.compile_foreign(&[])?, &exports)
}
