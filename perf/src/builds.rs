//! The cost of each kind of build, beside MLton's.

use crate::build::{Reuse, build, use_cold_cache};
use crate::compiler::Compiler;
use crate::measure::measure;
use crate::program::{self, Program};
use crate::results::Usage;
use crate::table::align;
use anyhow::Result;
use regex_lite::Regex;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

const TIMEOUT: Duration = Duration::from_secs(3600);

/// The folder that holds, under each program's name, that program after an edit.
const EDITED: &str = "edited";

#[derive(clap::Args)]
pub struct Settings {
    /// The folder of .sml and .mlb files. A file of the same name in its `edited` folder is that
    /// program after an edit
    folder: PathBuf,
    #[arg(long, value_name = "PATH")]
    smelt: String,
    #[arg(long, value_name = "PATH")]
    mlton: String,
    /// Take only programs whose names match
    #[arg(long, value_name = "REGEX")]
    only: Vec<Regex>,
    /// Keep MLton's executables here, and reuse those that are up to date with their recorded cost
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
}

pub fn run(settings: &Settings) -> Result<()> {
    let smelt: Compiler = format!("smelt={}", settings.smelt).parse()?;
    let mlton: Compiler = format!("mlton={}", settings.mlton).parse()?;
    let scratch = tempfile::tempdir()?;
    let store = std::path::absolute(settings.keep.as_deref().unwrap_or(scratch.path()))?;
    let headings = ["program", "job", "against", "s", "its s", "ratio", "MB", "its MB", "ratio"];
    let mut lines = vec![headings.map(String::from).to_vec()];
    for program in program::discover(&settings.folder, &settings.only, &[])? {
        eprintln!("{}", program.name);
        let peer_build = build(&mlton, &program, &store, Reuse::NOTHING)?.1.usage;
        let peer_check = cost(
            Command::new(&mlton.path).args(&mlton.flags).args(["-stop", "tc"]),
            &program.source,
        )?;
        let jobs = jobs(&smelt, &program, scratch.path(), peer_build, peer_check)?;
        lines.extend(jobs.iter().map(|job| job.line(&program.name)));
    }
    print!("{}", align(&lines, 3));
    Ok(())
}

struct Job {
    name: &'static str,
    usage: Usage,
    against: (&'static str, Usage),
}

impl Job {
    fn line(&self, program: &str) -> Vec<String> {
        let (ours, (against, theirs)) = (&self.usage, &self.against);
        vec![
            program.into(),
            self.name.into(),
            against.to_string(),
            format!("{:.2}", ours.wall),
            format!("{:.2}", theirs.wall),
            format!("{:.3}", ours.wall / theirs.wall),
            (ours.peak_kb / 1024).to_string(),
            (theirs.peak_kb / 1024).to_string(),
            format!("{:.2}", ours.peak_kb as f64 / theirs.peak_kb as f64),
        ]
    }
}

fn cost(command: &mut Command, source: &Path) -> Result<Usage> {
    Ok(measure(command.arg(source).stdin(Stdio::null()), TIMEOUT)?.usage)
}

fn jobs(
    smelt: &Compiler,
    program: &Program,
    scratch: &Path,
    peer_build: Usage,
    peer_check: Usage,
) -> Result<Vec<Job>> {
    let (cache, output) = (scratch.join("cache"), scratch.join("output"));
    let command = |words: &[&OsStr]| {
        let mut command = Command::new(&smelt.path);
        command.args(words).args(&smelt.flags).env("SMELT_CACHE_DIR", &cache);
        command
    };
    let build_at =
        |level: &str| command(&["build".as_ref(), level.as_ref(), "-o".as_ref(), output.as_ref()]);
    let cold = |level: &str| {
        let mut command = build_at(level);
        use_cold_cache(&mut command, &cache)?;
        cost(&mut command, &program.source)
    };
    let check = cost(&mut command(&["check".as_ref()]), &program.source)?;
    let (quick, full) = (cold("-O0")?, cold("-O2")?);
    let unchanged = cost(&mut build_at("-O2"), &program.source)?;
    let mut jobs = vec![
        Job { name: "check", usage: check, against: ("mlton -stop tc", peer_check) },
        Job { name: "-O0", usage: quick, against: ("mlton", peer_build) },
        Job { name: "-O2", usage: full, against: ("mlton", peer_build) },
        Job { name: "unchanged", usage: unchanged, against: ("-O2", full) },
    ];
    let edited =
        program.source.with_file_name(EDITED).join(program.source.file_name().unwrap_or_default());
    if edited.exists() {
        jobs.push(Job {
            name: "edited",
            usage: cost(&mut build_at("-O2"), &edited)?,
            against: ("-O2", full),
        });
    }
    Ok(jobs)
}
