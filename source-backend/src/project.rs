//! What goes in the output folder besides the program's own code.

use smelt_middle::library::Interface;
use std::path::PathBuf;

/// A file, by its path in the folder.
pub struct File {
    pub path: PathBuf,
    pub contents: Vec<u8>,
}

impl File {
    pub fn new(path: impl Into<PathBuf>, contents: impl Into<Vec<u8>>) -> File {
        File { path: path.into(), contents: contents.into() }
    }

    /// The same file, inside `folder`.
    pub fn under(&self, folder: &str) -> File {
        File::new(PathBuf::from(folder).join(&self.path), &self.contents[..])
    }

    pub fn has_extension(&self, extensions: &[&str]) -> bool {
        self.path.extension().is_some_and(|own| extensions.iter().any(|it| own == *it))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gmp {
    /// If the C compiler finds it.
    Detect,
    Always,
    Never,
}

pub struct Project {
    /// The name of the executable. It can be any file's name.
    pub name: String,
    pub library: Option<Library>,
    /// The runtime's headers, and those of its C files that this program or library needs.
    pub runtime: Vec<File>,
    /// The user's C, assembly and object files and libraries in link order, under plain and
    /// distinct names, and the headers that those and the templates include.
    pub foreign: Vec<File>,
    /// The Ada units that lie beside the templates.
    pub ada_units: Vec<File>,
    /// The user's arguments for compiling `foreign`, and for linking.
    pub cc_args: Vec<String>,
    pub link_args: Vec<String>,
    pub gmp: Gmp,
}

/// A component: a program with no `main`, whose exports a C or Ada driver calls.
pub struct Library {
    /// A C identifier.
    pub name: String,
    /// The public C header, `NAME.h`.
    pub header: String,
    pub interface: Interface,
}
