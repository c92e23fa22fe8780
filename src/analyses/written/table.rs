//! What a domain that a file writes says of numbers and operators.

use num_bigint::BigInt;

use crate::limits;
use crate::syntax::annotations::rules::tree::{DomainRules, Line, NamedSet, Operand};
use crate::syntax::{Expr, ExprKind, Operator};

/// A value by its place in the domain. `None` is ⊤.
pub type Place = Option<usize>;

/// The first value that fits a number.
pub fn of(domain: &DomainRules, n: &BigInt) -> Place {
    let first = domain
        .values
        .iter()
        .map(|value| fits(value, n))
        .enumerate()
        .find(|(_, fits)| *fits != Some(false));
    first.and_then(|(place, fits)| fits.map(|_| place))
}

/// The first line that fits. Without one the result is ⊤.
pub fn line(domain: &DomainRules, operator: Operator, operands: [Place; 2]) -> Option<&Line> {
    domain.lines.iter().find(|line| line.fits(operator, operands.map(Operand::Just)))
}

/// `None` if the numbers grow too wide to tell. A condition that divides by zero does not hold.
pub fn fits(value: &NamedSet, n: &BigInt) -> Option<bool> {
    match evaluate(&value.condition, n) {
        Ok(truth) => Some(truth != BigInt::ZERO),
        Err(NoValue::DividesByZero) => Some(false),
        Err(NoValue::TooWide) => None,
    }
}

/// The operations that asking each value once may take.
pub fn size(domain: &DomainRules) -> usize {
    let mut size = 0;
    domain.values.iter().for_each(|value| value.condition.walk(&mut |_| size += 1));
    size
}

enum NoValue {
    DividesByZero,
    TooWide,
}

/// A truth value is 0 or 1.
fn evaluate(expr: &Expr, n: &BigInt) -> Result<BigInt, NoValue> {
    let holds = |operand| Ok(evaluate(operand, n)? != BigInt::ZERO);
    Ok(match &expr.unparenthesized().kind {
        ExprKind::Number(number) => number.clone(),
        ExprKind::Truth(truth) => (*truth).into(),
        ExprKind::Negate(operand) => -evaluate(operand, n)?,
        ExprKind::Not(operand) => (!holds(operand)?).into(),
        ExprKind::Binary(Operator::And, both) => (holds(&both[0])? && holds(&both[1])?).into(),
        ExprKind::Binary(Operator::Or, both) => (holds(&both[0])? || holds(&both[1])?).into(),
        ExprKind::Binary(operator, both) => {
            let (left, right) = (evaluate(&both[0], n)?, evaluate(&both[1], n)?);
            let truth = operator.compare(&left, &right).map(BigInt::from);
            let value =
                truth.or_else(|| operator.compute(&left, &right)).ok_or(NoValue::DividesByZero)?;
            (value.bits() <= limits::BOUND_BITS).then_some(value).ok_or(NoValue::TooWide)?
        }
        // The parser lets nothing else through but `n`.
        _ => n.clone(),
    })
}
