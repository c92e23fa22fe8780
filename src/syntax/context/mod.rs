//! Phrases as they are read → phrases as they are meant.
//!
//! A phrase is read alone, so that an edit stays local. What only the whole file can tell is decided
//! here, once for each version. Most files need nothing of it, and keep their phrases as they are.

mod do_while;
mod elif;
mod marks;
pub mod unknown_words;

use std::borrow::Cow;

use super::lex::Comment;
use super::lex::token::Token;
use super::marks::Marks;
use super::parse::Reader;
use super::phrase::Phrase;

pub struct Context<'a> {
    text: &'a str,
    comments: &'a [Comment],
    phrases: Cow<'a, [Phrase]>,
}

/// The phrases are `None` if they are meant as they are read.
pub fn settle(
    text: &str,
    comments: &[Comment],
    phrases: &[Phrase],
) -> (Option<Vec<Phrase>>, Marks) {
    let mut context = Context { text, comments, phrases: Cow::Borrowed(phrases) };
    context.unknown_words();
    let marks = context.marks();
    context.do_while();
    context.elifs();
    match context.phrases {
        Cow::Owned(phrases) => (Some(phrases), marks),
        Cow::Borrowed(_) => (None, marks),
    }
}

impl Context<'_> {
    fn tokens(&self, phrase: &Phrase) -> Vec<Token> {
        Reader::new(self.text, Some(phrase)).tokens()
    }
}
