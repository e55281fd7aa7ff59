//! The front end's options, from a job's.

use crate::failure::{Failure, Result};
use crate::job::{Job, PathVars};
use crate::library;
use smelt_frontend::Options;
use std::num::NonZero;
use std::path::Path;

pub fn options(job: &Job) -> Result<Options> {
    let language = &job.language;
    let mut options = Options { library: library::own_folder(), ..Options::default() };
    for name in &language.default_types {
        let set = options.default_types.set(name);
        set.map_err(|cause| Failure::Usage(format!("invalid default type: {cause}")))?;
    }
    for annotation in &language.default_annotations {
        options.annotations.apply(annotation).map_err(|cause| Failure::Usage(cause.to_string()))?;
    }
    let limits = &language.limits;
    options.max_nesting = limits.max_nesting.map_or(options.max_nesting, NonZero::get);
    options.max_type_size = limits.max_type_size.map_or(options.max_type_size, NonZero::get);
    options.max_expansion = limits.max_expansion.map_or(options.max_expansion, NonZero::get);
    options.as_mlton = language.as_mlton;
    options.disabled_annotations = language.disabled_annotations.clone();

    let mut vars = job.machine.target.path_vars();
    for definition in &language.path_vars {
        match definition {
            PathVars::One(name, path) => vars.push((name.clone(), path.clone())),
            PathVars::Map(file) => vars.extend(read_path_map(file)?),
        }
    }
    // A build that sets SML_LIB means MLton's folder, whose Basis Library is of no use to us.
    let folders = vars.extract_if(.., |(name, _)| name == "SML_LIB");
    let mut folders: Vec<_> = folders.map(|(_, folder)| folder.into()).collect();
    folders.reverse();
    folders.extend(language.library_folders.iter().cloned());
    options.library_path = library::search_path(folders);
    options.path_vars = vars;
    Ok(options)
}

/// Every path variable, as the lines of a path map.
pub fn path_map(options: &Options) -> String {
    let libraries = options.library_path.first().unwrap_or(&options.library);
    let mut map = format!("SML_LIB {}\n", libraries.display());
    let defaults = options.default_types.path_vars().map(|(name, value)| (name.into(), value));
    for (name, value) in defaults.iter().chain(&options.path_vars) {
        map += &format!("{name} {value}\n");
    }
    map
}

/// Each line holds a name and, after white space, a path.
fn read_path_map(file: &Path) -> Result<Vec<(String, String)>> {
    let bytes = std::fs::read(file).map_err(Failure::file("read the path map", file))?;
    let text = smelt_frontend::source::decode(&bytes).text;
    let lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty());
    lines
        .map(|(line, number)| match line.split_once(char::is_whitespace) {
            Some((name, path)) => Ok((name.into(), path.trim_start().into())),
            None => Err(Failure::Input(format!(
                "{}:{number}: the path variable `{line}` has no value",
                file.display()
            ))),
        })
        .collect()
}
