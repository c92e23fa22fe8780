//! The value of an expression. A truth value is 1 or 0, and a number is true unless it is 0.

use num_bigint::{BigInt, Sign};

use super::{Input, Machine, integer, work};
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
    NoChoice,
    /// Too many calls have not returned.
    TooDeep,
    NoInput,
    BadInput(String),
}

impl Machine<'_> {
    pub(super) fn value(&mut self, a: Term, input: Input) -> Result<BigInt, Undefined> {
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
                self.work += work::operation(operator, &m, &n);
                let result = operator.compare(&m, &n).map(BigInt::from);
                result
                    .or_else(|| operator.compute(&m, &n))
                    .ok_or(Undefined(a, Cause::DivisionByZero))?
            }
            (_, Some(Operation::Cell(array, index))) => {
                let array =
                    terms.variables_in(array).next().ok_or(Undefined(a, Cause::Unassigned))?;
                let index = self.value(index, input)?;
                let cell = self.cell(array, index).map_err(|cause| Undefined(a, cause))?;
                self.cells.get(&cell).cloned().unwrap_or_default()
            }
            (Term::Input, _) => {
                let word = input.next().ok_or(Undefined(a, Cause::NoInput))?;
                let n = integer(&word).map_err(|message| Undefined(a, Cause::BadInput(message)))?;
                self.work += work::conversion(&n);
                n
            }
            (_, Some(Operation::Random(low, high))) => {
                let (low, high) = (self.value(low, input)?, self.value(high, input)?);
                self.choose(low, high).ok_or(Undefined(a, Cause::NoChoice))?
            }
            (_, None) => self.chance.i32(-limits::RUN_ANY..=limits::RUN_ANY).into(),
        };
        self.work += work::linear(&n);
        if n.bits() > limits::RUN_BITS { Err(Undefined(a, Cause::TooLarge)) } else { Ok(n) }
    }

    /// The key of a cell that is within the bounds of its array.
    pub fn cell(&self, array: Var, index: BigInt) -> Result<(Var, BigInt), Cause> {
        let declared = self.snapshot.syntax.arrays.get(self.snapshot.cfg().terms.meaning(array));
        match declared.and_then(|declared| declared.size.as_ref()) {
            Some(size) if index < BigInt::ZERO || index >= *size => {
                Err(Cause::OutOfBounds(array, size.clone(), index))
            }
            _ => Ok((array, index)),
        }
    }

    pub(super) fn truth(&mut self, b: Term, input: Input) -> Result<bool, Undefined> {
        Ok(if b == Term::Unknown {
            self.chance.bool()
        } else {
            self.value(b, input)? != BigInt::ZERO
        })
    }

    /// A number from `low` to `high`, if there is one.
    fn choose(&mut self, low: BigInt, high: BigInt) -> Option<BigInt> {
        let count: BigInt = Some(high - &low + 1).filter(|count| *count > BigInt::ZERO)?;
        self.work += work::conversion(&count);
        // With so many more bits than it needs, the remainder is as good as even.
        let digits = (0..count.bits() / 32 + 3).map(|_| self.chance.u32(..)).collect();
        Some(low + BigInt::new(Sign::Plus, digits) % count)
    }
}
