//! How the statements of a program nest, without what they say and without mere grouping.

use crate::cfg::Label;
use crate::syntax::{Body, PhraseId, Statement, StatementKind, Syntax};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// The phrase of a simple statement or a test, with its written label.
    Block(PhraseId, Option<Label>),
    /// A simple statement that a rewrite has made.
    New,
    Open,
    Close,
}

/// If the statements nest as planned, each block's old phrase with its new one.
pub fn align(syntax: &Syntax, planned: &[Shape]) -> Option<Vec<(PhraseId, PhraseId)>> {
    let (mut found, mut kept) = (Vec::with_capacity(planned.len()), Vec::new());
    of_body(syntax, syntax.program(), &mut found);
    for pair in planned.iter().copied().zip(found.iter().copied()) {
        match pair {
            (Shape::Block(old, before), Shape::Block(new, after)) if before == after => {
                kept.push((old, new))
            }
            (Shape::New, Shape::Block(..))
            | (Shape::Open, Shape::Open)
            | (Shape::Close, Shape::Close) => {}
            _ => return None,
        }
    }
    (found.len() == planned.len()).then_some(kept)
}

/// The block that a statement is, or is governed by. A group has none.
pub fn head(syntax: &Syntax, statement: &Statement) -> Option<Shape> {
    let phrase = match statement.kind {
        StatementKind::Group(_) => return None,
        StatementKind::Repeat(_) => statement.last,
        _ => statement.first,
    };
    Some(Shape::Block(phrase, syntax.written_label(phrase).map(|(label, _)| label)))
}

fn of_body(syntax: &Syntax, body: &Body, shapes: &mut Vec<Shape>) {
    for statement in &body.statements {
        let head = head(syntax, statement);
        shapes.extend(head);
        for body in statement.bodies() {
            shapes.extend(head.and(Some(Shape::Open)));
            of_body(syntax, body, shapes);
            shapes.extend(head.and(Some(Shape::Close)));
        }
    }
}
