//! Phrases as they are read → phrases as they are meant.
//!
//! A phrase is read alone, so that an edit stays local. What only the whole file can tell is decided
//! here, once for each version. Most files need nothing of it, and keep their phrases as they are.

mod braces;
mod do_while;
mod elif;
mod marks;
pub mod unknown_words;

use std::borrow::Cow;

use super::lex::token::Token;
use super::lex::{Comment, Script};
use super::marks::Marks;
use super::parse;
use super::phrase::Phrase;
use crate::text::Span;

pub struct Settled {
    /// `None` if they are meant as they are read.
    pub phrases: Option<Vec<Phrase>>,
    pub marks: Marks,
    /// The `=` of each `{x = 0}` that is taken for an assignment, but may be an assertion.
    pub braced_signs: Vec<Span>,
}

struct Context<'a> {
    script: Script<'a>,
    text: &'a str,
    comments: &'a [Comment],
    read: &'a [Phrase],
    phrases: Cow<'a, [Phrase]>,
}

pub fn settle(script: Script, comments: &[Comment], read: &[Phrase]) -> Settled {
    let mut context =
        Context { script, text: script.text, comments, read, phrases: Cow::Borrowed(read) };
    let marks = context.marks();
    context.do_while();
    let braced_signs = context.braces();
    context.unknown_words();
    context.elifs();
    let phrases = match context.phrases {
        Cow::Owned(phrases) => Some(phrases),
        Cow::Borrowed(_) => None,
    };
    Settled { phrases, marks, braced_signs }
}

impl Context<'_> {
    fn tokens(&self, phrase: &Phrase) -> Vec<Token> {
        parse::tokens(self.script, self.read, phrase.span)
    }
}
