//! The abstract value of an expression.

use num_bigint::BigInt;

use super::analysis::Store;
use super::domain::Domain;
use crate::cfg::{BlockId, Cfg, Operation, Term, Terms};
use crate::syntax::Operator;

impl<D: Domain> Store<D> {
    pub fn value(&self, terms: &Terms, a: Term) -> D {
        match (a, terms.operation(a)) {
            (Term::Variable(x), _) => self.get(x),
            (Term::Number(n), _) => D::of(terms.number(n)),
            (_, Some(Operation::Negate(operand))) => self.value(terms, operand).negated(),
            (_, Some(Operation::Binary(operator, left, right))) if operator.is_arithmetic() => {
                D::apply(operator, self.value(terms, left), self.value(terms, right))
            }
            (_, Some(Operation::Cell(array, _))) => self.value(terms, array),
            (Term::Truth(_), _) | (_, Some(Operation::Not(_) | Operation::Binary(..))) => {
                stored(self.truth(terms, a))
            }
            (_, Some(Operation::Random(..)) | None) => D::TOP,
        }
    }

    /// `None` if it may be either. One side can decide an `and` or an `or`, whatever the other is.
    pub fn truth(&self, terms: &Terms, b: Term) -> Option<bool> {
        match (b, terms.operation(b)) {
            (Term::Truth(truth), _) => Some(truth),
            (_, Some(Operation::Not(operand))) => self.truth(terms, operand).map(|truth| !truth),
            (
                _,
                Some(Operation::Binary(operator @ (Operator::And | Operator::Or), left, right)),
            ) => {
                let (left, right) = (self.truth(terms, left), self.truth(terms, right));
                let decisive = Some(operator == Operator::Or);
                if left == decisive || right == decisive { decisive } else { left.and(right) }
            }
            (_, Some(Operation::Binary(operator, left, right))) if !operator.is_arithmetic() => {
                D::compare(operator, self.value(terms, left), self.value(terms, right))
            }
            _ => D::compare(Operator::Unequal, self.value(terms, b), D::of(&BigInt::ZERO)),
        }
    }

    /// The same as `value`, but quicker: most assignments read a ⊤, and then their expression need
    /// not be looked at.
    pub(super) fn assigned_value(&self, cfg: &Cfg, block: BlockId, a: Term) -> D {
        let is_arithmetic = matches!(a, Term::Expression(_));
        if D::TOP_ABSORBS && is_arithmetic && cfg.reads(block).iter().any(|&y| self.is_top(y)) {
            return D::TOP;
        }
        self.value(&cfg.terms, a)
    }
}

/// A truth value is stored as 1 or 0.
fn stored<D: Domain>(truth: Option<bool>) -> D {
    let mut value = D::of(&truth.unwrap_or(true).into());
    value.join(&D::of(&truth.unwrap_or(false).into()));
    value
}
