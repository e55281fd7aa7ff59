//! The declarations that all programs share.

use std::collections::HashSet;

/// Puts before `body` those paragraphs of the prelude that it needs.
pub fn with_prelude(body: &str) -> String {
    let mut used: HashSet<&str> = words(body).collect();
    let mut parts = vec![body];
    for paragraph in include_str!("prelude.sml").trim_end().rsplit("\n\n") {
        if paragraph.lines().flat_map(declared).any(|name| used.contains(name)) {
            used.extend(words(paragraph));
            parts.push(paragraph);
        }
    }
    parts.reverse();
    parts.join("\n")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

fn declared(line: &str) -> Vec<&str> {
    match line.split_once(' ') {
        Some(("fun" | "val", rest)) => words(rest).take(1).collect(),
        Some(("datatype", rest)) => words(rest).filter(|word| word.len() > 2).collect(),
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_is_used_is_declared() {
        let text = super::with_prelude("val () = note 0w1");
        assert!(text.contains("fun mix") && text.contains("val noted") && !text.contains("zero"));
    }
}
