//! Source output: a folder of C or Ada that builds the program without Smelt.

mod carried;

use crate::failure::{Failure, Result};
use crate::job::{BigInt, Goal, Job};
use crate::native::{self, header};
use crate::passes::Passes;
use crate::system::folder::Folder;
use crate::system::output::Outputs;
use crate::{codegen, report};
use smelt_frontend::core::{self, Language, Prelude};
use smelt_frontend::diagnostic::{Code, Diagnostic, Severity};
use smelt_frontend::source::SourceMap;
use smelt_middle::library::Interface;
use smelt_rt::Product;
use smelt_source::project::{File, Gmp, Library, Project};
use std::ffi::OsString;
use std::path::{self, Path};

/// Refuses options that source output cannot honour.
pub fn check_options(job: &Job) -> Result<()> {
    let Goal::Source(language) = job.goal else { return Ok(()) };
    let target = job.machine.target;
    let (option, advice) = if target.is_bare() {
        return Err(Failure::Usage(format!(
            "{language} output needs an operating system, and {target} has none\n\
             help: for a board, use `--emit staticlib` or build an executable"
        )));
    } else if !job.tools.cc.is_empty() {
        ("--cc", "give the compiler to make")
    } else if job.machine.cpu.is_some() {
        ("--cpu", "give make the compiler's own option")
    } else if job.machine.sysroot.is_some() {
        ("--sysroot", "give make the compiler's own option")
    } else {
        return Ok(());
    };
    Err(Failure::Usage(format!("`{option}` does not apply to {language} output\nhelp: {advice}")))
}

pub fn build(
    job: &Job,
    language: Language,
    (core, interface): (core::Program, Option<Interface>),
    sources: &SourceMap,
    passes: &mut Passes,
    outputs: &Outputs,
) -> Result<()> {
    let stem = job.first_input().file_stem().unwrap_or_default().to_string_lossy();
    let default = || job.first_input().with_file_name(format!("{stem}-{}", language.keyword()));
    let folder = Folder::open(job.output.clone().unwrap_or_else(default), outputs)?;
    let project = project(job, stem.to_string(), &core.templates.preludes, interface)?;

    let program = codegen::optimise(core, sources, job, passes)?;
    let program = passes.run("translate", || smelt_source::translate(program));
    let program = program.map_err(|feature| cannot_express(language, &feature))?;
    let missing = program.templates.missing_text(&program.template_uses(), language);
    if !missing.is_empty() {
        report::print(&report::render(&missing, sources, job.language.absolute_paths));
        return Err(Failure::Rejected);
    }
    let files = passes.run("print", || match language {
        Language::C => Ok(smelt_source::c::folder(&program, &project)),
        Language::Ada => smelt_source::ada::folder(&program, &project),
    });
    std::mem::forget(program);
    let files = files.map_err(|feature| cannot_express(language, &feature))?;
    folder.write(files.iter().map(|file| (&*file.path, &*file.contents)).collect())
}

fn cannot_express(language: Language, feature: &str) -> Failure {
    let message = format!("{language} output cannot express {feature}");
    let error = Diagnostic::new(Severity::Error, Code::NotInSource, None, message);
    report::print(&report::render(&[error], &<_>::default(), false));
    Failure::Rejected
}

fn project(
    job: &Job,
    name: String,
    preludes: &[Prelude],
    interface: Option<Interface>,
) -> Result<Project> {
    let product = if interface.is_some() { Product::Library } else { Product::Program };
    let mut runtime = native::runtime::hosted_sources(product)?;
    if !job.runtime_args.is_empty() {
        let source = native::default_arguments(&job.runtime_args).into_bytes();
        runtime.push(("default-arguments.c".into(), source.into()));
    }
    let library = interface.map(|interface| Library {
        name: interface.name.clone(),
        header: header::of_library(&interface, false),
        interface,
    });
    let mut link_args = arguments(&job.tools.link_args, "-L")?;
    link_args.extend(job.machine.is_static.then(|| "-static".into()));
    link_args.extend(job.strip.then(|| "-s".into()));
    let cc_args = arguments(&job.tools.cc_args, "-I")?;
    Ok(Project {
        name,
        library,
        runtime: runtime.into_iter().map(|(path, text)| File::new(path, text)).collect(),
        foreign: carried::c_files(job, preludes, &cc_args)?,
        ada_units: carried::ada_units(preludes)?,
        cc_args,
        link_args,
        gmp: match job.machine.bigint {
            BigInt::Auto => Gmp::Detect,
            BigInt::Gmp => Gmp::Always,
            BigInt::Portable => Gmp::Never,
        },
    })
}

/// The tools will run in the output folder, so the value of each `folder_flag` is made absolute and
/// joined to the flag.
fn arguments(given: &[OsString], folder_flag: &str) -> Result<Vec<String>> {
    let text = |arg: OsString| {
        arg.into_string().map_err(|arg| Failure::Usage(format!("{arg:?} is not valid UTF-8")))
    };
    let (mut given, mut all) = (given.iter().cloned().map(text), Vec::new());
    while let Some(arg) = given.next().transpose()? {
        let folder = match arg.strip_prefix(folder_flag) {
            Some("") => given.next().transpose()?,
            folder => folder.map(String::from),
        };
        all.push(match folder.and_then(|folder| path::absolute(Path::new(&folder)).ok()) {
            Some(folder) => format!("{folder_flag}{}", text(folder.into())?),
            None => arg,
        });
    }
    Ok(all)
}
