//! The value of an expression. A truth value is 1 or 0, and a number is true unless it is 0.

use num_bigint::BigInt;

use super::Machine;
use crate::cfg::{Operation, Term};
use crate::limits;
use crate::syntax::Operator;

/// A term that has no value, and why.
pub struct Undefined(pub Term, pub Cause);

pub enum Cause {
    Unassigned,
    DivisionByZero,
    TooLarge,
}

impl Machine<'_> {
    pub(super) fn value(&self, a: Term) -> Result<BigInt, Undefined> {
        let terms = &self.snapshot.cfg().terms;
        let n = match (a, terms.operation(a)) {
            (Term::Variable(x), _) => {
                self.store[x].clone().ok_or(Undefined(a, Cause::Unassigned))?
            }
            (Term::Number(n), _) => terms.number(n).clone(),
            (Term::Truth(truth), _) => truth.into(),
            (_, Some(Operation::Negate(operand))) => -self.value(operand)?,
            (_, Some(Operation::Not(operand))) => (!self.truth(operand)?).into(),
            // The right side is left alone once the left side decides.
            (_, Some(Operation::Binary(Operator::And, left, right))) => {
                (self.truth(left)? && self.truth(right)?).into()
            }
            (_, Some(Operation::Binary(Operator::Or, left, right))) => {
                (self.truth(left)? || self.truth(right)?).into()
            }
            (_, Some(Operation::Binary(operator, left, right))) => {
                let (m, n) = (self.value(left)?, self.value(right)?);
                let result = operator.compare(&m, &n).map(BigInt::from);
                result
                    .or_else(|| operator.compute(&m, &n))
                    .ok_or(Undefined(a, Cause::DivisionByZero))?
            }
            (_, None) => return Err(Undefined(a, Cause::Unassigned)),
        };
        if n.bits() > limits::RUN_BITS { Err(Undefined(a, Cause::TooLarge)) } else { Ok(n) }
    }

    pub(super) fn truth(&self, b: Term) -> Result<bool, Undefined> {
        Ok(self.value(b)? != BigInt::ZERO)
    }
}
