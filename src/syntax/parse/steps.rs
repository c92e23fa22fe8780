//! C's `--` and `++` inside an expression, which would otherwise pass for two minus signs.

use super::grammar::Source;
use crate::diagnostic::Diagnostic;
use crate::syntax::Operator::{Add, Subtract};
use crate::syntax::lex::token::Kind::{self, *};
use crate::syntax::lex::token::LexError;
use crate::text::Span;

/// Finds a `--` or `++` that stands at a variable, as in `--n == 0` and `n-- > 0`. Between two
/// operands, as in `a--b`, it is arithmetic.
pub fn recognize(Source { tokens, .. }: Source) -> Option<Diagnostic> {
    let kind = |index: usize| tokens.get(index).map_or(Eof, |token| token.kind);
    tokens.windows(2).enumerate().find_map(|(index, pair)| {
        let sign @ Binary(Add | Subtract) = pair[0].kind else { return None };
        if pair[1].kind != sign || !pair[0].span.touches(pair[1].span) {
            return None;
        }
        let before = index.checked_sub(1).map_or(Eof, kind);
        let after = [2, 3, 4].map(|distance| kind(index + distance));
        let is_step = match before {
            Name | RightParen => !starts_operand(after[0]),
            _ if before.ends_operand() => false,
            _ => matches!(after, [Name, ..] | [LeftParen, Name, RightParen]),
        };
        let span = pair[0].span.to(pair[1].span);
        is_step.then(|| if sign == Binary(Add) { double_plus(span) } else { double_minus(span) })
    })
}

/// Where a `--` stands at a variable, in a phrase that is no statement `x--`.
pub fn decrement_in_expression(source: Source) -> Option<Span> {
    let spaced = source.tokens.iter().find(|token| token.kind == Bad(LexError::DoubleMinus));
    let span = spaced.map(|token| token.span).or_else(|| Some(recognize(source)?.span))?;
    (!source.text[span].starts_with('+')).then_some(span)
}

/// For a phrase that starts like `x++` or `--x`, but cannot be read.
pub fn unfinished(Source { tokens, .. }: Source) -> Option<Diagnostic> {
    tokens.iter().filter(|_| tokens[0].kind != For).find_map(|token| match token.kind {
        Step(Add) => Some(double_plus(token.span)),
        Step(_) => Some(double_minus(token.span)),
        _ => None,
    })
}

fn starts_operand(kind: Kind) -> bool {
    matches!(kind, Name | Number | LeftParen)
}

pub fn double_minus(span: Span) -> Diagnostic {
    Diagnostic::syntax(span, "`--` could start a comment here, or be two minus signs").help(
        "for a comment put a space on both sides of `--`; for arithmetic write `- -`; \
         to count down, write `x--` as a statement of its own",
    )
}

fn double_plus(span: Span) -> Diagnostic {
    Diagnostic::syntax(span, "`++` cannot be part of an expression")
        .help("to count up, write `x++` as a statement of its own")
}
