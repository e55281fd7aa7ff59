//! The runtime's archive, compiled on first use and then taken from the cache.

use super::board;
use super::tool::{self, ARCHIVER};
use super::toolchain::Toolchain;
use crate::failure::{Failure, Result};
use crate::job::{Job, Level};
use crate::system::cache::{Cache, Key, Kind};
use crate::system::temporary::Temporary;
use rayon::prelude::*;
use smelt_rt::Product;
use std::borrow::Cow;
use std::ffi::OsString;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A section for each function and variable lets the linker keep only what a program uses.
const FLAGS: &[&str] = &[
    "-std=c11",
    "-ffunction-sections",
    "-fdata-sections",
    "-fno-strict-aliasing",
    "-fno-math-errno",
    "-frounding-math",
    // LLVM cannot honour that on MIPS, and says so for every file.
    "-Wno-unsupported-floating-point-opt",
    "-ffp-contract=off",
    "-fno-asynchronous-unwind-tables",
    "-fno-unwind-tables",
    "-I.",
];

pub type Sources = Vec<(PathBuf, Cow<'static, [u8]>)>;

/// The archive's bytes. It is built in the new folder `work` if the cache does not have it.
pub fn archive(job: &Job, toolchain: &Toolchain, work: &Path) -> Result<Vec<u8>> {
    let mut sources = sources()?;
    sources.retain(|(path, _)| !is_unit(path) || is_wanted(path, job));
    archive_of(&sources, job, toolchain, work)
}

/// The same for other sources.
pub fn archive_of(
    sources: &Sources,
    job: &Job,
    toolchain: &Toolchain,
    work: &Path,
) -> Result<Vec<u8>> {
    cached(sources, &flags(job, toolchain), job, toolchain, work)
}

/// The parts that only a library needs. The rest it shares with programs.
pub fn library_archive(job: &Job, toolchain: &Toolchain) -> Result<Vec<u8>> {
    let mut sources = sources()?;
    sources.retain(|(path, _)| {
        let is_shared = Product::Program.needs(&path.to_string_lossy());
        !is_unit(path) || (!is_shared && suits_target(path, job))
    });
    cached(&sources, &library_flags(job, toolchain), job, toolchain, Temporary::folder()?.path())
}

/// Code for an executable serves in a shared library once its names are local, unless it has
/// variables for each thread or names that stay public.
pub fn library_flags(job: &Job, toolchain: &Toolchain) -> Vec<OsString> {
    let mut flags = flags(job, toolchain);
    flags.extend((!job.machine.target.is_bare()).then(|| "-fPIC".into()));
    flags
}

fn flags(job: &Job, toolchain: &Toolchain) -> Vec<OsString> {
    let mut flags: Vec<OsString> = FLAGS.iter().map(OsString::from).collect();
    let for_size = job.optimiser.level == Level::Size || job.machine.target.is_bare();
    flags.push(if for_size { "-Os" } else { "-O2" }.into());
    flags.extend((!job.machine.target.is_bare()).then(|| "-fPIE".into()));
    flags.extend((!job.machine.target.is_mips()).then(|| "-fno-plt".into()));
    flags.extend((!toolchain.has_gmp).then(|| "-DSMELT_NO_GMP".into()));
    // So that a backtrace can start in the collector.
    let unwinds = job.optimiser.debug.lines && !job.machine.target.is_bare();
    flags.extend(unwinds.then(|| "-fasynchronous-unwind-tables".into()));
    flags.extend(toolchain.flags.iter().cloned());
    flags.extend(extra_flags());
    flags
}

fn cached(
    sources: &Sources,
    flags: &[OsString],
    job: &Job,
    toolchain: &Toolchain,
    work: &Path,
) -> Result<Vec<u8>> {
    let key = key(toolchain, flags, sources)?;
    let cache = Cache::open();
    if let Some(archive) = cache.get(Kind::Runtime, &key) {
        return Ok(archive);
    }
    let archive = compile(&toolchain.clang, flags, sources, work, job.trace.commands)?;
    cache.put(Kind::Runtime, &key, &archive);
    Ok(archive)
}

/// For work on the runtime, such as building it with a sanitizer. The link takes them too.
pub fn extra_flags() -> Vec<OsString> {
    let flags = std::env::var("SMELT_RT_CFLAGS").unwrap_or_default();
    flags.split_whitespace().map(OsString::from).collect()
}

/// Sorted by path.
pub fn sources() -> Result<Sources> {
    let Some(root) = std::env::var_os("SMELT_RT_DIR").filter(|root| !root.is_empty()) else {
        let files = smelt_rt::files().into_iter();
        return Ok(files.map(|(path, text)| (path.into(), Cow::Borrowed(text))).collect());
    };
    let mut sources = Sources::new();
    for entry in walkdir::WalkDir::new(&root).follow_links(true).sort_by_file_name() {
        let path = entry.map_err(|cause| Failure::Input(format!("SMELT_RT_DIR: {cause}")))?;
        let path = path.path();
        if is_unit(path)
            || path.extension().is_some_and(|extension| extension == "h" || extension == "ld")
        {
            let text = fs::read(path).map_err(Failure::file("read", path))?;
            sources.push((path.strip_prefix(&root).unwrap_or(path).into(), text.into()));
        }
    }
    Ok(sources)
}

pub fn is_unit(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "c" || extension == "S")
}

fn is_wanted(unit: &Path, job: &Job) -> bool {
    Product::Program.needs(&unit.to_string_lossy()) && suits_target(unit, job)
}

fn suits_target(unit: &Path, job: &Job) -> bool {
    if job.machine.target.is_bare() { board::compiles(job, unit) } else { is_hosted(unit) }
}

fn is_hosted(path: &Path) -> bool {
    !path.starts_with("bare") && !path.starts_with("boards")
}

/// All that the product needs on a target with an operating system.
pub fn hosted_sources(product: Product) -> Result<Sources> {
    let mut sources = sources()?;
    sources.retain(|(path, _)| {
        is_hosted(path) && (!is_unit(path) || product.needs(&path.to_string_lossy()))
    });
    Ok(sources)
}

/// The compiler is known by its file, since asking for its version takes as long as a link.
pub fn key(toolchain: &Toolchain, flags: &[OsString], sources: &Sources) -> Result<Key> {
    let clang = &toolchain.clang;
    let compiler = fs::metadata(clang).map_err(Failure::file("run", clang))?;
    let mut key = Key::default();
    key.add(format!("{:?}", (flags, &toolchain.c_library))).add(clang.as_os_str().as_bytes());
    key.add(compiler.size().to_le_bytes()).add(compiler.mtime().to_le_bytes());
    for (path, text) in sources {
        key.add(path.as_os_str().as_bytes()).add(text);
    }
    Ok(key)
}

pub fn compile(
    clang: &Path,
    flags: &[OsString],
    sources: &Sources,
    work: &Path,
    echo: bool,
) -> Result<Vec<u8>> {
    let archiver = ARCHIVER.find()?;
    for (path, text) in sources {
        let path = work.join(path);
        let folder = path.parent().unwrap_or(work);
        let written = fs::create_dir_all(folder).and_then(|()| fs::write(&path, text));
        written.map_err(Failure::file("write", &path))?;
    }

    // Paths stay relative, so that the archive does not depend on where it was made.
    let units = sources.par_iter().map(|(path, _)| path).filter(|path| is_unit(path));
    let objects = units.map(|unit| {
        let object = format!("{}.o", unit.with_extension("").display()).replace('/', "-");
        let mut command = Command::new(clang);
        command.current_dir(work).env("TMPDIR", work).args(flags);
        command.arg("-c").arg(tool::operand(unit)).arg("-o").arg(&object);
        tool::run(&mut command, "compile the runtime", echo).map(|_| object)
    });
    let objects: Vec<String> = objects.collect::<Result<_>>()?;

    let mut command = Command::new(archiver);
    command.current_dir(work).args(["rcsD", "runtime.a"]).args(objects);
    tool::run(&mut command, "archive the runtime", echo)?;
    let archive = work.join("runtime.a");
    fs::read(&archive).map_err(Failure::file("read", &archive))
}
