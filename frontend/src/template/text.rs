//! What little Smelt itself reads in C and Ada text.

use crate::core::{Language, Snippet};
use crate::source::SourceFile;
use crate::span::Span;

/// What stands between the backquotes of a token. Text that starts on a later line than they do
/// keeps its indentation.
pub fn snippet(file: &SourceFile, token: Span, language: Language) -> Snippet {
    let quoted = &file.text[token.range()];
    let fence = quoted.len() - quoted.trim_start_matches('`').len();
    let inner = quoted[fence..quoted.len() - fence].trim_end();
    let blank = inner.len() - inner.trim_start().len();
    let skipped = inner[..blank].rfind('\n').map_or(blank, |at| at + 1);
    let line = file.physical_location(token.start + (fence + skipped) as u32).line;
    Snippet { text: with_plain_spaces(&inner[skipped..], language), file: file.name.clone(), line }
}

/// Typographic spaces separate words here as they do in SML. Those in constants stay.
fn with_plain_spaces(text: &str, language: Language) -> String {
    let (mut in_string, mut is_escaped) = (false, false);
    let plain = |(at, letter): (usize, char)| {
        let is_character =
            text[..at].ends_with('\'') && text[at + letter.len_utf8()..].starts_with('\'');
        match letter {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' => is_escaped = language == Language::C,
            '"' => in_string ^= in_string || !is_character,
            '\n' => in_string = false,
            '\u{80}'.. if letter.is_whitespace() && !in_string && !is_character => return ' ',
            _ => {}
        }
        letter
    };
    text.char_indices().map(plain).collect()
}

pub fn mentions(snippet: &Snippet, name: &str, language: Language) -> bool {
    let mut words = snippet.text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    words.any(|word| match language {
        Language::C => word == name,
        Language::Ada => word.eq_ignore_ascii_case(name),
    })
}

#[test]
fn typographic_spaces_stay_only_in_constants() {
    let with = |text: &str| text.replace('~', "\u{A0}");
    let (c, ada) = (r#"f('"',~"a~\"~",~b)"#, r#"F~("\",~'~',~"""~")"#);
    assert_eq!(with_plain_spaces(&with(c), Language::C), with(r#"f('"', "a~\"~", b)"#));
    assert_eq!(with_plain_spaces(&with(ada), Language::Ada), with(r#"F ("\", '~', """~")"#));
}
