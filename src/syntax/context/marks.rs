//! Takes the numbers of lines and the names of places out of the phrases, and measures each line's
//! indentation without them.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Context;
use crate::diagnostic::Diagnostic;
use crate::syntax::lex::token::{Column, Kind, Line, is_space, keyword, plain};
use crate::syntax::lex::{self, label_at};
use crate::syntax::marks::{LineNumber, Marks, NamedPlace, Numbering};
use crate::syntax::phrase::{Content, Opener, Phrase, Role};
use crate::syntax::{Action, Name};
use crate::text::line_start;

impl Context<'_> {
    pub(super) fn marks(&mut self) -> Marks {
        if !self.phrases.iter().any(is_mark) {
            return Marks::default();
        }
        let mut phrases = self.phrases.to_vec();
        self.refuse_false_marks(&mut phrases);

        let mut marks = Marks::default();
        let mut lines = Vec::from_iter(phrases.chunk_by_mut(|_, next| !next.line.first));
        self.measure_after_numbers(&mut lines, &mut marks);
        self.measure_after_places(&mut lines, &mut marks);
        for line in lines {
            self.take_places(line, &mut marks);
        }
        phrases.retain(|phrase| !is_mark(phrase));
        self.phrases = Cow::Owned(phrases);
        marks
    }

    /// Python's `else:` is a place only if something jumps there. A number that is alone on its line
    /// is a line's number only if others have code.
    fn refuse_false_marks(&self, phrases: &mut [Phrase]) {
        let destinations =
            self.phrases.iter().flat_map(Phrase::actions).flat_map(Action::destinations);
        let jumped_to =
            LazyCell::new(|| FxHashSet::from_iter(destinations.map(|to| &to.name.text)));
        let is_listing = self.phrases.chunk_by(|_, next| !next.line.first).any(|line| {
            line[0].role == Role::LineNumber && line[1..].iter().any(|p| !p.role.is_separator())
        });
        for phrase in phrases.iter_mut().filter(|phrase| is_mark(phrase)) {
            let name = self.name(phrase).text;
            phrase.role = match (phrase.role, keyword(&name)) {
                (Role::LineNumber, _) if !is_listing => refuse(
                    phrase,
                    "a number alone is not a statement",
                    "a label stands on the line of its block, as in `[x := 1]^3`",
                ),
                (Role::Place, Some(kind)) if !jumped_to.contains(&name) => match kind {
                    Kind::Else => Role::Else,
                    Kind::Do => Role::Do,
                    Kind::Repeat => Role::Repeat,
                    Kind::If | Kind::While | Kind::Until => refuse(
                        phrase,
                        "a test is missing before this `:`",
                        "write one, such as `x > 0`",
                    ),
                    _ => Role::Place,
                },
                _ if phrase.error().is_some() => Role::Simple,
                (role, _) => role,
            };
        }
    }

    fn measure_after_numbers(&self, lines: &mut [&mut [Phrase]], marks: &mut Marks) {
        let text = self.text;
        let end = |number: &Phrase| column(text, number.span.end());
        let gap = |number: &Phrase| {
            let rest = &text[number.span.end()..];
            &rest[..rest.len() - rest.trim_start_matches(is_space).len()]
        };
        let with_code =
            lines.iter().filter(|line| line[0].role == Role::LineNumber && line.len() > 1);
        let columns = Vec::from_iter(
            with_code.map(|line| (end(&line[0]), end(&line[0]).advance(gap(&line[0])).narrow)),
        );
        let Some(&(first_end, first_code)) = columns.first() else { return };
        let least_end = columns.iter().map(|(end, _)| end.narrow).min();
        let is_among_numbers = |first: &Phrase| {
            (matches!(first.role, Role::If | Role::Elif | Role::Else | Role::Do)
                || first.role.starts_loop())
                && Some(first.line.indent.narrow) <= least_end
        };
        if lines.iter().any(|line| is_among_numbers(&line[0])) {
            marks.numbering = Numbering::Inline;
        } else if columns.iter().any(|&(end, code)| end != first_end && code == first_code) {
            marks.numbering = Numbering::Padded;
        }

        for line in lines.iter_mut().filter(|line| line[0].role == Role::LineNumber) {
            let Some((number, rest)) = std::mem::take(line).split_first_mut() else { continue };
            let (span, gap) = (number.span, gap(number));
            let (width, gap) = match marks.numbering {
                Numbering::Plain => (first_end, gap),
                Numbering::Padded => (end(number), gap),
                Numbering::Inline => {
                    (number.line.indent, gap.strip_prefix([' ', '\t']).unwrap_or(gap))
                }
            };
            let digits =
                lex::tokens(&text[span]).into_iter().find(|token| token.kind == Kind::Number);
            let digits = digits.map_or(span, |token| token.span.after(span.start()));
            let (value, has_code) =
                (label_at(text, digits).unwrap_or_default(), !rest.iter().all(is_mark));
            marks.numbers.push(LineNumber { span, digits, value, width, has_code });
            if !rest.is_empty() {
                self.indent(rest, width.advance(gap));
            }
            *line = rest;
        }
    }

    /// A name counts as part of its line's code, unless it hangs to the left of all the code.
    fn measure_after_places(&self, lines: &mut [&mut [Phrase]], marks: &mut Marks) {
        let after_places = |line: &[Phrase]| {
            let code = line.iter().position(|phrase| !is_mark(phrase))?;
            let passed = &self.text[line[0].span.start()..line[code].span.start()];
            Some((code, line[0].line.indent.advance(passed)))
        };
        let starts = Vec::from_iter(lines.iter().filter_map(|line| after_places(line)));
        let least = starts.iter().filter(|(code, _)| *code == 0).map(|(_, at)| at.narrow).min();
        let margin = starts.first().filter(|(code, at)| *code == 0 || least == Some(at.narrow));
        let margin = margin.map_or(Column::default(), |&(_, at)| at);

        for line in lines.iter_mut().filter(|line| line.first().is_some_and(is_mark)) {
            let own = line[0].line.indent;
            let hangs = own.narrow < margin.narrow;
            marks.margin = marks.margin.or(hangs.then_some(margin.narrow));
            let Some((code, at)) = after_places(line) else { continue };
            // A long name pushes its statement to the right.
            let is_pushed = line[code].span.start() - line[code - 1].span.end() == 1
                && self.text[line[code - 1].span.end()..].starts_with(' ');
            let indent = if !hangs {
                own
            } else if is_pushed {
                margin
            } else {
                at
            };
            self.indent(&mut line[code..], indent);
        }
    }

    fn take_places(&self, line: &[Phrase], marks: &mut Marks) {
        let mut has_code = false;
        let first = marks.places.len();
        for place in line.iter().rev() {
            if !is_mark(place) {
                has_code = !place.role.is_separator();
                continue;
            }
            let (span, name) = (place.span, self.name(place));
            marks.places.push(NamedPlace { span, name, line: place.line, has_code });
        }
        marks.places[first..].reverse();
    }

    /// Makes these phrases a line of their own.
    fn indent(&self, phrases: &mut [Phrase], indent: Column) {
        let mut line = Line { first: true, opening: true, indent, margin: indent };
        for index in 0..phrases.len() {
            phrases[index].line = line;
            let opens = matches!(phrases[index].role, Role::Open(Opener::Paren | Opener::Brace));
            (line.first, line.opening) = (false, line.opening && opens);
            if let [phrase, next, ..] = &phrases[index..]
                && line.opening
            {
                line.margin =
                    line.margin.advance(&self.text[phrase.span.start()..next.span.start()]);
            }
        }
    }

    fn name(&self, mark: &Phrase) -> Name {
        let word = lex::Lexer::new(&self.text[mark.span]).token().span;
        let span = mark.place(word);
        Name { span, text: plain(&self.text[span]) }
    }
}

/// Makes it a statement that cannot be read.
fn refuse(phrase: &mut Phrase, message: &str, help: &str) -> Role {
    let error =
        Diagnostic::syntax(phrase.span.relative_to(phrase.span.start()), message).help(help);
    let content = Some(Arc::new(Content::Error(error.into())));
    *phrase = Phrase::new(phrase.span, phrase.line, phrase.role, content);
    Role::Simple
}

fn is_mark(phrase: &Phrase) -> bool {
    matches!(phrase.role, Role::LineNumber | Role::Place)
}

fn column(text: &str, offset: usize) -> Column {
    Column::default().advance(&text[line_start(text, offset)..offset])
}
