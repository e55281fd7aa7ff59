//! The calls into the middle end and the LLVM back end.

use crate::failure::{Failure, Result};
use crate::job::{Code, Job, Level, UnrollLists};
use crate::objects::Objects;
use crate::passes::Passes;
use crate::report;
use smelt_frontend::core;
use smelt_frontend::diagnostic::{self, Diagnostic, Severity};
use smelt_frontend::source::SourceMap;
use smelt_llvm::{Emit, Expansions};
use smelt_middle::{Error, Fault, OptLevel, ir, low};

/// The back end as a pass. Disabled, it still generates code, as it does at `-O0`.
const LLVM: &str = "llvm";

/// Refuses a pass name that means nothing. `forms` are the other names that `--dump` takes.
pub fn check_pass_names(job: &Job, forms: &[&str]) -> Result<()> {
    let passes = smelt_middle::pass_names();
    let check = |given: &[String], known: &[&str]| {
        let Some(name) = given.iter().find(|name| !known.contains(&name.as_str())) else {
            return Ok(());
        };
        let known = known.join(", ");
        Err(Failure::Usage(format!("there is no pass `{name}`\nnote: the passes are {known}")))
    };
    let without_number = |wanted: &String| match wanted.split_once(':') {
        Some((name, number)) if number.parse::<u8>().is_ok_and(|number| number > 0) => name.into(),
        _ => wanted.clone(),
    };
    check(
        &job.trace.dump.iter().map(without_number).collect::<Vec<_>>(),
        &[forms, &passes].concat(),
    )?;
    check(&job.optimiser.disabled_passes, &[&passes[..], &[LLVM]].concat())
}

pub fn lower(
    program: core::Program,
    sources: &SourceMap,
    job: &Job,
    passes: &mut Passes,
) -> Result<low::Program> {
    smelt_middle::compile(program, sources, &options(job), passes).map_err(|it| failure(it, job))
}

/// As far as SSA.
pub fn optimise(
    program: core::Program,
    sources: &SourceMap,
    job: &Job,
    passes: &mut Passes,
) -> Result<ir::Program> {
    smelt_middle::optimise(program, sources, &options(job), passes).map_err(|it| failure(it, job))
}

fn options(job: &Job) -> smelt_middle::Options {
    smelt_middle::Options {
        level: level(job),
        for_size: job.optimiser.level == Level::Size,
        unroll_lists: match job.optimiser.unroll_lists {
            UnrollLists::Auto => smelt_middle::UnrollLists::Auto,
            UnrollLists::Always => smelt_middle::UnrollLists::Always,
            UnrollLists::Never => smelt_middle::UnrollLists::Never,
        },
        target: job.machine.target.description(),
        debug: job.optimiser.debug,
        is_library: job.library.is_some(),
        check_ir: job.trace.check_ir,
        disabled: job.optimiser.disabled_passes.clone(),
        max_instantiation: job.language.limits.instantiation(),
    }
}

fn failure(error: Error, job: &Job) -> Failure {
    match error {
        Error::TooManyInstances(name) => too_many_instances(&name, job),
        Error::Fault(Fault { pass, message }) => {
            Failure::Internal(format!("in pass `{pass}`: ill-formed result: {message}"))
        }
    }
}

fn too_many_instances(name: &str, job: &Job) -> Failure {
    let limit = job.language.limits.instantiation();
    let message = "the program is too large once each polymorphic function is copied for its types";
    let error = Diagnostic::new(Severity::Error, diagnostic::Code::Limit, None, message)
        .with_note(format!("copies may add up to {limit} expressions and parts of types"))
        .with_note(format!("a copy of `{name}` passed that"))
        .with_hint("raise the limit with `--max-instantiation`");
    report::print(&report::render(&[error], &<_>::default(), false));
    Failure::Rejected
}

/// An object for each partition of the program, or one text.
pub fn generate(
    program: &low::Program,
    expansions: Option<Expansions>,
    code: Code,
    job: &Job,
    passes: &mut Passes,
) -> Result<Vec<Vec<u8>>> {
    let is_disabled = job.optimiser.disabled_passes.iter().any(|name| name == LLVM);
    // A library is merged with the runtime, and MIPS cannot mix two kinds of code in one object.
    let is_static = job.machine.is_static && job.library.is_none();
    let options = smelt_llvm::Options {
        level: if is_disabled { OptLevel::O0 } else { level(job) },
        triple: job.machine.target.triple(),
        cpu: job.machine.cpu.clone(),
        features: job.machine.target.features(job.machine.cpu.as_deref()),
        position_independent: job.machine.target.is_position_independent(is_static),
        for_size: job.optimiser.level == Level::Size,
        source_folder: (job.optimiser.debug.lines)
            .then(|| std::env::current_dir().unwrap_or_default().to_string_lossy().into()),
        expansions,
        emit: match code {
            Code::Object => Emit::Object,
            Code::Assembly => Emit::Assembly,
            Code::LlvmIr => Emit::LlvmIr,
        },
        verify: job.trace.check_ir,
    };
    passes.run(LLVM, || smelt_llvm::compile(program, &options, &Objects::new(&options))).map_err(
        |error| match error {
            smelt_llvm::Error::Target(cause) => Failure::Usage(cause),
            smelt_llvm::Error::Internal(cause) => {
                Failure::Internal(format!("in pass `llvm`: {cause}"))
            }
        },
    )
}

fn level(job: &Job) -> OptLevel {
    match job.optimiser.level {
        Level::O0 => OptLevel::O0,
        Level::O1 => OptLevel::O1,
        Level::O2 | Level::Size => OptLevel::O2,
    }
}
