//! Where the text names its procedures, and how their heads are shown.

use super::variables;
use crate::snapshot::Snapshot;
use crate::syntax::lex::token::{Kind, plain};
use crate::syntax::{Name, PhraseId, Procedure, Role, RoutineId, Syntax};
use crate::text::Span;

/// The procedure that is named at `offset`, in its head or in a call.
pub fn at(syntax: &Syntax, offset: usize) -> Option<(Span, RoutineId)> {
    let cursor = Span::empty(offset);
    let mut names = syntax.phrases_in(cursor).flat_map(|phrase| in_phrase(syntax, phrase));
    names.find(|(span, _)| span.touches(cursor))
}

/// In text order.
pub fn mentions(syntax: &Syntax, routine: RoutineId) -> impl Iterator<Item = Span> {
    let names = syntax.phrases.indices().flat_map(|phrase| in_phrase(syntax, phrase));
    names.filter_map(move |(span, named)| (named == routine).then_some(span))
}

/// Where claims name it, in the values of its calls.
pub fn in_claims(snapshot: &Snapshot, routine: RoutineId) -> impl Iterator<Item = Span> {
    let syntax = &snapshot.syntax;
    (snapshot.directives.claims.iter())
        .flat_map(|claim| variables::words(syntax, claim.answer_span))
        .filter(move |(name, is_called)| {
            *is_called && syntax.routines.named(&name.text) == Some(routine)
        })
        .map(|(name, _)| name.span)
}

/// In text order. Of two procedures with one name, the calls are those of the first.
pub fn in_phrase(syntax: &Syntax, index: PhraseId) -> Vec<(Span, RoutineId)> {
    let (phrase, routines) = (&syntax.phrases[index], &syntax.routines);
    if phrase.is_plain || !routines.has_procedures() {
        return Vec::new();
    }
    if phrase.role == Role::Head {
        let routine = routines.around(index);
        let own = routines.procedure(routine).filter(|own| own.head() == index);
        let name = own.map(|own| own.name.span).filter(|name| !name.is_empty());
        return Vec::from_iter(name.map(|name| (name, routine)));
    }
    let mut found: Vec<(Span, RoutineId)> = if phrase.is_broken {
        let tokens = syntax.tokens(index);
        let kind = |at: usize| tokens.get(at).map(|token| token.kind);
        let is_called = |&at: &usize| {
            kind(at) == Some(Kind::Name)
                && (kind(at.wrapping_sub(1)) == Some(Kind::Call)
                    || kind(at + 1) == Some(Kind::LeftParen))
        };
        let spans = (0..tokens.len()).filter(is_called).map(|at| tokens[at].span);
        spans
            .filter_map(|span| Some((span, routines.named(&plain(&syntax.text()[span]))?)))
            .collect()
    } else {
        let prototype = phrase.head().map(|head| &head.name);
        let resolve = |name: &Name| Some((phrase.place(name.span), routines.named(&name.text)?));
        phrase.calls().map(|call| &call.name).chain(prototype).filter_map(resolve).collect()
    };
    found.sort_unstable();
    found.dedup();
    found
}

/// A head as it is written, but on one line and without its comments, its `is` and its label.
pub struct ShownHead {
    pub text: String,
    /// Where `text` has the name of each parameter.
    pub parameters: Vec<Span>,
}

impl ShownHead {
    pub fn of(syntax: &Syntax, procedure: &Procedure) -> ShownHead {
        let mut head = ShownHead { text: String::new(), parameters: Vec::new() };
        let mut names = procedure.parameters.iter().map(|own| own.name.span).peekable();
        let tokens = syntax.tokens(procedure.head()).into_iter();
        let mut end = None;
        for token in tokens.take_while(|token| !matches!(token.kind, Kind::Is | Kind::Superscript))
        {
            let is_apart = end.is_some_and(|end| end < token.span.start());
            if is_apart && !head.text.ends_with('(') && token.kind != Kind::RightParen {
                head.text.push(' ');
            }
            let start = head.text.len();
            head.text.push_str(&syntax.text()[token.span]);
            if names.next_if_eq(&token.span).is_some() {
                head.parameters.push(Span::new(start, head.text.len()));
            }
            end = Some(token.span.end());
        }
        head
    }
}
