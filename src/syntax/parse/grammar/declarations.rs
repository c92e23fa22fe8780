//! Declarations, with their types, sizes and values.

use chumsky::prelude::*;

use super::{Rule, Source, assigned, bracketed, list, name, number};
use crate::syntax::clause::{Action, Clause, Clauses, Shape, Target};
use crate::syntax::expr::Expr;
use crate::syntax::lex::token::Kind;

/// `var x, y`, `int x = 1, y = 2`, `const int c = 4` or `x, y : int`. An array has its size after its
/// name or its type.
pub(super) fn declaration<'a>(
    source: Source<'a>,
    value: impl Rule<'a, Expr>,
) -> impl Rule<'a, Clauses> {
    let size = bracketed(number(source).or_not()).map(Shape::Array);
    let of_type = just(Kind::Colon)
        .ignore_then(name(source).filter(|word| is_type(&word.text)))
        .ignore_then(size.clone().or_not().map(|size| size.unwrap_or(Shape::Plain)));

    let valued = name(source)
        .then_ignore(of_type.clone().filter(|shape| *shape == Shape::Plain).or_not())
        .then(assigned(source, value))
        .map(|(name, assigned)| (assigned.to(Target { span: name.span, name, index: None }), None));
    let bare = name(source).then(size.clone().or_not()).then(of_type.clone().or_not());
    let bare = bare
        .map(|((name, own), typed)| (Action::Declare(name, own.unwrap_or(Shape::Plain)), typed));
    let item = valued.or(bare).map_with(move |(action, typed), e| {
        (Clause { declares: true, ..Clause::new(action, source.span(e)) }, typed)
    });

    let keywords = just(Kind::Var).repeated().at_least(1).ignore_then(size.or_not());
    let is_typed = list(name(source)).then(of_type).rewind().to(None);
    keywords
        .or(is_typed)
        .then(list(item))
        .filter(|(size, items)| {
            size.is_none() || items.iter().all(|(clause, _)| !clause.action.is_block())
        })
        .map(|(first, items)| with_shapes(first, items))
}

/// In `int[9] a, b` and in `a, b : int[9]`, the type is that of both.
fn with_shapes(first: Option<Shape>, mut items: Vec<(Clause, Option<Shape>)>) -> Clauses {
    let mut typed = first;
    for (clause, own_type) in items.iter_mut().rev() {
        typed = own_type.take().or(typed);
        if let (Action::Declare(_, shape @ Shape::Plain), Some(typed)) =
            (&mut clause.action, &typed)
        {
            *shape = typed.clone();
        }
    }
    items.into_iter().map(|(clause, _)| clause).collect()
}

pub fn is_type(word: &str) -> bool {
    const TYPES: [&str; 6] = ["int", "integer", "nat", "natural", "bool", "boolean"];
    TYPES.iter().any(|name| name.eq_ignore_ascii_case(word))
}
