//! Makes a damaged copy of a test program from a seed.
//!
//! Most edits swap a phrase for another of its kind, so that the mutant gets past the parser.

use rowan::{SyntaxElement, SyntaxNode};
use smelt_frontend::mlb::{self, Features};
use smelt_frontend::span::FileId;
use smelt_frontend::syntax::SyntaxKind::{
    Alphanumeric, CaseExp, Clause, Flat, FnExp, Int, List, Paren, Program, Qualified, Record, Row,
    Rule, SelectorExp, SequenceExp, Tuple, ValBind, Vector,
};
use smelt_frontend::syntax::{self, Input, Sml, SyntaxKind};
use smelt_frontend::template::is_template_file;
use std::iter::successors;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// A larger program takes longer to check, and its mutants are no more varied.
const MAX_BYTES: usize = 6000;

/// These folders test the language, where the others mostly call the library.
const LANGUAGE: [&str; 6] = ["diagnostics", "language", "matches", "modules", "syntax", "types"];

/// What a lexer may trip over.
#[rustfmt::skip]
const FRAGMENTS: [&[u8]; 27] = [
    b"(*", b"*)", b"(*)", b"\"", b"\\", b"#\"", b"'", b".", b"0w", b"0x", b"e~", b"_", b"\r", b"\n",
    b"\0", b"\xE9", b"\xC3\xA9", b"\xEF\xBB\xBF", b"\\u", b"\\^", b"$(", b"../", b"(*#line 1.1*)",
    b"99999999999999999999", b"`", b"```", b"\xC2\xA0",
];

/// Expressions that can stand for `$` with no type error, so that the mutant reaches Core.
const WRAPPERS: [&str; 7] = [
    "raise Match",
    "(fn x => x) ($)",
    "let val unused = ref [] fun same x = x in same ($) end",
    "#2 ([], $)",
    "case {a = $, b = NONE} of {a, ...} => a",
    "let exception Local datatype 'a box = Box of 'a val Box x = Box ($) in x end",
    "let val rec f = fn () => ($) in f () end handle Div => raise Size",
];

pub struct Mutant {
    /// That of the original.
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

#[derive(Clone)]
struct Piece {
    role: Role,
    range: Range<usize>,
}

/// Pieces with the same role can take each other's place with no syntax error, as a rule.
#[derive(Clone, Copy, PartialEq)]
struct Role {
    kind: SyntaxKind,
    /// The nearest phrase around it whose kind is not common to types, patterns and expressions.
    within: SyntaxKind,
    /// Whether it is in the last part of that phrase, as the body of a rule is.
    is_last: bool,
}

impl Role {
    fn of(part: &SyntaxElement<Sml>) -> Role {
        let is_common = |kind| matches!(kind, Paren | Record | Row | Tuple | List | Vector | Flat);
        let mut outer = part.clone();
        while let Some(parent) = outer.parent().filter(|parent| is_common(parent.kind())) {
            outer = parent.into();
        }
        let mut later = successors(outer.next_sibling_or_token(), |it| it.next_sibling_or_token());
        Role {
            kind: part.kind(),
            within: outer.parent().map_or(Program, |parent| parent.kind()),
            is_last: later.all(|it| it.kind().is_trivia()),
        }
    }

    fn is_expression(self) -> bool {
        let is_operand = matches!(self.kind, Int | Qualified | Paren | Tuple | List | Flat);
        let in_expression = match self.within {
            Rule | ValBind | Clause => self.is_last,
            within => (SequenceExp..=CaseExp).contains(&within),
        };
        (SelectorExp..=FnExp).contains(&self.kind) || (is_operand && in_expression)
    }
}

struct Sample {
    path: PathBuf,
    text: String,
    /// Its phrases and tokens. An ML Basis file or a template is only split into words.
    pieces: Vec<Piece>,
}

#[derive(Default)]
pub struct Corpus {
    language: Vec<Sample>,
    other_sml: Vec<Sample>,
    mlb: Vec<Sample>,
    templates: Vec<Sample>,
}

/// SplitMix64, so that a seed always means the same edits.
struct Random(u64);

impl Random {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((bits ^ (bits >> 31)) % count as u64) as usize
    }

    fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }
}

fn phrases(text: &str, features: Features) -> Vec<Piece> {
    let input = Input { file: FileId(0), text, raw_bytes: &[], features, max_nesting: 1000 };
    let tree = SyntaxNode::<Sml>::new_root(syntax::parse(&input).tree);
    let parts = tree.descendants_with_tokens().filter(|part| !part.kind().is_trivia());
    parts.map(|part| Piece { role: Role::of(&part), range: part.text_range().into() }).collect()
}

/// `word` is a slice of `text`.
fn word_piece(text: &str, word: &str, kind: SyntaxKind) -> Piece {
    let start = word.as_ptr().addr() - text.as_ptr().addr();
    Piece { role: Role { kind, within: Program, is_last: false }, range: start..start + word.len() }
}

fn words(text: &str) -> Vec<Piece> {
    let kind = |word: &str| if word.contains('.') { Qualified } else { Alphanumeric };
    text.split_whitespace().map(|word| word_piece(text, word, kind(word))).collect()
}

/// The words outside the C and Ada text. The word before each tells its kind.
fn template_words(text: &str) -> Vec<Piece> {
    let own = text.split('`').step_by(2);
    let words = own.flat_map(|part| part.split([' ', '\n', '(', ')', ',']));
    let mut before = "";
    let piece = |word| {
        let kind = match std::mem::replace(&mut before, word) {
            ":" => SyntaxKind::Colon,
            "size" => SyntaxKind::Junk,
            "fun" | "val" | "type" => Clause,
            _ => Alphanumeric,
        };
        word_piece(text, word, kind)
    };
    words.filter(|word| !word.is_empty()).map(piece).collect()
}

impl Corpus {
    pub fn read(folder: &Path, features: Features) -> Corpus {
        let mut corpus = Corpus::default();
        for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
            let path = entry.unwrap().into_path();
            let Ok(text) = std::fs::read_to_string(&path) else { continue };
            // The tests of the limits are slow on purpose.
            if text.len() > MAX_BYTES || path.to_string_lossy().contains("too-large") {
                continue;
            }
            let (samples, pieces) = match path.extension() {
                _ if mlb::is_basis_file(&path) => (&mut corpus.mlb, words(&text)),
                _ if is_template_file(&path) => (&mut corpus.templates, template_words(&text)),
                Some(extension) if extension == "sml" => {
                    let is_language = LANGUAGE.iter().any(|it| path.starts_with(folder.join(it)));
                    let samples =
                        if is_language { &mut corpus.language } else { &mut corpus.other_sml };
                    (samples, phrases(&text, features))
                }
                _ => continue,
            };
            if !pieces.is_empty() {
                samples.push(Sample { path, text, pieces });
            }
        }
        corpus
    }

    pub fn mutant(&self, seed: u64) -> Mutant {
        let random = &mut Random(seed);
        let samples = match random.below(10) {
            0 => &self.mlb,
            1 => &self.templates,
            2..4 => &self.other_sml,
            _ => &self.language,
        };
        let sample = random.pick(samples);
        let count = *random.pick(&[1, 1, 1, 1, 1, 2, 2, 4]);
        let mut edits: Vec<_> = (0..count).map(|_| edit(sample, samples, random)).collect();
        edits.sort_by_key(|(range, _)| range.start);
        let (original, mut bytes, mut done) = (sample.text.as_bytes(), Vec::new(), 0);
        for (range, replacement) in edits {
            if range.start >= done {
                bytes.extend([&original[done..range.start], &replacement].concat());
                done = range.end;
            }
        }
        bytes.extend(&original[done..]);
        Mutant { path: sample.path.clone(), bytes }
    }
}

/// A range of the sample's bytes, and what to put there.
fn edit(sample: &Sample, others: &[Sample], random: &mut Random) -> (Range<usize>, Vec<u8>) {
    let action = random.below(32);
    loop {
        let Piece { role, range } = random.pick(&sample.pieces).clone();
        let donor = if random.below(6) == 0 { random.pick(others) } else { sample };
        let text = |piece: &Piece| format!(" {} ", &donor.text[piece.range.clone()]).into_bytes();
        let own = &sample.text[range.clone()];
        let is_alike = |it: &&Piece| it.role == role && donor.text[it.range.clone()] != *own;
        let alike: Vec<_> = donor.pieces.iter().filter(is_alike).cloned().collect();
        return match action {
            0 => (range, Vec::new()),
            1 => (range, text(random.pick(&donor.pieces))),
            2 => (range.start..range.start, text(random.pick(&donor.pieces))),
            3 => {
                let at = range.start + random.below(range.len() + 1);
                (at..at, random.pick(&FRAGMENTS).to_vec())
            }
            4 if random.below(4) == 0 => (range.start..sample.text.len(), Vec::new()),
            5..14 if role.is_expression() => {
                (range, format!(" ({}) ", random.pick(&WRAPPERS).replace('$', own)).into_bytes())
            }
            // A sample may have nothing that suits, so the search does not go on for ever.
            _ if alike.is_empty() && random.below(50) == 0 => (range, Vec::new()),
            _ if alike.is_empty() => continue,
            5..14 if random.below(10) > 0 => continue,
            14..17 => (range.end..range.end, text(random.pick(&alike))),
            _ => (range, text(random.pick(&alike))),
        };
    }
}
