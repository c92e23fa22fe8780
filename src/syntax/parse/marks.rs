//! Recognises the number of a line, and the name of a place.

use super::grammar::is_type;
use super::splitter::Splitter;
use super::unsupported::{Construct, EXCEPTIONS};
use crate::syntax::Notation;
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
        if colon.kind != Kind::Colon || self.is_after_break(colon) {
            return false;
        }
        let (word, next, after) = (&self.text[name.span], self.peek(2), self.peek(3));
        // `L: int x` has a place. In Pascal a type never comes before its variable.
        let has_variable = self.notation != Notation::Pascal
            && self.is_word_on_line(after)
            && after.kind != Kind::End;
        let declares =
            !self.is_after_break(next) && is_type(&self.text[next.span]) && !has_variable;
        word.starts_with(starts_name)
            && !declares
            && next.kind != Kind::Equals
            && Construct::named(word) != Some(&EXCEPTIONS)
    }
}
