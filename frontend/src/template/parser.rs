//! The grammar of templates. After a syntax error, the parser resumes at the next declaration.

use super::lexer::{Kind, Token, lex};
use super::{Dec, Operand, Operator, Template, names, text};
use crate::core::{Declared, Language, OpaqueType, Prelude, Snippet};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::SourceFile;
use crate::span::{FileId, Span};
use crate::syntax::ast::{Ident, LongId, Ty, TyKind};
use crate::syntax::{self, Symbol, SyntaxKind};
use logos::Logos;
use rustc_hash::FxHashMap;

const MAX_ERRORS: usize = 20;
/// The most type constructors in an operand's type.
const MAX_TYPE_DEPTH: usize = 16;

const STARTERS: [&str; 5] = ["prelude", "type", "val", "fun", "pure"];

/// The error has been recorded.
type Parsed<T> = Result<T, ()>;

/// The C text and the Ada text, each with its place.
type Texts = [Option<(Snippet, Span)>; 2];

const LANGUAGES: [Language; 2] = [Language::C, Language::Ada];

struct Parser<'a> {
    source: &'a SourceFile,
    tokens: Vec<Token>,
    position: usize,
    template: Template,
    /// Where each kind of thing with each name is declared.
    declared: FxHashMap<(&'static str, Symbol), Span>,
    errors: Vec<Diagnostic>,
}

pub fn parse(file: FileId, source: &SourceFile) -> Result<Template, Vec<Diagnostic>> {
    let (tokens, errors) = lex(file, &source.text);
    let prelude = Prelude { c: None, ada: None, folder: super::folder(&source.path).into() };
    let template = Template { file, prelude, decs: Vec::new() };
    let mut parser =
        Parser { source, tokens, position: 0, template, declared: <_>::default(), errors };
    while parser.token().kind != Kind::Eof {
        let start = parser.position;
        if !parser.eat(";") && parser.dec().is_err() {
            parser.position = parser.position.max(start + 1);
            parser.skip_to_declaration();
        }
    }
    let Parser { template, mut errors, .. } = parser;
    errors.sort_by_key(|error| error.span().map(|span| span.start));
    errors.truncate(MAX_ERRORS);
    if errors.is_empty() { Ok(template) } else { Err(errors) }
}

fn snippets(texts: Texts) -> [Option<Snippet>; 2] {
    texts.map(|text| text.map(|(snippet, _)| snippet))
}

impl<'a> Parser<'a> {
    fn token(&self) -> Token {
        self.tokens[self.position]
    }

    fn text(&self) -> &'a str {
        &self.source.text[self.token().span.range()]
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.text() == text;
        self.position += usize::from(is_there);
        is_there
    }

    fn expected<T>(&mut self, wanted: &str, hint: Option<&str>) -> Parsed<T> {
        let Token { kind, span } = self.token();
        let (span, message) = match kind {
            Kind::Junk => return Err(()),
            // The mistake is in the declaration that ends too soon, and not in the next.
            _ if self.position > 0 && self.is_past_declaration() => {
                (self.tokens[self.position - 1].span, format!("expected {wanted} after this"))
            }
            Kind::Text => (span, format!("expected {wanted}, found text")),
            _ => (span, format!("expected {wanted}, found `{}`", self.text())),
        };
        let mut error = Diagnostic::error(Code::Syntax, span, message);
        error.hints.extend(hint.map(String::from));
        self.errors.push(error);
        Err(())
    }

    fn expect(&mut self, text: &str, hint: Option<&str>) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { self.expected(&format!("`{text}`"), hint) }
    }

    fn refuse(&mut self, span: Span, message: String, hint: &str) {
        self.errors.push(Diagnostic::error(Code::BadTemplate, span, message).with_hint(hint));
    }

    fn is_past_declaration(&self) -> bool {
        let before = &self.source.text[..self.token().span.start as usize];
        let starts_line = before[before.trim_end().len()..].contains('\n');
        self.token().kind == Kind::Eof || (starts_line && STARTERS.contains(&self.text()))
    }

    fn skip_to_declaration(&mut self) {
        while !self.is_past_declaration() {
            self.position += 1;
        }
    }

    fn ident(&mut self) -> Ident {
        let ident = Ident { name: Symbol::new(self.text()), span: self.token().span };
        self.position += 1;
        ident
    }

    fn note_declaration(&mut self, what: &'static str, ident: Ident) {
        if let Some(first) = self.declared.insert((what, ident.name), ident.span) {
            let message = match what {
                "prelude" => "a template has only one prelude".into(),
                _ => format!("duplicate {what} `{}`", ident.name),
            };
            let error = Diagnostic::error(Code::Duplicate, ident.span, message);
            self.errors.push(error.with_secondary(first, "first given here"));
        }
    }

    /// The name that SML will know a declaration by.
    fn new_name(&mut self, what: &'static str) -> Parsed<(Ident, Declared)> {
        let is_name = match SyntaxKind::lexer(self.text()).next() {
            Some(Ok(SyntaxKind::Alphanumeric | SyntaxKind::Symbolic)) => true,
            Some(Ok(SyntaxKind::Star)) => what != "type",
            _ => false,
        };
        if !is_name || !matches!(self.token().kind, Kind::Word | Kind::Symbolic) {
            return self.expected(&format!("the name of the {what}"), None);
        }
        let ident = self.ident();
        if what != "type" && syntax::is_reserved(ident.name) {
            self.errors.push(syntax::reserved(ident));
        }
        self.note_declaration(what, ident);
        let line = self.source.physical_location(ident.span.start).line;
        Ok((ident, Declared { file: self.source.name.clone(), line, span: ident.span }))
    }

    fn dec(&mut self) -> Parsed<()> {
        if self.text() == "prelude" {
            let keyword = self.ident();
            self.note_declaration("prelude", keyword);
            [self.template.prelude.c, self.template.prelude.ada] = snippets(self.texts()?);
            return Ok(());
        }
        let dec = if self.eat("type") { self.type_dec()? } else { self.operator_dec()? };
        self.template.decs.push(dec);
        Ok(())
    }

    fn type_dec(&mut self) -> Parsed<Dec> {
        let (name, declared) = self.new_name("type")?;
        self.expect("size", Some("give the most bytes that a value takes, as in `size 16`"))?;
        if self.token().kind != Kind::Number {
            return self.expected("a number of bytes", None);
        }
        let (bytes, most) = (self.text().parse().unwrap_or(0), OpaqueType::MAX_BYTES);
        if !(1..=most).contains(&bytes) {
            let message = format!("the size of a type must be from 1 to {most} bytes");
            self.refuse(self.token().span, message, "hold a larger value by a pointer");
        }
        self.position += 1;
        let texts = self.texts()?;
        for (_, span) in texts.iter().flatten().filter(|(snippet, _)| snippet.text.is_empty()) {
            self.refuse(*span, "the text of a type is empty".into(), "write the type's name");
        }
        let [c, ada] = snippets(texts);
        Ok(Dec::Type(name, OpaqueType { name: name.name.to_string(), bytes, c, ada, declared }))
    }

    fn operator_dec(&mut self) -> Parsed<Dec> {
        let start = self.token().span;
        let is_marked = self.eat("pure");
        let is_constant = self.eat("val");
        if !is_constant && !self.eat("fun") {
            let any = "`prelude`, `type`, `val`, `fun` or `pure fun`";
            return self.expected(if is_marked { "`fun`" } else { any }, None);
        }
        let (name, declared) = self.new_name("operator")?;
        let params = if is_constant { None } else { Some(self.params()?) };
        if is_constant && self.text() != ":" {
            let hint = "an operator with parameters is declared with `fun`";
            return self.expected("`:`", (self.text() == "(").then_some(hint));
        }
        let result = if self.eat(":") { Some(self.result()?) } else { None };
        let texts = self.texts()?;

        let operands = params.iter().flatten().chain(&result);
        names::check_operands(operands.map(|operand| operand.name), &mut self.errors);
        match &result {
            Some(result) => self.check_assigned(result.name, &texts),
            None if is_marked => {
                let message =
                    format!("`{}` is pure and has no result, so it never runs", name.name);
                self.refuse(start, message, "remove `pure`, or give it a result");
            }
            None => {}
        }
        let ([c, ada], pure) = (snippets(texts), is_marked || is_constant);
        Ok(Dec::Operator(Operator { name, params, result, pure, c, ada, declared }))
    }

    fn check_assigned(&mut self, Ident { name, .. }: Ident, texts: &Texts) {
        for (language, text) in LANGUAGES.into_iter().zip(texts) {
            if let Some((snippet, span)) = text
                && !text::mentions(snippet, name.as_str(), language)
            {
                let sign = if language == Language::C { "=" } else { ":=" };
                let message = format!("the {language} text never assigns the result `{name}`");
                self.refuse(
                    *span,
                    message,
                    &format!("write statements, as in `{name} {sign} ...;`"),
                );
            }
        }
    }

    fn params(&mut self) -> Parsed<Vec<Operand>> {
        self.expect("(", Some("write the parameters as `(x : int, y : int)`, or `()` for none"))?;
        let mut params = Vec::new();
        while !self.eat(")") {
            if !params.is_empty() && !self.eat(",") {
                return self.expected("`,` or `)`", None);
            }
            params.push(self.operand()?);
        }
        Ok(params)
    }

    fn result(&mut self) -> Parsed<Operand> {
        let hint = match self.text() {
            "unit" => "for `unit`, leave the result out",
            _ => "a result has a name, as in `(result : int)`",
        };
        self.expect("(", Some(hint))?;
        let result = self.operand()?;
        self.expect(")", (self.text() == ",").then_some("an operator has at most one result"))?;
        Ok(result)
    }

    fn operand(&mut self) -> Parsed<Operand> {
        if self.token().kind != Kind::Word {
            return self.expected("a name that starts with a letter", None);
        }
        let name = self.ident();
        self.expect(":", Some("each operand has a name and a type, as in `x : int`"))?;
        Ok(Operand { name, ty: self.ty()? })
    }

    /// A name, and the type constructors that are applied to it.
    fn ty(&mut self) -> Parsed<Ty> {
        let (start, mut args) = (self.token().span, Vec::new());
        for _ in 0..MAX_TYPE_DEPTH {
            if !matches!(self.token().kind, Kind::Word | Kind::Qualified) {
                break;
            }
            let mut path: Vec<Symbol> = self.text().split('.').map(Symbol::new).collect();
            let (name, span) = (path.pop().expect("a name has a last part"), self.token().span);
            let id = LongId { qualifiers: path.into(), name, span };
            args = vec![Ty { kind: TyKind::Con(args, id), span: start.to(span) }];
            self.position += 1;
        }
        let hint = Some("an operand is no tuple, record or function, and has no type variable");
        match args.pop() {
            None => self.expected("the name of a type", hint),
            Some(_) if ["*", "->"].contains(&self.text()) => self.expected("`,` or `)`", hint),
            Some(ty) => Ok(ty),
        }
    }

    /// The text for one language or both, in either order.
    fn texts(&mut self) -> Parsed<Texts> {
        let mut texts = Texts::default();
        while let Some(index) = LANGUAGES.iter().position(|it| it.keyword() == self.text()) {
            self.position += 1;
            let (Token { kind, span }, language) = (self.token(), LANGUAGES[index]);
            if kind != Kind::Text {
                return self.expected(&format!("{language} text between backquotes"), None);
            }
            if let Some(at) = self.text().find('\0') {
                let at = span.start as usize + at;
                self.errors.push(syntax::lexer::unexpected_character(
                    span.file,
                    &self.source.text,
                    at,
                ));
            }
            let snippet = text::snippet(self.source, span, language);
            if let Some((_, first)) = texts[index].replace((snippet, span)) {
                let error =
                    Diagnostic::error(Code::Duplicate, span, format!("duplicate {language} text"));
                self.errors.push(error.with_secondary(first, "first given here"));
            }
            self.position += 1;
        }
        if texts.iter().all(Option::is_none) {
            return self.expected("`c` or `ada`", None);
        }
        Ok(texts)
    }
}
