//! In LaTeX, Prolog and many course notes, `%` starts a comment.

use super::lex::Script;
use super::lex::token::is_space;
use super::parse::{self, Reader};
use crate::text::is_line_break;

/// Whether a `%` begins a line, where it cannot be a remainder. The first comment mostly shows it.
pub fn has_comments(text: &str) -> bool {
    let mut signs = line_starts(text).peekable();
    let script = Script { text, has_percent_comments: false };
    let mut phrases = Reader::new(script, None);
    while signs.peek().is_some()
        && let Some(phrase) = phrases.next()
    {
        let passed = std::iter::from_fn(|| signs.next_if(|&at| at < phrase.span.end())).count();
        if passed > 0 && (phrase.is_broken || phrase.has_call) {
            let tokens = parse::tokens(script, std::slice::from_ref(&phrase), phrase.span);
            let sign = tokens.iter().find(|t| t.line.first && text[t.span].starts_with('%'));
            // `% loop (twice)` would parse as a call.
            let last_call = phrase.calls().map(|call| phrase.place(call.span)).max();
            if sign.is_some_and(|sign| last_call.is_none_or(|call| sign.span < call)) {
                return true;
            }
        }
    }
    false
}

/// Where a `%` has only white space before it on its line.
pub fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    memchr::memchr_iter(b'%', text.as_bytes()).filter(|&at| {
        let before = text[..at].trim_end_matches(|c| is_space(c) && !is_line_break(c));
        before.is_empty() || before.ends_with(is_line_break)
    })
}
