//! Hoare's assertions: `{ b }`, in a file that assigns with `:=`, where it is not all of a body.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::ops::RangeInclusive;

use super::Context;
use crate::syntax::nesting;
use crate::syntax::nesting::Closing;
use crate::syntax::phrase::{Closer, Opener, Phrase, Phrases, Role};
use crate::syntax::{Action, Clause, parse};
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
    /// Gives the `=` of each `{x = 0}` that is left as it is, but may be an assertion.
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

        let is_equals = |sign: &&Span| self.text[**sign] == *"=";
        let (all, inside) = (
            signs(&self.phrases),
            Vec::from_iter(found.iter().flat_map(|b| signs(&self.phrases[b.phrases.clone()]))),
        );
        let has_other_sign =
            all.iter().any(|sign| !is_equals(&sign) && inside.binary_search(sign).is_err());
        let has_equals =
            all.iter().filter(is_equals).any(|sign| inside.binary_search(sign).is_err());
        let is_meant = |braced: &Braced| match braced.may_assign {
            true => has_other_sign && !has_equals && !braced.may_be_body,
            false => has_other_sign || !has_equals,
        };

        let (meant, left): (Vec<Braced>, Vec<Braced>) = found.into_iter().partition(is_meant);
        let left = left.into_iter().filter(|_| has_other_sign);
        let unclear = left.flat_map(|braced| signs(&self.phrases[braced.phrases])).collect();

        let (mut phrases, mut taken) = (Vec::new(), 0);
        for braced in meant {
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

        let whole = Phrase {
            span: phrases[open].span.to(phrases[close].span),
            role: Role::Simple,
            ..phrases[open].clone()
        };
        let assertion = parse::again(self.text, &whole, self.tokens(&whole));
        // In `{ (x = 0) or(y = 0) }` the second half reads as a call.
        let is_call = |action: &Action| matches!(action, Action::Call(_));
        let may_assign =
            phrases[open..close].iter().all(|p| !p.is_broken && !p.actions().any(is_call));
        assertion.error().is_none().then_some(Braced {
            phrases: open..=close,
            assertion,
            may_assign,
            may_be_body: is_body.is_none(),
        })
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
