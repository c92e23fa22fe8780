//! Pairs the `do` and the `while` of `do S while b`.

use super::Context;
use crate::syntax::Notation;
use crate::syntax::phrase::{Closer, Opener, Phrase, Role};

/// What is still open, by the position of its phrase.
#[derive(Clone, Copy)]
enum Open {
    /// Also a `repeat`.
    Bracket(usize),
    /// With the closing bracket of the group that its body starts with, once that has come.
    Do(usize, Option<usize>),
}

impl Context<'_> {
    pub(super) fn do_while(&mut self) {
        let (mut open, mut before) = (Vec::new(), None::<usize>);
        for index in 0..self.phrases.len() {
            let role = self.phrases[index].role;
            let follows =
                |roles: &[Role]| before.is_some_and(|at| roles.contains(&self.phrases[at].role));
            match (role, open.last().copied()) {
                (Role::Tag, _) => continue,
                (Role::Head, _) => open.clear(),
                // In C, a `do` after a test starts the body.
                (Role::Do, _)
                    if self.script.notation == Notation::C
                        || !follows(&[Role::While, Role::For]) =>
                {
                    open.push(Open::Do(index, None))
                }
                // An `until` never ends a `do`, nor a `while` a `repeat`.
                (Role::Until, Some(_)) => {
                    let repeat = open.iter().rposition(|own| matches!(own, Open::Bracket(_)));
                    open.truncate(repeat.unwrap_or(0));
                }
                (Role::Open(_) | Role::Repeat, Some(_)) => open.push(Open::Bracket(index)),
                (Role::Close(closer), Some(_)) => close(&mut open, &self.phrases, closer, index),
                (Role::While, Some(Open::Do(start, group_end)))
                    if group_end == before || ends_do(&self.phrases, start, index) =>
                {
                    open.pop();
                    self.phrases.to_mut()[start].role = Role::DoFirst;
                    self.phrases.to_mut()[index].role = Role::Until;
                }
                _ => {}
            }
            before = Some(index);
        }
    }
}

fn close(open: &mut Vec<Open>, phrases: &[Phrase], closer: Closer, index: usize) {
    let Some(&Open::Bracket(bracket)) = open.last() else { return };
    let closes = |opener: Opener| opener.closer() == closer;
    if matches!(phrases[bracket].role, Role::Open(opener) if closes(opener)) {
        open.pop();
        if let Some(Open::Do(start, group_end)) = open.last_mut()
            && *start + 1 == bracket
        {
            *group_end = Some(index);
        }
    }
}

/// The layout shows it, or else the `while` has no body of its own.
fn ends_do(phrases: &[Phrase], start: usize, candidate: usize) -> bool {
    let is_indented = |index: usize| {
        let line = phrases[index].line;
        line.first.then_some(line.indent.narrow > phrases[start].line.margin.narrow)
    };
    let is_first =
        !matches!(phrases[candidate - 1].role, Role::Simple | Role::Until | Role::Close(_))
            && !phrases[candidate - 1].role.is_separator();
    let next = phrases[candidate + 1..].iter().find(|phrase| phrase.role != Role::Tag);
    let has_body = next.is_some_and(|next| {
        matches!(next.role, Role::Do | Role::Colon | Role::Open(Opener::Brace))
            || (next.role.starts_statement() && !next.line.first)
    });
    match (is_indented(start + 1), is_indented(candidate)) {
        _ if is_first => false,
        _ if next.is_none_or(|next| next.role == Role::Semicolon) => true,
        (Some(true), Some(is_inside)) => !is_inside,
        _ => !has_body,
    }
}
