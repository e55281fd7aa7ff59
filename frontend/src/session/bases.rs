//! The ML Basis files that a session has run. One is run again only if it, or something that it
//! names, has changed, so that programs loaded one after the other share their libraries.

use crate::arena::Arena;
use crate::elaborate::Bases;
use crate::mlb::{BasDec, BasExp, MlbId, Project};
use crate::source::{Files, SourceMap};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::ops::Index;
use std::path::{Path, PathBuf};

type Basis = <Bases as Index<MlbId>>::Output;

/// By canonical path, each with a digest of all the text behind it.
#[derive(Default)]
pub struct Known(FxHashMap<PathBuf, (u64, Basis)>);

/// The files, except that those of Smelt's own library that have been run seem empty. That spares
/// reading the library at every load.
pub struct Unread<'a> {
    files: &'a dyn Files,
    known: FxHashSet<&'a Path>,
    /// The library's canonical path.
    library: Option<PathBuf>,
}

impl<'a> Unread<'a> {
    pub fn new(files: &'a dyn Files, known: &'a Known, library: &Path) -> Unread<'a> {
        let known = known.0.keys().map(PathBuf::as_path).collect();
        Unread { files, known, library: files.canonicalize(library).ok() }
    }

    fn is_library(&self, canonical: &Path) -> bool {
        self.library.as_ref().is_some_and(|library| canonical.starts_with(library))
    }

    /// The digest of each of the project's ML Basis files.
    pub fn digests(&self, project: &Project, sources: &SourceMap) -> Arena<MlbId, u64> {
        let mut digests = Arena::filled(project.mlbs.len(), 0);
        let mut paths: Vec<_> = project.paths.iter().filter(|it| !self.is_library(&it.1)).collect();
        // A file is numbered after those that it names.
        paths.sort_unstable();
        for (id, path) in paths {
            let mut state = DefaultHasher::new();
            self.files.read(path).ok().hash(&mut state);
            each_file(&project.mlbs[*id], &mut |dec| match dec {
                BasDec::Source(it) => {
                    sources.files[project.sources[*it].file].text.hash(&mut state)
                }
                BasDec::Mlb(inner) => digests[*inner].hash(&mut state),
                _ => {}
            });
            digests[*id] = state.finish();
        }
        digests
    }
}

impl Files for Unread<'_> {
    fn read(&self, path: &Path) -> io::Result<Cow<'static, [u8]>> {
        let is_known = |path: PathBuf| self.is_library(&path) && self.known.contains(&*path);
        let is_mlb = path.extension().is_some_and(|extension| extension == "mlb");
        if is_mlb && self.canonicalize(path).is_ok_and(is_known) {
            return Ok(Cow::Borrowed(&[]));
        }
        self.files.read(path)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        self.files.canonicalize(path)
    }
}

impl Known {
    /// The bases of the project's files that have not changed.
    pub fn reusable(&self, project: &Project, digests: &Arena<MlbId, u64>) -> Bases {
        let mut bases = Bases::filled(project.mlbs.len(), None);
        for (id, path) in &project.paths {
            if let Some((_, basis)) = self.0.get(path).filter(|it| it.0 == digests[*id]) {
                bases[*id].clone_from(basis);
            }
        }
        bases
    }

    pub fn of(project: Project, digests: &Arena<MlbId, u64>, bases: &Bases) -> Known {
        let entry = |(id, path)| (path, (digests[id], bases[id].clone()));
        Known(project.paths.into_iter().map(entry).collect())
    }

    pub fn add(&mut self, newer: Known) {
        self.0.extend(newer.0);
    }
}

fn each_file(decs: &[BasDec], visit: &mut impl FnMut(&BasDec)) {
    for dec in decs {
        match dec {
            BasDec::Local(hidden, visible) => {
                each_file(hidden, visit);
                each_file(visible, visit);
            }
            BasDec::Basis(binds) => binds.iter().for_each(|(_, exp)| each_file_of(exp, visit)),
            BasDec::ForceUsed(decs) => each_file(decs, visit),
            _ => visit(dec),
        }
    }
}

fn each_file_of(exp: &BasExp, visit: &mut impl FnMut(&BasDec)) {
    match exp {
        BasExp::Bas(decs) => each_file(decs, visit),
        BasExp::Var(_) => {}
        BasExp::Let(decs, body) => {
            each_file(decs, visit);
            each_file_of(body, visit);
        }
    }
}
