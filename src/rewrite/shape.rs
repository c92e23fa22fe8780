//! How the statements of a program nest, without what they say and without mere grouping.

use crate::cfg::Label;
use crate::syntax::{Body, Statement, StatementKind, Syntax};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A simple statement or a test, with its written label.
    Block(Option<Label>),
    /// A simple statement that a rewrite has made.
    New,
    Open,
    Close,
}

pub fn matches(syntax: &Syntax, planned: &[Shape]) -> bool {
    let mut found = Vec::with_capacity(planned.len());
    of_body(syntax, syntax.program(), &mut found);
    let agree = |(found, planned): (&Shape, &Shape)| {
        found == planned || matches!((found, planned), (Shape::Block(_), Shape::New))
    };
    found.len() == planned.len() && found.iter().zip(planned).all(agree)
}

/// The block that a statement is, or is governed by. A group has none.
pub fn head(syntax: &Syntax, statement: &Statement) -> Option<Shape> {
    let phrase = match statement.kind {
        StatementKind::Group(_) => return None,
        StatementKind::Repeat(_) => statement.last,
        _ => statement.first,
    };
    Some(Shape::Block(syntax.written_label(phrase).map(|(label, _)| label)))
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
