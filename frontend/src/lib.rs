//! Standard ML and ML Basis files to typed Core.
//!
//! The passes recurse over the syntax, so every thread that runs them, rayon's included, needs a
//! large stack: see [`Options::max_nesting`].

pub mod arena;
pub mod core;
pub mod diagnostic;
pub mod elaborate;
pub mod matches;
pub mod mlb;
mod options;
pub mod session;
pub mod source;
pub mod span;
pub mod syntax;

pub use options::{DefaultTypes, Options};

use diagnostic::Diagnostic;
use elaborate::{Elaborator, Roots};
use source::{Files, SourceMap};
use std::path::Path;
use std::time::{Duration, Instant};

/// What the front end found.
#[derive(Debug, Default)]
pub struct Output {
    /// Every file read, ML Basis files included.
    pub sources: SourceMap,
    pub diagnostics: Vec<Diagnostic>,
    /// Present after a [`compile`] with no errors.
    pub program: Option<core::Program>,
    /// What the program defines, if that was asked for and it has no errors.
    pub basis: Option<String>,
    /// How long each stage took.
    pub timings: Vec<(&'static str, Duration)>,
}

impl Output {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    fn timed<T>(&mut self, stage: &'static str, run: impl FnOnce(&mut Self) -> T) -> T {
        let start = Instant::now();
        let result = run(self);
        self.timings.push((stage, start.elapsed()));
        result
    }

    fn load(&mut self, path: &Path, files: &dyn Files, options: &Options) -> Option<mlb::Project> {
        self.timed("parse", |output| {
            mlb::load(path, files, options, &mut output.sources, &mut output.diagnostics)
        })
    }
}

/// Finds the program's files. Those in SML are not read: a build may have yet to generate them.
pub fn list(path: &Path, files: &dyn Files, options: &Options) -> Output {
    let mut output = Output::default();
    mlb::list(path, files, options, &mut output.sources, &mut output.diagnostics);
    output
}

/// Finds and parses the program's files, and stops there.
pub fn parse(path: &Path, files: &dyn Files, options: &Options) -> Output {
    let mut output = Output::default();
    output.load(path, files, options);
    output
}

/// Parses and type-checks the program that starts at `path`, an `.mlb` or an SML file.
pub fn check(path: &Path, files: &dyn Files, options: &Options) -> Output {
    Output { program: None, ..translate(path, files, options, Roots::Externs) }
}

/// As [`check`], and translates the program to Core without its unused library declarations.
pub fn compile(path: &Path, files: &dyn Files, options: &Options) -> Output {
    translate(path, files, options, if options.keep_dead_code { Roots::All } else { Roots::Live })
}

fn translate(path: &Path, files: &dyn Files, options: &Options, roots: Roots) -> Output {
    let mut output = Output::default();
    let Some(project) = output.load(path, files, options) else { return output };
    let mut elaborator = Elaborator::new(options);
    if output.timed("type-check", |it| elaborator.check(&project, &mut it.diagnostics)) {
        drop(project);
        if options.describe_basis {
            // A lone SML file is the last one loaded, and did not ask for the library.
            let lone = path.extension().is_none_or(|extension| extension != "mlb");
            let last = output.sources.files.ids().next_back();
            let is_own = |span: Option<span::Span>| !lone || span.map(|span| span.file) == last;
            output.basis = Some(elaborator.describe(&is_own));
        }
        output.program = output.timed("expand", |it| elaborator.lower(roots, &mut it.diagnostics));
    }
    output
}
