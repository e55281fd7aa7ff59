//! A store of build products, keyed by a hash of everything that went into them.
//!
//! The cache only ever saves time. Entries appear by renaming and carry a checksum, so one that
//! is absent, damaged or unwritable is simply made again, and no process waits for another.

mod upkeep;

pub use upkeep::size_cap;

use super::output::{self, DATA, EXECUTABLE};
use clap::ValueEnum;
use std::fs::{self, File};
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

/// How long a superseded executable stays, for a `smelt run` that is about to start it.
const GRACE: Duration = Duration::from_secs(60);

/// Ends the name of every entry. The user may point the cache at a folder that holds other files.
const SUFFIX: &str = ".smelt";

/// Each has a folder of its own.
#[derive(Clone, Copy, ValueEnum)]
pub enum Kind {
    /// The compiled runtime
    Runtime,
    /// Where each target's libraries are
    Toolchains,
    /// Compiled parts of programs
    Objects,
    /// The latest result of compiling each program
    Programs,
    /// The latest result of linking each program
    Executables,
    /// The executables that `smelt run` starts
    Run,
}

impl Kind {
    pub fn name(self) -> String {
        self.to_possible_value().expect("none is hidden").get_name().into()
    }
}

#[derive(Clone, Default)]
pub struct Key(Xxh3);

impl Key {
    /// For what depends on the compiler. It is known by its file, since two builds of one version
    /// may generate different code.
    pub fn of_compiler() -> Option<Key> {
        let mut key = Key::default();
        key.add(std::env::current_exe().ok()?.as_os_str().as_bytes());
        // Unlike the path, this is the file that is running even if another has replaced it.
        key.add(stamp(Path::new("/proc/self/exe"))?);
        Some(key)
    }

    pub fn add(&mut self, part: impl AsRef<[u8]>) -> &mut Key {
        let part = part.as_ref();
        self.0.update(&(part.len() as u64).to_le_bytes());
        self.0.update(part);
        self
    }

    pub fn digest(&self) -> u128 {
        self.0.digest128()
    }

    fn name(&self) -> String {
        format!("{:032x}{SUFFIX}", self.digest())
    }

    /// Covers the key too, so an entry under the wrong name counts as damaged.
    fn checksum(&self, contents: &[u8]) -> [u8; 16] {
        (xxh3_128(contents) ^ self.digest()).to_le_bytes()
    }
}

/// Stands for the contents of an installed file that is too large to read at every build.
pub fn stamp(path: &Path) -> Option<String> {
    let file = fs::metadata(path).ok()?;
    Some(format!("{} {}.{}", file.size(), file.mtime(), file.mtime_nsec()))
}

pub struct Cache {
    /// `None` when the user has no home.
    root: Option<PathBuf>,
}

impl Cache {
    pub fn open() -> Cache {
        let var = |name| std::env::var_os(name).filter(|v| !v.is_empty()).map(PathBuf::from);
        let shared = || {
            let xdg = var("XDG_CACHE_HOME").filter(|path| path.is_absolute());
            xdg.or_else(|| Some(std::env::home_dir()?.join(".cache")))
        };
        Cache { root: var("SMELT_CACHE_DIR").or_else(|| Some(shared()?.join("smelt"))) }
    }

    pub fn root(&self) -> Option<&Path> {
        self.root.as_deref()
    }

    pub fn get(&self, kind: Kind, key: &Key) -> Option<Vec<u8>> {
        let mut file = File::open(self.root()?.join(kind.name()).join(key.name())).ok()?;
        let mut entry = Vec::new();
        file.read_to_end(&mut entry).ok()?;
        // Eviction goes by this time, since many file systems do not keep that of access.
        let _ = file.set_modified(SystemTime::now());
        let checksum = entry.split_off(entry.len().checked_sub(16)?);
        (checksum == key.checksum(&entry)).then_some(entry)
    }

    pub fn put(&self, kind: Kind, key: &Key, contents: &[u8]) {
        if let Some(folder) = self.folder(Path::new(&kind.name())) {
            let entry = [contents, &key.checksum(contents)].concat();
            self.tally(entry.len());
            let _ = output::replace(&folder.join(key.name()), &entry, DATA);
        }
    }

    /// Stores the executable built from `source`, in place of earlier ones, and gives its path.
    pub fn put_executable(&self, source: &Path, contents: &[u8]) -> Option<PathBuf> {
        let origin = fs::canonicalize(source).ok()?;
        let program = Key::default().add(origin.as_os_str().as_bytes()).name();
        let version = Key::default().add(contents).name();
        let folder = self.folder(&Path::new(&Kind::Run.name()).join(program).join(version))?;
        let path = folder.join(source.file_stem()?);
        self.tally(contents.len());
        output::replace(&path, contents, EXECUTABLE).ok()?;

        for other in fs::read_dir(folder.parent()?).ok()?.flatten() {
            let age = other.metadata().and_then(|other| other.modified()).map(|at| at.elapsed());
            if other.path() != folder && matches!(age, Ok(Ok(age)) if age > GRACE) {
                let _ = fs::remove_dir_all(other.path());
            }
        }
        Some(path)
    }

    fn folder(&self, name: &Path) -> Option<PathBuf> {
        let folder = self.root()?.join(name);
        fs::DirBuilder::new().recursive(true).mode(0o700).create(&folder).ok()?;
        Some(folder)
    }
}
