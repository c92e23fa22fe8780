//! Hoare's assertions: `{ b }`, where that is not all of a body.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::ops::RangeInclusive;

use super::Context;
use crate::syntax::nesting;
use crate::syntax::nesting::Closing;
use crate::syntax::phrase::{Closer, Opener, Phrase, Phrases, Role};
use crate::syntax::{Action, Clause, Notation, parse};
use crate::text::Span;

/// Braces around a test.
struct Braced {
    phrases: RangeInclusive<usize>,
    assertion: Phrase,
    /// It reads as a group too, like `{x = 0}`.
    may_assign: bool,
    /// That group would be a whole body, although a statement follows it.
    may_be_body: bool,
}

impl Context<'_> {
    /// Gives the `=` of each `{x = 0}` that its author may have meant the other way.
    pub(super) fn braces(&mut self) -> Vec<Span> {
        if self.phrases.iter().all(|phrase| phrase.role != Role::Open(Opener::Brace)) {
            return Vec::new();
        }
        let closing = LazyCell::new(|| nesting::closing(Phrases::from_slice(&self.phrases)));
        let closing = &|| *closing;
        let found =
            Vec::from_iter((0..self.phrases.len()).filter_map(|open| self.braced(open, closing)));
        if found.is_empty() {
            return Vec::new();
        }

        let is_textbook = self.script.notation == Notation::Textbook;
        let is_meant = |braced: &Braced| !braced.may_assign || is_textbook && !braced.may_be_body;

        // The signs of the file's other assignments tell whether a warning is due, and no more.
        let inside =
            Vec::from_iter(found.iter().flat_map(|b| signs(&self.phrases[b.phrases.clone()])));
        let others =
            signs(&self.phrases).into_iter().filter(|sign| inside.binary_search(sign).is_err());
        let (equals, arrows): (Vec<Span>, Vec<Span>) =
            others.partition(|&sign| self.text[sign] == *"=");
        let is_unclear = |braced: &&Braced| match is_meant(braced) {
            true => braced.may_assign && (arrows.is_empty() || !equals.is_empty()),
            false => !arrows.is_empty(),
        };
        let unclear = found.iter().filter(is_unclear);
        let unclear =
            unclear.flat_map(|braced| signs(&self.phrases[braced.phrases.clone()])).collect();

        let (mut phrases, mut taken) = (Vec::new(), 0);
        for braced in found.into_iter().filter(is_meant) {
            phrases.extend_from_slice(&self.phrases[taken..*braced.phrases.start()]);
            phrases.push(braced.assertion);
            taken = braced.phrases.end() + 1;
        }
        if taken > 0 {
            phrases.extend_from_slice(&self.phrases[taken..]);
            self.phrases = Cow::Owned(phrases);
        }
        unclear
    }

    fn braced(&self, open: usize, closing: &dyn Fn() -> Closing) -> Option<Braced> {
        let phrases = &self.phrases;
        let is_inside = |phrase: &&Phrase| {
            matches!(
                phrase.role,
                Role::Simple | Role::Open(Opener::Paren) | Role::Close(Closer::Paren)
            )
        };
        if phrases[open].role != Role::Open(Opener::Brace) {
            return None;
        }
        let close = open + 1 + phrases[open + 1..].iter().take_while(is_inside).count();
        if phrases.get(close)?.role != Role::Close(Closer::Brace) {
            return None;
        }
        let is_body = is_body(phrases, open, close, closing);
        if is_body == Some(true) {
            return None;
        }

        let assertion = self.assertion(&phrases[open], &phrases[close])?;
        // In `{ (x = 0) or(y = 0) }` the second half reads as a call.
        let is_call = |action: &Action| matches!(action, Action::Call(_));
        let may_assign =
            phrases[open..close].iter().all(|p| !p.is_broken && !p.actions().any(is_call));
        Some(Braced {
            phrases: open..=close,
            assertion,
            may_assign,
            may_be_body: is_body.is_none(),
        })
    }

    /// All from one brace to the other, if that reads as an assertion.
    pub(super) fn assertion(&self, open: &Phrase, close: &Phrase) -> Option<Phrase> {
        let whole = Phrase { span: open.span.to(close.span), role: Role::Simple, ..open.clone() };
        Some(parse::again(self.script, &whole, self.tokens(&whole))).filter(|own| !own.is_broken)
    }
}

/// The `:=` or `=` of each plain assignment.
fn signs(phrases: &[Phrase]) -> Vec<Span> {
    let sign = |clause: &Clause| match clause.action {
        Action::Assign { operator, .. } if !clause.declares && !clause.action.is_update() => {
            Some(operator).filter(|operator| !operator.is_empty())
        }
        _ => None,
    };
    phrases.iter().flat_map(|p| p.clauses().iter().filter_map(sign).map(|at| p.place(at))).collect()
}

/// Whether these braces are all of a body. `None` if the text does not show it, as in
/// `while b do { … } S`.
fn is_body(
    phrases: &[Phrase],
    open: usize,
    close: usize,
    closing: &dyn Fn() -> Closing,
) -> Option<bool> {
    let Some(header) = phrases[..open].iter().rfind(|phrase| phrase.role != Role::Tag) else {
        return Some(false);
    };
    let is_closed = match header.role {
        Role::If | Role::Elif | Role::While | Role::For => return Some(true),
        Role::Head if header.head().is_some_and(|head| head.has_is) => true,
        Role::Head => return Some(true),
        Role::Then | Role::Else => closing().closes_ifs(),
        Role::Do => closing().closes_loops(),
        Role::Colon => false,
        Role::Repeat | Role::DoFirst | Role::Open(_) => true,
        _ => return Some(false),
    };
    let next = phrases[close + 1..].iter().find(|phrase| !phrase.role.is_separator());
    match next.filter(|next| next.role.starts_statement()) {
        None => Some(true),
        Some(_) if is_closed => Some(false),
        Some(next) if next.line.first => Some(next.line.indent.narrow <= header.line.margin.narrow),
        Some(_) => (phrases[close + 1].role == Role::Semicolon).then_some(true),
    }
}
