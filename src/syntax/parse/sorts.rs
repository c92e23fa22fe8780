//! Checks that numbers and truth values each stand where they belong.

use super::unsupported::Construct;
use crate::diagnostic::Diagnostic;
use crate::syntax::Action;
use crate::syntax::expr::{Expr, ExprKind, Level};
use crate::text::{Edit, shorten};

type Checked = Result<(), Box<Diagnostic>>;

pub fn check(text: &str, action: &Action) -> Checked {
    match action {
        Action::Assert(test) | Action::Test(test) => truth(text, test),
        Action::Assign { value, .. } if is_truth(value) => {
            Err(Construct::BooleanVariables.at(value.span).into())
        }
        _ => action.expressions().try_for_each(|value| number(text, value)),
    }
}

fn is_truth(expr: &Expr) -> bool {
    match &expr.unparenthesized().kind {
        ExprKind::Truth(_) | ExprKind::Not(_) => true,
        ExprKind::Binary(operator, _) => !operator.is_arithmetic(),
        _ => false,
    }
}

fn truth(text: &str, expr: &Expr) -> Checked {
    let expr = expr.unparenthesized();
    match &expr.kind {
        ExprKind::Binary(operator, operands) if operator.level() == Level::Comparison => {
            comparison(text, operands)
        }
        _ if is_truth(expr) => expr.operands().iter().try_for_each(|operand| truth(text, operand)),
        _ => {
            let shown = shorten(&text[expr.span], 40);
            let message = format!("`{shown}` is a number, but a truth value belongs here");
            let error = Diagnostic::syntax(expr.span, message);
            // Books on semantics have these for the truth values.
            let meant =
                [("tt", "true"), ("ff", "false")].into_iter().find(|(word, _)| shown == *word);
            Err(Box::new(match meant {
                Some((_, truth)) => {
                    error.help(format!("write `{truth}`")).fix(Edit::replace(expr.span, truth))
                }
                None => error
                    .help(format!("compare it with something, as in `{shown} != 0`"))
                    .fix(Edit::insert(expr.span.end(), " != 0")),
            }))
        }
    }
}

fn comparison(text: &str, [left, right]: &[Expr; 2]) -> Checked {
    match (&left.kind, &right.kind) {
        (ExprKind::Binary(operator, first), _) if operator.level() == Level::Comparison => {
            let middle = &text[first[1].span];
            let second = &text[first[1].span.to(right.span)];
            let both = format!("{} and {second}", &text[left.span]);
            let error =
                Diagnostic::syntax(left.span.to(right.span), "comparisons cannot be chained")
                    .help(format!("join two comparisons: `{}`", shorten(&both, 80)))
                    .fix(Edit::insert(left.span.end(), format!(" and {middle}")));
            Err(error.into())
        }
        (ExprKind::Variable(_), ExprKind::Truth(_))
        | (ExprKind::Truth(_), ExprKind::Variable(_)) => {
            Err(Construct::BooleanVariables.at(left.span.to(right.span)).into())
        }
        _ => number(text, left).and_then(|()| number(text, right)),
    }
}

pub fn number(text: &str, expr: &Expr) -> Checked {
    if is_truth(expr) {
        let shown = shorten(&text[expr.span], 40);
        let message = format!("`{shown}` is a truth value, but a number belongs here");
        let help = "test it with `if`, and use a number such as 1 or 0 in each branch";
        return Err(Diagnostic::syntax(expr.span, message).help(help).into());
    }
    expr.operands().iter().try_for_each(|operand| number(text, operand))
}
