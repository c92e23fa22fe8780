//! The indentation that lines get when their statements move in or out.

use std::collections::BTreeMap;

use crate::syntax::{PhraseId, Syntax};
use crate::text::{
    Edit, Span, indentation, is_line_break, line_ending, line_start, next_line, tidy,
};

pub struct Margins<'a> {
    syntax: &'a Syntax,
    /// By where the text of a line starts. For a new line, that is in the middle of an old one.
    new: BTreeMap<usize, String>,
}

impl<'a> Margins<'a> {
    pub fn new(syntax: &'a Syntax) -> Margins<'a> {
        Margins { syntax, new: BTreeMap::new() }
    }

    /// Of the line that `offset` will be on.
    pub fn at(&self, offset: usize) -> String {
        let text = self.syntax.text();
        let changed = self.new.range(line_start(text, offset)..=offset).next_back();
        let own =
            || self.after_hanging_place(offset).unwrap_or_else(|| indentation(text, offset).into());
        changed.map_or_else(own, |(_, margin)| margin.clone())
    }

    /// That of the code, if a name hangs to the left of it.
    fn after_hanging_place(&self, offset: usize) -> Option<String> {
        let (syntax, _) = (self.syntax, self.syntax.marks.margin?);
        let before = Span::new(line_start(syntax.text(), offset), offset);
        let place = syntax.marks.places_in(before).first()?;
        let code = syntax.phrases.get(syntax.phrase_after(place.span.end()))?.line.indent;
        let has_tab = syntax.text()[place.span.end()..].starts_with('\t');
        (code != place.line.indent).then(|| match has_tab {
            true => "\t".repeat(usize::from(code.narrow / 4)),
            false => " ".repeat(code.narrow.into()),
        })
    }

    /// Whether a phrase will be the first on its line.
    pub fn starts_line(&self, phrase: PhraseId) -> bool {
        let phrase = &self.syntax.phrases[phrase];
        phrase.line.first || self.new.contains_key(&phrase.span.start())
    }

    /// Makes what is at `offset` start a line.
    pub fn set(&mut self, offset: usize, margin: &str) {
        self.new.insert(offset, margin.into());
    }

    /// Gives all the lines that start in `span` the same margin.
    pub fn level(&mut self, span: Span, margin: &str) {
        for start in self.lines(span) {
            self.set(start, margin);
        }
    }

    /// Moves the lines that start in `span`, so that one with the margin `from` has `to`.
    pub fn shift(&mut self, span: Span, from: &str, to: &str) {
        for start in self.lines(span) {
            if let Some(deeper) = self.at(start).strip_prefix(from) {
                self.set(start, &format!("{to}{deeper}"));
            }
        }
    }

    /// Where their texts start. Empty lines are left out, and so are the later lines of a comment.
    fn lines(&self, span: Span) -> Vec<usize> {
        let (syntax, text) = (self.syntax, &self.syntax.text()[..span.end()]);
        let next = |&at: &usize| Some(next_line(text, at)).filter(|&next| next < span.end());
        let old = std::iter::successors(next(&span.start()), next)
            .map(|line| line + indentation(text, line).len())
            .filter(|&start| text[start..].starts_with(|c| !is_line_break(c)))
            .filter(|&start| {
                let comment = syntax.comments_in(Span::new(0, start)).last();
                comment.is_none_or(|comment| comment.span.end() <= start)
            });
        let mut starts = Vec::from_iter(old);
        starts.extend(self.new.range(span.start()..span.end()).map(|(&start, _)| start));
        starts.retain(|&start| start > span.start());
        starts.sort_unstable();
        starts.dedup();
        starts
    }

    /// The edits for the lines that `others` leave standing. Those are in order, and apart.
    fn edits(&self, others: &[Edit]) -> Vec<Edit> {
        let text = self.syntax.text();
        let edit = |(&start, margin): (&usize, &String)| {
            let is_blank = |c: char| c.is_whitespace() && !is_line_break(c);
            let before = text[..start].trim_end_matches(is_blank);
            let old = Span::new(before.len(), start);
            let other = others.get(others.partition_point(|edit| edit.span.end() <= old.start()));
            let is_gone = other.is_some_and(|Edit { span, .. }| {
                let takes_lines = text[..span.end()].ends_with(is_line_break);
                span.start() < start || (span.start() == start && old.is_empty() && takes_lines)
            });
            let is_new = !before.ends_with(is_line_break) && !matches!(before, "" | "\u{feff}");
            let new = format!("{}{margin}", if is_new { line_ending(text) } else { "" });
            (!is_gone && text[old] != new).then(|| Edit::replace(old, new))
        };
        self.new.iter().filter_map(edit).collect()
    }

    /// These edits, and with them its own. A margin comes ahead of what is inserted on its line.
    pub fn with(&self, others: Vec<Edit>) -> Vec<Edit> {
        let others = tidy(others);
        tidy([self.edits(&others), others].concat())
    }
}
