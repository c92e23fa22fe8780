//! There is one grammar for numbers and truth values, so that it never has to guess what a `(`
//! opens. `sorts` tells them apart afterwards.

use chumsky::pratt::{infix, left, prefix};
use chumsky::prelude::*;

use super::procedures::call;
use super::{Rule, Source, bracketed, name, number, parenthesized};
use crate::syntax::expr::{Expr, ExprKind, Level, Operator};
use crate::syntax::lex::token::Kind;
use crate::text::Span;

pub(super) fn expression<'a>(source: Source<'a>) -> impl Rule<'a, Expr> {
    recursive(move |expression| {
        let variable =
            name(source).map(|x| Expr { span: x.span, kind: ExprKind::Variable(x.text) });
        let named = variable.then(bracketed(expression.clone()).or_not()).map_with(
            move |(variable, index), e| match index {
                Some(index) => Expr::cell(variable, index, source.span(e)),
                None => variable,
            },
        );
        let word = |words: &'static [&str]| {
            name(source)
                .filter(|name| words.iter().any(|word| name.text.eq_ignore_ascii_case(word)))
        };
        let bounds = expression.clone().then_ignore(just(Kind::Comma)).then(expression.clone());
        let bounds = bounds.map(|(low, high)| ExprKind::Random(Box::new([low, high])));
        let unnamed = choice((
            number(source).map(ExprKind::Number),
            just(Kind::True).to(ExprKind::Truth(true)),
            just(Kind::False).to(ExprKind::Truth(false)),
            call(source, expression.clone()).map(|call| ExprKind::Call(Box::new(call))),
            parenthesized(expression.clone()).map(|inner| ExprKind::Parenthesized(Box::new(inner))),
            word(&["input", "read"]).then(parenthesized(empty())).to(ExprKind::Input),
            // In Python, `int(…)` makes an integer of what is always one here.
            word(&["int"]).ignore_then(parenthesized(expression)).map(|inner: Expr| {
                match inner.kind {
                    ExprKind::Input => ExprKind::Input,
                    _ => ExprKind::Parenthesized(Box::new(inner)),
                }
            }),
            just(Kind::Input).to(ExprKind::Input),
            word(&["rand"]).ignore_then(parenthesized(bounds.clone())),
            bracketed(bounds),
            just(Kind::Unknown).to(ExprKind::Unknown),
        ));
        let atom = unnamed.map_with(move |kind, e| Expr { span: source.span(e), kind }).or(named);

        let operators = |level: Level| {
            let operator =
                select! { Kind::Binary(operator) => operator, Kind::Equals => Operator::Equal }
                    .filter(move |operator| operator.level() == level);
            infix(left(level as u16), operator, |left, operator, right, _| {
                Expr::binary(left, operator, right)
            })
        };
        let minus = just(Kind::Binary(Operator::Subtract));
        atom.pratt((
            operators(Level::Or),
            operators(Level::And),
            prefix(Level::Not as u16, just(Kind::Not), move |_, operand, e| Expr {
                span: source.span(e),
                kind: ExprKind::Not(Box::new(operand)),
            }),
            operators(Level::Comparison),
            prefix(Level::Sum as u16, just(Kind::Odd), move |_, operand, e| {
                odd(operand, source.span(e))
            }),
            operators(Level::Sum),
            operators(Level::Product),
            prefix(Level::Negation as u16, minus, move |_, operand, e| Expr {
                span: source.span(e),
                kind: negate(operand),
            }),
        ))
    })
}

/// `odd e` stands for `e % 2 != 0`.
fn odd(operand: Expr, span: Span) -> Expr {
    let number = |n: u8| Expr { span, kind: ExprKind::Number(n.into()) }.implied();
    let remainder = Expr::binary(operand, Operator::Remainder, number(2)).implied();
    Expr::binary(remainder, Operator::Unequal, number(0))
}

/// A negative number is a number, not an expression.
fn negate(operand: Expr) -> ExprKind {
    match &operand.unparenthesized().kind {
        ExprKind::Number(n) if n.sign() != num_bigint::Sign::Minus => ExprKind::Number(-n),
        _ => ExprKind::Negate(Box::new(operand)),
    }
}
