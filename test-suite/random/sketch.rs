//! Program text in which some spans have a simpler stand-in, so that it can be shrunk.

use std::collections::{HashMap, HashSet};

const OPEN: char = '\u{1}';
const ELSE: char = '\u{2}';
const CLOSE: char = '\u{3}';
/// Goes before a name that is declared once in its outermost span. Knowing where such names are
/// used saves the builds that would only find a declaration to be missing.
pub const NAME: char = '\u{4}';

/// A stand-in that saves fewer bytes is not worth a build.
const LEAST_SAVING: usize = 10;

/// Marks `text` as replaceable by `simpler`, which holds no spans itself.
pub fn replaceable(text: &str, simpler: &str) -> String {
    format!("{OPEN}{simpler}{ELSE}{text}{CLOSE}")
}

pub fn removable(text: &str) -> String {
    replaceable(text, "")
}

/// Whether `text` uses this name, which has its mark.
pub fn mentions(text: &str, name: &str) -> bool {
    names(text).any(|found| Some(found) == name.strip_prefix(NAME))
}

fn names(text: &str) -> impl Iterator<Item = &str> {
    text.split(NAME).skip(1).filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric()).next())
}

/// Where a name occurs: directly in a span, or in its stand-in.
#[derive(Clone, Copy)]
struct Place {
    span: usize,
    in_simpler: bool,
}

#[derive(Default)]
struct Span {
    simpler: String,
    parent: Option<usize>,
    /// The range of its full text in the whole.
    start: usize,
    end: usize,
    /// The uses of the names that it declares.
    uses: Vec<Place>,
    replaced: bool,
}

/// The spans are in the order in which they start.
pub struct Sketch {
    whole: String,
    spans: Vec<Span>,
}

/// Tells whether a text still fails, or gives nothing to stop the shrinking.
type Test<'a> = &'a mut dyn FnMut(&str) -> Option<bool>;

impl Sketch {
    pub fn parse(mut marked: &str) -> Sketch {
        let mut sketch = Sketch { whole: String::new(), spans: Vec::new() };
        let (mut open, mut owners) = (Vec::new(), HashMap::new());
        while let Some(at) = marked.find([OPEN, CLOSE]) {
            sketch.whole += &marked[..at];
            sketch.note_names(&marked[..at], &open, false, &mut owners);
            if marked[at..].starts_with(OPEN) {
                let (simpler, rest) = marked[at + 1..].split_once(ELSE).expect("a whole mark");
                let (parent, start) = (open.last().copied(), sketch.whole.len());
                if parent.is_none() {
                    owners.clear();
                }
                open.push(sketch.spans.len());
                sketch.spans.push(Span {
                    simpler: simpler.into(),
                    parent,
                    start,
                    ..Span::default()
                });
                sketch.note_names(simpler, &open, true, &mut owners);
                marked = rest;
            } else {
                sketch.spans[open.pop().expect("balanced marks")].end = sketch.whole.len();
                marked = &marked[at + 1..];
            }
        }
        sketch.whole += marked;
        sketch
    }

    /// A name belongs to the innermost removable span around its first occurrence.
    fn note_names<'a>(
        &mut self,
        text: &'a str,
        open: &[usize],
        in_simpler: bool,
        owners: &mut HashMap<&'a str, usize>,
    ) {
        let is_removable = |span: &&usize| self.spans[**span].simpler.is_empty();
        let Some(&innermost) = open.iter().rfind(is_removable) else { return };
        for name in names(text) {
            let owner = *owners.entry(name).or_insert(innermost);
            if !open.contains(&owner) {
                self.spans[owner].uses.push(Place { span: open[open.len() - 1], in_simpler });
            }
        }
    }

    pub fn text(&self) -> String {
        let (mut text, mut done) = (String::new(), 0);
        for (index, span) in self.spans.iter().enumerate() {
            if self.is_shown(Place { span: index, in_simpler: true }) {
                text += &self.whole[done..span.start];
                text += &span.simpler;
                done = span.end;
            }
        }
        (text + &self.whole[done..]).replace(NAME, "")
    }

    /// For each outermost span, whether it is still there.
    pub fn kept_roots(&self) -> impl Iterator<Item = bool> {
        self.spans.iter().filter(|span| span.parent.is_none()).map(|span| !span.replaced)
    }

    fn is_shown(&self, place: Place) -> bool {
        let span = &self.spans[place.span];
        let mut outer = std::iter::successors(span.parent, |span| self.spans[*span].parent);
        span.replaced == place.in_simpler && outer.all(|span| !self.spans[span].replaced)
    }

    /// Replaces as many spans as it can while `test` accepts the text: outer spans first, and late
    /// ones before the early ones that they may depend on. Spans that hold `hint` probably matter.
    pub fn shrink(
        &mut self,
        hint: Option<&str>,
        roots_only: bool,
        mut test: impl FnMut(&str) -> Option<bool>,
    ) {
        let mut refuted = HashSet::new();
        let mut test = |text: &str| {
            let holds = !refuted.contains(text) && test(text)?;
            if !holds {
                refuted.insert(text.to_string());
            }
            Some(holds)
        };
        if roots_only {
            self.replace_some(&self.children(&[None]), &mut test);
            return;
        }
        let mut length = usize::MAX;
        while self.text().len() < length {
            length = self.text().len();
            if self.descend(hint, &mut test).is_none() {
                return;
            }
        }
    }

    fn descend(&mut self, hint: Option<&str>, test: Test) -> Option<()> {
        let mut level = self.children(&[None]);
        while !level.is_empty() {
            let has_hint = |span: &usize| {
                let Span { start, end, .. } = self.spans[*span];
                hint.is_some_and(|hint| self.whole[start..end].contains(hint))
            };
            let (hinted, rest): (Vec<_>, Vec<_>) = level.iter().copied().partition(has_hint);
            self.replace_some(&rest, test)?;
            let declares = |span: &usize| !self.spans[*span].uses.is_empty();
            let declarations: Vec<usize> = (0..self.spans.len()).filter(declares).collect();
            self.replace_all(&declarations, test)?;
            let kept = [hinted, rest].concat().into_iter().filter(|s| !self.spans[*s].replaced);
            level = self.children(&kept.map(Some).collect::<Vec<_>>());
        }
        Some(())
    }

    /// The spans directly inside these that are worth replacing.
    fn children(&self, parents: &[Option<usize>]) -> Vec<usize> {
        let is_candidate = |span: &Span| {
            let least = if span.simpler.is_empty() { 1 } else { span.simpler.len() + LEAST_SAVING };
            !span.replaced && span.end - span.start >= least && parents.contains(&span.parent)
        };
        (0..self.spans.len()).filter(|span| is_candidate(&self.spans[*span])).collect()
    }

    fn replace_some(&mut self, spans: &[usize], test: Test) -> Option<()> {
        if !self.replace_all(spans, test)? && spans.len() > 1 {
            let (early, late) = spans.split_at(spans.len() / 2);
            self.replace_some(late, test)?;
            self.replace_some(early, test)?;
        }
        Some(())
    }

    /// Replaces those of the spans whose names are not needed, and undoes it if the test fails.
    fn replace_all(&mut self, spans: &[usize], test: Test) -> Option<bool> {
        let mut changed = Vec::new();
        for &span in spans.iter().rev() {
            let is_needed = self.spans[span].uses.iter().any(|place| self.is_shown(*place));
            if !is_needed && self.is_shown(Place { span, in_simpler: false }) {
                self.spans[span].replaced = true;
                changed.push(span);
            }
        }
        let verdict = if changed.is_empty() { Some(true) } else { test(&self.text()) };
        if verdict != Some(true) {
            changed.iter().for_each(|span| self.spans[*span].replaced = false);
        }
        verdict
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shrinking_keeps_only_what_matters() {
        let [bad, good] = ["something bad", "something good"].map(|text| replaceable(text, "0"));
        let sum = format!("f ({bad} + {good});");
        let marked = [removable("first;"), removable(&sum), removable("last;")].concat();
        let mut sketch = Sketch::parse(&marked);
        assert_eq!(sketch.text(), "first;f (something bad + something good);last;");
        sketch.shrink(None, false, |text| Some(text.contains("bad")));
        assert_eq!(sketch.text(), "f (something bad + 0);");
        assert_eq!(sketch.kept_roots().collect::<Vec<_>>(), [false, true, false]);
    }

    #[test]
    fn a_declaration_is_not_tried_without_its_uses() {
        let lines = ["val @a;", "val @b;", "val @c = @a;", "use @b;", "bad @c;"];
        let program = lines.map(|line| removable(&line.replace('@', &NAME.to_string()))).concat();
        let mut sketch = Sketch::parse(&removable(&program));
        sketch.shrink(Some("bad"), false, |text| {
            assert!(text.contains("val a;val") && text.contains("val c"), "{text}");
            Some(true)
        });
        assert_eq!(sketch.text(), "val a;val c = a;bad c;");
    }

    #[test]
    fn stopping_keeps_the_last_text_that_failed() {
        let mut sketch = Sketch::parse(&[removable("one;"), removable("two;")].concat());
        sketch.shrink(None, false, |_| None);
        assert_eq!(sketch.text(), "one;two;");
    }
}
