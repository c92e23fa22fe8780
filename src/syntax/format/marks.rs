//! Prints the numbers of lines and the names of places. A number goes with the block that it labels.

use super::{OutputLine, Printer};
use crate::syntax::{LineNumber, PhraseId, lex};
use crate::text::Span;

impl Printer<'_> {
    /// Those ahead of `offset` that have no code on their lines, which they keep to themselves.
    pub(super) fn lone_marks_before(
        &mut self,
        offset: usize,
        depth: &impl Fn(&Self, u16) -> usize,
    ) {
        loop {
            let number =
                self.numbers.first().filter(|n| n.span.start() < offset && self.owner(n).is_none());
            let place = self.places.first().filter(|p| p.span.start() < offset && !p.has_code);
            match (number, place) {
                (Some(number), _) if place.is_none_or(|place| number.span < place.span) => {
                    self.new_line(depth(self, 0), number.span.start());
                    self.put_number(number);
                    self.written = number.span.end();
                }
                (_, Some(place)) => {
                    // A name that hangs in the margin is as deep as the code beside that.
                    let margin = self.syntax.marks.margin.unwrap_or(0);
                    let depth = depth(self, place.line.indent.narrow.max(margin));
                    let is_numbered = |line: &&mut OutputLine| {
                        line.number.is_some()
                            && line.code.is_empty()
                            && line.places.is_empty()
                            && line.remarks.is_empty()
                    };
                    let gap = &self.syntax.text()
                        [self.written.min(place.span.start())..place.span.start()];
                    match self
                        .lines
                        .last_mut()
                        .filter(is_numbered)
                        .filter(|_| !gap.contains(['\r', '\n']))
                    {
                        Some(line) => line.depth = depth,
                        None => self.new_line(depth, place.span.start()),
                    }
                    self.put_place(place.name.span);
                    self.written = place.span.end();
                }
                _ => return,
            }
        }
    }

    /// Those of a phrase that is about to be printed on the last line.
    pub(super) fn marks_of(&mut self, phrase: PhraseId) {
        let is_lone = |line: &OutputLine| {
            line.code.is_empty() && (line.number.is_some() || !line.places.is_empty())
        };
        let number = self.numbers.first().filter(|number| self.owner(number) == Some(phrase));
        let start = self.syntax.phrases[phrase].span.start();
        // After a test, the name of a place would be read as part of that.
        let has_place = self.places.first().is_some_and(|place| place.span.start() < start);
        let is_taken = |line: &OutputLine| {
            number.is_some() && (line.number.is_some() || line.has_block)
                || has_place && !line.code.is_empty()
        };
        if self.lines.last().is_some_and(|line| is_lone(line) || is_taken(line)) {
            self.lines.push(OutputLine { depth: self.depth(), ..OutputLine::default() });
        }
        if let Some(number) = number {
            self.put_number(number);
        }
        while let Some(place) = self.places.first().filter(|place| place.span.start() < start) {
            self.put_place(place.name.span);
        }
    }

    /// Whether a `;` has a name or a number that labels nothing else.
    pub(super) fn has_own_mark(&self, semicolon: PhraseId) -> bool {
        let (marks, gap) = (&self.syntax.marks, self.syntax.gap_before(semicolon));
        !marks.places_in(gap).is_empty()
            || marks.numbers_in(gap).last().is_some_and(|number| self.owner(number).is_none())
    }

    /// Whether a mark ahead of `offset` is waiting for its phrase.
    pub(super) fn is_after_mark(&self, offset: usize) -> bool {
        self.numbers.first().is_some_and(|number| number.span.start() < offset)
            || self.places.first().is_some_and(|place| place.span.start() < offset)
    }

    /// The `;` of C's `L: ;`, which stays with its name or number.
    pub(super) fn empty_statement(&mut self, semicolon: PhraseId) {
        let (syntax, span) = (self.syntax, self.syntax.phrases[semicolon].span);
        let next = syntax.separators_after(semicolon).range().end;
        let start = self.with_comments(semicolon);
        self.comments_before(start, |printer, column| match next < syntax.phrases.len_idx() {
            true => printer.depth_before(next, column),
            false => printer.level(column, 0),
        });
        if self.lines.last().is_some_and(|line| line.remarks.is_empty()) {
            self.inline_comments(span.start());
        }
        if let Some(line) =
            self.lines.iter_mut().rfind(|line| !line.places.is_empty() || line.number.is_some())
        {
            line.code.push(';');
        }
        self.written = span.end();
    }

    /// Where the first mark in `span` starts.
    pub(super) fn first_mark(&self, span: Span) -> Option<usize> {
        let marks = &self.syntax.marks;
        let number = marks.numbers_in(span).first().map(|number| number.span.start());
        number
            .into_iter()
            .chain(marks.places_in(span).first().map(|place| place.span.start()))
            .min()
    }

    /// Where the last mark in `span` starts.
    pub(super) fn last_mark(&self, span: Span) -> Option<usize> {
        let marks = &self.syntax.marks;
        let number = marks.numbers_in(span).last().map(|number| number.span.start());
        number.max(marks.places_in(span).last().map(|place| place.span.start()))
    }

    /// The phrase that a number has to stay on the line of.
    fn owner(&self, number: &LineNumber) -> Option<PhraseId> {
        let first = self.syntax.phrase_after(number.span.end());
        let is_code = |first: &PhraseId| !self.syntax.phrases[*first].role.is_separator();
        self.syntax.numbered(number).or(number.has_code.then_some(first).filter(is_code))
    }

    fn put_number(&mut self, number: &LineNumber) {
        let text = &self.syntax.text()[number.span];
        self.numbers = &self.numbers[1..];
        if let Some(line) = self.lines.last_mut() {
            line.number = Some(lex::tokens(text).iter().map(|token| &text[token.span]).collect());
        }
    }

    fn put_place(&mut self, name: Span) {
        let name = &self.syntax.text()[name];
        self.places = &self.places[1..];
        if let Some(line) = self.lines.last_mut() {
            line.places += &format!("{name}: ");
        }
    }
}
