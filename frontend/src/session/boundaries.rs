//! Where top-level declarations end, in text that may arrive a line at a time.

use crate::mlb::Features;
use crate::span::FileId;
use crate::syntax::SyntaxKind::{self, *};
use crate::syntax::lexer::{self, Token};

/// Reads a growing text, each part of it once.
#[derive(Default)]
pub struct Boundaries {
    line_comments: bool,
    /// How much of the text has been read.
    read: usize,
    /// The tokens that would close the open phrases, innermost last.
    awaited: Vec<SyntaxKind>,
    started: bool,
    /// Whether the last token was a `;` that belongs to a phrase.
    after_semicolon: bool,
    /// Whether the text ends inside a comment or a string's gap.
    in_token: bool,
}

impl Boundaries {
    pub fn new(features: Features) -> Boundaries {
        Boundaries { line_comments: features.line_comments, ..Boundaries::default() }
    }

    /// Whether a declaration or a comment has begun since the last end.
    pub fn is_open(&self) -> bool {
        self.started || self.in_token
    }

    /// Whether the text stops at the `;` of an `_import` or the like that is outside every phrase.
    /// The declaration could go on, but looks ended.
    pub fn seems_ended(&self) -> bool {
        self.started && self.after_semicolon && self.awaited.is_empty() && !self.in_token
    }

    /// The offset after each new `;` that ends a declaration. The text must start with all that
    /// was given before, and end at the end of a line.
    ///
    /// A string that its line does not close ends a declaration too, so that it is reported at once.
    pub fn ends(&mut self, text: &str) -> Vec<usize> {
        let (base, rest, mut ends) = (self.read, &text[self.read..], Vec::new());
        let (tokens, state) = lexer::lex(FileId::default(), rest, self.line_comments);
        let places = state.errors.iter().filter_map(|error| error.primary.as_ref());
        let faults: Vec<_> = places.map(|label| label.span.start).collect();
        self.in_token = false;
        for Token { kind, start, end } in tokens {
            let unclosed =
                matches!(kind, Comment | String | Char) && faults.binary_search(&start).is_ok();
            if unclosed && end as usize == rest.len() {
                self.in_token = true;
                break;
            }
            self.read = base + end as usize;
            if unclosed || self.take(kind) {
                ends.push(self.read);
                self.awaited.clear();
                self.started = false;
            }
        }
        ends
    }

    /// Whether the token ends a declaration.
    fn take(&mut self, kind: SyntaxKind) -> bool {
        if !matches!(kind, Whitespace | Comment | Eof) {
            (self.started, self.after_semicolon) = (true, kind == Semicolon);
        }
        match kind {
            Let | Local | Struct | Sig | Abstype => self.awaited.push(End),
            LParen => self.awaited.push(RParen),
            LBracket | HashBracket => self.awaited.push(RBracket),
            LBrace => self.awaited.push(RBrace),
            Prim | Import | Export | CSymbol | Address => self.awaited.push(Semicolon),
            Semicolon if self.awaited.is_empty() => return true,
            Semicolon => _ = self.awaited.pop_if(|closer| *closer == Semicolon),
            // A closer with no opener is an error that no more text can mend.
            End | RParen | RBracket | RBrace => {
                let opener = self.awaited.iter().rposition(|closer| *closer == kind);
                self.awaited.truncate(opener.unwrap_or(0));
            }
            _ => {}
        }
        false
    }
}

#[test]
fn only_a_semicolon_outside_every_phrase_ends_a_declaration() {
    for (lines, declarations, open) in [
        ("1; 2;\n", &["1;", " 2;"][..], false),
        ("let val a = 1;\nin (a; a) end\n;3\n", &["let val a = 1;\nin (a; a) end\n;"], true),
        ("(* ;\n(* ; *) *) \";\\\n \\;\" ;\n", &["(* ;\n(* ; *) *) \";\\\n \\;\" ;"], false),
        ("val f = _import \"f\": t;\n;\n", &["val f = _import \"f\": t;\n;"], false),
        ("(\"open;\n[1);\n", &["(\"open;", "\n[1);"], false),
        ("(* a *)\n", &[], false),
        ("(* a\n", &[], true),
    ] {
        let (mut boundaries, mut length, mut ends) = (Boundaries::default(), 0, vec![0]);
        for line in lines.split_inclusive('\n') {
            length += line.len();
            ends.extend(boundaries.ends(&lines[..length]));
        }
        let found: Vec<_> = ends.windows(2).map(|pair| &lines[pair[0]..pair[1]]).collect();
        assert_eq!((&found[..], boundaries.is_open()), (declarations, open), "{lines}");
    }
}
