//! Incremental reparsing: only the phrases around an edit are lexed and parsed again.
//!
//! ```text
//!  kept as they are │ read again            │ kept, and moved along
//! ──────────────────┼───────────▓▓▓▓────────┼──────────────────────
//!                   │ could see  the edit   │ from the first phrase that
//!                   │ the edit              │ comes out as it did before
//! ```
//!
//! An edit that reaches further, such as an opened comment, just meets that phrase later or never.

use super::Syntax;
use super::lex::{self, Comment};
use super::parse::{Reader, splitter};
use super::phrase::Phrase;
use crate::text::{Span, changed_span};

pub struct Reading {
    pub phrases: Vec<Phrase>,
    pub comments: Vec<Comment>,
    /// The part of the text that was lexed and parsed.
    pub parsed: Span,
}

pub fn read(text: &str) -> Reading {
    let mut reader = Reader::new(text, None);
    let phrases = reader.by_ref().collect();
    Reading { phrases, comments: reader.comments(), parsed: Span::new(0, text.len()) }
}

pub fn reread(old: &Syntax, text: &str) -> Reading {
    let (removed, added) = changed_span(old.text(), text);
    let moved = |span: Span| span.relative_to(removed.end()).after(added.end());

    // Each phrase has a token, so going back as many phrases covers what the splitter looks at.
    let untouched =
        old.phrases.raw.partition_point(|p| p.span.end() + lex::LOOKAHEAD <= removed.start());
    let kept = untouched.saturating_sub(splitter::LOOKAHEAD);
    let from = old.phrases.raw.get(kept).filter(|_| kept > 0);
    let start = from.map_or(0, |phrase| phrase.span.start());

    let mut phrases = Vec::with_capacity(old.phrases.raw.len() + 16);
    phrases.extend_from_slice(&old.phrases.raw[..kept]);
    let later =
        &old.phrases.raw[old.phrases.raw.partition_point(|p| p.span.start() < removed.end())..];
    let mut later = later.iter().map(|p| Phrase { span: moved(p.span), ..p.clone() }).peekable();

    let mut reader = Reader::new(text, from);
    let mut end = text.len();
    for phrase in reader.by_ref() {
        while later.next_if(|old| old.span.start() < phrase.span.start()).is_some() {}
        if later.peek() == Some(&phrase) {
            end = phrase.span.end();
            phrases.extend(later);
            break;
        }
        phrases.push(phrase);
    }

    let before = old.comments.iter().take_while(|c| c.span.start() < start).copied();
    let between = reader.comments().into_iter().filter(|c| c.span.start() < end);
    let after = old.comments.iter().filter(|c| c.span.start() >= removed.end());
    let after =
        after.map(|&c| Comment { span: moved(c.span), ..c }).filter(|c| c.span.start() >= end);
    Reading {
        phrases,
        comments: before.chain(between).chain(after).collect(),
        parsed: Span::new(start, end),
    }
}
