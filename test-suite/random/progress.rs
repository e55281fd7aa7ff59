//! The record of a long run, from which it can be resumed.
//!
//! The first line says what is being compared. Each later one is a seed and `ok` or `failed`.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

#[derive(Default)]
pub struct Progress {
    /// Whether each seed that is done has failed.
    failed: HashMap<u64, bool>,
    file: Option<File>,
}

impl Progress {
    pub fn open(path: &Path, heading: &str) -> io::Result<Progress> {
        let fail = |cause: String| io::Error::other(format!("{}: {cause}", path.display()));
        let opened = File::options().read(true).append(true).create(true).open(path);
        let (mut file, mut text) = (opened.map_err(|e| fail(e.to_string()))?, String::new());
        file.read_to_string(&mut text).map_err(|cause| fail(cause.to_string()))?;
        match text.lines().next() {
            None => writeln!(file, "{heading}")?,
            Some(first) if first != heading => {
                return Err(fail(format!("it records `{first}`, and this run is `{heading}`")));
            }
            // A run that was killed may have left half a line.
            Some(_) if !text.ends_with('\n') => writeln!(file)?,
            Some(_) => {}
        }
        let entry = |line: &str| match line.split_once(' ')? {
            (seed, word @ ("ok" | "failed")) => Some((seed.parse().ok()?, word == "failed")),
            _ => None,
        };
        Ok(Progress { failed: text.lines().filter_map(entry).collect(), file: Some(file) })
    }

    /// Whether the seed failed, if it is done.
    pub fn has_failed(&self, seed: u64) -> Option<bool> {
        self.failed.get(&seed).copied()
    }

    pub fn record(&mut self, seeds: &[u64], failed: bool) -> io::Result<()> {
        self.failed.extend(seeds.iter().map(|seed| (*seed, failed)));
        let word = if failed { "failed" } else { "ok" };
        let lines: String = seeds.iter().map(|seed| format!("{seed} {word}\n")).collect();
        self.file.as_mut().map_or(Ok(()), |file| file.write_all(lines.as_bytes()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_resumes_after_half_a_line_but_not_with_other_options() -> io::Result<()> {
        let folder = tempfile::tempdir()?;
        let path = folder.path().join("progress");
        std::fs::write(&path, "O2\n1 ok\n2 failed\n3 o")?;
        Progress::open(&path, "O2")?.record(&[4], false)?;
        let resumed = Progress::open(&path, "O2")?;
        let known = [1, 2, 3, 4].map(|seed| resumed.has_failed(seed));
        assert_eq!(known, [Some(false), Some(true), None, Some(false)]);
        assert!(Progress::open(&path, "O1").is_err());
        Ok(())
    }
}
