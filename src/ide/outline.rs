//! The variables of a program, and the parts of its text that can be folded away.

use indexmap::IndexMap;

use crate::limits;
use crate::snapshot::Snapshot;
use crate::syntax::mentions::{self, Access};
use crate::syntax::{Name, Syntax};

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
    let mut folds = Vec::new();
    syntax.program().walk(&mut |statement| {
        for body in statement.bodies() {
            if let (Some(head), Some(span)) = (body.statements.first(), syntax.body_span(body)) {
                let first = line(syntax.phrases[head.first - 1].span.end());
                folds.push(Fold { first, last: line(span.end()), is_comment: false });
            }
        }
    });

    let mut comments: Vec<Fold> = Vec::new();
    for comment in syntax.comments.iter().filter(|comment| comment.alone) {
        let (first, last) = (line(comment.span.start()), line(comment.span.end()));
        match comments.last_mut() {
            Some(stretch) if comment.to_line_end && stretch.last + 1 == first => {
                stretch.last = last
            }
            _ => comments.push(Fold { first, last, is_comment: true }),
        }
    }

    folds.extend(comments);
    folds.retain(|fold| fold.first < fold.last);
    folds.sort_by_key(|fold| fold.first);
    folds.dedup_by_key(|fold| fold.first);
    folds
}
