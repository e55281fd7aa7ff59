//! What each optimisation buys: the programs built without it, against the same built with it.

use crate::bench::{self, Experiment, Plan};
use crate::compiler::Compiler;
use crate::results::{Clock, Metric, Results, View};
use crate::stats::geometric_mean;
use crate::table::align;
use anyhow::Result;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Settings {
    #[command(flatten)]
    plan: Plan,
    /// The compiler, with any flags
    #[arg(long, value_name = "PATH")]
    smelt: String,
    /// Leave out this pass; may be repeated [default: each in turn]
    #[arg(long = "pass", value_name = "NAME")]
    passes: Vec<String>,
    /// Write every measurement to a file
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
}

/// Whether every build gave the same output.
pub fn run(settings: Settings) -> Result<bool> {
    let Settings { plan, smelt, mut passes, json } = settings;
    if passes.is_empty() {
        passes.extend(smelt_middle::optional_pass_names().into_iter().map(String::from));
    }
    let full: Compiler = format!("smelt={smelt}").parse()?;
    let without = |pass: String| {
        let flags = [&full.flags[..], &["--disable-pass".into(), pass.clone()]].concat();
        Compiler { label: pass, flags, ..full.clone() }
    };
    let compilers: Vec<_> =
        [full.clone()].into_iter().chain(passes.into_iter().map(without)).collect();
    let save = |results: &Results| json.as_ref().map_or(Ok(()), |file| results.save(file));
    let results = bench::run(&plan, &compilers, Experiment::Variants, save)?;
    print!("{}", render(&View { results: &results, clock: Clock::Wall, floor: 0.0 }));
    Ok(results.failures().next().is_none())
}

fn render(view: &View) -> String {
    let headings =
        ["without", "programs changed", "their time", "most slowed", "", "most sped", ""];
    let mut lines = vec![headings.map(String::from).to_vec()];
    for (index, pass) in view.results.compilers.iter().enumerate().skip(1) {
        let rows = view.results.programs.iter();
        let mut ratios: Vec<(f64, &str)> = rows
            .filter_map(|row| Some((view.ratio(row, index, Metric::RunTime)?, &*row.name)))
            .collect();
        ratios.sort_by(|left, right| left.0.total_cmp(&right.0));
        let values: Vec<f64> = ratios.iter().map(|(ratio, _)| *ratio).collect();
        let mean = geometric_mean(&values, 0.0).map_or("-".into(), |mean| format!("{mean:.2}"));
        let mut line = vec![pass.clone(), ratios.len().to_string(), mean];
        for end in [ratios.last(), ratios.first()] {
            line.extend(end.map_or(["-".into(), "-".into()], |(ratio, name)| {
                [name.to_string(), format!("{ratio:.2}")]
            }));
        }
        lines.push(line);
    }
    align(&lines, 1) + &crate::table::failures(view.results)
}
