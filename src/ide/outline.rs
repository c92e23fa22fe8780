//! The variables and procedures of a program, and the parts of its text that can be folded away.

use indexmap::IndexMap;

use super::procedures::ShownHead;
use super::variables::{self, Mention};
use crate::ids::{IndexVec, index_vec};
use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::mentions::Access;
use crate::syntax::{Body, Extent, Name, Role, RoutineId, Statement, StatementKind, Syntax};
use crate::text::{Span, shorten};

pub struct Symbol {
    pub name: Name,
    pub procedure: Option<Contents>,
}

pub struct Contents {
    /// The whole definition.
    pub span: Span,
    pub head: String,
    /// Its parameters and local variables.
    pub variables: Vec<Name>,
}

/// The global variables, and then the procedures.
pub fn symbols(snapshot: &Snapshot) -> Vec<Symbol> {
    let syntax = &snapshot.syntax;
    let mut owned: IndexVec<RoutineId, _> = index_vec![Vec::new(); syntax.routines.ids().len()];
    for Mention { span, variable, .. } in first_mentions(snapshot) {
        owned[variable.owner.unwrap_or(RoutineId::OUTSIDE)]
            .push(Name { span, text: variable.name });
    }
    let globals = std::mem::take(&mut owned[RoutineId::OUTSIDE]).into_iter();
    let named = syntax.routines.procedures().filter(|(_, own)| !own.name.text.is_empty());
    let procedures = named.take(limits::LISTED).map(|(routine, own)| Symbol {
        name: own.name.clone(),
        procedure: Some(Contents {
            span: syntax.phrases[own.head()].span.to(syntax.phrases[own.last()].span),
            head: shorten(&ShownHead::of(syntax, own).text, 80).into(),
            variables: std::mem::take(&mut owned[routine]),
        }),
    });
    globals.map(|name| Symbol { name, procedure: None }).chain(procedures).collect()
}

/// Each variable, where it is first declared or assigned, or else where it is first read.
fn first_mentions(snapshot: &Snapshot) -> impl Iterator<Item = Mention> {
    let (syntax, terms) = (&snapshot.syntax, &snapshot.cfg().terms);
    let mut first = IndexMap::new();
    for mention in variables::in_code(syntax) {
        let Mention { span, variable, access, .. } = &mention;
        let is_known = variable.owner.is_some() || terms.global(&variable.name).is_some();
        let is_declared = || {
            let phrases = &syntax.phrases[syntax.phrases_in(*span).range()];
            phrases.iter().any(|phrase| phrase.is_declaration())
        };
        // The words of a broken statement need not be variables.
        if is_known || is_declared() {
            let entry = first.entry(variable.clone()).or_insert(mention.clone());
            if entry.access == Access::Read && *access != Access::Read {
                *entry = mention;
            }
        }
    }
    first.into_values().take(limits::LISTED)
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
    folds.sort_by_cached_key(|fold| fold.first);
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
                let is_procedure = matches!(statement.kind, StatementKind::Procedure(_));
                let head = if is_procedure { statement.first } else { first.first - 1 };
                spans.push(Span::new(syntax.phrases[head].span.end(), span.end()));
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
