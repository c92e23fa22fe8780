//! The abstract value of an expression.

use num_bigint::BigInt;

use super::domain::{Domain, Store};
use crate::cfg::{BlockId, Cfg, Operation, Term, Terms};
use crate::lattice::join_all;
use crate::syntax::Operator;

impl<D: Domain> Store<D> {
    /// `None` if it has no value at all, as `1 / 0` has none.
    pub fn value(&self, terms: &Terms, a: Term) -> Option<D> {
        let value = |operand| self.value(terms, operand);
        match (a, terms.operation(a)) {
            (Term::Variable(x), _) => Some(self.get(x)),
            (Term::Number(n), _) => Some(D::of(terms.number(n))),
            (_, Some(Operation::Negate(operand))) => {
                D::apply(Operator::Subtract, &zero(), &value(operand)?)
            }
            (_, Some(Operation::Binary(operator, left, right))) if operator.is_arithmetic() => {
                D::apply(operator, &value(left)?, &value(right)?)
            }
            (_, Some(Operation::Cell(array, _))) => value(array),
            (_, Some(Operation::Random(low, high))) => D::between(&value(low)?, &value(high)?),
            (Term::Truth(_), _) | (_, Some(Operation::Not(_) | Operation::Binary(..))) => {
                stored(self.outcomes(terms, a))
            }
            (_, None) => Some(D::TOP),
        }
    }

    /// `None` unless it has just one outcome.
    pub fn truth(&self, terms: &Terms, b: Term) -> Option<bool> {
        let [may_fail, may_hold] = self.outcomes(terms, b);
        (may_fail != may_hold).then_some(may_hold)
    }

    /// Whether it may be false, and whether it may be true.
    fn outcomes(&self, terms: &Terms, b: Term) -> [bool; 2] {
        let (value, outcomes) = (|a| self.value(terms, a), |b| self.outcomes(terms, b));
        let compare = |left: Option<D>, comparison: Operator, right: Option<D>| {
            let Some((left, right)) = left.zip(right) else { return [false; 2] };
            [comparison.negated(), comparison].map(|which| left.refine(which, &right).is_some())
        };
        match (b, terms.operation(b)) {
            (Term::Truth(truth), _) => [!truth, truth],
            (_, Some(Operation::Not(operand))) => {
                let [may_fail, may_hold] = outcomes(operand);
                [may_hold, may_fail]
            }
            (_, Some(Operation::Binary(Operator::And, left, right))) => {
                let (left, right) = (outcomes(left), outcomes(right));
                [left[0] || (left[1] && right[0]), left[1] && right[1]]
            }
            (_, Some(Operation::Binary(Operator::Or, left, right))) => {
                let (left, right) = (outcomes(left), outcomes(right));
                [left[0] && right[0], left[1] || (left[0] && right[1])]
            }
            (_, Some(Operation::Binary(operator, left, right))) if !operator.is_arithmetic() => {
                compare(value(left), operator, value(right))
            }
            _ => compare(value(b), Operator::Unequal, Some(zero())),
        }
    }

    /// Whether what a block assigns is plainly ⊤. Most assignments read a ⊤, and then their
    /// expression need not be looked at.
    pub(super) fn is_absorbed(&self, cfg: &Cfg, block: BlockId, a: Term) -> bool {
        let is_arithmetic = matches!(a, Term::Expression(_));
        D::TOP_ABSORBS && is_arithmetic && cfg.reads(block).iter().any(|&y| self.is_top(y))
    }
}

pub(super) fn zero<D: Domain>() -> D {
    D::of(&BigInt::ZERO)
}

/// A truth value is stored as 0 or 1.
fn stored<D: Domain>(outcomes: [bool; 2]) -> Option<D> {
    let possible = [0, 1].into_iter().filter(|&n| outcomes[n]);
    join_all(possible.map(|n| D::of(&n.into())))
}
