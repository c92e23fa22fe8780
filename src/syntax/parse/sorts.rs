//! Checks where numbers and truth values stand. A truth value can be stored as 1 or 0, and a number
//! can be a test. What another language would read in another way is refused.

use super::grammar::Source;
use super::unsupported::{GUARDED_CALL, GUARDED_INPUT};
use crate::diagnostic::Diagnostic;
use crate::syntax::Action;
use crate::syntax::expr::{Expr, ExprKind, Level, Operator};
use crate::syntax::lex::token::{Kind, Token};
use crate::text::{Edit, shorten};

type Checked = Result<(), Box<Diagnostic>>;

pub fn check(source: Source, action: &Action) -> Checked {
    if let Some(index) = action.assigned().and_then(|target| target.index.as_ref()) {
        number(source.text, index)?;
        let is_new = |kind: &ExprKind| {
            matches!(kind, ExprKind::Input | ExprKind::Random(_) | ExprKind::Unknown)
                || is_call(kind)
        };
        if let Some(new) = index.find(is_new).filter(|_| action.is_update()) {
            let error = Diagnostic::syntax(
                new.span,
                "this index would be worked out twice, with two values",
            );
            return Err(error.help("store it in a variable first").into());
        }
    }
    let mut arguments = action.calls().into_iter().flat_map(|call| &call.arguments);
    arguments.try_for_each(|argument| either(source, argument))?;
    match action {
        _ if let Some(test) = action.test() => truth(source, test),
        Action::Assign { operator, value, .. } if source.text[*operator] == *"=" => {
            either(source, value).and_then(|()| no_second_equals(source, value))
        }
        _ => action.expressions().try_for_each(|value| either(source, value)),
    }
}

fn is_call(kind: &ExprKind) -> bool {
    matches!(kind, ExprKind::Call(_))
}

fn either(source: Source, expr: &Expr) -> Checked {
    if expr.is_truth() { truth(source, expr) } else { number(source.text, expr) }
}

pub fn truth(source: Source, expr: &Expr) -> Checked {
    let expr = expr.unparenthesized();
    match &expr.kind {
        ExprKind::Binary(operator, operands) if operator.level() == Level::Comparison => {
            comparison(source, *operator, operands)
        }
        ExprKind::Binary(Operator::And | Operator::Or, operands) => {
            if let Some(input) = operands[1].find(|kind| *kind == ExprKind::Input) {
                return Err(GUARDED_INPUT.at(input.span).into());
            }
            if let Some(call) = operands[1].find(is_call) {
                return Err(GUARDED_CALL.at(call.span).into());
            }
            let sign = token_at(source, operands[0].span.end());
            operands.iter().try_for_each(|operand| logical_operand(source, sign, operand))
        }
        ExprKind::Not(operand) => {
            logical_operand(source, token_at(source, expr.span.start()), operand)
        }
        // Books on semantics have these for the truth values.
        ExprKind::Variable(name) if matches!(name.as_str(), "tt" | "ff") => {
            let truth = if name == "tt" { "true" } else { "false" };
            let message = format!("`{name}` would be a variable here, and not a truth value");
            let error = Diagnostic::syntax(expr.span, message)
                .help(format!("write `{truth}`, or for a variable `{name} != 0`"));
            Err(error.fix(Edit::replace(expr.span, truth)).into())
        }
        ExprKind::Truth(_) => Ok(()),
        _ => number(source.text, expr),
    }
}

/// In C, `&`, `|` and `~` work on the bits of a number, and `!a + b` is `(!a) + b`.
fn logical_operand(source: Source, sign: Token, operand: &Expr) -> Checked {
    let (spelling, shown) = (&source.text[sign.span], shorten(&source.text[operand.span], 40));
    let error = match spelling {
        _ if operand.is_truth() || operand.kind == ExprKind::Unknown => {
            return truth(source, operand);
        }
        "&" | "|" | "~" => {
            let word =
                if let Kind::Binary(operator) = sign.kind { operator.spelling() } else { "not" };
            let message =
                format!("`{shown}` is taken as a number, and `{spelling}` does not work on bits");
            Diagnostic::syntax(sign.span, message)
                .help(format!("to take it as a test, write `{word}`"))
                .fix(Edit::replace(sign.span, word))
        }
        "!" if matches!(operand.kind, ExprKind::Binary(..)) => {
            Diagnostic::syntax(sign.span.to(operand.span), "it is not clear what this `!` negates")
                .help(format!("write `!({shown})`"))
        }
        _ => return truth(source, operand),
    };
    Err(error.into())
}

fn comparison(source: Source, operator: Operator, [left, right]: &[Expr; 2]) -> Checked {
    let text = source.text;
    match &left.kind {
        ExprKind::Binary(inner, first) if inner.level() == Level::Comparison => {
            let middle = &text[first[1].span];
            let second = &text[first[1].span.to(right.span)];
            let both = format!("{} and {second}", &text[left.span]);
            let error =
                Diagnostic::syntax(left.span.to(right.span), "comparisons cannot be chained")
                    .help(format!("join two comparisons: `{}`", shorten(&both, 80)))
                    .fix(Edit::insert(left.span.end(), format!(" and {middle}")));
            Err(error.into())
        }
        _ if matches!(operator, Operator::Equal | Operator::Unequal) => {
            either(source, left).and_then(|()| either(source, right))
        }
        _ => number(text, left).and_then(|()| number(text, right)),
    }
}

/// `x = y = 0` assigns twice in C, and compares in other languages.
fn no_second_equals(source: Source, value: &Expr) -> Checked {
    let is_second = |token: &&Token| token.kind == Kind::Equals && value.span.contains(token.span);
    let Some(second) = source.tokens.iter().find(is_second) else { return Ok(()) };
    let error = Diagnostic::syntax(second.span, "a second `=` could assign, or compare")
        .help("write one assignment for each variable, or `==` to compare");
    Err(error.into())
}

pub fn number(text: &str, expr: &Expr) -> Checked {
    if expr.is_truth() {
        let shown = shorten(&text[expr.span], 40);
        let message = format!("`{shown}` is a truth value, but a number belongs here");
        let help = "store it in a variable first, which then holds 1 or 0";
        return Err(Diagnostic::syntax(expr.span, message).help(help).into());
    }
    // An argument may be of either sort.
    let operands = if is_call(&expr.kind) { &[] } else { expr.operands() };
    operands.iter().try_for_each(|operand| number(text, operand))
}

/// The first token at or after `offset`. An operator stands there.
pub fn token_at(source: Source, offset: usize) -> Token {
    source.tokens[source.tokens.partition_point(|token| token.span.start() < offset)]
}
