//! Phrases as they are read → phrases as they are meant.
//!
//! A phrase is read alone, so that an edit stays local. What only the whole file can tell is decided
//! here, once for each version. Most files need nothing of it, and keep their phrases as they are.

mod braced_comments;
mod braces;
mod do_while;
mod elif;
mod marks;
mod pascal;
mod preprocessor;
mod unknown_words;

use std::borrow::Cow;

use super::lex::token::Token;
use super::lex::{Comment, Script};
use super::marks::Marks;
use super::phrase::Phrase;
use super::{Notation, parse};
use crate::diagnostic::Diagnostic;
use crate::text::Span;

pub struct Settled {
    /// `None` if they are meant as they are read.
    pub phrases: Option<Vec<Phrase>>,
    pub marks: Marks,
    /// The `=` of each `{x = 0}` that could be an assignment or an assertion.
    pub braced_signs: Vec<Span>,
    pub errors: Vec<CommentError>,
}

/// An error in what is a comment, or looks like one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommentError {
    /// Words in braces, in a file that is not Pascal.
    Braced(Span),
    /// A directive to a compiler that is not supported.
    Preprocessor(Span),
}

impl CommentError {
    pub fn explain(self, script: Script) -> Diagnostic {
        match self {
            CommentError::Braced(span) => braced_comments::explain(script.text, span),
            CommentError::Preprocessor(span) => {
                preprocessor::explain(script.notation, script.text, span)
            }
        }
    }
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
    let mut errors = context.braced_comments();
    let marks = context.marks();
    context.do_while();
    let braced_signs = context.braces();
    context.unknown_words();
    errors.extend(context.preprocess());
    if script.notation == Notation::Pascal {
        context.pascal();
    }
    context.elifs();
    let phrases = match context.phrases {
        Cow::Owned(phrases) => Some(phrases),
        Cow::Borrowed(_) => None,
    };
    Settled { phrases, marks, braced_signs, errors }
}

impl Context<'_> {
    fn tokens(&self, phrase: &Phrase) -> Vec<Token> {
        parse::tokens(self.script, self.read, phrase.span)
    }
}
