//! What a jump can lead to: the numbers of lines, and named places. They stand between the phrases,
//! as comments do.

use super::Name;
use super::lex::token::{Column, Line};
use super::phrase::{PhraseId, Phrases};
use crate::text::Span;

/// Each kind in text order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Marks {
    pub numbers: Vec<LineNumber>,
    pub places: Vec<NamedPlace>,
    pub numbering: Numbering,
    /// The column of the code, if names of places hang in the margin to its left.
    pub margin: Option<u16>,
}

/// How the numbers of lines bear on their indentation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Numbering {
    /// The code moves to the right from line 10 on, so each number is taken to be as wide as the first.
    #[default]
    Plain,
    /// They are padded to one width.
    Padded,
    /// They have no column to themselves, so a number and the space after it take no room.
    Inline,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineNumber {
    /// All of `3:` or `(3)`.
    pub span: Span,
    pub digits: Span,
    pub value: u32,
    /// Where it is taken to end, for the layout of its line.
    pub width: Column,
    /// A phrase follows on its line.
    pub has_code: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedPlace {
    /// With its colon.
    pub span: Span,
    pub name: Name,
    pub line: Line,
    /// A statement, a keyword or a bracket is next on its line.
    pub has_code: bool,
}

impl NamedPlace {
    /// Whether it is set in under a header, as a further statement of its body would be.
    pub fn is_under(&self, header: Line) -> bool {
        !self.has_code && self.line.indent.narrow > header.margin.narrow
    }
}

impl Marks {
    /// The line of a phrase, indented no deeper than the names on lines of their own above it. Those
    /// that hang in the margin do not count.
    pub fn line_under_places(&self, phrases: &Phrases, phrase: PhraseId) -> Line {
        let (line, end) = (phrases[phrase].line, phrases[phrase].span.start());
        let start = phrases[..phrase].last().map_or(0, |before| before.span.end());
        let lone = self.places_in(Span::new(start, end)).iter().filter(|place| {
            place.line.first && !place.has_code && self.margin <= Some(place.line.indent.narrow)
        });
        let indents = lone.map(|place| place.line.indent).chain([line.indent]);
        Line { indent: indents.min_by_key(|indent| indent.narrow).unwrap_or(line.indent), ..line }
    }

    /// Those that start inside `span`.
    pub fn numbers_in(&self, span: Span) -> &[LineNumber] {
        let before = |offset| self.numbers.partition_point(|number| number.span.start() < offset);
        &self.numbers[before(span.start())..before(span.end())]
    }

    /// Those that start inside `span`.
    pub fn places_in(&self, span: Span) -> &[NamedPlace] {
        let before = |offset| self.places.partition_point(|place| place.span.start() < offset);
        &self.places[before(span.start())..before(span.end())]
    }
}
