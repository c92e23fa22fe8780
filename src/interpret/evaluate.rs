//! The value of an expression. A truth value is 1 or 0, and a number is true unless it is 0.

use num_bigint::BigInt;

use super::{Input, Machine, integer};
use crate::cfg::{Operation, Term, Var};
use crate::limits;
use crate::syntax::Operator;

/// The term at which a run cannot go on, and why.
pub struct Undefined(pub Term, pub Cause);

pub enum Cause {
    Unassigned,
    DivisionByZero,
    TooLarge,
    /// The array, its size, and the index.
    OutOfBounds(Var, BigInt, BigInt),
    /// It is the test of an assertion, and is false.
    Refuted,
    NoInput,
    BadInput(String),
}

impl Machine<'_> {
    pub(super) fn value(&self, a: Term, input: Input) -> Result<BigInt, Undefined> {
        let terms = &self.snapshot.cfg().terms;
        let n = match (a, terms.operation(a)) {
            (Term::Variable(x), _) => {
                self.store[x].clone().ok_or(Undefined(a, Cause::Unassigned))?
            }
            (Term::Number(n), _) => terms.number(n).clone(),
            (Term::Truth(truth), _) => truth.into(),
            (_, Some(Operation::Negate(operand))) => -self.value(operand, input)?,
            (_, Some(Operation::Not(operand))) => (!self.truth(operand, input)?).into(),
            // The right side is left alone once the left side decides.
            (_, Some(Operation::Binary(Operator::And, left, right))) => {
                (self.truth(left, input)? && self.truth(right, input)?).into()
            }
            (_, Some(Operation::Binary(Operator::Or, left, right))) => {
                (self.truth(left, input)? || self.truth(right, input)?).into()
            }
            (_, Some(Operation::Binary(operator, left, right))) => {
                let (m, n) = (self.value(left, input)?, self.value(right, input)?);
                let result = operator.compare(&m, &n).map(BigInt::from);
                result
                    .or_else(|| operator.compute(&m, &n))
                    .ok_or(Undefined(a, Cause::DivisionByZero))?
            }
            (_, Some(Operation::Cell(array, index))) => {
                let array =
                    terms.variables_in(array).next().ok_or(Undefined(a, Cause::Unassigned))?;
                let cell = self
                    .cell(array, self.value(index, input)?)
                    .map_err(|cause| Undefined(a, cause))?;
                self.cells.get(&cell).cloned().unwrap_or_default()
            }
            (Term::Input, _) => {
                let word = input.next().ok_or(Undefined(a, Cause::NoInput))?;
                integer(&word).map_err(|message| Undefined(a, Cause::BadInput(message)))?
            }
            (_, None) => return Err(Undefined(a, Cause::Unassigned)),
        };
        if n.bits() > limits::RUN_BITS { Err(Undefined(a, Cause::TooLarge)) } else { Ok(n) }
    }

    /// The key of a cell that is within the bounds of its array.
    pub fn cell(&self, array: Var, index: BigInt) -> Result<(Var, BigInt), Cause> {
        let declared = self.snapshot.syntax.arrays.get(self.snapshot.cfg().terms.name(array));
        match declared.and_then(|declared| declared.size.as_ref()) {
            Some(size) if index < BigInt::ZERO || index >= *size => {
                Err(Cause::OutOfBounds(array, size.clone(), index))
            }
            _ => Ok((array, index)),
        }
    }

    pub(super) fn truth(&self, b: Term, input: Input) -> Result<bool, Undefined> {
        Ok(self.value(b, input)? != BigInt::ZERO)
    }
}
