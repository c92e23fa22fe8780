//! Mistakes in a single token: a misspelt keyword, or a character that means nothing.

use super::grammar::Source;
use super::splitter::Splitter;
use super::steps;
use super::unsupported::{Construct, POINTERS};
use crate::diagnostic::Diagnostic;
use crate::syntax::lex::comment_closer;
use crate::syntax::lex::token::{KEYWORDS, Kind, LexError, Token, starts_name};
use crate::syntax::lex::words;
use crate::text::{Edit, Span};

pub const LABEL: &str = "a label is written as in `[x := 1]^3`";

impl Splitter<'_> {
    /// The keyword that a statement's first word is one typing error away from, unless it reads as a name.
    pub(super) fn misspelt_keyword(
        &self,
        first: Token,
        second: Token,
    ) -> Option<(&'static str, Kind)> {
        use Kind::*;
        let goes_on = second.kind.assigns() || matches!(second.kind, Colon | Comma | Binary(_));
        let spelling = &self.text[first.span];
        if first.kind != Name || goes_on {
            return None;
        }
        if Construct::named(spelling).is_some()
            || &self.text[first.span.to(second.span)] == "inv is"
        {
            return None;
        }
        let applied =
            matches!(second.kind, LeftParen | LeftBracket) && self.are_attached(first, second);
        let may_call = second.kind == LeftParen && !self.is_after_break(second);
        let found = similar_keyword(spelling, |kind| match kind {
            While | Until => !applied || may_call,
            True | False | Not | Binary(_) => false,
            If | Then | Else | Do | Repeat | Begin => !applied,
            _ => !applied && !may_call,
        });
        found.filter(|_| words::word(spelling) != Some(Endp))
    }
}

pub fn similar_keyword(word: &str, fits: impl Fn(Kind) -> bool) -> Option<(&'static str, Kind)> {
    if !(3..=9).contains(&word.len()) {
        return None;
    }
    let word = word.to_lowercase();
    let is_near = |spelling: &str| strsim::osa_distance(&word, spelling) == 1;
    KEYWORDS.into_iter().find(|&(spelling, kind)| fits(kind) && is_near(spelling))
}

pub fn misspelling(text: &str, word: Span, meant: &str) -> Diagnostic {
    replace(word, format!("`{}` is not a keyword", &text[word]), meant)
}

pub fn replace(span: Span, message: impl Into<String>, right: &str) -> Diagnostic {
    Diagnostic::syntax(span, message)
        .help(format!("write `{right}`"))
        .fix(Edit::replace(span, right))
}

pub fn bad_token(Source { text, tokens }: Source) -> Option<Diagnostic> {
    tokens.iter().find_map(|&Token { kind, span, .. }| {
        let Kind::Bad(error) = kind else { return None };
        let opener =
            Span::new(span.start(), span.start() + if text[span].starts_with('{') { 1 } else { 2 });
        let is_pointer = |rest: &str| {
            rest.trim_start_matches('*').starts_with(starts_name) && rest.contains(')')
        };
        Some(match error {
            LexError::OpenComment if text[span].strip_prefix("(*").is_some_and(is_pointer) => {
                POINTERS.at(opener)
            }
            LexError::OpenComment => Diagnostic::syntax(opener, "this comment is never closed")
                .help(format!("end it with `{}`", comment_closer(&text[span]).unwrap_or("}"))),
            LexError::OpenText => Diagnostic::syntax(span, "this text is never closed")
                .help("end it with its quote, on the same line"),
            LexError::DoubleMinus => steps::double_minus(opener),
            LexError::Character => bad_character(&text[span], span),
        })
    })
}

fn bad_character(spelling: &str, span: Span) -> Diagnostic {
    let c = spelling.chars().next().unwrap_or_default();
    let shown = if c.is_ascii_graphic() {
        format!("`{c}`")
    } else {
        format!("`{}` (U+{:04X})", c.escape_debug(), c as u32)
    };
    Diagnostic::syntax(span, format!("{shown} has no meaning here")).help(match c {
        '^' => "a label is a number after brackets, as in `[x := 1]^3`; there are no powers, and no exclusive or",
        '₀'..='₉' => LABEL,
        '\'' | '‘' | '’' => "text goes between double quotes",
        _ => "remove it, or put it in a comment",
    })
}
