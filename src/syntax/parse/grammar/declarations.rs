//! Declarations, with their types, sizes and values.

use chumsky::prelude::*;
use smallvec::smallvec;

use super::{Rule, Source, assigned, bracketed, list, name, number};
use crate::syntax::Name;
use crate::syntax::clause::{Action, Clause, Clauses, Shape, Target};
use crate::syntax::expr::{Expr, ExprKind};
use crate::syntax::lex::token::Kind;
use crate::text::Span;

/// `var x, y`, `int x = 1, y = 2`, `const int c = 4` or `x, y : int`. An array has its size after its
/// name or its type, and may have values as in `int a[3] = {1, 2, 3}`.
pub(super) fn declaration<'a>(
    source: Source<'a>,
    value: impl Rule<'a, Expr>,
) -> impl Rule<'a, Clauses> {
    let size = bracketed(number(source).or_not()).map(Shape::Array);
    let size = size.or(bracketed(name(source)).map(Shape::SizedBy));
    let of_type = just(Kind::Colon)
        .ignore_then(name(source).filter(|word| is_type(&word.text)))
        .ignore_then(size.clone().or_not().map(|size| size.unwrap_or(Shape::Plain)));

    let valued = name(source)
        .then_ignore(of_type.clone().filter(|shape| *shape == Shape::Plain).or_not())
        .then(assigned(source, value.clone()))
        .map(|(name, assigned)| (assigned.to(Target { span: name.span, name, index: None }), None));
    let bare = name(source).then(size.clone().or_not()).then(of_type.clone().or_not());
    let bare = bare
        .map(|((name, own), typed)| (Action::Declare(name, own.unwrap_or(Shape::Plain)), typed));
    let item = valued.or(bare).map_with(move |(action, typed), e| {
        (smallvec![Clause { declares: true, ..Clause::new(action, source.span(e)) }], typed)
    });
    let values = value.separated_by(just(Kind::Comma)).allow_trailing().collect();
    let values = just(Kind::Equals)
        .ignore_then(values.delimited_by(just(Kind::LeftBrace), just(Kind::RightBrace)));
    let filled =
        group((name(source), size.clone(), values)).map_with(move |(name, shape, values), e| {
            (filled(name, shape, values, source.span(e)), None)
        });
    let item = filled.or(item);

    let keywords = just(Kind::Var).repeated().at_least(1).ignore_then(size.or_not());
    let is_typed = list(name(source)).then(of_type).rewind().to(None);
    keywords
        .or(is_typed)
        .then(list(item))
        .filter(|(size, items)| {
            size.is_none() || items.iter().all(|(clauses, _)| !clauses[0].action.is_block())
        })
        .map(|(first, items)| with_shapes(first, items))
}

/// The declaration of an array, and a store for each of its first values.
fn filled(name: Name, shape: Shape, values: Vec<Expr>, span: Span) -> Clauses {
    let shape = match shape {
        Shape::Array(None) => Shape::Array(Some(values.len().into())),
        sized => sized,
    };
    let store = |(index, value): (usize, Expr)| {
        let span = value.span;
        let index = Expr { span, kind: ExprKind::Number(index.into()) }.implied();
        let target = Target { span, name: name.clone(), index: Some(index.into()) };
        Clause::new(Action::Assign { target, operator: Span::default(), value }, span)
    };
    let declaration = Clause::new(Action::Declare(name.clone(), shape), span);
    let stores = values.into_iter().enumerate().map(store);
    [Clause { declares: true, ..declaration }].into_iter().chain(stores).collect()
}

/// In `int[9] a, b` and in `a, b : int[9]`, the type is that of both.
fn with_shapes(first: Option<Shape>, mut items: Vec<(Clauses, Option<Shape>)>) -> Clauses {
    let mut typed = first;
    for (clauses, own_type) in items.iter_mut().rev() {
        typed = own_type.take().or(typed);
        if let (Action::Declare(_, shape @ Shape::Plain), Some(typed)) =
            (&mut clauses[0].action, &typed)
        {
            *shape = typed.clone();
        }
    }
    items.into_iter().flat_map(|(clauses, _)| clauses).collect()
}

pub fn is_type(word: &str) -> bool {
    const TYPES: [&str; 8] =
        ["int", "integer", "longint", "int64", "nat", "natural", "bool", "boolean"];
    TYPES.iter().any(|name| name.eq_ignore_ascii_case(word))
}
