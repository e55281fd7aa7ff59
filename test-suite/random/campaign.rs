//! Works through a range of seeds, a batch at a time on each thread.

use crate::compare::{Comparison, Failure};
use crate::progress::Progress;
use std::io::{self, Write};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Mutex;

pub struct Campaign {
    pub comparison: Comparison,
    pub seeds: Range<u64>,
    /// A batch starts at a multiple of this, so that a resumed run makes the same executables.
    pub batch: u64,
    pub jobs: usize,
    /// It starts no batch after this many failures.
    pub max_failures: usize,
    /// The folder for the programs that fail.
    pub save: PathBuf,
}

struct State {
    progress: Progress,
    next: u64,
    checked: u32,
    failures: usize,
}

impl Campaign {
    /// Tells whether every program of the range is known to pass.
    pub fn run(&self, progress: Progress) -> io::Result<bool> {
        let state = Mutex::new(State { progress, next: self.seeds.start, checked: 0, failures: 0 });
        let work = || {
            let result = self.work(&state);
            if result.is_err() {
                state.lock().expect("no panic").next = self.seeds.end;
            }
            result
        };
        std::thread::scope(|scope| {
            let workers: Vec<_> = (0..self.jobs).map(|_| scope.spawn(work)).collect();
            workers.into_iter().try_for_each(|worker| worker.join().expect("no panic"))
        })?;
        self.summarise(&state.into_inner().expect("no panic"))
    }

    fn work(&self, state: &Mutex<State>) -> io::Result<()> {
        let lock = || state.lock().expect("no panic");
        let mut seeds = Vec::new();
        loop {
            {
                let state = &mut *lock();
                while seeds.is_empty() && state.next < self.seeds.end {
                    let start = state.next;
                    let end = (start - start % self.batch).saturating_add(self.batch);
                    state.next = end.min(self.seeds.end);
                    let is_new = |seed: &u64| state.progress.has_failed(*seed).is_none();
                    seeds.extend((start..state.next).filter(is_new));
                }
                if seeds.is_empty() || state.failures >= self.max_failures {
                    return Ok(());
                }
            }
            let failure = self.comparison.check(&seeds)?;
            let state = &mut *lock();
            let done = match &failure {
                Some(failure) if !failure.seeds.is_empty() => failure.seeds.clone(),
                _ => seeds.clone(),
            };
            match &failure {
                Some(failure) => self.report(&done, failure)?,
                None => writeln!(io::stdout(), "{}: ok", describe(&done))?,
            }
            state.progress.record(&done, failure.is_some())?;
            state.checked += done.len() as u32;
            state.failures += usize::from(failure.is_some());
            // The rest of a batch that failed have not yet been through every configuration.
            seeds.retain(|seed| !done.contains(seed));
        }
    }

    fn report(&self, seeds: &[u64], failure: &Failure) -> io::Result<()> {
        let path = self.save.join(format!("seed-{}.sml", seeds[0]));
        writeln!(io::stdout(), "{}: {}", describe(seeds), failure.description.trim_end())?;
        std::fs::create_dir_all(&self.save)
            .and_then(|()| std::fs::write(&path, &failure.program))
            .map_err(|cause| {
                io::Error::other(format!("cannot write {}: {cause}", path.display()))
            })?;
        writeln!(io::stdout(), "see {}", path.display())
    }

    fn summarise(&self, state: &State) -> io::Result<bool> {
        let mut out = io::stdout();
        if state.checked > 0 {
            writeln!(out, "\n{:<24} {:>8} {:>8}", "CPU ms for each program", "build", "run")?;
            for way in [&self.comparison.reference].into_iter().chain(&self.comparison.others) {
                let [build, run] = way.spent().map(|time| (time / state.checked).as_millis());
                writeln!(out, "{:<24} {build:>8} {run:>8}", way.name)?;
            }
        }
        let reached = self.seeds.start..state.next;
        let results: Vec<bool> =
            reached.filter_map(|seed| state.progress.has_failed(seed)).collect();
        let failed = results.iter().filter(|failed| **failed).count();
        writeln!(out, "{failed} of {} programs failed", results.len())?;
        Ok(failed == 0)
    }
}

fn describe(seeds: &[u64]) -> String {
    match seeds {
        [only] => format!("seed {only}"),
        [first, .., last] if last - first == seeds.len() as u64 - 1 => {
            format!("seeds {first} to {last}")
        }
        _ => format!("seeds {}", seeds.iter().map(u64::to_string).collect::<Vec<_>>().join(", ")),
    }
}
