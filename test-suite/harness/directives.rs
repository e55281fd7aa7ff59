//! The comment that may open a test: `(* test: gc-stress; status 1; rt max-heap=64M *)`.

use crate::variant::TRAITS;
use std::time::Duration;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

#[derive(Clone, Default)]
pub struct Directives {
    /// Run a second time, collecting at every opportunity.
    pub gc_stress: bool,
    /// In `make test`'s share of every variant, but of only one that goes through source.
    pub everywhere: bool,
    /// The traits of the variants that cannot run it.
    pub skip: Vec<String>,
    pub status: i32,
    /// For `SMELT_RT`.
    pub runtime: Vec<String>,
    /// For the compiler.
    pub flags: Vec<String>,
    /// For the program.
    pub args: Vec<String>,
    /// The passes whose results make up `NAME.dump`.
    pub dump: Vec<String>,
    pub timeout: Duration,
}

impl Directives {
    pub fn parse(source: &str) -> Result<Directives, String> {
        let mut directives = Directives { timeout: DEFAULT_TIMEOUT, ..Directives::default() };
        let Some(rest) = source.strip_prefix("(* test:") else { return Ok(directives) };
        let (list, _) = rest.split_once("*)").ok_or("the directives' comment is not closed")?;
        for text in list.split(';') {
            directives.apply(text).ok_or_else(|| format!("bad directive `{}`", text.trim()))?;
        }
        Ok(directives)
    }

    fn apply(&mut self, text: &str) -> Option<()> {
        let words = shlex::split(text)?;
        let (name, values) = words.split_first()?;
        match (name.as_str(), values) {
            ("gc-stress", []) => self.gc_stress = true,
            ("everywhere", []) => self.everywhere = true,
            ("skip", [_, ..]) if values.iter().all(|word| TRAITS.contains(&word.as_str())) => {
                self.skip.extend_from_slice(values);
            }
            ("status", [status]) => self.status = status.parse().ok()?,
            ("timeout", [seconds]) => self.timeout = Duration::from_secs(seconds.parse().ok()?),
            ("rt", [_, ..]) => self.runtime.extend_from_slice(values),
            ("flags", [_, ..]) => self.flags.extend_from_slice(values),
            ("args", [_, ..]) => self.args.extend_from_slice(values),
            ("dump", [_, ..]) => self.dump.extend_from_slice(values),
            _ => return None,
        }
        Some(())
    }
}
