//! The tokens of a template. No word is reserved: the parser knows its keywords by their place.

use crate::diagnostic::{Code, Diagnostic};
use crate::span::{FileId, Span};
use crate::syntax::lexer::{LexState, unexpected_character};
use logos::{Lexer, Logos};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = LexState, skip r"[\t\n\r\x0B\x0C\p{Zs}]+")]
#[rustfmt::skip]
pub enum Kind {
    #[token("(*", comment)] Comment,
    #[regex(r"[A-Za-z][A-Za-z0-9_']*")] Word,
    #[regex(r"([A-Za-z][A-Za-z0-9_']*\.)+[A-Za-z][A-Za-z0-9_']*")] Qualified,
    #[regex(r"[!%&$#+\-/:<=>?@\\~^|*]+")] Symbolic,
    #[regex(r"[0-9]+")] Number,
    #[regex(r"[(),;{}\[\]]|['_][A-Za-z0-9_']*")] Other,
    /// Target-language text, with its backquotes.
    #[regex(r"`+", text)] Text,
    /// Something that has been reported.
    Junk,
    Eof,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

fn comment(lexer: &mut Lexer<Kind>) {
    let (text, opening) = (lexer.source(), lexer.span());
    let end = lexer.extras.comment(text, opening.start);
    lexer.bump(end - opening.end);
}

/// One backquote opens text that ends on its line. A longer run opens text that ends at the next
/// run of as many.
fn text(lexer: &mut Lexer<Kind>) -> Kind {
    let (fence, mut rest) = (lexer.slice(), lexer.remainder());
    if fence.len() == 1 {
        rest = &rest[..rest.find(['\n', '`']).map_or(rest.len(), |at| at + 1)];
    }
    if let Some(at) = rest.find(fence) {
        lexer.bump(at + fence.len());
        return Kind::Text;
    }
    let opening = lexer.span();
    let error = match fence.len() {
        1 => {
            (lexer.extras.error(opening.start, opening.end, "this text is not closed on its line"))
                .with_hint("put text of several lines between ``` and ```")
        }
        _ => lexer.extras.error(opening.start, opening.end, "this text is never closed"),
    };
    lexer.extras.errors.push(error);
    lexer.bump(rest.len());
    Kind::Junk
}

/// The last token is `Eof`.
pub fn lex(file: FileId, text: &str) -> (Vec<Token>, Vec<Diagnostic>) {
    let mut lexer = Lexer::<Kind>::with_extras(text, LexState::new(file, false));
    let mut tokens: Vec<Token> = Vec::new();
    while let Some(kind) = lexer.next() {
        let start = lexer.span().start;
        let span = Span { file, start: start as u32, end: lexer.span().end as u32 };
        if kind.is_err() {
            lexer.extras.errors.push(match lexer.slice() {
                "\"" => Diagnostic::error(Code::Lexical, span, "a template has no strings")
                    .with_hint("put C and Ada text between backquotes, with no escapes"),
                _ => unexpected_character(file, text, start),
            });
            // One report is enough for the junk on a line.
            lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
        }
        if kind != Ok(Kind::Comment) {
            tokens.push(Token { kind: kind.unwrap_or(Kind::Junk), span });
        }
    }
    let end = tokens.last().map_or(0, |last| last.span.end);
    tokens.push(Token { kind: Kind::Eof, span: Span { file, start: end, end } });
    (tokens, lexer.extras.errors)
}
