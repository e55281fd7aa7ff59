//! Gives the front end mutations of the test suite's programs. It must answer each with messages or
//! with well-typed Core, and never panic, crash or hang. The syntax tree of each must print it back.
//!
//! The library is checked once. Each mutant then gets a forked copy of that state, which costs far
//! less than checking it again, and lets a stack overflow or an endless loop be caught too.

mod mutate;

use mutate::{Corpus, Mutant};
use smelt_frontend::diagnostic::Diagnostic;
use smelt_frontend::elaborate::{Elaborator, Roots};
use smelt_frontend::source::{Decoded, Disk, Files, SourceMap, decode};
use smelt_frontend::span::FileId;
use smelt_frontend::template::is_template_file;
use smelt_frontend::{Options, core, mlb, syntax};
use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};

/// Those that run unless `SMELT_FUZZ_SEEDS` gives another range.
const SEEDS: Range<u64> = 0..1000;

/// A mutant that needs more seconds of the processor than this counts as a hang.
const CPU_SECONDS: u64 = 15;

/// How far a mutant got. It is the exit status of its process.
#[derive(Clone, Copy)]
enum Reached {
    Parser,
    TypeChecker,
    Core,
    Fault,
}

/// The disk, with a few files laid over it.
struct Overlay<'a>(&'a [(&'a Path, &'a [u8])]);

impl Files for Overlay<'_> {
    fn read(&self, path: &Path) -> io::Result<Cow<'static, [u8]>> {
        match self.0.iter().find(|(own, _)| *own == path) {
            Some((_, bytes)) => Ok(bytes.to_vec().into()),
            None if path.is_file() && path.starts_with(checkout()) => Disk.read(path),
            None => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        let is_own = self.0.iter().any(|(own, _)| *own == path);
        if is_own { Ok(path.into()) } else { Disk.canonicalize(path) }
    }
}

fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").canonicalize().unwrap()
}

fn assert_prints_back(bytes: &[u8], options: &Options) {
    let Decoded { text, raw_bytes } = &decode(bytes);
    let (features, max_nesting) = (options.annotations.features, options.max_nesting);
    let input = syntax::Input { file: FileId(0), text, raw_bytes, features, max_nesting };
    assert_eq!(syntax::parse(&input).tree.to_string(), *text, "the syntax tree has lost text");
}

/// A front end that has checked the library.
struct Warm {
    options: Options,
    sources: SourceMap,
    elaborator: Elaborator,
    /// The library's ML Basis files. The elaborator remembers them, so their text does not matter.
    checked: Vec<PathBuf>,
}

impl Warm {
    fn new() -> Warm {
        let vars = [("TARGET_ARCH", "amd64"), ("TARGET_OS", "linux"), ("OBJPTR_REP", "rep64")];
        let mut options = Options {
            library: checkout().join("lib/sml"),
            path_vars: vars.map(|(name, value)| (name.into(), value.into())).into(),
            ..Options::default()
        };
        for annotation in ["allowSuccessorML true", "allowFFI true", "allowPrim true"] {
            options.annotations.apply(annotation).unwrap();
        }
        for annotation in ["allowOverload true", "warnUnused true", "sequenceNonUnit warn"] {
            options.annotations.apply(annotation).unwrap();
        }
        let (mut sources, mut found) = (SourceMap::default(), Vec::new());
        let (path, mut elaborator) = (Path::new("empty.sml"), Elaborator::new(&options));
        let project = mlb::load(path, &Overlay(&[(path, b"")]), &options, &mut sources, &mut found);
        let project = project.filter(|it| elaborator.check(it, &mut found));
        let paths = project.unwrap_or_else(|| panic!("{found:?}")).paths;
        let checked = paths.into_iter().map(|(_, path)| path).collect();
        Warm { options, sources, elaborator, checked }
    }

    fn compile(&mut self, mutant: &Mutant) -> Reached {
        let mut files = vec![(&*mutant.path, &*mutant.bytes)];
        files.extend(self.checked.iter().map(|path| (&**path, &b""[..])));

        // A template is one of the parts in `NAME/` of a test.
        let mut root = mutant.path.clone();
        if is_template_file(&root) {
            let tests = ["mlb", "reject.mlb", "warn.mlb"];
            let mut tests = tests.iter().map(|it| root.parent().unwrap().with_extension(it));
            root = tests.find(|test| test.is_file()).expect("a template belongs to a test");
        } else if !mlb::is_basis_file(&root) {
            assert_prints_back(&mutant.bytes, &self.options);
        }
        let mut found = Vec::new();
        let project =
            mlb::load(&root, &Overlay(&files), &self.options, &mut self.sources, &mut found);
        let checked = project.map(|project| self.elaborator.check(&project, &mut found));
        let lower = |_| self.elaborator.lower(Roots::Live, &mut found);
        let program = checked.filter(|is_right| *is_right).and_then(lower);
        assert_eq!(program.is_none(), found.iter().any(Diagnostic::is_error));
        for label in found.iter().flat_map(|it| it.primary.iter().chain(&it.secondary)) {
            let text = &self.sources.files[label.span.file].text;
            assert!(text.get(label.span.range()).is_some(), "{label:?} is not in its file");
        }
        match (checked, program) {
            (None, _) => Reached::Parser,
            (_, None) => Reached::TypeChecker,
            (_, Some(program)) => {
                core::check(&program).unwrap_or_else(|fault| panic!("ill-typed Core: {fault}"));
                Reached::Core
            }
        }
    }

    /// Gives the index of a `Reached`.
    fn compile_apart(&mut self, mutant: &Mutant) -> usize {
        let mut status = 0;
        // SAFETY: the only other thread is the harness's, which waits for this one and holds no
        // lock. The child ends without returning, and the pointers are to live values.
        unsafe {
            let child = libc::fork();
            assert!(child >= 0, "{}", io::Error::last_os_error());
            if child == 0 {
                let limit = libc::rlimit { rlim_cur: CPU_SECONDS, rlim_max: CPU_SECONDS };
                libc::setrlimit(libc::RLIMIT_CPU, &limit);
                panic::set_hook(Box::new(|panic| _ = writeln!(io::stderr(), "{panic}")));
                let reached = panic::catch_unwind(AssertUnwindSafe(|| self.compile(mutant)));
                libc::_exit(reached.unwrap_or(Reached::Fault) as i32);
            }
            assert_eq!(libc::waitpid(child, &mut status, 0), child);
        }
        let fault = Reached::Fault as usize;
        if libc::WIFEXITED(status) { fault.min(libc::WEXITSTATUS(status) as usize) } else { fault }
    }
}

fn seeds() -> Range<u64> {
    let Ok(text) = std::env::var("SMELT_FUZZ_SEEDS") else { return SEEDS };
    let range = text.split_once("..").and_then(|(a, b)| Some(a.parse().ok()?..b.parse().ok()?));
    range.expect("SMELT_FUZZ_SEEDS is FIRST..END")
}

fn fuzz() {
    let mut warm = Warm::new();
    let corpus =
        Corpus::read(&checkout().join("test-suite/tests"), warm.options.annotations.features);
    let (mut counts, mut saved) = ([0; 4], Vec::new());
    for seed in seeds() {
        let mutant = corpus.mutant(seed);
        let reached = warm.compile_apart(&mutant);
        counts[reached] += 1;
        if reached == Reached::Fault as usize {
            let name = format!("mutant-{seed}-{}", mutant.path.file_name().unwrap().display());
            let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
            std::fs::write(&path, &mutant.bytes).unwrap();
            println!("seed {seed} fails: {}", path.display());
            saved.push(path);
        }
    }
    let [parser, checker, core, faults] = counts;
    println!("{parser} refused by the parser, {checker} by the checker; {core} compiled");
    assert_eq!(faults, 0, "see {saved:#?}");
    assert!(seeds() != SEEDS || parser.min(checker).min(core) > 100, "a stage is hardly tested");
}

#[test]
fn mutants_never_break_the_front_end() {
    // A forked process has no other threads, so the parallel parsing must stay on this one.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(1 << 30).build();
    pool.unwrap().install(fuzz);
}
