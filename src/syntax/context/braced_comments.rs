//! Words in braces are a comment in Pascal, but statements in every other notation.

use std::borrow::Cow;

use super::{CommentError, Context};
use crate::diagnostic::Diagnostic;
use crate::syntax::lex::token::{continues_name, is_space, starts_name};
use crate::syntax::phrase::{Closer, Opener, Phrase, Role};
use crate::text::{Edit, Span, is_line_break};

impl Context<'_> {
    /// Takes each `{ like this }` out of the phrases, so that it gets one error and spoils nothing.
    pub(super) fn braced_comments(&mut self) -> Vec<CommentError> {
        let (read, mut errors) = (self.read, Vec::new());
        let (mut phrases, mut taken) = (Vec::new(), 0);
        for open in (0..read.len()).filter(|&open| read[open].role == Role::Open(Opener::Brace)) {
            let Some(close) = self.comment_end(open) else { continue };
            errors.push(CommentError::Braced(read[open].span.to(read[close].span)));
            let starts_line = read[open].line.first;
            phrases.extend_from_slice(&read[taken..open]);
            taken = close + 1;
            // What follows it on its line takes over the line break before it.
            if let Some(next) = read.get(taken).filter(|next| {
                starts_line && !next.line.first && next.role != Role::Open(Opener::Brace)
            }) {
                phrases.push(Phrase { line: read[open].line, ..next.clone() });
                taken += 1;
            }
        }
        if taken > 0 {
            phrases.extend_from_slice(&read[taken..]);
            self.phrases = Cow::Owned(phrases);
        }
        errors
    }

    /// The `}` of the `{` at `open`, if there is prose between them.
    fn comment_end(&self, open: usize) -> Option<usize> {
        let (phrases, first) = (self.read, self.read.get(open + 1)?);
        let is_body = open.checked_sub(1).is_some_and(|before| {
            use Role::*;
            matches!(
                phrases[before].role,
                If | Elif | While | For | Head | Then | Else | Do | Repeat
            )
        });
        if !first.is_broken && (is_body || first.role != Role::Simple) {
            return None;
        }
        let is_inside = |phrase: &&Phrase| {
            !matches!(phrase.role, Role::Open(Opener::Brace) | Role::Close(Closer::Brace))
        };
        let close = open + 1 + phrases[open + 1..].iter().take_while(is_inside).count();
        let closer = phrases.get(close).filter(|own| own.role == Role::Close(Closer::Brace))?;
        let inside = &self.text[phrases[open].span.end()..closer.span.start()];
        let is_word = |word: &&str| {
            word.starts_with(starts_name)
                && word.trim_end_matches([',', '.', ':']).chars().all(continues_name)
        };
        let words = || inside.split(is_space).filter(|word| !word.is_empty());
        let leading = words().take_while(is_word).count();
        let is_line = !inside.contains(is_line_break);
        let is_prose = match first.is_broken {
            _ if inside.trim_end().ends_with(';') || !is_line && inside.contains(';') => false,
            // `{ prnt x }` may be a body with a slip in it, and `{ x mod 2 = 0 }` is an assertion.
            true => {
                let is_remark = leading >= 2 || is_line && !inside.contains(['=', '<', '>', ';']);
                (leading >= 3 || is_remark && !is_body)
                    && self.assertion(&phrases[open], closer).is_none()
            }
            // `{ read number }` is a good statement, but would need no braces as that.
            false => {
                let has_error = phrases[open..close].iter().any(|own| own.is_broken);
                (is_line || has_error) && leading >= 2 && leading == words().count()
            }
        };
        is_prose.then_some(close)
    }
}

pub fn explain(text: &str, braces: Span) -> Diagnostic {
    let words = text[braces].replacen('{', "", 1).replacen('}', "", 1);
    Diagnostic::syntax(braces, "braces are not comments here")
        .help("write `/* … */`, or end a statement in braces with `;`; only a file that ends with `end.` is Pascal")
        .fix(Edit::replace(braces, format!("/*{}*/", words.replace("*/", "* /"))))
}
