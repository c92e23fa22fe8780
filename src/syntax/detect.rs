//! Decides the notation of a file: by its directive, or else by the evidence.
//!
//! What is a comment depends on the notation, so each candidate is judged by the text as it would
//! read it. That stops at the first phrase that speaks against the candidate.

use super::evidence::Evidence;
use super::{Notation, Syntax};
use crate::diagnostic::Diagnostic;
use crate::syntax::annotations::words::{content, first_word};
use crate::syntax::lex::token::{Kind, is_space};
use crate::syntax::lex::{Comment, Lexer, Script};
use crate::syntax::parse::splitter::Splitter;
use crate::syntax::phrase::{Closer, Opener, Role};
use crate::syntax::reparse::Reading;
use crate::text::{Span, is_line_break, line_end};

/// `known` is the text as one notation reads it, if an edit has left that at hand.
pub fn notation(text: &str, known: Option<(Notation, &Reading)>) -> Notation {
    let fits = |&notation: &Notation| match known {
        Some((own, reading)) if own == notation => {
            let phrases = reading.phrases.iter().map(|phrase| (phrase.role, phrase.evidence));
            Tally::of(notation, phrases).is_some_and(|tally| tally.fits(text, &reading.comments))
        }
        _ if may_fit(notation, text) => {
            let mut splitter = Splitter::new(Script { text, notation }, None);
            let phrases = std::iter::from_fn(|| {
                splitter.advance().map(|role| (role, splitter.evidence(role)))
            });
            Tally::of(notation, phrases)
                .is_some_and(|tally| tally.fits(text, &splitter.lexer.comments))
        }
        _ => false,
    };
    let mut candidates = [Notation::Pascal, Notation::C, Notation::Python].into_iter();
    stated(text).or_else(|| candidates.find(fits)).unwrap_or_default()
}

/// The first `//@ notation: …` that names one.
fn stated(text: &str) -> Option<Notation> {
    let directive = |start: usize| {
        // One long line may have any number of `//@` in it.
        let near = &text[..text.floor_char_boundary(start + 200)];
        let span = Span::new(start, line_end(near, start));
        let content = content(text, &Comment { span, alone: true, to_line_end: true })?;
        let name = first_word(text, content);
        text[name].eq_ignore_ascii_case("notation").then_some(())?;
        let value = text[name.end()..content.end()].split("//").next()?;
        Some((start, Notation::named(value.trim_matches(|c| is_space(c) || c == ':' || c == '='))?))
    };
    // One lexer for each notation goes through the text once, however many directives there are.
    let mut lexers = Notation::ALL.map(|notation| (Lexer::of(Script { text, notation }), 0));
    let mut is_comment = |start: usize, notation: Notation| {
        let (lexer, passed) = &mut lexers[notation as usize];
        while *passed <= start {
            let token = lexer.token();
            *passed = if token.kind == Kind::Eof { usize::MAX } else { token.span.start() };
        }
        lexer.comments.binary_search_by_key(&start, |comment| comment.span.start()).is_ok()
    };
    let may_state =
        |&start: &usize| text[start + "//@".len()..].trim_start().starts_with(['n', 'N']);
    let starts = memchr::memmem::find_iter(text.as_bytes(), "//@").filter(may_state);
    let found = starts.filter_map(directive).find(|&(start, notation)| is_comment(start, notation));
    found.map(|(_, notation)| notation)
}

/// A search for the sign that a notation cannot do without, which spares most files the splitting.
fn may_fit(notation: Notation, text: &str) -> bool {
    let may_follow_end = |dot: usize| {
        let before = text[..dot].trim_end_matches(|c| is_space(c) && !is_line_break(c));
        let word = before.get(before.len().saturating_sub("end".len())..);
        word.is_some_and(|word| word.eq_ignore_ascii_case("end"))
            || before.ends_with(is_line_break)
            || ["}", "*)", "*/"].iter().any(|closer| before.ends_with(closer))
    };
    let starts_word = |start: usize| !text[..start].ends_with(|c: char| c.is_ascii_alphabetic());
    match notation {
        Notation::Pascal => memchr::memchr_iter(b'.', text.as_bytes()).any(may_follow_end),
        Notation::C => text.contains(';'),
        Notation::Python | Notation::Textbook => {
            text.contains(':')
                || names_python(text)
                || memchr::memmem::find_iter(text.as_bytes(), "int").any(starts_word)
        }
    }
}

/// Whether the first line is like `#!/usr/bin/env python3`.
fn names_python(text: &str) -> bool {
    text.trim_start_matches(is_space).starts_with("#!")
        && text[..line_end(text, 0)].contains("python")
}

fn evidence_against(notation: Notation) -> Evidence {
    match notation {
        Notation::C => Evidence::NOT_C,
        Notation::Python => Evidence::NOT_PYTHON,
        Notation::Pascal => Evidence::NOT_PASCAL,
        Notation::Textbook => Evidence::NONE,
    }
}

/// If an error is at a word of another notation, such as `printf`, says why the file does not have
/// that notation. One slip is often the cause.
pub fn elaborate(syntax: &Syntax, error: Diagnostic) -> Diagnostic {
    let word = &syntax.text()[error.span];
    let meant = Notation::with_statement(word).filter(|_| word.starts_with(char::is_alphabetic));
    let Some(meant) = meant.filter(|&meant| meant != syntax.notation) else { return error };
    let title = meant.rules().title;
    let message = format!("`{word}` is {title}'s, but this file is not read as {title}");
    let needs = match meant {
        Notation::Pascal => "a Pascal program ends with `end.`",
        _ => "C has `;` after its statements, and its tests in parentheses",
    };
    let otherwise = error.help.as_deref().unwrap_or("remove it").to_owned();
    let error =
        Diagnostic::syntax(error.span, message).help(format!("{needs}; or else {otherwise}"));
    let against =
        syntax.phrases_as_read().iter().find(|own| own.evidence.has(evidence_against(meant)));
    match against {
        Some(phrase) => error.related(phrase.span, format!("this is not {title}")),
        None => error,
    }
}

/// The evidence of a whole file.
#[derive(Default)]
struct Tally {
    notation: Notation,
    all: Evidence,
    /// That of the last phrase that is no `;`.
    last: Evidence,
    /// How many more `end`s than `begin`s there are.
    spare_ends: isize,
    /// How many `do`s have no `while (…);` to end them, as C would need.
    spare_dos: isize,
    has_do_after_test: bool,
}

impl Tally {
    /// `None` as soon as a phrase rules the notation out.
    fn of(notation: Notation, phrases: impl Iterator<Item = (Role, Evidence)>) -> Option<Tally> {
        let against = evidence_against(notation);
        let (mut tally, mut before) = (Tally { notation, ..Tally::default() }, Role::Semicolon);
        for (role, evidence) in phrases {
            if evidence.has(against) {
                return None;
            }
            tally.all = tally.all.and(evidence);
            tally.spare_ends -= isize::from(evidence.has(Evidence::TAKES_END));
            match role {
                Role::Tag | Role::LineNumber => continue,
                Role::Semicolon => tally.spare_dos -= isize::from(before == Role::While),
                Role::Do => {
                    tally.spare_dos += 1;
                    tally.has_do_after_test |= matches!(before, Role::While | Role::For);
                }
                Role::Open(Opener::Begin) => tally.spare_ends -= 1,
                Role::Close(Closer::End) => tally.spare_ends += 1,
                _ => {}
            }
            tally.last = if role == Role::Semicolon { tally.last } else { evidence };
            before = role;
        }
        Some(tally)
    }

    fn fits(&self, text: &str, comments: &[Comment]) -> bool {
        let has = |clue| self.all.has(clue);
        match self.notation {
            // An `end` with no `begin` closes an `if` or a loop, as in Modula.
            Notation::Pascal => self.last.has(Evidence::END_WITH_DOT) && self.spare_ends <= 0,
            Notation::Python => has(Evidence::LIKE_PYTHON) || names_python(text),
            Notation::C => {
                let is_for_preprocessor = |comment: &Comment| {
                    ["#include", "#define"].iter().any(|word| text[comment.span].starts_with(word))
                };
                let compares_as_textbook =
                    has(Evidence::SINGLE_EQUALS_IN_TEST) && !has(Evidence::DOUBLE_EQUALS);
                has(Evidence::SEMICOLON)
                    && !names_python(text)
                    && !(self.has_do_after_test && self.spare_dos > 0)
                    && (has(Evidence::LIKE_C) && !compares_as_textbook
                        || has(Evidence::ONLY_C)
                        || comments.iter().any(is_for_preprocessor))
            }
            Notation::Textbook => true,
        }
    }
}
