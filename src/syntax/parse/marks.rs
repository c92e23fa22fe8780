//! Recognises the number of a line, and the name of a place.

use super::grammar::is_type;
use super::leading_words::is_word_on_line;
use super::splitter::Splitter;
use super::unsupported::{Construct, EXCEPTIONS};
use crate::syntax::lex::token::{Kind, starts_name};

impl Splitter<'_> {
    /// How many tokens the `3:`, `3.`, `3)`, `(3)` or `3` has, if one begins the line here.
    pub(super) fn line_number(&mut self) -> Option<usize> {
        use Kind::*;
        if !self.peek(0).line.first {
            return None;
        }
        match self.kinds() {
            [LeftParen, Number, RightParen] => Some(3),
            [Number, ..] if self.peek(1).line.first => Some(1),
            [Number, Colon | Dot, _] => Some(2),
            [Number, RightParen, _] if self.peek(0).span.touches(self.peek(1).span) => Some(2),
            [Number, Binary(_), _] => self.step_at(1).map(|_| 1),
            [Number, next, _] => (!next.assigns()).then_some(1),
            _ => None,
        }
    }

    /// `L1:`, but not `x : int`, the slip `x : = 1`, or Python's `try:`.
    pub(super) fn is_at_place(&mut self) -> bool {
        let (name, colon) = (self.peek(0), self.peek(1));
        if colon.kind != Kind::Colon || colon.line.first {
            return false;
        }
        let (word, next) = (&self.text[name.span], self.peek(2));
        let declares = !next.line.first
            && is_type(&self.text[next.span])
            && (!is_word_on_line(self.peek(3)) || self.peek(3).kind == Kind::End);
        word.starts_with(starts_name)
            && !declares
            && next.kind != Kind::Equals
            && Construct::named(word) != Some(&EXCEPTIONS)
    }
}
