//! An `elif` is an `else` and an `if` in one word.

use std::borrow::Cow;

use super::Context;
use crate::syntax::lex::token::Line;
use crate::syntax::phrase::{Phrase, Role};
use crate::text::Span;

impl Context<'_> {
    /// The word goes with the `if`, and the `else` has no text.
    pub(super) fn elifs(&mut self) {
        if self.phrases.iter().all(|phrase| phrase.role != Role::Elif) {
            return;
        }
        let mut phrases = Vec::new();
        for phrase in self.phrases.iter().cloned() {
            if phrase.role == Role::Elif {
                let span = Span::empty(phrase.span.start());
                phrases.push(Phrase::new(span, phrase.line, Role::Else, None));
                phrases.push(Phrase {
                    line: Line { first: false, ..phrase.line },
                    role: Role::If,
                    ..phrase
                });
            } else {
                phrases.push(phrase);
            }
        }
        self.phrases = Cow::Owned(phrases);
    }
}
