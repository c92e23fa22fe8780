//! The numbers of lines are taken off for a rewrite, and put on again after it. So nothing that moves
//! statements about has to know of them.

use super::erase;
use crate::syntax::{LineNumber, Numbering, PhraseId, Syntax};
use crate::text::{Edit, Span, applied, line_end, line_start, next_line};

/// How far a line without a block is looked for among the old ones.
const NEARBY: usize = 100;

const BLANKS: [char; 3] = [' ', '\t', '\u{a0}'];

pub struct Listing<'a> {
    original: &'a Syntax,
    /// With spaces for the numbers. `None` if there are none.
    bare: Option<Syntax>,
    /// Each number, and the spaces that it has become.
    changes: Vec<(Span, Span)>,
    /// Where the line of each number ends.
    ends: Vec<usize>,
}

/// The number that the line of a block should have.
#[derive(Clone, Copy)]
pub enum Wish {
    /// That of the line that this phrase was on, if it had one.
    AsBefore(PhraseId),
    /// The same, or else a new one.
    Any(Option<PhraseId>),
}

/// A line of the new text.
struct Line {
    start: usize,
    has_block: bool,
    /// Which of the old numbers it keeps.
    kept: Option<usize>,
    needs_number: bool,
}

impl<'a> Listing<'a> {
    /// `None` if the text reads otherwise without its numbers.
    pub fn of(original: &'a Syntax) -> Option<Listing<'a>> {
        let (text, numbers) = (original.text(), &original.marks.numbers);
        if numbers.is_empty() {
            return Some(Listing { original, bare: None, changes: Vec::new(), ends: Vec::new() });
        }
        let blank = |number: &LineNumber| {
            let whole = prefix(text, number);
            let has_gap = original.marks.numbering == Numbering::Inline
                && text[whole.end()..].starts_with([' ', '\t']);
            let whole = Span::new(whole.start(), whole.end() + usize::from(has_gap));
            let spaces = " ".repeat(number.width.narrow.into());
            let comments = original.comments_in(number.span).iter().map(|own| &text[own.span]);
            let comments = String::from_iter(comments.flat_map(|comment| [comment, " "]));
            if comments.is_empty() {
                return Edit::replace(whole, spaces);
            }
            // Comments inside a number go after the indentation of its line.
            let code = text.len() - text[whole.end()..].trim_start_matches(BLANKS).len();
            let gap = &text[whole.end()..code];
            Edit::replace(Span::new(whole.start(), code), spaces + gap + &comments)
        };
        let (bare, changes) = applied(text, &Vec::from_iter(numbers.iter().map(blank)));
        let bare = original.reparse(bare);
        let ends = numbers.iter().map(|number| line_end(text, number.span.end())).collect();
        let is_alike = bare.phrases.len() == original.phrases.len();
        is_alike.then_some(Listing { original, bare: Some(bare), changes, ends })
    }

    /// It has the phrases of the original.
    pub fn bare(&self) -> &Syntax {
        self.bare.as_ref().unwrap_or(self.original)
    }

    /// An edit of the original, as one of the bare text.
    pub fn moved(&self, edit: &Edit) -> Edit {
        let moved = |offset: usize| {
            let earlier = self.changes.partition_point(|(old, _)| old.end() <= offset);
            self.changes[..earlier]
                .last()
                .map_or(offset, |(old, new)| new.end() + offset - old.end())
        };
        Edit::replace(Span::new(moved(edit.span.start()), moved(edit.span.end())), &edit.text)
    }

    /// Edits of the bare text, if that is the original. Otherwise there are none.
    pub fn as_original(&self, edits: &[Edit]) -> Vec<Edit> {
        if self.bare.is_none() { edits.to_vec() } else { Vec::new() }
    }

    /// Whether each line that has a block has a number.
    pub fn is_full(&self) -> bool {
        let phrases = &self.original.phrases;
        phrases.indices().filter(|&p| phrases[p].has_block()).all(|p| self.number_on(p).is_some())
    }

    /// Numbers a rewritten bare text. Lines keep their numbers, unless new ones have to make room.
    pub fn numbered(&self, new: Syntax, wish: impl Fn(PhraseId) -> Option<Wish>) -> Syntax {
        let numbers = &self.original.marks.numbers;
        let Some(first) = numbers.first() else { return new };
        let mut lines = self.lines(&new, wish);
        self.match_blockless(new.text(), &mut lines);

        let ascends = numbers.is_sorted_by(|a, b| a.value < b.value);
        let mut highest = numbers.iter().map(|number| number.value).max().unwrap_or(0);
        let (mut model, mut next, mut edits) = (first, first.value, Vec::new());
        for line in lines.iter().filter(|line| line.kept.is_some() || line.needs_number) {
            model = line.kept.map_or(model, |index| &numbers[index]);
            let value = match line.kept {
                _ if ascends => next.max(line.kept.map_or(0, |_| model.value)),
                Some(_) => model.value,
                None => highest.saturating_add(1),
            };
            (next, highest) = (value.saturating_add(1), highest.max(value));
            edits.push(self.put(new.text(), line.start, model, value));
        }
        new.rewritten(&edits)
    }

    /// The original, with its numbers counting from 1.
    pub fn renumbered(&self) -> Syntax {
        let (bare, numbers) = (self.bare(), &self.original.marks.numbers);
        let put = |((number, (_, spaces)), value): ((_, &(Span, Span)), u32)| {
            self.put(bare.text(), spaces.start(), number, value)
        };
        bare.rewritten(&Vec::from_iter(numbers.iter().zip(&self.changes).zip(1..).map(put)))
    }

    /// Which number is on the line that a phrase of the original starts on.
    fn number_on(&self, phrase: PhraseId) -> Option<usize> {
        let start = self.original.phrases[phrase].span.start();
        let index = self.ends.partition_point(|&end| end < start);
        (self.original.marks.numbers.get(index)?.span.start() < start).then_some(index)
    }

    fn lines(&self, new: &Syntax, wish: impl Fn(PhraseId) -> Option<Wish>) -> Vec<Line> {
        let text = new.text();
        let mut blocks = new.phrases.indices().filter(|&p| new.phrases[p].has_block()).peekable();
        let (mut lines, mut start, mut last_kept) = (Vec::new(), 0, None);
        while start < text.len() {
            let end = line_end(text, start);
            let mut line = Line {
                start: line_start(text, end),
                has_block: false,
                kept: None,
                needs_number: false,
            };
            while let Some(phrase) = blocks.next_if(|&p| new.phrases[p].span.start() < end) {
                let (old, is_needed) = match wish(phrase) {
                    Some(Wish::AsBefore(old)) => (Some(old), false),
                    Some(Wish::Any(old)) => (old, !line.has_block),
                    None => (None, false),
                };
                let own = old.and_then(|old| self.number_on(old)).filter(|&n| Some(n) > last_kept);
                (line.kept, line.has_block) = (line.kept.or(own), true);
                line.needs_number |= is_needed;
            }
            last_kept = line.kept.or(last_kept);
            lines.push(line);
            start = next_line(text, start);
        }
        lines
    }

    /// A line such as `else` keeps the number of an old one that reads the same.
    fn match_blockless(&self, text: &str, lines: &mut [Line]) {
        let numbers = &self.original.marks.numbers;
        let code =
            |index: usize| self.original.text()[numbers[index].span.end()..self.ends[index]].trim();
        let taken = Vec::from_iter(lines.iter().filter_map(|line| line.kept));
        let mut next = 0;
        for line in lines {
            let own = &text[line.start..line_end(text, line.start)];
            if !line.has_block && !own.is_empty() {
                let limit = taken.get(taken.partition_point(|&index| index < next));
                let free = next..limit.copied().unwrap_or(numbers.len());
                line.kept = free.take(NEARBY).find(|&index| code(index) == own.trim());
            }
            next = line.kept.map_or(next, |index| index + 1);
        }
    }

    /// Writes a number over the spaces at the start of a line, in the way of `model`.
    fn put(&self, text: &str, start: usize, model: &LineNumber, value: u32) -> Edit {
        let (old, numbering) = (self.original.text(), self.original.marks.numbering);
        let whole = prefix(old, model);
        let digits =
            if value == model.value { old[model.digits].into() } else { value.to_string() };
        let number = format!(
            "{}{digits}{}",
            erase::copy(self.original, Span::new(model.span.start(), model.digits.start())),
            erase::copy(self.original, Span::new(model.digits.end(), model.span.end()))
        );
        let (before, width) = (&old[whole.start()..model.span.start()], model.width.narrow.into());
        let rest = &text[start..line_end(text, start)];
        let indentation = rest.len() - rest.trim_start_matches(' ').len();
        if numbering == Numbering::Inline {
            return Edit::insert(start + indentation.min(width), format!("{number} "));
        }
        let (first, is_padded) = (&self.original.marks.numbers[0], numbering == Numbering::Padded);
        let mut new = match prefix(old, first) != first.span && !before.contains('\t') {
            true if !is_padded => format!("{number:>width$}"),
            _ => format!("{before}{number}"),
        };
        let room = if is_padded { width + number.len() - model.span.len() } else { width };
        let spaces = room.min(indentation);
        let had_gap = old[model.span.end()..].starts_with([' ', '\t']);
        new.extend(
            (had_gap && rest[spaces..].starts_with(|c: char| !c.is_whitespace())).then_some(' '),
        );
        Edit::replace(Span::new(start, start + spaces), new)
    }
}

/// A number, and the white space ahead of it.
fn prefix(text: &str, number: &LineNumber) -> Span {
    let before = text[..number.span.start()].trim_end_matches(BLANKS);
    Span::new(before.len(), number.span.end())
}
