//! The heads of `for` loops.

use chumsky::prelude::*;
use num_bigint::BigInt;
use smallvec::smallvec;

use super::expressions::expression;
use super::{Rule, Source, assigned, name, parenthesized, statement};
use crate::syntax::clause::{Action, Clause, Clauses, Target};
use crate::syntax::expr::{Expr, ExprKind, Operator};
use crate::syntax::lex::token::Kind;
use crate::text::Span;

/// `i := a to b step c` stands for `i := a`, `i <= b` and `i := i + c`.
pub(super) fn counting_loop<'a>(source: Source<'a>) -> impl Rule<'a, Clauses> {
    let value = expression(source);
    let first = name(source).then(
        assigned(source, value.clone()).filter(|first| !matches!(first.sign, Kind::Update(_))),
    );
    let first = first.map_with(move |(name, first), e| {
        let target = Target { span: name.span, name, index: None };
        (target.clone(), Clause::new(first.to(target), source.span(e)))
    });
    let bound = one_of([Kind::To, Kind::DownTo]).then(value.clone());
    let step = just(Kind::By).ignore_then(value);
    group((first, bound.map_with(move |bound, e| (bound, source.span(e))), step.or_not())).map(
        |((counter, first), ((word, bound), span), step)| {
            let [test, step] = counting(counter, word == Kind::DownTo, (bound, span), step);
            smallvec![first, test, step]
        },
    )
}

/// The test and the step of a counting loop. `span` is that of `to b`.
fn counting(
    counter: Target,
    is_down: bool,
    (bound, span): (Expr, Span),
    by: Option<Expr>,
) -> [Clause; 2] {
    let one = Expr { span, kind: ExprKind::Number(1.into()) }.implied();
    let by = by.unwrap_or(one);
    let (by, is_down) = match &by.unparenthesized().kind {
        // `step -1` counts down, whichever word stands before it.
        ExprKind::Number(n) if *n < BigInt::ZERO => {
            (Expr { span: by.span, kind: ExprKind::Number(-n) }, true)
        }
        _ => (by, is_down),
    };
    let (order, sign) = match is_down {
        true => (Operator::AtLeast, Operator::Subtract),
        false => (Operator::AtMost, Operator::Add),
    };
    let step_span = by.span;
    let test = Expr::binary(counter.value().implied(), order, bound);
    let value = Expr::binary(counter.value().implied(), sign, by).implied();
    let step = Action::Assign { target: counter, operator: Span::default(), value };
    [Clause::new(Action::Test(test), span), Clause::new(step, step_span)]
}

/// `(S; b; S)`, where any of the three may be left out.
pub(super) fn c_loop<'a>(source: Source<'a>) -> impl Rule<'a, Clauses> {
    let stays = |action: &Action| !matches!(action, Action::Jump(_) | Action::Return(_));
    let part =
        statement(source).filter(move |part| part.iter().all(|clause| stays(&clause.action)));
    let parts = part.separated_by(just(Kind::Comma)).collect::<Vec<Clauses>>();
    let test = just(Kind::Semicolon)
        .ignore_then(expression(source).or_not())
        .then_ignore(just(Kind::Semicolon));
    let test = test.map_with(move |test, e| match test {
        Some(test) => Clause::new(Action::Test(test.clone()), test.unparenthesized().span),
        None => Clause::new(Action::NoTest, source.span(e)),
    });
    parenthesized(group((parts.clone(), test, parts))).map(|(first, test, steps)| {
        first.into_iter().flatten().chain([test]).chain(steps.into_iter().flatten()).collect()
    })
}
