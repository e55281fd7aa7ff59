//! Finds a program's files in order, then reads and parses its SML files in parallel.

use super::paths::Paths;
use super::{Annotations, BasDec, MlbId, Project, Source, SourceId, TemplateId, parser};
use crate::Options;
use crate::arena::Arena;
use crate::diagnostic::{Code, Diagnostic, Label, Severity};
use crate::source::{Decoded, Files, LineDirective, SourceFile, SourceMap, decode};
use crate::span::{FileId, Span};
use crate::syntax;
use crate::template::{self, Template};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::io;
use std::path::{Path, PathBuf};

/// What a lone SML file is compiled after.
const DEFAULT_BASES: [&str; 5] = ["basis", "sml-nj", "mlton", "unsafe", "mmio"];

/// Spans are 32 bits, and decoding at most doubles a file.
const MAX_FILE_BYTES: usize = 1 << 30;

/// What a declaration inherits from the text around it.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub folder: &'a Path,
    pub annotations: Annotations,
    pub depth: u32,
}

/// An SML file or a template that is yet to be parsed.
struct Mention {
    file: FileId,
    at: Option<Span>,
    annotations: Annotations,
}

pub struct Loader<'a> {
    files: &'a dyn Files,
    pub options: &'a Options,
    paths: Paths<'a>,
    sources: &'a mut SourceMap,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    mlbs: Arena<MlbId, Vec<BasDec>>,
    mentions: Arena<SourceId, Mention>,
    template_mentions: Arena<TemplateId, Mention>,
    mentioned_files: FxHashMap<PathBuf, FileId>,
    /// By canonical path.
    mlb_files: FxHashMap<PathBuf, MlbState>,
    /// The ML Basis files being parsed, outermost first.
    active: Vec<FileId>,
}

#[derive(Clone, Copy)]
enum MlbState {
    /// At this position in `active`.
    Loading(usize),
    Loaded(MlbId),
}

/// Loads the program that starts at `path`. Gives nothing if it adds an error to `diagnostics`.
pub fn load(
    path: &Path,
    files: &dyn Files,
    options: &Options,
    sources: &mut SourceMap,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Project> {
    let mut loader = Loader::new(files, options, sources, diagnostics);
    let root = loader.root(path);
    let (templates, sources) = (loader.parse_templates(), loader.parse_sources());
    if loader.diagnostics.iter().any(Diagnostic::is_error) {
        return None;
    }
    let loaded = loader.mlb_files.into_iter().filter_map(|(path, state)| match state {
        MlbState::Loaded(id) => Some((id, path)),
        MlbState::Loading(_) => None,
    });
    let paths = loaded.collect();
    Some(Project { mlbs: loader.mlbs, sources: sources?, templates, root: root?, paths })
}

/// Adds the program's files to `sources`. Only the ML Basis files are read, or need exist.
pub fn list(
    path: &Path,
    files: &dyn Files,
    options: &Options,
    sources: &mut SourceMap,
    diagnostics: &mut Vec<Diagnostic>,
) {
    Loader::new(files, options, sources, diagnostics).root(path);
}

fn read(files: &dyn Files, path: &Path) -> io::Result<Decoded> {
    let bytes = files.read(path)?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    Ok(decode(&bytes))
}

impl<'a> Loader<'a> {
    fn new(
        files: &'a dyn Files,
        options: &'a Options,
        sources: &'a mut SourceMap,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Self {
        Loader {
            files,
            options,
            paths: Paths::new(files, options),
            sources,
            diagnostics,
            mlbs: Arena::new(),
            mentions: Arena::new(),
            template_mentions: Arena::new(),
            mentioned_files: FxHashMap::default(),
            mlb_files: FxHashMap::default(),
            active: Vec::new(),
        }
    }

    fn root(&mut self, path: &Path) -> Option<MlbId> {
        if super::is_basis_file(path) {
            return self.mlb(path, None, 0);
        }
        let mut decs = Vec::new();
        for name in DEFAULT_BASES {
            let basis = self.options.library.join(format!("basis/{name}.mlb"));
            decs.extend(self.mlb(&basis, None, 0).map(BasDec::Mlb));
        }
        decs.push(BasDec::Source(self.sml(path.into(), None, self.options.annotations)));
        Some(self.mlbs.push(decs))
    }

    /// The declaration that the path `written` at `span` stands for.
    pub fn include(&mut self, written: &str, span: Span, scope: Scope) -> Option<BasDec> {
        let path = match self.paths.resolve(written, scope.folder) {
            Ok(path) => path,
            Err(mut error) => {
                error.primary = Some(Label { span, message: String::new() });
                self.diagnostics.push(*error);
                return None;
            }
        };
        let extension = path.extension().map(|extension| extension.to_ascii_lowercase());
        match extension.as_ref().and_then(|extension| extension.to_str()) {
            Some("mlb") => self.mlb(&path, Some(span), scope.depth).map(BasDec::Mlb),
            Some("sml" | "sig" | "fun" | "ml") => {
                Some(BasDec::Source(self.sml(path, Some(span), scope.annotations)))
            }
            Some(template::EXTENSION) => {
                let mention = self.mention(path, Some(span), scope.annotations);
                Some(BasDec::Template(self.template_mentions.push(mention)))
            }
            _ => {
                let message = format!("`{written}` is not an .sml, .sig, .fun, .smlt or .mlb file");
                self.diagnostics.push(Diagnostic::error(Code::BadPath, span, message));
                None
            }
        }
    }

    pub fn ignores_annotation(&self, text: &str, scope: Scope) -> bool {
        let name = text.split_whitespace().next();
        self.options
            .disabled_annotations
            .iter()
            .any(|other| other.split_whitespace().next() == name)
            && self.paths.within_library(scope.folder).is_none()
    }

    fn add_file(&mut self, path: PathBuf) -> FileId {
        let name = self.paths.name(&path);
        self.sources.files.push(SourceFile::new(path, name, String::new()))
    }

    fn unreadable(&mut self, path: &Path, at: Option<Span>, error: &io::Error) {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "there is no such file".into(),
            io::ErrorKind::IsADirectory => "it is a folder".into(),
            io::ErrorKind::Other => error.to_string(),
            kind => kind.to_string(),
        };
        let message = format!("cannot read `{}`: {cause}", self.paths.name(path));
        self.diagnostics.push(Diagnostic::new(Severity::Error, Code::UnreadableFile, at, message));
    }

    fn mention(&mut self, path: PathBuf, at: Option<Span>, annotations: Annotations) -> Mention {
        let known = self.mentioned_files.get(&path).copied();
        let file = known.unwrap_or_else(|| self.add_file(path.clone()));
        self.mentioned_files.insert(path, file);
        Mention { file, at, annotations }
    }

    fn sml(&mut self, path: PathBuf, at: Option<Span>, annotations: Annotations) -> SourceId {
        let mention = self.mention(path, at, annotations);
        self.mentions.push(mention)
    }

    fn mlb(&mut self, path: &Path, at: Option<Span>, depth: u32) -> Option<MlbId> {
        let key = self.files.canonicalize(path);
        let key = key.map_err(|error| self.unreadable(path, at, &error)).ok()?;
        match self.mlb_files.get(&key) {
            Some(&MlbState::Loaded(id)) => return Some(id),
            Some(&MlbState::Loading(position)) => {
                self.cycle(position, at);
                return None;
            }
            None => {}
        }
        let source = read(self.files, path);
        let source = source.map_err(|error| self.unreadable(path, at, &error)).ok()?;
        let file = self.add_file(path.into());
        let annotations = match self.paths.within_library(path) {
            Some(_) => Annotations::default(),
            None => self.options.annotations,
        };
        let scope = Scope { folder: path.parent().unwrap_or(path), annotations, depth };

        self.mlb_files.insert(key.clone(), MlbState::Loading(self.active.len()));
        self.active.push(file);
        let (decs, directives) = parser::parse(self, file, &source, scope);
        self.active.pop();
        let id = self.mlbs.push(decs.unwrap_or_else(|error| {
            self.diagnostics.push(*error);
            Vec::new()
        }));
        self.mlb_files.insert(key, MlbState::Loaded(id));
        self.sources.files[file].text = source.text;
        self.set_directives(file, directives);
        Some(id)
    }

    fn cycle(&mut self, position: usize, at: Option<Span>) {
        let members = self.active[position..].iter().chain([&self.active[position]]);
        let names: Vec<_> = members.map(|&file| self.sources.files[file].name.as_str()).collect();
        let message = format!("`{}` includes itself", names[0]);
        let error = Diagnostic::new(Severity::Error, Code::BasisCycle, at, message);
        self.diagnostics.push(error.with_note(names.join(" -> ")));
    }

    /// A directive's file is relative to the file that holds it.
    fn set_directives(&mut self, file: FileId, mut directives: Vec<LineDirective>) {
        let file = &mut self.sources.files[file];
        for name in directives.iter_mut().filter_map(|directive| directive.file.as_mut()) {
            *name = Path::new(&file.name).with_file_name(&*name).display().to_string();
        }
        file.directives = directives;
    }

    /// Leaves out those with an error.
    fn parse_templates(&mut self) -> Arena<TemplateId, (Template, Annotations)> {
        let mentions = std::mem::take(&mut self.template_mentions).into_vec();
        let parse = |Mention { file, at, annotations }| {
            let SourceFile { path, name, .. } = &self.sources.files[file];
            let (path, name) = (path.clone(), name.clone());
            let read = read(self.files, &path).map_err(|error| self.unreadable(&path, at, &error));
            self.sources.files[file] = SourceFile::new(path, name, read.ok()?.text);
            let parsed = template::parse(file, &self.sources.files[file]);
            Some((parsed.map_err(|errors| self.diagnostics.extend(errors)).ok()?, annotations))
        };
        mentions.into_iter().filter_map(parse).collect()
    }

    fn parse_sources(&mut self) -> Option<Arena<SourceId, Source>> {
        let mentions = std::mem::take(&mut self.mentions).into_vec();
        let (files, sources, max_nesting) = (self.files, &*self.sources, self.options.max_nesting);
        let parse = |mention: &Mention| {
            let Decoded { text, raw_bytes } = read(files, &sources.files[mention.file].path)?;
            let (file, features) = (mention.file, mention.annotations.features);
            let input =
                syntax::Input { file, text: &text, raw_bytes: &raw_bytes, features, max_nesting };
            let syntax::Parse { program, errors, directives, .. } = syntax::parse(&input);
            Ok((text, program, errors, directives))
        };
        let results: Vec<io::Result<_>> = mentions.par_iter().with_max_len(1).map(parse).collect();

        let mut parsed = Vec::with_capacity(mentions.len());
        for (Mention { file, at, annotations }, result) in mentions.into_iter().zip(results) {
            parsed.push(match result {
                Ok((text, program, errors, directives)) => {
                    let length = text.len();
                    self.sources.files[file].text = text;
                    self.set_directives(file, directives);
                    self.diagnostics.extend(errors);
                    program.map(|program| Source { file, annotations, program, length })
                }
                Err(error) => {
                    self.unreadable(&self.sources.files[file].path.clone(), at, &error);
                    None
                }
            });
        }
        parsed.into_iter().collect()
    }
}
