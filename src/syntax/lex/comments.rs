//! Where comments start and end.
//!
//! A notation's own signs always start a comment. A sign from another notation starts one only where
//! it cannot be code, which the token before it and the first words after it have to show.

use super::Lexer;
use super::notation::Notation;
use super::token::{Kind, continues_name, is_space, keyword, starts_name};
use super::words::word;
use crate::text::{is_line_break, line_end, next_line};

/// The sign that `text` starts with, if any notation has it for a comment, and the sign that ends it.
fn signs(text: &str) -> Option<(&'static str, Option<&'static str>)> {
    Some(match text.as_bytes() {
        [b'/', b'/', ..] => ("//", None),
        [b'#', ..] => ("#", None),
        [b'-', b'-', ..] => ("--", None),
        [b'%', ..] => ("%", None),
        [b'/', b'*', ..] => ("/*", Some("*/")),
        [b'(', b'*', ..] => ("(*", Some("*)")),
        [b'{', b'-', ..] => ("{-", Some("-}")),
        [b'{', ..] => ("{", Some("}")),
        _ => return None,
    })
}

/// What ends the block comment that `text` starts with, in the textbook's notation.
pub fn comment_closer(text: &str) -> Option<&'static str> {
    signs(text).filter(|&(opener, _)| opener != "{")?.1
}

/// A comment that starts at the lexer's place.
pub(super) enum Found {
    /// With its end.
    Line(usize),
    Block(usize),
    Unclosed,
}

impl Lexer<'_> {
    pub(super) fn comment(&self, starts_line: bool) -> Option<Found> {
        let (opener, closer) = match signs(self.rest())? {
            ("{-", _) if self.has_own("{") => ("{", Some("}")),
            other => other,
        };
        let inside = &self.rest()[opener.len()..];
        if !self.starts_comment(opener, inside, starts_line) {
            return None;
        }
        let Some(closer) = closer else { return Some(Found::Line(self.end_of_line(opener))) };
        let end = |length| self.offset + opener.len() + length + closer.len();
        Some(inside.find(closer).map_or(Found::Unclosed, |length| Found::Block(end(length))))
    }

    fn has_own(&self, opener: &str) -> bool {
        self.notation.rules().comments.contains(&opener)
    }

    fn starts_comment(&self, opener: &str, inside: &str, starts_line: bool) -> bool {
        let is_own = self.has_own(opener);
        let is_spaced = inside.chars().next().is_none_or(is_space);
        match opener {
            "{" => is_own,
            "/*" => true,
            "(*" => !self.is_at_any_test(inside) && (is_own || !is_pointer(inside)),
            // C has `{--x;}` and `= {-1, 1}`.
            "{-" => is_own || is_spaced && !blanks_off(inside).starts_with(char::is_numeric),
            "--" if !(is_spaced && self.at_spaced_dashes()) => false,
            "--" if !is_own && is_counted_down(inside) => false,
            "//" if inside.starts_with('@') => true,
            _ => is_own || !self.is_infix(opener, inside, starts_line),
        }
    }

    /// `while (*)` has a test, and no comment.
    fn is_at_any_test(&self, inside: &str) -> bool {
        inside.starts_with(')')
            && self.previous.is_some_and(|token| {
                matches!(token.kind, Kind::If | Kind::While | Kind::Until)
                    || word(&self.text[token.span]) == Some(Kind::Elif)
            })
    }

    /// Whether the sign ahead of `inside` stands between two operands.
    fn is_infix(&self, opener: &str, inside: &str, starts_line: bool) -> bool {
        use Kind::*;
        let follows_operand = self.previous.is_some_and(|token| match token.kind {
            Name | Number | RightParen | RightBracket | True | False => true,
            End | Done | Text => self.notation != Notation::Textbook,
            kind => kind.is_soft(),
        });
        let (first, rest) = next_word(inside);
        let closes_bracket = |rest: &str| {
            blanks_off(rest).strip_prefix(')').is_some_and(|rest| next_word(rest).0.is_empty())
        };
        // Pascal has no `%`, so a line break before one counts as it does in the textbook's notation.
        let ignores_break =
            self.notation == Notation::C || self.notation == Notation::Pascal && opener != "%";
        follows_operand
            && !is_prose(inside)
            && (!starts_line || ignores_break || !first.is_empty() && closes_bracket(rest))
    }

    /// In C, a backslash joins a line to the next, and a directive of the preprocessor may have a
    /// block comment of several lines in it.
    fn end_of_line(&self, opener: &str) -> usize {
        let (text, mut start) = (self.text, self.offset);
        loop {
            let end = line_end(text, start);
            let line = &text[start..end];
            if self.notation != Notation::C || text[end..].trim_start().is_empty() {
                return end;
            }
            let open = line.rfind("/*").filter(|&at| opener == "#" && !line[..at].contains("//"));
            start = match open.filter(|&at| !line[at + 2..].contains("*/")) {
                Some(_) => text[end..].find("*/").map_or(text.len(), |length| end + length + 2),
                None if line.trim_end().ends_with('\\') => next_line(text, end),
                None => return end,
            };
        }
    }
}

/// Whether what follows a `(*` is like the `p)` of `(*p)`.
fn is_pointer(inside: &str) -> bool {
    let (name, rest) = next_word(inside.strip_prefix('*').unwrap_or(inside));
    name.starts_with(starts_name) && blanks_off(rest).starts_with(')')
}

/// Whether what follows a `--` is like the `x;` of `-- x;`. Comments may come between C's tokens.
fn is_counted_down(inside: &str) -> bool {
    let has_comment = |text: &str| text.starts_with("/*") || text.starts_with("//");
    let inside = inside.trim_start_matches(is_space);
    let (name, rest) = next_word(inside);
    let rest = rest.trim_start_matches(is_space);
    match name.starts_with(starts_name) {
        true => rest.starts_with([';', '[', ')', ',']) || has_comment(rest),
        false => inside.starts_with('(') || has_comment(inside),
    }
}

/// Whether a line starts with two words that no expression could have side by side.
fn is_prose(line: &str) -> bool {
    let (first, rest) = next_word(line);
    let (second, rest) = next_word(rest);
    let goes_on = keyword(second).is_some() || word(second).is_some() || second == "div";
    let is_assigned = blanks_off(rest).starts_with([':', '=']);
    line.starts_with('%')
        || keyword(first).is_some_and(Kind::ends_clause)
        || !second.is_empty() && first.len() + second.len() > 2 && !goes_on && !is_assigned
}

/// The name or number that is next on this line, which may be empty, and what follows it.
fn next_word(text: &str) -> (&str, &str) {
    let text = blanks_off(text);
    text.split_at(text.find(|c| !continues_name(c)).unwrap_or(text.len()))
}

fn blanks_off(text: &str) -> &str {
    text.trim_start_matches(|c| is_space(c) && !is_line_break(c))
}
