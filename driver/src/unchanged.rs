//! Skips the compilation of a program that has not changed since its last build.
//!
//! The front end sees the outside only through `Files`. So the result of a build is stored with
//! every question that it asked there and a hash of the answer, "no such file" included. If the
//! options are the same and so is every answer, compiling would give the same result again. The
//! headers that templates include are read in the same way, once the C compiler has named them.

use crate::job::{Goal, Job};
use crate::library::{self, WithLibrary};
use crate::system::cache::{Cache, Key, Kind};
use smelt_frontend::Options;
use smelt_frontend::source::Files;
use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use xxhash_rust::xxh3::xxh3_128;

/// What the front end leaves for the user, apart from the program itself.
#[derive(Default)]
pub struct Summary {
    /// As rendered for a terminal.
    pub warnings: String,
    pub header: Option<String>,
    pub basis: Option<String>,
    /// Those on disk, in the order of loading.
    pub files: Vec<PathBuf>,
}

/// A path, whether it was read or only resolved, and a hash of the answer.
type Observation = (Vec<u8>, bool, u128);

/// The observations, the fields of a `Summary`, and the objects.
type Stored =
    (Vec<Observation>, (String, Option<String>, Option<String>, Vec<Vec<u8>>), Vec<Vec<u8>>);

/// The place in the cache for one program under one set of options, and the files that it asks for.
pub struct Memo {
    key: Key,
    seen: Mutex<BTreeSet<Observation>>,
}

impl Memo {
    /// Nothing for a job that needs the passes to run, or more from them than the objects.
    pub fn new(job: &Job, source: &Path, options: &Options) -> Option<Memo> {
        let inspected = job.trace.check_ir || job.trace.time_passes || !job.trace.dump.is_empty();
        if inspected || !job.keep.is_empty() || !matches!(job.goal, Goal::Executable | Goal::Run) {
            return None;
        }
        let mut key = Key::of_compiler()?;
        key.add(std::env::current_dir().ok()?.as_os_str().as_bytes());
        key.add(source.as_os_str().as_bytes()).add(format!("{options:?}"));
        key.add([job.language.absolute_paths.into(), job.export_header.is_some().into()]);
        key.add(format!("{:?}", (&job.optimiser, &job.machine, job.messages)));
        key.add(job.language.limits.instantiation().to_string());
        key.add(smelt_llvm::describe_host());
        // For the C text of templates.
        let variables = ["CPATH", "C_INCLUDE_PATH", "SMELT_CLANG"].map(std::env::var_os);
        key.add(format!("{:?}", (&job.tools.cc_args, variables)));
        Some(Memo { key, seen: Mutex::default() })
    }

    pub fn recall(&self) -> Option<(Summary, Vec<Vec<u8>>)> {
        let entry = Cache::open().get(Kind::Programs, &self.key)?;
        let (seen, (warnings, header, basis, files), objects): Stored =
            borsh::from_slice(&entry).ok()?;
        let files = files.iter().map(|path| OsStr::from_bytes(path).into()).collect();
        let summary = Summary { warnings, header, basis, files };
        seen.iter().all(still_holds).then_some((summary, objects))
    }

    /// The front end must have read its files through `self`.
    pub fn store(self, summary: &Summary, objects: &[Vec<u8>]) {
        let Ok(seen) = self.seen.into_inner() else { return };
        let Summary { warnings, header, basis, files } = summary;
        let files: Vec<&[u8]> = files.iter().map(|path| path.as_os_str().as_bytes()).collect();
        if let Ok(entry) = borsh::to_vec(&(seen, (warnings, header, basis, files), objects)) {
            Cache::open().put(Kind::Programs, &self.key, &entry);
        }
    }

    /// The embedded library is part of the compiler, which the key covers.
    fn note(&self, path: &Path, was_read: bool, answer: impl FnOnce() -> u128) {
        if !library::is_embedded(path) {
            let observation = (path.as_os_str().as_bytes().into(), was_read, answer());
            self.seen.lock().expect("no panic is survived").insert(observation);
        }
    }
}

impl Files for Memo {
    fn read(&self, path: &Path) -> io::Result<Cow<'static, [u8]>> {
        let answer = WithLibrary.read(path);
        self.note(path, true, || hash_contents(&answer));
        answer
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        let answer = WithLibrary.canonicalize(path);
        self.note(path, false, || hash_path(&answer));
        answer
    }
}

fn still_holds((path, was_read, answer): &Observation) -> bool {
    let path = Path::new(OsStr::from_bytes(path));
    if *was_read {
        // To read a pipe here would take its contents from the compilation that may follow.
        path.is_file() && hash_contents(&WithLibrary.read(path)) == *answer
    } else {
        hash_path(&WithLibrary.canonicalize(path)) == *answer
    }
}

fn hash_contents(answer: &io::Result<Cow<[u8]>>) -> u128 {
    answer.as_ref().map_or(0, |contents| xxh3_128(contents))
}

fn hash_path(answer: &io::Result<PathBuf>) -> u128 {
    answer.as_ref().map_or(0, |path| xxh3_128(path.as_os_str().as_bytes()))
}
