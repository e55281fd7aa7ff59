//! How soon the interactive top level answers, seen through a pseudo-terminal.

use crate::stats::median;
use crate::table::align;
use anyhow::{Context, Result, ensure};
use pty_process::blocking::{Command, Pty};
use std::io::{Read, Write};
use std::num::NonZero;
use std::path::PathBuf;
use std::time::Instant;

const PROMPT: &str = "- ";

/// What is typed, and the end of the right answer.
const INPUTS: [(&str, &str); 7] = [
    ("val x = 1 + 2;", "val x = 3 : int"),
    ("fun fact 0 = 1 | fact n = n * fact (n - 1);", "val fact = fn : int -> int"),
    ("map fact [3, 4];", "val it = [6, 24] : int list"),
    ("datatype t = A | B of int;", "datatype t = A | B of int"),
    ("structure S = struct val b = B 1 end;", "sig val b : t end"),
    ("print (Int.toString x);", "val it = () : unit"),
    ("Real.toString 1.5;", "val it = \"1.5\" : string"),
];

#[derive(clap::Args)]
pub struct Settings {
    #[arg(long, value_name = "PATH")]
    smelt: PathBuf,
    /// The number of sessions to time, after one that warms the cache
    #[arg(long, value_name = "N", default_value = "15")]
    rounds: NonZero<usize>,
}

pub fn run(settings: &Settings) -> Result<()> {
    session(settings)?;
    let rounds = (0..settings.rounds.get()).map(|_| session(settings));
    let rounds = rounds.collect::<Result<Vec<_>>>()?;
    let mut lines = vec![["input", "median ms", "worst ms"].map(String::from).to_vec()];
    for (index, name) in ["(start)"].into_iter().chain(INPUTS.map(|it| it.0)).enumerate() {
        let times = || rounds.iter().map(|round| 1000.0 * round[index]);
        let (middle, worst) = (median(times()).unwrap_or(0.0), times().fold(0.0, f64::max));
        lines.push(vec![name.into(), format!("{middle:.1}"), format!("{worst:.1}")]);
    }
    print!("{}", align(&lines, 1));
    Ok(())
}

/// The seconds to the first prompt, and then from each Enter to the prompt after its answer.
fn session(settings: &Settings) -> Result<Vec<f64>> {
    let (mut terminal, device) = pty_process::blocking::open()?;
    terminal.resize(pty_process::Size::new(24, 80))?;
    let command = Command::new(&settings.smelt).args(["repl", "--quiet"]);
    let started = Instant::now();
    let child = command.env("TERM", "xterm").env("SMELT_HISTORY", "").spawn(device);
    let mut child = child.with_context(|| format!("cannot run {}", settings.smelt.display()))?;
    prompt(&mut terminal, "")?;
    let mut times = vec![started.elapsed().as_secs_f64()];
    for (input, answer) in INPUTS {
        terminal.write_all(input.as_bytes())?;
        read_until(&mut terminal, |shown| shown.ends_with(';'))?;
        let started = Instant::now();
        terminal.write_all(b"\r")?;
        let shown = prompt(&mut terminal, "\n")?;
        times.push(started.elapsed().as_secs_f64());
        ensure!(shown.contains(answer), "the answer to `{input}` was {shown:?}");
    }
    terminal.write_all(b"\x04")?;
    let status = child.wait()?;
    ensure!(status.success(), "the top level ended with {status}");
    Ok(times)
}

/// Reads up to a prompt that follows the last `after`.
fn prompt(terminal: &mut Pty, after: &str) -> Result<String> {
    let is_ready = |shown: &str| match after {
        "" => shown.contains(PROMPT),
        _ => shown.rsplit_once(after).is_some_and(|(_, line)| line.contains(&format!("K{PROMPT}"))),
    };
    read_until(terminal, is_ready)
}

fn read_until(terminal: &mut Pty, is_enough: impl Fn(&str) -> bool) -> Result<String> {
    let (mut shown, mut bytes) = (String::new(), [0; 4096]);
    while !is_enough(&shown) {
        let count = terminal.read(&mut bytes).unwrap_or(0);
        ensure!(count > 0, "the top level ended after {shown:?}");
        shown += &String::from_utf8_lossy(&bytes[..count]);
    }
    Ok(shown)
}
