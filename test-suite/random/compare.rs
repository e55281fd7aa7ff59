//! Builds and runs a batch of programs in several ways, and shrinks it if they disagree.

use crate::configuration::{Compilers, Configuration};
use crate::generate::{Shape, generate, with_prelude};
use crate::process::Ended;
use std::io;
use std::path::Path;
use std::process::ExitStatus;
use std::time::{Duration, Instant};

const REFERENCE_LIMIT: Duration = Duration::from_secs(60);
/// The least that a run is allowed. Shrinking an endless loop spends this on every attempt.
const LEAST_LIMIT: Duration = Duration::from_secs(1);

pub struct Comparison {
    pub reference: Configuration,
    pub others: Vec<Configuration>,
    pub shape: Shape,
    /// The most time to spend on shrinking a failure.
    pub shrink_limit: Duration,
    passes: Vec<String>,
}

pub struct Failure {
    /// The programs that it takes to fail.
    pub seeds: Vec<u64>,
    pub description: String,
    /// The smallest program found that fails in the same way.
    pub program: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Symptom {
    Build(ExitStatus),
    Run(ExitStatus),
    Output,
}

struct Fault {
    symptom: Symptom,
    description: String,
    /// The name of the first check that went wrong.
    check: Option<String>,
}

impl Comparison {
    pub fn new(compilers: &Compilers, others: Vec<Configuration>) -> io::Result<Comparison> {
        let passes = compilers.passes()?;
        let (reference, shape) = (compilers.reference(&passes), Shape::default());
        Ok(Comparison { reference, others, shape, shrink_limit: Duration::ZERO, passes })
    }

    /// The programs share one executable. Gives the first failure.
    pub fn check(&self, seeds: &[u64]) -> io::Result<Option<Failure>> {
        let folder = tempfile::tempdir()?;
        let program = with_prelude(&generate(seeds, self.shape).text());
        let expected = match outcome(&self.reference, &program, folder.path(), None)? {
            Ok(expected) => expected,
            Err(fault) => return self.shrink(seeds, None, fault, folder.path()).map(Some),
        };
        for other in &self.others {
            if let Err(fault) = outcome(other, &program, folder.path(), Some(&expected))? {
                return self.shrink(seeds, Some(other), fault, folder.path()).map(Some);
            }
        }
        Ok(None)
    }

    /// `failing` is none if the reference itself failed.
    fn shrink(
        &self,
        seeds: &[u64],
        failing: Option<&Configuration>,
        mut fault: Fault,
        folder: &Path,
    ) -> io::Result<Failure> {
        let symptom = fault.symptom;
        let mut sketch = generate(seeds, self.shape);
        let hint = fault.check.as_ref().map(|check| format!("\"{check}\""));
        // A missing declaration also gets a program refused, so only whole programs can go.
        let is_refused = matches!(symptom, Symptom::Build(status) if status.code() == Some(1));
        let (deadline, mut error) = (Instant::now() + self.shrink_limit, None);
        sketch.shrink(hint.as_deref(), is_refused, |body| {
            if error.is_some() || Instant::now() >= deadline {
                return None;
            }
            let again = self.reproduce(failing, symptom, &with_prelude(body), folder);
            let again = again.map_err(|cause| error = Some(cause)).ok()?;
            Some(again.map(|smaller| fault = smaller).is_some())
        });
        error.map_or(Ok(()), Err)?;
        let (program, mut description) = (with_prelude(&sketch.text()), fault.description);
        if let Some(failing) = failing.filter(|failing| failing.is_smelt)
            && !self.shrink_limit.is_zero()
            && !is_refused
        {
            description += &self.suspects(failing, &program, folder)?;
        }
        let kept = seeds.iter().zip(sketch.kept_roots()).filter(|(_, kept)| *kept);
        Ok(Failure { seeds: kept.map(|(seed, _)| *seed).collect(), description, program })
    }

    fn reproduce(
        &self,
        failing: Option<&Configuration>,
        symptom: Symptom,
        program: &str,
        folder: &Path,
    ) -> io::Result<Option<Fault>> {
        let found = match failing {
            Some(failing) if matches!(symptom, Symptom::Build(_)) => {
                build(failing, program, folder)?.err()
            }
            Some(failing) => match outcome(&self.reference, program, folder, None)? {
                Ok(expected) => outcome(failing, program, folder, Some(&expected))?.err(),
                Err(_) => None,
            },
            None => outcome(&self.reference, program, folder, None)?.err(),
        };
        Ok(found.filter(|fault| fault.symptom == symptom))
    }

    /// Names the last pass that the failure needs. Earlier ones often only prepare the way for it.
    fn suspects(
        &self,
        failing: &Configuration,
        program: &str,
        folder: &Path,
    ) -> io::Result<String> {
        let Ok(expected) = outcome(&self.reference, program, folder, None)? else {
            return Ok(String::new());
        };
        let fails_with = |count: usize| -> io::Result<bool> {
            let fewer = failing.without(&self.passes[count..]);
            Ok(outcome(&fewer, program, folder, Some(&expected))?.is_err())
        };
        if fails_with(0)? {
            return Ok("\nit also fails with every optional pass disabled".into());
        }
        let (mut good, mut bad) = (0, self.passes.len());
        while bad - good > 1 {
            let middle = (good + bad) / 2;
            *if fails_with(middle)? { &mut bad } else { &mut good } = middle;
        }
        Ok(format!("\nas passes are enabled in order, it starts with `{}`", self.passes[good]))
    }
}

fn build(way: &Configuration, program: &str, folder: &Path) -> io::Result<Result<(), Fault>> {
    let built = way.build(program, folder)?;
    let Some(trouble) = built.trouble() else { return Ok(Ok(())) };
    let description = format!("{}: the build {trouble}", way.name);
    Ok(Err(Fault { symptom: Symptom::Build(built.status), description, check: None }))
}

/// Builds the program and makes each of its runs. Gives the last, if all went as `expected` did.
fn outcome(
    way: &Configuration,
    program: &str,
    folder: &Path,
    expected: Option<&Ended>,
) -> io::Result<Result<Ended, Fault>> {
    if let Err(fault) = build(way, program, folder)? {
        return Ok(Err(fault));
    }
    let mut last = None;
    for options in way.runs {
        let limit = expected.map_or(REFERENCE_LIMIT, |expected| {
            LEAST_LIMIT.max(expected.cpu * way.slowness(options))
        });
        let (ran, name) = (way.run(folder, options, limit)?, way.describe(options));
        let difference = expected.and_then(|expected| difference(&ran.stdout, &expected.stdout));
        let check = difference.and_then(|(_, wanted)| Some(wanted.split_once(' ')?.0.into()));
        if let Some(trouble) = ran.trouble() {
            let description = format!("{name}: the program {trouble}");
            return Ok(Err(Fault { symptom: Symptom::Run(ran.status), description, check }));
        }
        if let Some((found, wanted)) = difference {
            let description = format!("{name}: printed `{found}`, and the reference `{wanted}`");
            return Ok(Err(Fault { symptom: Symptom::Output, description, check }));
        }
        last = Some(ran);
    }
    Ok(Ok(last.expect("a configuration has a run")))
}

/// The first lines that differ. One is empty if its text ends there.
fn difference<'a>(found: &'a str, wanted: &'a str) -> Option<(&'a str, &'a str)> {
    let lines = |text: &'a str| text.lines().map(Some).chain([None]);
    let (found, wanted) = lines(found).zip(lines(wanted)).find(|(a, b)| a != b)?;
    Some((found.unwrap_or(""), wanted.unwrap_or("")))
}

#[cfg(test)]
mod tests {
    use super::difference;

    #[test]
    fn an_output_that_ends_early_or_late_differs() {
        assert_eq!(difference("a 1\nb 2\n", "a 1\nb 2\n"), None);
        assert_eq!(difference("a 1\nb 3\n", "a 1\nb 2\n"), Some(("b 3", "b 2")));
        assert_eq!(difference("a 1\n", "a 1\nb 2\n"), Some(("", "b 2")));
        assert_eq!(difference("a 1\nb 2\n", "a 1\n"), Some(("b 2", "")));
    }
}
