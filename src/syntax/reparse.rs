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
//! A rewrite has many edits, and the same goes for each.

use super::Syntax;
use super::lex::{self, Comment, Script};
use super::parse::{Reader, splitter};
use super::phrase::Phrase;
use crate::text::Span;

#[derive(Default)]
pub struct Reading {
    pub phrases: Vec<Phrase>,
    pub comments: Vec<Comment>,
    /// The bytes that were lexed and parsed.
    pub parsed: usize,
}

pub fn read(script: Script) -> Reading {
    let mut reader = Reader::new(script, None);
    let phrases = reader.by_ref().collect();
    Reading { phrases, comments: reader.comments(), parsed: script.text.len() }
}

/// A part of the old text, and the part of the new one that takes its place.
pub type Change = (Span, Span);

/// `changes` are in order, and apart.
pub fn reread(old: &Syntax, script: Script, changes: &[Change]) -> Reading {
    let phrases = Vec::with_capacity(old.phrases_as_read().len() + 16);
    let reading = Reading { phrases, comments: Vec::new(), parsed: 0 };
    let mut rereader = Rereader { old, script, changes, passed: Change::default(), reading };
    let mut next = Some(0);
    while let Some(start) = next {
        let restart = rereader.restart();
        rereader.keep(start, restart);
        next = if rereader.changes.is_empty() { None } else { rereader.read_from(restart) };
    }
    rereader.reading
}

struct Rereader<'a> {
    old: &'a Syntax,
    script: Script<'a>,
    /// Those still ahead.
    changes: &'a [Change],
    /// The latest of the others.
    passed: Change,
    reading: Reading,
}

impl Rereader<'_> {
    /// The first old phrase that could see the next change.
    fn restart(&self) -> usize {
        let phrases = self.old.phrases_as_read();
        let Some((removed, _)) = self.changes.first() else { return phrases.len() };
        let untouched =
            phrases.partition_point(|p| p.span.end() + lex::LOOKAHEAD <= removed.start());
        // Each phrase has a token, so going back as many phrases covers what the two look at.
        untouched.saturating_sub(splitter::LOOKAHEAD + lex::LOOKAHEAD_TOKENS)
    }

    /// Where some old text between the changes is now.
    fn moved(&self, span: Span) -> Span {
        span.relative_to(self.passed.0.end()).after(self.passed.1.end())
    }

    fn moved_phrase(&self, phrase: &Phrase) -> Phrase {
        Phrase { span: self.moved(phrase.span), ..phrase.clone() }
    }

    /// Takes over the old text from the offset `start` up to the phrase `end`.
    fn keep(&mut self, start: usize, end: usize) {
        let (old, mut reading) = (self.old, std::mem::take(&mut self.reading));
        let phrases = &old.phrases_as_read()[..end];
        let phrases = &phrases[phrases.partition_point(|phrase| phrase.span.start() < start)..];
        reading.phrases.extend(phrases.iter().map(|phrase| self.moved_phrase(phrase)));
        if end > 0 {
            let until =
                old.phrases_as_read().get(end).map_or(old.text().len(), |next| next.span.start());
            let comments = old.comments_in(Span::new(start, until)).iter();
            reading.comments.extend(comments.map(|&c| Comment { span: self.moved(c.span), ..c }));
        }
        self.reading = reading;
    }

    /// Reads past the next change, up to a phrase that comes out as it did before, and that no later
    /// change can touch. Gives where that was, or `None` at the end of the text.
    fn read_from(&mut self, first: usize) -> Option<usize> {
        let old = self.old.phrases_as_read();
        let from = old.get(first).filter(|_| first > 0).map(|phrase| self.moved_phrase(phrase));
        let mut reader = Reader::new(self.script, from.as_ref());
        let (ahead, mut same, mut end) = (self.changes.len(), first, None);
        for phrase in reader.by_ref() {
            while let [change, later @ ..] = self.changes
                && change.1.end() <= phrase.span.start()
            {
                (self.passed, self.changes) = (*change, later);
            }
            let is_clear = self
                .changes
                .first()
                .is_none_or(|(_, added)| phrase.span.end() + lex::LOOKAHEAD <= added.start());
            if self.changes.len() < ahead && is_clear {
                let start = phrase.span.start() - self.passed.1.end() + self.passed.0.end();
                same += old[same..].iter().take_while(|p| p.span.start() < start).count();
                if old.get(same).is_some_and(|p| self.moved_phrase(p) == phrase)
                    && same < self.restart()
                {
                    end = Some(phrase.span.start());
                    break;
                }
            }
            self.reading.phrases.push(phrase);
        }
        let (start, until) =
            (from.map_or(0, |phrase| phrase.span.start()), end.unwrap_or(self.script.text.len()));
        self.reading
            .comments
            .extend(reader.comments().into_iter().filter(|c| c.span.start() < until));
        self.reading.parsed += until - start;
        end.map(|_| old[same].span.start())
    }
}
