//! The variables of a program, and the parts of its text that can be folded away.

use indexmap::IndexMap;

use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::mentions::{self, Access};
use crate::syntax::{Body, Extent, Name, Role, Statement, StatementKind, Syntax};
use crate::text::Span;

/// Each variable, where it is first declared or assigned, or else where it is first read.
pub fn symbols(snapshot: &Snapshot) -> Vec<Name> {
    let mut first = IndexMap::new();
    for (name, access) in mentions::all(&snapshot.syntax) {
        let is_known = snapshot.cfg().terms.variable(&name.text).is_some();
        let is_declared = || {
            let phrases = &snapshot.syntax.phrases[snapshot.syntax.phrases_in(name.span).range()];
            phrases.iter().any(|phrase| phrase.is_declaration())
        };
        // The words of a broken statement need not be variables.
        if is_known || is_declared() {
            let entry = first.entry(name.text.clone()).or_insert((name.clone(), access));
            if entry.1 == Access::Read && access != Access::Read {
                *entry = (name, access);
            }
        }
    }
    first.into_values().map(|(name, _)| name).take(limits::LISTED).collect()
}

/// Lines count from 1. The first stays in view.
#[derive(Debug, PartialEq, Eq)]
pub struct Fold {
    pub first: usize,
    pub last: usize,
    pub is_comment: bool,
}

/// The bodies and the stretches of comments that take several lines, in text order.
pub fn folds(syntax: &Syntax) -> Vec<Fold> {
    let line = |offset: usize| syntax.lines().line(offset);
    let bodies = bodies(syntax).into_iter().map(|span| (span, false));
    let comments = comments(syntax).into_iter().map(|span| (span, true));
    let mut folds = Vec::new();
    for (span, is_comment) in bodies.chain(comments) {
        let (first, last) = (line(span.start()), line(span.end()));
        if first < last {
            let last = last - usize::from(is_followed_by_head(syntax, span.end()));
            folds.push(Fold { first, last, is_comment });
        }
    }
    folds.retain(|fold| fold.first < fold.last);
    folds.sort_by_key(|fold| fold.first);
    folds.dedup_by_key(|fold| fold.first);
    folds
}

/// Each from the end of what heads it.
fn bodies(syntax: &Syntax) -> Vec<Span> {
    let mut spans = Vec::new();
    syntax.program().walk(&mut |statement| {
        for body in statement.bodies() {
            if let (Some(first), Some(span)) = (body.statements.first(), syntax.body_span(body))
                && !continues_chain(syntax, statement, body)
            {
                spans.push(Span::new(syntax.phrases[first.first - 1].span.end(), span.end()));
            }
        }
    });
    spans
}

/// The `else` of an `else if` holds all the later arms, and these fold one by one.
fn continues_chain(syntax: &Syntax, statement: &Statement, body: &Body) -> bool {
    let StatementKind::If(_, Some(otherwise)) = &statement.kind else { return false };
    let [first, rest @ ..] = &body.statements[..] else { return false };
    let is_all_of_it = rest.is_empty() && !matches!(body.extent, Extent::Brackets(..));
    std::ptr::eq(body, &**otherwise)
        && matches!(first.kind, StatementKind::If(..))
        && (is_all_of_it || !syntax.phrases[first.first].line.first)
}

/// A line such as `x := 1 } else {` heads what comes next, and so stays in view.
fn is_followed_by_head(syntax: &Syntax, offset: usize) -> bool {
    let line = |offset: usize| syntax.lines().line(offset);
    let later = syntax.phrases.raw.partition_point(|phrase| phrase.span.start() < offset);
    syntax.phrases.raw[later..]
        .iter()
        .take_while(|phrase| line(phrase.span.start()) == line(offset))
        .any(|phrase| matches!(phrase.role, Role::Else | Role::If) || phrase.role.starts_loop())
}

fn comments(syntax: &Syntax) -> Vec<Span> {
    let line = |offset: usize| syntax.lines().line(offset);
    let mut stretches: Vec<Span> = Vec::new();
    for comment in syntax.comments.iter().filter(|comment| comment.alone) {
        match stretches.last_mut() {
            Some(last)
                if comment.to_line_end && line(last.end()) + 1 == line(comment.span.start()) =>
            {
                *last = last.to(comment.span)
            }
            _ => stretches.push(comment.span),
        }
    }
    stretches
}
