//! The user's files that go into the output folder, so that it builds wherever it is taken.

use crate::failure::{Failure, Result};
use crate::job::Job;
use crate::native::{header, templates};
use smelt_frontend::core::Prelude;
use smelt_source::project::File;
use std::fs;
use std::path::{Component, Path, PathBuf};

/// The job's C, assembly and object files and libraries, and the headers that those and the
/// templates include between quotation marks.
pub fn c_files(job: &Job, preludes: &[Prelude], cc_args: &[String]) -> Result<Vec<File>> {
    let given = cc_args.iter().filter_map(|arg| arg.strip_prefix("-I")).map(Path::new);
    let searched = preludes.iter().map(|prelude| &*prelude.folder).chain(given).collect();
    let mut carried = Carried { searched, files: Vec::new() };
    for path in &job.foreign {
        let contents = fs::read(path).map_err(Failure::file("read", path))?;
        let file = File::new(carried.plain_name(path), contents);
        carried.files.push(file);
    }
    for (index, path) in job.foreign.iter().enumerate() {
        if carried.files[index].has_extension(&["c", "S"]) {
            let text = carried.files[index].contents.clone();
            carried.add_headers(&text, path.parent().unwrap_or(path), Path::new(""))?;
        }
    }
    for Prelude { c, folder, .. } in preludes {
        c.iter().try_for_each(|c| carried.add_headers(c.text.as_bytes(), folder, Path::new("")))?;
    }
    for (name, text) in header::standard_includes() {
        if !job.foreign.is_empty() && carried.find(Path::new(name)).is_none() {
            carried.files.push(File::new(name, text));
        }
    }
    Ok(carried.files)
}

/// The Ada units that the templates need.
pub fn ada_units(preludes: &[Prelude]) -> Result<Vec<File>> {
    let read = |path: PathBuf| {
        let contents = fs::read(&path).map_err(Failure::file("read", &path))?;
        Ok(File::new(path.file_name().unwrap_or_default(), contents))
    };
    templates::ada_units::of(preludes).into_iter().map(read).collect()
}

struct Carried<'a> {
    /// Where a header may be if it is not beside the file that includes it.
    searched: Vec<&'a Path>,
    files: Vec<File>,
}

/// The names in the lines `#include "NAME"`.
fn included(text: &[u8]) -> Vec<PathBuf> {
    let name = |line: &str| {
        let rest = line.trim_start().strip_prefix('#')?.trim_start().strip_prefix("include")?;
        Some(rest.trim_start().strip_prefix('"')?.split_once('"')?.0.into())
    };
    String::from_utf8_lossy(text).split(['\n', '\r']).filter_map(name).collect()
}

/// The path without `.` and `..`, unless it leads out of the folder where it starts.
fn within(path: &Path) -> Option<PathBuf> {
    path.components().try_fold(PathBuf::new(), |mut plain, component| match component {
        Component::Normal(name) => Some(plain.join(name)),
        Component::CurDir => Some(plain),
        Component::ParentDir => plain.pop().then_some(plain),
        _ => None,
    })
}

impl Carried<'_> {
    fn find(&self, path: &Path) -> Option<&File> {
        self.files.iter().find(|file| file.path == path)
    }

    /// A name that make takes as one word, and that no other file has before its extension.
    fn plain_name(&self, path: &Path) -> String {
        let text =
            |part: Option<&std::ffi::OsStr>| part.unwrap_or_default().to_string_lossy().to_string();
        let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "_-".contains(letter);
        let mut stem = text(path.file_stem()).replace(|letter| !is_plain(letter), "_");
        while self.files.iter().any(|file| text(file.path.file_stem()) == stem) {
            stem.push('_');
        }
        format!("{stem}.{}", text(path.extension()))
    }

    /// Adds those of a text that lies in the user's `folder`, and will lie in `place`.
    fn add_headers(&mut self, text: &[u8], folder: &Path, place: &Path) -> Result<()> {
        for name in included(text).into_iter().filter(|name| name.is_relative()) {
            let elsewhere = self.searched.iter().map(|folder| (folder.join(&name), name.clone()));
            let mut candidates =
                [(folder.join(&name), place.join(&name))].into_iter().chain(elsewhere);
            // Any other is the system's, or in a branch that is not compiled.
            let Some((source, copy)) = candidates.find(|(source, _)| source.is_file()) else {
                continue;
            };
            let refuse = Failure::file("copy the header", &source);
            let advice = "include it by its own name, and give its folder with `--cc-opt -IFOLDER`";
            let copy = within(&copy).ok_or_else(|| {
                refuse(format!(
                    "`{}` leads out of the output folder\nhelp: {advice}",
                    name.display()
                ))
            })?;
            let contents = fs::read(&source).map_err(Failure::file("read", &source))?;
            match self.find(&copy) {
                Some(file) if file.contents == contents => continue,
                Some(_) => return Err(refuse("another file of the program has its name".into())),
                None => self.files.push(File::new(&copy, &*contents)),
            }
            self.add_headers(
                &contents,
                source.parent().unwrap_or(folder),
                copy.parent().unwrap_or(place),
            )?;
        }
        Ok(())
    }
}
